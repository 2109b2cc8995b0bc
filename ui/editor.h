// The state of one window: its document, what is selected and pointed at, and how it is shown.
// Widgets read it, and are told of changes by two signals:
//
//   changed (KwChanged changed)         notice (const char *sentence)
//
// Whatever changes the document is queued for a worker, and takes effect in order.
#pragma once

#include "core/document/change.h"
#include "core/document/document.h"
#include "core/document/examples.h"
#include "render/display.h"
#include "render/scene/scene.h"

#define KW_TYPE_EDITOR (kw_editor_get_type())
G_DECLARE_FINAL_TYPE(KwEditor, kw_editor, KW, EDITOR, GObject)

typedef enum {
    KW_CHANGED_LOADED = 1 << 0, // another document
    KW_CHANGED_MODEL = 1 << 1,  // the committed model, or whether it is saved
    KW_CHANGED_SHOWN = 1 << 2,  // the model on show, which may be a preview
    KW_CHANGED_SELECTION = 1 << 3,
    KW_CHANGED_DISPLAY = 1 << 4,
    KW_CHANGED_POINTER = 1 << 5, // the highlight or the hint
    KW_CHANGED_WORK = 1 << 6,    // work was queued
} KwChanged;

KwEditor *kw_editor_new(void);

// Calls `update(widget, changed)` now, with all flags set, and on each change while `widget` lives.
void kw_editor_watch(KwEditor *self, gpointer widget, GCallback update);

// Shows a sentence to the user. It may start in lower case, as the core's messages do.
void kw_editor_notify(KwEditor *self, const char *message);

// The document

const KwDocument *kw_editor_document(KwEditor *self);
const KwModel *kw_editor_model(KwEditor *self);
const KwScene *kw_editor_scene(KwEditor *self);

// Of the model; NULL if it states none.
const char *kw_editor_units(KwEditor *self);

// The preview if there is one, else the committed scene.
const KwScene *kw_editor_shown(KwEditor *self);

// Where a document came from. It owns its strings.
typedef struct {
    char *path;  // of the file that was opened or saved, or NULL
    char *title; // to show
    char *stamp; // tells that version of the file from later ones; may be NULL
} KwOrigin;

KwOrigin kw_origin_copy(const KwOrigin *origin);
void kw_origin_clear(KwOrigin *origin);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwOrigin, kw_origin_clear)

const KwOrigin *kw_editor_origin(KwEditor *self);
const char *kw_editor_path(KwEditor *self);
const char *kw_editor_title(KwEditor *self);

// Versions of objects that have been fitted by `method` to compare it with others, for
// kw_change_method(); or NULL.
const KwModel *kw_editor_fitted(KwEditor *self, KwMethod method);
void kw_editor_set_fitted(KwEditor *self, KwMethod method, const KwModel *fitted);

// Both take `change`. A refused commit is notified; a refused preview becomes the hint. A change
// that equals the preview on show adopts it, as does a commit the one that is being worked out.
void kw_editor_commit(KwEditor *self, KwChange *change);
void kw_editor_preview(KwEditor *self, KwChange *change);
void kw_editor_end_preview(KwEditor *self);

// In place of the preview of a change that cannot even be made.
void kw_editor_preview_refusal(KwEditor *self, const GError *refusal);

// For a change that makes up for any of its kind that is being committed, which is cancelled.
// `quick`, unless NULL, is taken too: a change that is previewed while `change` is worked out.
void kw_editor_commit_instead(KwEditor *self, KwChange *change, KwChange *quick);
void kw_editor_preview_instead(KwEditor *self, KwChange *change, KwChange *quick);

// Whether the preview on show is of such a quick change.
bool kw_editor_shows_quick(KwEditor *self);

// Commits a new object, and selects it.
void kw_editor_add(KwEditor *self, const char *name, const KwSpline *spline);

void kw_editor_undo(KwEditor *self);
void kw_editor_redo(KwEditor *self);

// Files with these extensions, a list that ends with NULL, are also tried as lists of points.
#define KW_POINT_EXTENSIONS                                                                        \
    ((const char *const[]){"csv", "tsv", "txt", "dat", "xyz", "pts", "cpt", NULL})

// Told of the outcome of reading or writing a file, if `owner` still lives. `error` may be NULL.
typedef void KwFileDone(gpointer owner, const GError *error);

// Each replaces the document without asking. A NULL `example` is an empty model.
void kw_editor_open(KwEditor *self, const char *path, KwFileDone *done, gpointer owner);
void kw_editor_start(KwEditor *self, const KwExample *example);

// Opens the file at `path` as unsaved work on the document from `origin`.
void kw_editor_restore(KwEditor *self, const char *path, const KwOrigin *origin, KwFileDone *done,
                       gpointer owner);

// Only a format that holds everything makes `path` the document's file, and the document saved.
void kw_editor_save(KwEditor *self, const char *path, KwFileDone *done, gpointer owner);

// Saves to the document's file, unless someone else has changed that: G_IO_ERROR_WRONG_ETAG.
void kw_editor_save_back(KwEditor *self, KwFileDone *done, gpointer owner);

// Whether work is running. If so, for how long, and how far it is, or 0 where that is unknown.
bool kw_editor_is_busy(KwEditor *self, double *seconds, double *progress);

// Whether a change to the document is queued or running; and the same, leaving out the loading of
// another.
bool kw_editor_is_changing(KwEditor *self);
bool kw_editor_is_editing(KwEditor *self);
void kw_editor_cancel_work(KwEditor *self);

// The selection

// A set of ids.
GHashTable *kw_editor_selection(KwEditor *self);
void kw_editor_set_selection(KwEditor *self, const GArray *ids);

// Selects only this object, or none for 0; with `toggle`, adds or drops it.
void kw_editor_select(KwEditor *self, guint id, bool toggle);

// What commands apply to: the selection, or else all visible objects. The caller frees the array.
GArray *kw_editor_targets(KwEditor *self);

// The object whose history and knots are shown: the last one selected or worked on. NULL if none.
const KwObject *kw_editor_active(KwEditor *self);

// Makes an object active, and selects it if the selection would otherwise leave it out.
void kw_editor_activate(KwEditor *self, guint id);

// The selected control point of the active object's result, or -1.
int kw_editor_point(KwEditor *self);
void kw_editor_select_point(KwEditor *self, int index);

// The views

const KwDisplay *kw_editor_display(KwEditor *self);
void kw_editor_set_display(KwEditor *self, const KwDisplay *display);

const KwHighlight *kw_editor_highlight(KwEditor *self);

// The place that the last change has warned of or was refused for, until the model next changes.
KwSpot kw_editor_spot(KwEditor *self);

// What a click would do, or why it would be refused.
const char *kw_editor_hint(KwEditor *self, bool *refusal);

// What the lens finds at the place under the pointer; NULL if nothing.
const char *kw_editor_reading(KwEditor *self);
void kw_editor_read_at(KwEditor *self, guint object, int patch, const double *at);
void kw_editor_point_out(KwEditor *self, const KwHighlight *highlight, const char *hint);

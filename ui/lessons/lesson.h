// A lesson is its words, a few controls, and a picture with handles to drag. It knows no widgets.
#pragma once

#include "render/plot/sketch.h"
#include "ui/editor.h"
#include "ui/lessons/props.h"

typedef enum {
    KW_CONTROL_CHOICE,  // one of its options
    KW_CONTROL_BUTTONS, // a button for each option
    KW_CONTROL_ENTRY,   // a line of text, which starts as its first option
} KwControlKind;

enum {
    KW_MOST_OPTIONS = 6
};

typedef struct {
    const char *label;
    const char *options[KW_MOST_OPTIONS];
    int start;
    KwControlKind kind;
} KwControl;

enum {
    KW_MOST_CONTROLS = 4,
    // Causes of an update, besides the number of a control.
    KW_CAUSE_START = -1,
    KW_CAUSE_OTHER = -2,
};

typedef struct {
    KwGraph graph;
    KwVec pixel;
    int id;
} KwHandle;

typedef struct KwLesson KwLesson;

// A lesson being played with.
typedef struct {
    const KwLesson *lesson;
    gpointer state;               // the lesson's own, zero at the start
    int values[KW_MOST_CONTROLS]; // the option chosen or pressed last; the lesson may change them
    char *text;                   // of its entry
    GString *figures;             // a line under the picture
    bool troubled;                // the figures tell of a fault
    bool solid;                   // the editor's model view stands in for the picture
    GArray *handles;              // of KwHandle, as last drawn

    void (*changed)(gpointer owner); // after each update; may be NULL
    gpointer owner;
} KwPlay;

// Its words, and those of its controls, are marked with N_().
struct KwLesson {
    const char *id, *title, *summary;
    const char *text, *challenge;
    KwControl controls[KW_MOST_CONTROLS];
    size_t state_size;

    // Computes all that is shown, and writes the figures.
    void (*update)(KwPlay *play, int cause);
    void (*draw)(KwPlay *play, const KwCanvas *canvas, KwRect rect);
    // A handle is at `place` in the coordinates of its graph. An update follows.
    void (*drag)(KwPlay *play, int handle, KwVec place);
    // What to open in the editor, or NULL with the reason in the figures. While `solid`, it is
    // shown, and must be a version of one object.
    KwObject *(*object)(KwPlay *play);
    void (*clear)(KwPlay *play);

    // These may be NULL. One step of an animation, if there is one to take: an update then follows.
    bool (*tick)(KwPlay *play);
    // Sets the display of an editor that has been given the object.
    void (*direct)(KwPlay *play, KwEditor *editor);
};

extern const KwLesson KW_LESSON_BASES, KW_LESSON_EXTRACTION, KW_LESSON_STEPS, KW_LESSON_OPERATIONS,
    KW_LESSON_TMESHES, KW_LESSON_CONVERGENCE, KW_LESSON_NORMALS, KW_LESSON_CONE, KW_LESSON_LIMITS,
    KW_LESSON_STARS;

// All lessons in their order, and then NULL.
const KwLesson *const *kw_lessons(void);

KwPlay *kw_play_new(const KwLesson *lesson);
void kw_play_free(KwPlay *play);
void kw_play_update(KwPlay *play, int cause);

// The picture without its handles, as the function of a KwSheet whose data is the play.
void kw_play_draw(const KwCanvas *canvas, KwRect rect, gpointer play);

// While drawing: puts a handle at (x, y), or one on each control point, numbered from 0.
void kw_play_handle(KwPlay *play, const KwGraph *graph, double x, double y, int id);
void kw_play_point_handles(KwPlay *play, const KwGraph *graph, const KwSpline *curve);

// Takes `spline` as the new value of `*slot`.
void kw_play_keep(KwSpline **slot, KwSpline *spline);

// Moves a control point of a plane curve, within the box from (0, 0) to (width, 1).
void kw_play_move_point(KwSpline **curve, int index, KwVec place, double width);

// Moves one of `count` interior knots to a multiple of 1 / `parts`, short of its neighbours.
void kw_play_move_knot(double *values, int count, int index, double to, int parts);

// The paper's operator after `steps`, which semicolons separate, or onto these simple knots.
KwObject *kw_play_edited(const char *name, const KwSpline *spline, const char *steps);
KwObject *kw_play_projected(const char *name, const KwSpline *curve, const KwKnots *knots);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwPlay, kw_play_free)

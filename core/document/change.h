// A change to some objects of a model. It is made at once and carried out later, on any thread and
// on whatever the model has become by then; objects that are gone are passed over.
//
// Whatever changes a shape or its history is done once for a part, and placed for all its
// instances.
#pragma once

#include "core/document/simplify.h"
#include "core/edit/task.h"

typedef struct KwChange KwChange;

// `ids` is an array of guint, which the change copies.
GArray *kw_ids_of(guint id);

// One more step; see kw_step_passes_over(). “simplify” is kw_change_simplify(). Neighbours take or
// drop the step too where that keeps a join conforming; see neighbours.h. “to-tensor”
// replaces an extracted surface by faces; see to-faces.h.
KwChange *kw_change_step(GArray *ids, const KwStep *step);
KwChange *kw_change_drop_step(guint id, int index);

// Simplified objects are searched again; see kw_model_simplify_again(). `fitted` may be NULL, or
// hold versions of the objects that spare the work; see kw_object_with_options().
KwChange *kw_change_method(GArray *ids, KwMethod method, const KwModel *fitted);
KwChange *kw_change_boundary(GArray *ids, KwBoundary boundary);

// See kw_model_simplify_objects().
KwChange *kw_change_simplify(GArray *ids, KwSimplifyGoal goal);

// The result becomes the original, or the original the result.
KwChange *kw_change_accept(GArray *ids);
KwChange *kw_change_revert(GArray *ids);

// Accepts, and sets a control point of the result. With `together`, the points that coincide with
// it move along, also in its neighbours, so that seams, poles and joins stay shut.
KwChange *kw_change_point(guint id, int index, const double point[3], double weight, bool together);

KwChange *kw_change_rename(guint id, const char *name);
KwChange *kw_change_hide(GArray *ids, bool hidden);
KwChange *kw_change_delete(GArray *ids);

// Adds `object`, with a number after its name if that is taken.
KwChange *kw_change_add(const KwObject *object);

void kw_change_free(KwChange *change);

// What the change is called in the list of things to undo.
const char *kw_change_label(const KwChange *change);

// Whether both are the same command; and whether they do the same to any model.
bool kw_change_same_kind(const KwChange *a, const KwChange *b);
bool kw_change_equal(const KwChange *a, const KwChange *b);

typedef struct {
    KwModel *model;            // NULL after a refusal
    char *note;                // what the change has to say, or NULL
    KwSimplifySummary summary; // of kw_change_simplify()
    char *joins;               // the line of `note` on neighbours, instances and the gap; or NULL
    KwGap gap;                 // see kw_model_opened()
    KwSpot spot;               // that the note or the refusal is about
} KwOutcome;

void kw_outcome_clear(KwOutcome *outcome);

// If any object refuses, or none would change, the whole change is refused. `progress` may be NULL.
KwOutcome kw_change_apply(const KwChange *change, const KwModel *model,
                          KwSimplifyProgress *progress, GCancellable *cancellable, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwOutcome, kw_outcome_clear)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwChange, kw_change_free)

// A change to some objects of a model. It is made at once and carried out later, on any thread and
// on whatever the model has become by then; objects that are gone are passed over.
#pragma once

#include "core/document/simplify.h"

typedef struct KwChange KwChange;

// `ids` is an array of guint, which the change keeps a reference to.
GArray *kw_ids_of(guint id);

// One more step; see kw_step_passes_over(). “simplify” is kw_change_simplify().
KwChange *kw_change_step(GArray *ids, const KwStep *step);
KwChange *kw_change_drop_step(guint id, int index);

// Simplified objects are searched again; see kw_model_simplify_again().
KwChange *kw_change_method(GArray *ids, KwMethod method);
KwChange *kw_change_boundary(GArray *ids, KwBoundary boundary);

// See kw_model_simplify().
KwChange *kw_change_simplify(GArray *ids, KwSimplifyGoal goal);

// The result becomes the original, or the original the result.
KwChange *kw_change_accept(GArray *ids);
KwChange *kw_change_revert(GArray *ids);

// Accepts, and sets a control point of the result. With `together`, the points that coincide with
// it move along, so that seams and poles stay shut.
KwChange *kw_change_point(guint id, int index, const double point[3], double weight, bool together);

KwChange *kw_change_rename(guint id, const char *name);
KwChange *kw_change_hide(GArray *ids, bool hidden);
KwChange *kw_change_delete(GArray *ids);

// Adds `object`, with a number after its name if that is taken.
KwChange *kw_change_add(const KwObject *object);

// Work on each object that may change the model in any way; see derive.h. The change frees the
// strings.
typedef struct KwDerivation KwDerivation;
struct KwDerivation {
    bool (*derive)(KwDerivation *derivation, const KwObject *object, KwModel *model,
                   GCancellable *cancellable, GError **error);
    char *name, *text;
    double length;
    int degree;
    char *note; // which `derive` may set; see kw_change_outcome()
};
KwChange *kw_change_derive(GArray *ids, const char *label, KwDerivation derivation);

void kw_change_free(KwChange *change);

// What the change is called in the list of things to undo.
const char *kw_change_label(const KwChange *change);

// The changed model. If any object refuses, or none would change, the whole change is refused.
KwModel *kw_change_apply(KwChange *change, const KwModel *model, GCancellable *cancellable,
                         GError **error);

// What a change from kw_change_simplify() has done, once kw_change_apply() has returned a model.
// NULL for any other change.
const KwSimplifySummary *kw_change_summary(const KwChange *change);

// The same as a sentence, for any change that has something to say; else NULL. The caller frees it.
// Lengths are in `units`, which may be NULL.
char *kw_change_outcome(const KwChange *change, const char *units);

// The share of its work that kw_change_apply() has finished. Any thread may ask.
double kw_change_progress(const KwChange *change);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwChange, kw_change_free)

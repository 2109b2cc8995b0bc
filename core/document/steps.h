// What steps mean for several objects of a model, one at a time or as a list.
#pragma once

#include "core/document/simplify.h"

// The most directions that any of `ids`, an array of guint, has.
int kw_model_directions(const KwModel *model, const GArray *ids);

// Whether `step` leaves `object` out: it lacks the step's direction, which another chosen object
// has. `directions` is from kw_model_directions().
bool kw_step_passes_over(const KwStep *step, const KwObject *object, int directions);

// A sentence if the steps have newly left an object with a knot for the sake of its trims; else
// NULL. The caller frees it.
char *kw_model_seam_note(const KwModel *before, const KwModel *after);

// The largest gap at the joins of the objects whose shape differs in `after`: by how much they are
// further from their neighbours than the originals of `before` are. See kw_model_gap().
KwGap kw_model_opened(const KwModel *before, const KwModel *after, GCancellable *cancellable);

typedef struct {
    bool simplified;           // a step was “simplify”
    KwSimplifySummary summary; // then, of the final results
    double tolerance;          // and its length
    int replaced;              // the steps before the last “simplify”, which have no effect
    int passed_over;           // the objects that some step has left out
    const KwObject *refusing;  // after a refusal that does not name its object; else NULL
} KwStepsOutcome;

// What kw_change_step() makes of each of `steps` in turn, but with one projection for a whole run
// of them, with no refusal for a step that changes nothing, and for `ids` alone, without their
// neighbours and twins. They are all in `model`.
KwModel *kw_model_take_steps(const KwModel *model, const GArray *ids, KwSteps steps,
                             KwStepsOutcome *outcome, GCancellable *cancellable, GError **error);

// The same for steps as they are typed, a list that ends with NULL.
KwModel *kw_model_apply_steps(const KwModel *model, const GArray *ids, const char *const *texts,
                              KwStepsOutcome *outcome, GCancellable *cancellable, GError **error);

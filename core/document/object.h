// An object of a model: an original, steps, and the result of projecting the one onto the space
// that the others lead to. Immutable and reference counted: each change gives a new object.
#pragma once

#include "core/body/assembly.h"
#include "core/edit/simplify/patch.h"
#include "core/edit/steps/step.h"
#include "core/measure/measure.h"
#include "core/project/project.h"
#include "core/project/tspline/projection.h"
#include "core/region/trims.h"

typedef struct {
    guint id; // the same for all versions of one object, and unique in the process
    char *name;
    bool hidden;
    KwTrims *trims; // or NULL; of the original; see kw_object_trims() and domain.h
    KwAttributes attributes;
    KwJoins *joins;     // NULL until it is sewn; see bodies.h
    KwJoins *lightened; // the same with the edges that “simplify” has made; or NULL

    KwSpline *original;
    KwForm form; // of the original
    KwSteps steps;
    KwSpace *target;      // where the steps lead; NULL if that has not been worked out
    KwSpline *simplified; // what the search found, if the first step is “simplify”; else NULL
    // The analytic form that “simplify” has given `simplified`, if any. That and the result then
    // have a domain of their own, and `recognised_trims` and the uses of `lightened` are in it.
    KwForm recognised;
    KwTrims *recognised_trims; // or NULL
    KwProjectOptions options;

    KwSpline *result;      // the original itself while there are no steps
    bool seam_kept;        // for the trims, it has a knot at the seam that the steps took away
    KwRestraint restraint; // why “simplify” has made it no lighter
    KwProjectReport report;
    KwProjection
        *projection; // of a lossy T-spline result, for the next edit to go on from; or NULL
    bool measured;   // false for an unfinished edit fresh from a file
    KwDeviation deviation;
    double project_seconds, measure_seconds;
} KwObject;

KwObject *kw_object_new(const char *name, const KwSpline *spline);
KwObject *kw_object_ref(const KwObject *object);
void kw_object_unref(KwObject *object);

// A new version, whose fields may be set until it is shared.
KwObject *kw_object_copy(const KwObject *object);

static inline bool kw_object_is_edited(const KwObject *object) {
    return object->steps.count > 0;
}

static inline bool kw_object_is_recognised(const KwObject *object) {
    return object->recognised.kind != KW_FORM_SPLINE;
}

// Whether the outside of its body is against the normal of a surface.
static inline bool kw_object_is_reversed(const KwObject *object) {
    return object->joins != NULL && object->joins->reversed &&
           kw_space_directions(kw_spline_space(object->original)) == 2;
}

// That of its deviation: by shape if it was simplified so, also after later steps. An unstructured
// T-spline never is.
KwMetric kw_object_metric(const KwObject *object);

// With other steps or options: projected once from the original, and measured. A first step
// “simplify” searches, for this object alone, unless it and the options are those that it has.
KwObject *kw_object_with_steps(const KwObject *object, KwSteps steps,
                               const KwProjectOptions *options, GCancellable *cancellable,
                               GError **error);

// With other options; itself if it has them. `known` may be NULL, or any version of the object: if
// that was projected from the same original onto the same steps with these options, its result is
// taken.
KwObject *kw_object_with_options(const KwObject *object, KwProjectOptions options,
                                 const KwObject *known, GCancellable *cancellable, GError **error);

// As kw_object_with_steps(), for steps that are written out, with semicolons between them: for
// examples and lessons.
KwObject *kw_object_with_script(const KwObject *object, const char *script,
                                const KwProjectOptions *options, GError **error);

// The space that `steps` lead to from the original. Those that the object has already are not
// applied again. A first step “simplify” must be its own.
KwSpace *kw_object_space_after(const KwObject *object, KwSteps steps, GCancellable *cancellable,
                               GError **error);

// What simplifying is given of it, as one that may change.
KwSimplifyPatch kw_object_patch(const KwObject *object);

// With simplifying to `goal` as its only step, and the result of `patch`, which has its original
// and its options.
KwObject *kw_object_simplified(const KwObject *object, KwSimplifyGoal goal,
                               const KwSimplifyPatch *patch);

// With its result measured against its original.
KwObject *kw_object_measured(const KwObject *object, GCancellable *cancellable, GError **error);

// With a new original over the same domain, and no steps.
KwObject *kw_object_with_original(const KwObject *object, const KwSpline *original);

// The same with its own result, and the trims, edges and form that go with that.
KwObject *kw_object_accepted(const KwObject *object);

// Accepted, and then with a new original over the domain of the result.
KwObject *kw_object_with_result(const KwObject *object, const KwSpline *spline);

// The form of its result: that of the original or the recognised one, until an edit changes the
// spline.
KwForm kw_object_form(const KwObject *object);

// The trims of its result, or NULL.
static inline const KwTrims *kw_object_trims(const KwObject *object) {
    return kw_object_is_recognised(object) ? object->recognised_trims : object->trims;
}

// The joins of its result, or NULL.
static inline const KwJoins *kw_object_joins(const KwObject *object) {
    return object->lightened != NULL ? object->lightened : object->joins;
}

// For an object from a file: with its original and its result over domains that hold the trims,
// where a periodic direction allows that.
KwObject *kw_object_around_trims(const KwObject *object);

KwObject *kw_object_renamed(const KwObject *object, const char *name);

// With one more step, which does not simplify; itself if that changes nothing. Moving a knot that
// the last step moved or inserted amends that step, so that a history records where knots ended up.
KwObject *kw_object_plus_step(const KwObject *object, const KwStep *step, GCancellable *cancellable,
                              GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwObject, kw_object_unref)

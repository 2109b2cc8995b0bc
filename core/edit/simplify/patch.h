// What simplifying works on.
#pragma once

#include "core/body/brep.h"
#include "core/edit/simplify/restraint.h"
#include "core/edit/simplify/zones.h"
#include "core/measure/measure.h"
#include "core/project/project.h"
#include "core/region/trims.h"

// By what factor a result passes its worst limit, and which that is. Up to 1 it keeps all.
typedef struct {
    double excess;
    KwRestraint restraint;
    KwZones zones; // the largest excess in each
} KwVerdict;

// For the place `at` in the parameters of `space`.
void kw_verdict_add(KwVerdict *verdict, double excess, KwRestraint restraint, const KwSpace *space,
                    const double *at);

typedef KwVerdict KwJudge(const KwSpline *result, gconstpointer limits);

// A spline on the same space that may keep the limits better, or NULL.
typedef KwSpline *KwCorrector(const KwSpline *result, gconstpointer limits);

// One spline of a model. The caller sets the members up to `limits`; all but the first may be zero.
typedef struct {
    const KwSpline *original;
    KwProjectOptions options;
    bool fixed;    // it stays as it is, and so do the edges that others share with it
    bool analytic; // it stays as it is too, but gets a result
    bool brief;    // the search takes less trouble, as for the many faces and edges of a solid
    const KwTrims *trims;
    const KwJoins *joins; // if no patch has them, they are found by sewing
    KwJudge *judge;       // of a curve; surfaces get that of guard.h
    KwCorrector *correct;
    gconstpointer limits;

    KwSpline *result; // NULL if it is fixed
    KwProjectReport report;
    KwDeviation deviation;
    bool held; // it kept knots for the sake of an edge that cannot change
    // Of a surface: bit 2 d + side is set if it shares its edge at that end of direction d.
    guint shared;
    // Bit d is set if it joins others smoothly at an end of direction d; and in the second, once
    // the tangents at both those ends are held for that.
    guint smooth, firm;
    KwRestraint restraint; // why it is no lighter, if that is known
    KwJoins *lightened;    // see kw_lighten_edges()
} KwSimplifyPatch;

static inline bool kw_patch_may_change(const KwSimplifyPatch *patch) {
    return !patch->fixed && !patch->analytic;
}

// The joins of all patches, whose members have their numbers.
KwBrep *kw_patches_brep(const KwSimplifyPatch *patches, int count);

static inline bool kw_options_equal(KwProjectOptions a, KwProjectOptions b) {
    return a.method == b.method && a.boundary == b.boundary;
}

// On a space that the search has found, KW_METHOD_AUTO means least squares.
static inline KwProjectOptions kw_simplify_options(KwProjectOptions options) {
    options.method = options.method == KW_METHOD_AUTO ? KW_METHOD_L2 : options.method;
    return options;
}

#include "core/body/volume.h"

#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/basis/legendre.h"
#include "core/body/loops.h"
#include "core/measure/closest.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// A net has no width if that is below these parts of its size and of its largest coordinate.
static const double NO_WIDTH = 1e-12;
static const double ROUNDING = 1e-14;

enum {
    NODES = 5,      // of Gauss's rule on each stretch
    STRETCHES = 64, // the most across a surface
    ROUGH_STRETCHES = 6,
    TICKS_A_STRETCH = 2, // of the polyline of a trim
};

typedef struct {
    const KwBrep *brep;
    bool rough;
    double centre[3];
    double nodes[NODES], weights[NODES];
    double sums[KW_MAX_PIECES];
} Integral;

// The flux of (x - centre) / 3, integrated over u from the start of the domain up to `at`.
static double flux_up_to(const Integral *integral, const KwSpline *surface, const double *at) {
    const KwKnots *knots = surface->space->knots[0];
    const int stride = 1 + knots->elements / (integral->rough ? ROUGH_STRETCHES : STRETCHES);
    double sum = 0;
    for (int e = 0; e < knots->elements && kw_knots_border(knots, e) < at[0]; e += stride) {
        const double from = kw_knots_border(knots, e);
        const double to = fmin(kw_knots_border(knots, MIN(e + stride, knots->elements)), at[0]);
        // A single span may turn far, and is rational more often than not.
        const int parts = knots->elements > 8 || knots->degree == 1 ? 1 : 2;
        for (int i = 0; i < parts * NODES; i++) {
            const int part = i / NODES;
            const double u = from + (to - from) * (part + integral->nodes[i % NODES]) / parts;
            KwTangents found = kw_spline_tangents(surface, (const double[]){u, at[1]});
            double normal[3];
            kw_cross(found.along[0], found.along[1], normal);
            for (int c = 0; c < 3; c++)
                sum += (found.point[c] - integral->centre[c]) * normal[c] *
                       integral->weights[i % NODES] * (to - from) / parts / 3;
        }
    }
    return sum;
}

// Green's theorem turns the integral over a trimmed region into one along its trims.
static double flux_along(const Integral *integral, const KwSpline *surface, const KwSpline *trim) {
    int count = 0;
    g_autofree double *ticks = kw_trace_ticks(surface, trim, &count);
    const int stride = MAX(TICKS_A_STRETCH, integral->rough ? count / ROUGH_STRETCHES : 0);
    double sum = 0;
    for (int k = 0; k + 1 < count; k += stride) {
        const double length = ticks[MIN(k + stride, count - 1)] - ticks[k];
        for (int i = 0; i < NODES; i++) {
            const KwTangents path =
                kw_spline_tangents(trim, (const double[]){ticks[k] + length * integral->nodes[i]});
            if (path.along[0][1] != 0)
                sum += flux_up_to(integral, surface, path.point) * path.along[0][1] * length *
                       integral->weights[i];
        }
    }
    return sum;
}

static double flux_of_volume(const Integral *integral, const KwSpline *volume) {
    double sum = 0;
    for (int side = 0; side < 6; side++) {
        g_autoptr(KwSpline) face = kw_spline_face(volume, side / 2, side % 2);
        g_autoptr(GPtrArray) loops = kw_boundary_loops(face, NULL);
        const GPtrArray *sides = loops->pdata[0];
        sum += flux_along(integral, face, sides->pdata[1]) * ((side / 2 + side) % 2 ? 1 : -1);
    }
    return fabs(sum);
}

static void integrate(KwShare share, gpointer data) {
    Integral *integral = data;
    for (size_t i = share.from; i < share.to; i++) {
        const KwMember *member = &integral->brep->members[i];
        const KwJoins *joins = member->joins;
        if (integral->brep->directions == 3)
            integral->sums[share.number] += flux_of_volume(integral, member->result);
        for (guint k = 0; integral->brep->directions == 2 && k < joins->uses->len; k++)
            integral->sums[share.number] +=
                flux_along(integral, member->result, kw_joins_use(joins, k)->trim) *
                (joins->reversed ? -1 : 1);
    }
}

double kw_brep_volume(const KwBrep *brep, bool rough) {
    Integral integral = {.brep = brep, .rough = rough};
    kw_legendre_gauss(NODES, integral.nodes, integral.weights);
    for (int i = 0; i < brep->member_count; i++) {
        double box[2][3];
        kw_spline_bounds(brep->members[i].result, box[0], box[1]);
        for (int c = 0; c < 3; c++)
            integral.centre[c] += (box[0][c] + box[1][c]) / 2 / brep->member_count;
    }
    const int pieces = kw_parallel_for(brep->member_count, KW_PIECE_WORK / 4, integrate, &integral);
    double volume = 0;
    for (int i = 0; i < pieces; i++)
        volume += integral.sums[i];
    return volume;
}

bool kw_surface_lacks_area(const KwSpline *spline) {
    const KwSpace *space = spline->space;
    if (space->directions != 2 || spline->dimension < 2 || space->kind != &KW_KIND_TENSOR)
        return false;
    const double size = kw_spline_size(spline);
    const double least = size * (NO_WIDTH * size + ROUNDING * kw_spline_magnitude(spline));
    for (int i = 0; i < kw_spline_point_count(spline); i++) {
        const int u = i % space->size[0];
        const int v = i / space->size[0];
        double corner[3];
        double legs[2][3];
        double normal[3];
        kw_spline_point(spline, i, corner);
        kw_spline_point(spline, u > 0 ? i - 1 : i + 1, legs[0]);
        kw_spline_point(spline, v > 0 ? i - space->size[0] : i + space->size[0], legs[1]);
        kw_subtract(legs[0], corner, legs[0]);
        kw_subtract(legs[1], corner, legs[1]);
        kw_cross(legs[0], legs[1], normal);
        if (kw_length(normal) > least)
            return false;
    }
    return true;
}

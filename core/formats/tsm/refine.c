#include "core/formats/tsm/refine.h"

#include "core/base/vector.h"
#include "core/spline/tspline.h"
#include "core/tmesh/repair.h"
#include "core/tmesh/stretch.h"

// Weights that all differ from 1 by less than this are the rounding of a polynomial surface.
static const double UNIT_WEIGHT = 1e-14;

enum {
    ORDER = KW_TSM_DEGREE + 1,
    // Each round adds knots, so there is an end; a few are usual.
    MOST_ROUNDS = 256,
};

// The index lines strictly inside the domain.
static KwRun inner_lines(const KwTsmSurface *surface, int d) {
    KwRun lines = {0, kw_tmesh_last(surface->mesh, d)};
    while (kw_tmesh_value(surface->mesh, d, lines.from) <= surface->domain.from[d])
        lines.from++;
    while (kw_tmesh_value(surface->mesh, d, lines.to) >= surface->domain.to[d])
        lines.to--;
    return lines;
}

static KwKnots *framed(const KwTsmSurface *surface, int d, KwRun lines) {
    const int length = lines.to - lines.from + 1 + 2 * ORDER;
    double *values = g_new(double, length);
    for (int i = 0; i < length; i++) {
        const int line = lines.from + i - ORDER;
        values[i] = line < lines.from ? surface->domain.from[d] : surface->domain.to[d];
        if (line >= lines.from && line <= lines.to)
            values[i] = kw_tmesh_value(surface->mesh, d, line);
    }
    return kw_knots_take(KW_TSM_DEGREE, values, length, false);
}

// The part of the file's mesh within the domain, in a frame.
static KwTMesh *crop(const KwTsmSurface *surface) {
    const KwRun lines[] = {inner_lines(surface, 0), inner_lines(surface, 1)};
    g_autoptr(KwKnots) u = framed(surface, 0, lines[0]);
    g_autoptr(KwKnots) v = framed(surface, 1, lines[1]);
    KwTMesh *mesh = kw_tmesh_new((KwKnots *[]){u, v}, false);
    for (int d = 0; d < 2; d++) {
        const KwRun along = lines[1 - d];
        for (int i = lines[d].from; i <= lines[d].to; i++) {
            const GArray *runs = kw_tmesh_runs(surface->mesh, d, i);
            for (int k = 0; k < kw_runs_count(runs); k++) {
                const int from = MAX(kw_runs_at(runs, k).from, along.from - 1);
                const int to = MIN(kw_runs_at(runs, k).to, along.to + 1);
                if (from < to)
                    kw_tmesh_draw(mesh, d, i - lines[d].from + ORDER,
                                  (KwRun){from - along.from + ORDER, to - along.from + ORDER});
            }
        }
    }
    kw_tmesh_compact(mesh);
    return mesh;
}

// The coefficient of `function` in `blend`. Where its knots are too few for there to be one, this
// draws those that it lacks across it, and gives NaN. A factor of 0 needs nothing of the other.
static double share_of(const KwTMeshFunction *function, const KwTsmBlend *blend, KwTMesh *mesh) {
    KwStretch lacking[] = {{.d = 0}, {.d = 1}};
    int multiplicity[2];
    double share[2];
    for (int d = 0; d < 2; d++) {
        const KwFactor *own = function->factors[d];
        share[d] = kw_factor_holds(own, blend->factors[d], &lacking[d].value, &multiplicity[d])
                       ? kw_factor_coefficient(own, blend->factors[d])
                       : NAN;
        if (share[d] == 0)
            return 0;
    }
    for (int d = 0; d < 2; d++) {
        if (!isnan(share[d]))
            continue;
        const KwFactor *along = function->factors[1 - d];
        lacking[d].range = kw_tmesh_range(mesh, 1 - d, along->t[0], kw_factor_end(along), 0);
        kw_tmesh_fill(mesh, &lacking[d], multiplicity[d]);
    }
    return share[0] * share[1];
}

// The homogeneous control points of the surface in `basis`. NULL if that does not hold every blend;
// `mesh` then gets the knots that are lacking.
static double *transfer(const KwTsmSurface *surface, const KwTMeshBasis *basis, KwTMesh *mesh) {
    g_autofree double *points = g_new0(double, 4 * (size_t)basis->count);
    g_autoptr(GArray) found = kw_found_new();
    bool held = true;
    for (int i = 0; i < basis->count; i++) {
        const KwArea support = kw_tmesh_function_support(&basis->functions[i]);
        kw_boxes_find(surface->supports, &support, found);
        for (guint k = 0; k < found->len; k++) {
            const KwTsmBlend *blend = kw_tsm_blend(surface, kw_found_at(found, k));
            const double share = share_of(&basis->functions[i], blend, mesh);
            held &= !isnan(share);
            for (int c = 0; c < 4; c++)
                points[4 * (size_t)i + c] += share * blend->point[c];
        }
    }
    return held ? g_steal_pointer(&points) : NULL;
}

static KwSpline *spline_of(const KwSpace *space, const double *homogeneous, GError **error) {
    const size_t count = kw_space_function_count(space);
    g_autofree double *points = g_new(double, 3 * count);
    g_autofree double *weights = g_new(double, count);
    bool rational = false;
    for (size_t i = 0; i < count; i++) {
        weights[i] = homogeneous[4 * i + 3];
        rational |= !(fabs(weights[i] - 1) <= UNIT_WEIGHT);
        for (int c = 0; c < 3; c++)
            points[3 * i + c] = homogeneous[4 * i + c] / weights[i];
    }
    return kw_spline_new(space, 3, (int)count, points, rational ? weights : NULL, error);
}

KwSpline *kw_tsm_refine(const KwTsmSurface *surface, bool *refined, GCancellable *cancellable,
                        GError **error) {
    g_autoptr(KwTMesh) mesh = crop(surface);
    KwLineEdit edit = {.mesh = mesh, .grow = true, .moved_to = {NAN, NAN}};
    *refined = !kw_tmesh_check(mesh, NULL);
    if (*refined)
        kw_tmesh_need_present(mesh);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return NULL;
        kw_tmesh_repair(&edit);
        g_autoptr(KwSpace) space = kw_space_new_tspline(kw_tmesh_copy(mesh), NULL, error);
        if (!space)
            return NULL;
        g_autofree double *points = transfer(surface, kw_space_tmesh_basis(space), mesh);
        if (points)
            return spline_of(space, points, error);
        *refined = true;
    }
    return kw_fail_null(error, KW_ERROR_UNSUPPORTED,
                        "no analysis-suitable T-mesh was found that keeps the shape; export it as "
                        ".iga to open the surface");
}

// `blends` are those of an element that holds `at` in its inside.
static void evaluate(const KwTsmSurface *surface, const GArray *blends, const double *at,
                     double point[3]) {
    double sum[4] = {0};
    for (guint k = 0; k < blends->len; k++) {
        const KwTsmBlend *blend = kw_tsm_blend(surface, kw_found_at(blends, k));
        const double value = kw_factor_derivative(blend->factors[0], at[0], at[0], 0) *
                             kw_factor_derivative(blend->factors[1], at[1], at[1], 0);
        for (int c = 0; c < 4; c++)
            sum[c] += value * blend->point[c];
    }
    for (int c = 0; c < 3; c++)
        point[c] = sum[c] / sum[3];
}

double kw_tsm_distance(const KwTsmSurface *surface, const KwSpline *spline) {
    g_autoptr(GArray) found = kw_found_new();
    double largest = 0;
    for (int e = 0; e < spline->space->elements; e++) {
        const KwArea *area = kw_boxes_at(kw_space_tmesh_basis(spline->space)->elements, e);
        kw_boxes_find(surface->supports, area, found);
        for (int k = 0; k < ORDER * ORDER; k++) {
            const int place[] = {k % ORDER, k / ORDER};
            double at[2];
            double points[2][3];
            for (int d = 0; d < 2; d++)
                at[d] = area->from[d] + (area->to[d] - area->from[d]) * (place[d] + 0.5) / ORDER;
            evaluate(surface, found, at, points[0]);
            kw_spline_evaluate(spline, at, points[1]);
            largest = fmax(largest, kw_distance(points[0], points[1]));
        }
    }
    return largest;
}

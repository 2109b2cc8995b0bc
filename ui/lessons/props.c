#include "ui/lessons/props.h"

#include "core/base/fail.h"
#include "core/edit/fields/formula.h"
#include "core/measure/sampled.h"
#include "core/project/function-project.h"
#include "core/spline/cage.h"
#include "core/spline/primitives.h"
#include "core/spline/spline-internal.h"

#include <math.h>

// Of the cubic spline that stands for a formula in a picture.
enum {
    TARGET_SPANS = 96
};

static KwKnots *knots_on(const double ends[2], int degree, int count, const double *values,
                         const int *repeats) {
    g_autoptr(GArray) all = g_array_new(false, false, sizeof(double));
    for (int k = 0; k <= degree; k++)
        g_array_append_vals(all, &ends[0], 1);
    for (int i = 0; i < count; i++)
        for (int k = 0; k < (repeats ? repeats[i] : 1); k++)
            g_array_append_vals(all, &values[i], 1);
    for (int k = 0; k <= degree; k++)
        g_array_append_vals(all, &ends[1], 1);
    return kw_knots_new(degree, &g_array_index(all, double, 0), (int)all->len, false, NULL);
}

KwKnots *kw_study_knots(int degree, int count, const double *values, const int *repeats) {
    return knots_on((const double[]){0, 1}, degree, count, values, repeats);
}

KwSpline *kw_study_curve(const KwKnots *knots, const double *points) {
    g_autoptr(KwSpace) space = kw_space_take(1, (KwKnots *[]){kw_knots_ref(knots)});
    return kw_spline_take(
        space, 2, g_memdup2(points, sizeof *points * 2 * kw_knots_function_count(knots)), NULL);
}

KwSpline *kw_study_zigzag(const KwKnots *knots, double width) {
    static const double heights[] = {0.1, 0.95, 0.2, 1, 0, 0.8};
    const int count = kw_knots_function_count(knots);
    g_autofree double *points = g_new(double, (size_t)2 * count);
    for (size_t i = 0; i < (size_t)count; i++) {
        points[2 * i] = width * (double)i / (count - 1);
        points[2 * i + 1] = heights[i % G_N_ELEMENTS(heights)];
    }
    return kw_study_curve(knots, points);
}

KwSpline *kw_study_graph(const KwKnots *knots, double (*height)(double)) {
    const int count = kw_knots_function_count(knots);
    g_autofree double *points = g_new(double, (size_t)2 * count);
    for (size_t i = 0; i < (size_t)count; i++) {
        points[2 * i] = kw_knots_greville(knots, (int)i);
        points[2 * i + 1] = height(points[2 * i]);
    }
    return kw_study_curve(knots, points);
}

static KwKnots *knots_of_element(const KwKnots *knots, int element) {
    double interval[2];
    kw_knots_element(knots, element, interval);
    return knots_on(interval, kw_knots_degree(knots), 0, NULL, NULL);
}

// Adds Mᵀ `from` to `to`.
static void add_transposed(const double *matrix, int order, const double *from, double to[][2]) {
    for (int i = 0; i < order * order; i++)
        for (int c = 0; c < 2; c++)
            to[i % order][c] += matrix[i] * from[2 * (i / order) + c];
}

KwSpline *kw_study_piece(const KwSpline *curve, int element) {
    const KwKnots *knots = kw_space_knots(kw_spline_space(curve), 0);
    const size_t first = kw_knots_element(knots, element, NULL);
    double matrix[KW_MAX_ORDER * KW_MAX_ORDER];
    double points[KW_MAX_ORDER][2] = {{0}};
    kw_knots_extraction(knots, element, matrix);
    add_transposed(matrix, kw_knots_degree(knots) + 1, kw_spline_points(curve) + 2 * first, points);
    g_autoptr(KwKnots) own = knots_of_element(knots, element);
    return kw_study_curve(own, points[0]);
}

static double level(double u G_GNUC_UNUSED) {
    return 0;
}

static KwSpline *project(const KwFunction *function, const KwKnots *knots, GError **error) {
    static const KwFunctionOptions options = {.method = KW_METHOD_BEZIER, .extra_points = 12};
    g_autoptr(KwSpline) line = kw_study_graph(knots, level);
    return kw_function_project(function, line, &options, NULL, NULL, error);
}

static bool cast(const KwFunction *function, const KwKnots *knots, int element, KwElementFit *local,
                 GError **error) {
    g_autoptr(KwKnots) own = knots_of_element(knots, element);
    local->fit = project(function, own, error);
    if (!local->fit)
        return false;
    double matrix[KW_MAX_ORDER * KW_MAX_ORDER];
    local->first = kw_knots_element(knots, element, NULL);
    kw_knots_reconstruction(knots, element, matrix);
    add_transposed(matrix, kw_knots_degree(knots) + 1, kw_spline_points(local->fit), local->points);
    kw_knots_averaging_weights(knots, element, local->weights);
    return true;
}

KwProjectionStages *kw_projection_stages_new(const char *text, const KwKnots *knots,
                                             GError **error) {
    g_autoptr(KwFormula) formula = kw_formula_new(text, NULL, error);
    if (!formula)
        return NULL;
    const KwFunction function = kw_formula_function(formula);
    if (function.width != 2)
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "a curve needs two formulas in u, with a comma between them");

    g_autoptr(KwProjectionStages) stages =
        g_malloc0(sizeof *stages + kw_knots_element_count(knots) * sizeof(KwElementFit));
    for (; stages->count < kw_knots_element_count(knots); stages->count++)
        if (!cast(&function, knots, stages->count, &stages->elements[stages->count], error))
            return NULL;
    g_autoptr(KwKnots) fine = kw_knots_uniform(3, TARGET_SPANS);
    g_autoptr(KwSpline) line = kw_study_graph(knots, level);
    KwFieldError measured;
    stages->target = project(&function, fine, error);
    stages->result = stages->target ? project(&function, knots, error) : NULL;
    if (!stages->result ||
        !kw_function_measure(&function, line, stages->result, NULL, &measured, NULL, error))
        return NULL;
    stages->rms = measured.rms;
    return g_steal_pointer(&stages);
}

void kw_projection_stages_free(KwProjectionStages *stages) {
    for (int e = 0; e < stages->count; e++)
        kw_spline_unref(stages->elements[e].fit);
    g_clear_pointer(&stages->target, kw_spline_unref);
    g_clear_pointer(&stages->result, kw_spline_unref);
    g_free(stages);
}

KwTMesh *kw_study_tmesh(const int degrees[2], const int ends[2]) {
    static const double domain[] = {0, KW_STUDY_CELLS};
    double values[KW_STUDY_CELLS - 1];
    for (int i = 1; i < KW_STUDY_CELLS; i++)
        values[i - 1] = i;
    g_autoptr(KwKnots) u = knots_on(domain, degrees[0], KW_STUDY_CELLS - 1, values, NULL);
    g_autoptr(KwKnots) v = knots_on(domain, degrees[1], KW_STUDY_CELLS - 1, values, NULL);
    KwTMesh *mesh = kw_tmesh_new((KwKnots *[]){u, v}, true);
    kw_tmesh_erase(mesh, 0, degrees[0] + KW_STUDY_LINES[0],
                   (KwRun){degrees[1] + ends[0], kw_tmesh_last(mesh, 1)});
    kw_tmesh_erase(mesh, 1, degrees[1] + KW_STUDY_LINES[1], (KwRun){0, degrees[0] + ends[1]});
    return mesh;
}

KwSpline *kw_study_hill(const KwSpace *space) {
    const KwTMeshBasis *basis = kw_space_tmesh_basis(space);
    double *points = g_new0(double, (size_t)3 * basis->count);
    for (size_t i = 0; i < (size_t)basis->count; i++) {
        double *point = points + 3 * i;
        for (int d = 0; d < 2; d++) {
            const KwFactor *factor = basis->functions[i].factors[d];
            for (int k = 1; k <= factor->degree; k++)
                point[d] += factor->t[k] / factor->degree;
        }
        point[2] =
            3 * sin(G_PI * point[0] / KW_STUDY_CELLS) * sin(G_PI * point[1] / KW_STUDY_CELLS);
    }
    return kw_spline_take(space, 3, points, NULL);
}

// The control point i edges along the first side of a sector, and j along its second.
static int star_point(int valence, int rings, int sector, const int at[2]) {
    if (at[0] == 0)
        return at[1] == 0 ? 0 : (sector + 1) % valence * rings * (rings + 1) + at[1];
    return (sector * (rings + 1) + at[1]) * rings + at[0];
}

KwSpline *kw_study_star(int valence, int rings, const double star[2], bool smooth) {
    g_autoptr(GArray) sizes = kw_found_new();
    g_autoptr(GArray) corners = kw_found_new();
    g_autofree double *points = g_new0(double, 4 * (1 + (size_t)valence * rings * (rings + 1)));
    for (int k = 0; k < 4 * valence * rings * rings; k++) {
        const int face = k / 4;
        const int sector = face / (rings * rings);
        const int at[] = {face % rings + (k + 1) / 2 % 2, face / rings % rings + k / 2 % 2};
        const int index = star_point(valence, rings, sector, at);
        double *point = points + 4 * (size_t)index;
        const double angles[] = {2 * G_PI * sector / valence, 2 * G_PI * (sector + 1) / valence};
        point[0] = at[0] * cos(angles[0]) + at[1] * cos(angles[1]);
        point[1] = at[0] * sin(angles[0]) + at[1] * sin(angles[1]);
        point[2] = -0.5 * (point[0] * point[0] + point[1] * point[1]) / rings;
        point[3] = 1;
        g_array_append_val(corners, index);
        g_array_append_vals(sizes, &(int){4}, k % 4 == 0);
    }
    points[0] = star[0];
    points[1] = star[1];
    return kw_cage_spline(
        &(KwCage){{sizes, corners, NULL, NULL}, (const double(*)[4])points, smooth}, NULL, NULL);
}

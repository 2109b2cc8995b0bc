#include "core/edit/study.h"

#include "core/edit/fields/formula.h"
#include "core/edit/fields/transfer.h"
#include "core/measure/sampled.h"
#include "core/project/project.h"
#include "core/spline/primitives.h"
#include "core/spline/spline-private.h"

#include <math.h>

// Samples along a line, and each way on a surface.
enum {
    LINE_SAMPLES = 1025,
    SURFACE_SAMPLES = 241
};

static const KwFunctionOptions RIVALS[KW_RIVALS] = {
    {.method = KW_METHOD_BEZIER},
    {.method = KW_METHOD_L2},
    {.method = KW_METHOD_BEZIER, .averaging = KW_AVERAGE_EQUAL},
};

// The cylinder has radius 1 and length 2.
static const char *const FORMULAS[KW_STUDIES] = {"sin(2*pi*x)", "sin(3*pi*x/sqrt(2))*sin(pi*y)"};

KwStudyTable kw_study_table(KwStudy study) {
    KwStudyTable table = {.study = study,
                          .levels = KW_STUDY_MOST_LEVELS - (study == KW_STUDY_CYLINDER)};
    for (int d = 0; d < KW_STUDY_DEGREES; d++)
        for (int level = 0; level < table.levels; level++)
            table.rows[d][level] = (KwStudyRow){.degree = 2 + d, .spans = 4 << level};
    return table;
}

// One element, of degree 1 in v, in a uniform space that holds it.
static KwSpline *refined(int directions, int degree_u, const double *points, const double *weights,
                         int degree, int spans) {
    g_autoptr(KwKnots) u = kw_knots_uniform(degree_u, 1);
    g_autoptr(KwKnots) v = kw_knots_uniform(1, 1);
    g_autoptr(KwKnots) fine = kw_knots_uniform(degree, spans);
    g_autoptr(KwSpace) space = kw_space_new_tensor(directions, (KwKnots *[]){u, v}, NULL);
    g_autoptr(KwSpace) target = kw_space_new_tensor(directions, (KwKnots *[]){fine, fine}, NULL);
    g_autoptr(KwSpline) patch =
        kw_spline_new(space, 3, kw_space_function_count(space), points, weights, NULL);
    return kw_spline_project(patch, target, NULL, NULL, NULL, NULL);
}

KwSpline *kw_study_geometry(KwStudy study, const KwStudyRow *row) {
    const double r = G_SQRT2 / 2;
    const double cylinder[] = {0, 0, 0, r, 0, r, 2 * r, 0, 0, 0, 2, 0, r, 2, r, 2 * r, 2, 0};
    if (study == KW_STUDY_SINE)
        return refined(1, 1, (const double[]){0, 0, 0, 1, 0, 0}, NULL, row->degree, row->spans);
    return refined(2, 2, cylinder, (const double[]){1, r, 1, 1, r, 1}, row->degree, row->spans);
}

// The field, less `function` on `spline` unless that is NULL.
static KwRaster *raster_of(const KwSpline *field, const KwFunction *function,
                           const KwSpline *spline) {
    const bool line = field->space->directions == 1;
    const int side = line ? LINE_SAMPLES : SURFACE_SAMPLES;
    double at[LINE_SAMPLES];
    for (int i = 0; i < side; i++)
        at[i] = i / (side - 1.0);
    const KwLattice lattice = {{at, at, at}, {side, line ? 1 : side, 1}};
    const size_t count = kw_grid_count(lattice.count);
    g_autofree double *values = kw_spline_sample(field, &lattice, KW_SAMPLE_POINTS);
    g_autofree double *exact =
        function ? kw_function_sample(function, spline, &lattice, NULL) : NULL;

    KwRaster *raster = g_malloc0(sizeof *raster + count * sizeof(double));
    raster->count[0] = lattice.count[0];
    raster->count[1] = lattice.count[1];
    for (size_t i = 0; i < count; i++) {
        raster->values[i] = values[3 * i] - (exact ? exact[i] : 0);
        raster->peak = MAX(raster->peak, fabs(raster->values[i]));
    }
    return raster;
}

bool kw_study_run(KwStudy study, KwStudyRow *row, KwRaster **residual, GCancellable *cancellable) {
    g_autoptr(KwSpline) spline = kw_study_geometry(study, row);
    g_autoptr(KwFormula) formula = kw_formula_new(FORMULAS[study], NULL, NULL);
    const KwFunction function = kw_formula_function(formula);
    for (int rival = 0; rival < KW_RIVALS; rival++) {
        KwFieldError measured;
        g_autoptr(KwSpline) field =
            kw_function_project(&function, spline, &RIVALS[rival], NULL, cancellable, NULL);
        if (!field ||
            !kw_function_measure(&function, spline, field, NULL, &measured, cancellable, NULL))
            return false;
        row->error[rival] = measured.rms;
        if (residual && rival == KW_RIVAL_BEZIER)
            *residual = raster_of(field, &function, spline);
    }
    return true;
}

static KwSpline *square_turned_by(double angle) {
    const double c = KW_CONE_HALF_SIDE * cos(angle);
    const double s = KW_CONE_HALF_SIDE * sin(angle);
    const double corners[] = {s - c, -s - c, 0, c + s, s - c, 0, -c - s, c - s, 0, c - s, s + c, 0};
    return refined(2, 1, corners, NULL, 2, KW_CONE_SPANS);
}

// Takes `field` as that of the present step.
static void record(KwCone *cone, KwSpline *field) {
    cone->fields[cone->steps] = field;
    g_autofree KwRaster *raster = kw_cone_raster(cone, cone->steps);
    double *range = cone->ranges[cone->steps];
    for (int i = 0; i < raster->count[0] * raster->count[1]; i++) {
        range[0] = MIN(range[0], raster->values[i]);
        range[1] = MAX(range[1], raster->values[i]);
    }
}

KwCone *kw_cone_new(void) {
    KwCone *cone = g_new0(KwCone, 1);
    cone->square = square_turned_by(0);
    cone->turned = square_turned_by(2 * G_PI / KW_CONE_STEPS_PER_TURN);
    g_autoptr(KwFormula) hill =
        kw_formula_new("(1 + cos(pi*min(hypot(x - 0.75, y)/0.75, 1)))/2", NULL, NULL);
    const KwFunction function = kw_formula_function(hill);
    record(cone, kw_function_project(&function, cone->square, &RIVALS[KW_RIVAL_BEZIER], NULL, NULL,
                                     NULL));
    return cone;
}

void kw_cone_free(KwCone *cone) {
    for (int step = 0; step <= cone->steps; step++)
        kw_spline_unref(cone->fields[step]);
    kw_spline_unref(cone->square);
    kw_spline_unref(cone->turned);
    g_free(cone);
}

void kw_cone_advance(KwCone *cone) {
    g_return_if_fail(cone->steps < KW_CONE_STEPS);
    g_autoptr(KwLookup) lookup = kw_lookup_new(cone->turned, cone->fields[cone->steps], NULL);
    cone->steps++;
    record(cone,
           kw_lookup_project(lookup, cone->square, &RIVALS[KW_RIVAL_BEZIER], NULL, NULL, NULL));
}

KwRaster *kw_cone_raster(const KwCone *cone, int step) {
    return raster_of(cone->fields[step], NULL, NULL);
}

KwSpline *kw_cone_surface(const KwCone *cone, int step) {
    const size_t count = kw_spline_point_count(cone->square);
    double *points = g_memdup2(cone->square->points, 3 * count * sizeof *points);
    for (size_t i = 0; i < count; i++)
        points[3 * i + 2] = cone->fields[step]->points[i];
    return kw_spline_take(cone->square->space, 3, points, NULL);
}

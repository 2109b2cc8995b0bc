// The intermediate results that lessons show.
#include "ui/lessons/props.h"
#include "core/spline/primitives.h"

#include <math.h>

// The steps that a lesson draws must add up to what the library computes in one go.
static void test_stages(void) {
    g_autoptr(KwKnots) knots = kw_knots_uniform(2, 3);
    g_autoptr(KwProjectionStages) stages =
        kw_projection_stages_new("u^1.5, sin(3*pi*u)/10", knots, NULL);
    double sums[10] = {0};
    for (int e = 0; e < stages->count; e++) {
        const KwElementFit *local = &stages->elements[e];
        for (int i = 0; i < 6; i++)
            sums[2 * local->first + i] += local->weights[i / 2] * local->points[i / 2][i % 2];
    }
    for (int i = 0; i < 10; i++)
        g_assert_cmpfloat_with_epsilon(sums[i], kw_spline_points(stages->result)[i], 1e-13);

    g_autoptr(KwSpline) piece = kw_study_piece(stages->result, 1);
    double points[2][3];
    kw_spline_evaluate(piece, (const double[]){0.4}, points[0]);
    kw_spline_evaluate(stages->result, (const double[]){0.4}, points[1]);
    g_assert_cmpfloat(hypot(points[0][0] - points[1][0], points[0][1] - points[1][1]), <, 1e-15);
    g_assert_null(kw_projection_stages_new("u", knots, NULL));
    g_assert_null(kw_projection_stages_new("u, sqrt(u - 0.5)", knots, NULL));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/props/stages", test_stages);
    return g_test_run();
}

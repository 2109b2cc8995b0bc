// A projection that goes on from the last one equals that computed afresh.
#include "core/base/number.h"
#include "core/project/project-internal.h"
#include "core/project/tspline/projection-private.h"
#include "core/project/tspline/transfer.h"
#include "core/spline/primitives.h"
#include "tests/support/property.h"
#include "tests/support/support.h"

#include <math.h>

enum {
    SPANS = 44
};

static KwSpline *hills(GRand *rand, int degree, int spans, bool rough, bool rational) {
    g_autoptr(KwKnots) knots = kw_knots_uniform(degree, spans);
    g_autoptr(KwSpace) space = kw_space_new_tensor(2, (KwKnots *[]){knots, knots}, NULL);
    const int count = kw_space_function_count(space);
    double *points = g_new(double, 3 * (size_t)count);
    double *weights = rational ? g_new(double, count) : NULL;
    for (int i = 0; i < count; i++) {
        const double u = points[3 * i] = kw_knots_greville(knots, i % knots->count);
        const double v = points[3 * i + 1] = kw_knots_greville(knots, i / knots->count);
        points[3 * i + 2] =
            sin(9 * u) * cos(7 * v * v) / 5 + (rough ? g_rand_double(rand) / 100 : 0);
        if (weights)
            weights[i] = 1 + sin(5 * u + 3 * v) / 4;
    }
    return kw_spline_take(space, 3, points, weights);
}

// On a few cells, anywhere. It may be refused.
static char *local_step(GRand *rand, const KwSpace *space) {
    static const char *const KINDS[] = {"insert", "insert", "remove", "roughen", "move"};
    const char *kind = KINDS[g_rand_int_range(rand, 0, G_N_ELEMENTS(KINDS))];
    const int d = g_rand_int_range(rand, 0, 2);
    const KwKnots *knots = space->knots[d];
    const int e = g_rand_int_range(rand, 1, knots->elements);
    const double knot = kw_knots_border(knots, e);
    const double beside = (knot + kw_knots_border(knots, e + 1)) / 2;
    const double from = g_rand_double_range(rand, 0, 0.9);
    return g_strdup_printf("%s %s %s %s from %s to %s", kind, d ? "v" : "u",
                           kw_number(*kind == 'i' ? beside : knot).text,
                           *kind == 'm' ? kw_number(beside).text : "", kw_number(from).text,
                           kw_number(from + 0.1).text);
}

// Returns how many of the edits were local.
static int edit_in_turn(GRand *rand, const KwSpline *source, const char *first,
                        KwProjectRules rules, int edits) {
    g_autoptr(KwSpace) space = try_steps(source->space, first, NULL);
    g_autoptr(KwProjection) earlier = NULL;
    int local = 0;
    for (int done = 0; done <= edits;) {
        g_autofree char *step = local_step(rand, space);
        g_autoptr(KwSpace) next = try_steps(space, step, NULL);
        if (!next)
            continue;
        note("%s", step);
        KwProjectReport reports[2];
        g_autoptr(KwProjection) projection = NULL;
        g_autoptr(KwSpline) updated = kw_spline_project_again(source, next, &rules, earlier,
                                                              &projection, &reports[0], NULL, NULL);
        g_autoptr(KwSpline) afresh =
            kw_spline_project_by(source, next, &rules, &reports[1], NULL, NULL);
        g_assert_cmpint(reports[0].method, ==, reports[1].method);
        g_assert_cmpint(reports[0].reweighted, ==, reports[1].reweighted);
        for (int i = 0; i < 3 * kw_spline_point_count(afresh); i++)
            check_at_most("control points", fabs(updated->points[i] - afresh->points[i]), 1e-12);

        KwDeviation found;
        g_assert_true(kw_projection_measure(projection, &found, NULL, NULL));
        const KwDeviation expected = measure(source, afresh);
        check_at_most("rms", fabs(found.rms / expected.rms - 1), 1e-6);
        check_at_most("max / bound", fmax(found.max / expected.bound, expected.max / found.bound),
                      1 + 1e-9);
        check_at_most("bound / max", found.bound / found.max, 1.003);
        local += (int)projection->fits[KW_BY_OPERATOR].elements->len < next->elements / 2;

        g_clear_pointer(&earlier, kw_projection_unref);
        earlier = g_steal_pointer(&projection);
        kw_space_unref(space);
        space = g_steal_pointer(&next);
        done++;
    }
    return local;
}

static void equals_afresh(GRand *rand) {
    static const char *const FIRST[] = {"merge all", "merge all; to-tspline", "remove u 0.5",
                                        "reduce v", "merge v; move u 0.5 0.52"};
    g_autoptr(KwSpline) source = hills(rand, g_rand_int_range(rand, 2, 5), SPANS,
                                       g_rand_boolean(rand), g_rand_int_range(rand, 0, 4) == 0);
    const KwProjectRules rules =
        kw_project_rules(g_rand_int_range(rand, 0, 3), g_rand_int_range(rand, 0, 3));
    const char *first = FIRST[g_rand_int_range(rand, 0, G_N_ELEMENTS(FIRST))];
    note("%s, %s, %s", first, kw_method_name(rules.method), kw_boundary_name(rules.boundaries[0]));
    edit_in_turn(rand, source, first, rules, 3);
}

// No property, since the repair of some edits reaches across the mesh.
static void test_local(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(KwSpline) source = hills(rand, 3, 2 * SPANS, false, false);
    g_assert_cmpint(edit_in_turn(rand, source, "merge all", (KwProjectRules){0}, 4), ==, 4);
}

// Large enough for least squares to be renewed in a window that leaves a part out.
static void least_squares_settles(GRand *rand) {
    g_autoptr(KwSpline) source = hills(rand, 2, 4 * SPANS, true, false);
    g_assert_cmpint(edit_in_turn(rand, source, "merge all",
                                 kw_project_rules(KW_METHOD_L2, KW_BOUNDARY_KEEP), 2),
                    >, 0);
}

static void test_cancelled(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(KwSpline) source = hills(rand, 3, SPANS, false, false);
    g_autoptr(KwSpace) coarse = try_steps(source->space, "to-tspline", NULL);
    g_autoptr(KwSpace) fine = try_steps(coarse, "subdivide all", NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_cancellable_cancel(cancellable);
    g_autoptr(GError) error = NULL;
    g_assert_null(kw_tmesh_transfer_new(coarse, fine, NULL, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_null(kw_spline_project(source, fine, NULL, NULL, cancellable, NULL));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/updates/afresh", equals_afresh, 8);
    g_test_add_func("/updates/local", test_local);
    add_property("/updates/least-squares", least_squares_settles, 1);
    g_test_add_func("/updates/cancelled", test_cancelled);
    return g_test_run();
}

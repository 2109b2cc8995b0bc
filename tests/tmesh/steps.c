// Steps on T-meshes: the result is suitable, does what was asked, and adds little.
#include "core/spline/primitives.h"
#include "core/tmesh/segments.h"
#include "tests/support/property.h"
#include "tests/support/random.h"
#include "tests/support/reference.h"
#include "tests/support/support.h"
#include "tests/support/tspline.h"

static KwSpace *grid(int p, int q, int spans) {
    return kw_space_take(2, (KwKnots *[]){kw_knots_uniform(p, spans), kw_knots_uniform(q, spans)});
}

static KwSpace *after(const KwSpace *space, const char *steps) {
    g_autoptr(GError) error = NULL;
    KwSpace *result = try_steps(space, steps, &error);
    g_assert_no_error(error);
    if (result->tspline)
        assert_suitable(result);
    return result;
}

// What the step says about the middle of each span of its stretch.
static void check_effect(const KwStep *step, const KwSpace *before, const KwSpace *now) {
    const int d = step->direction;
    const KwKnots *along = before->knots[1 - d];
    for (int e = 0; e < along->elements; e++) {
        const double at = 0.45 * kw_knots_border(along, e) + 0.55 * kw_knots_border(along, e + 1);
        if (step->local && (at < step->stretch[0] || at > step->stretch[1]))
            continue;
        const int was = multiplicity_at(before, d, step->knot, at);
        const int is = multiplicity_at(now, d, step->knot, at);
        if (step->kind == KW_STEP_INSERT)
            check_at_most("edge not inserted", is == 0, 0);
        else if (step->kind == KW_STEP_ROUGHEN)
            check_at_most("edge not roughened",
                          was > 0 && was < before->knots[d]->degree && is <= was, 0);
        else if (step->kind == KW_STEP_SMOOTH)
            check_at_most("edge not smoothed", was > 1 && is >= was, 0);
        else if (step->kind == KW_STEP_REMOVE || step->destination != step->knot)
            check_at_most("edge not taken away", is, 0);
    }
}

static bool names_a_knot(const KwStep *step) {
    return step->kind == KW_STEP_INSERT || step->kind == KW_STEP_REMOVE ||
           step->kind == KW_STEP_MOVE ||
           ((step->kind == KW_STEP_ROUGHEN || step->kind == KW_STEP_SMOOTH) && !step->all_knots);
}

static void check_projection(GRand *rand, const KwStep *step, const KwSpline *source,
                             const KwSpace *space) {
    const KwProjectOptions options = {g_rand_int_range(rand, 0, 3), g_rand_int_range(rand, 0, 2)};
    KwProjectReport report = {0};
    g_autoptr(GError) error = NULL;
    g_autoptr(KwSpline) result = kw_spline_project(source, space, &options, &report, NULL, &error);
    g_assert_no_error(error);
    const bool refines = step->kind == KW_STEP_INSERT || step->kind == KW_STEP_SUBDIVIDE ||
                         step->kind == KW_STEP_ELEVATE || step->kind == KW_STEP_ROUGHEN;
    check_at_most("refinement not nested", refines && !report.nested, 0);
    if (report.nested) {
        assert_same_shape(source, result);
        return;
    }
    const KwDeviation deviation = measure(source, result);
    check_at_most("sample above the bound",
                  reference_distance(source, result) - deviation.bound * (1 + 1e-12), 1e-12);
    check_at_most("bound above max", deviation.bound - 1.01 * deviation.max, 1e-13);
}

static void run_sequence(GRand *rand, int p, int q) {
    g_autoptr(KwSpace) space = random_tspline_space(rand, p, q, 0);
    for (int done = 0; done < 50;) {
        g_autofree char *text = random_mesh_step(rand, space, ANY_STEP);
        g_autoptr(GError) error = NULL;
        g_autoptr(KwSpace) next = kw_space_apply_step(space, text, &error);
        if (!next) {
            g_assert_error(error, KW_ERROR, KW_ERROR_REFUSED);
            continue;
        }
        // Changes of degree are checked, but the sequence keeps its parity and a handy size.
        const bool kept = next->knots[0]->degree == p && next->knots[1]->degree == q &&
                          kw_space_function_count(next) < 60 * (p + q + 2);
        note(kept ? " %s;" : " (%s)", text);
        const KwStep step = step_of(text);
        assert_suitable(next);
        if (names_a_knot(&step))
            check_effect(&step, space, next);
        g_autoptr(KwSpline) source =
            random_points(rand, space, done % 3 == 0 && p + q < 7 ? 1.5 : 0);
        check_projection(rand, &step, source, next);
        if (kept) {
            kw_space_unref(space);
            space = g_steal_pointer(&next);
            done++;
        }
    }
}

static void odd_odd(GRand *rand) {
    run_sequence(rand, 3, 3);
}

static void even_even(GRand *rand) {
    run_sequence(rand, 2, 2);
}

static void mixed(GRand *rand) {
    run_sequence(rand, 2, 3);
    run_sequence(rand, 3, 2);
}

static void linear(GRand *rand) {
    run_sequence(rand, 1, g_rand_int_range(rand, 1, 4));
}

static void high(GRand *rand) {
    run_sequence(rand, g_rand_int_range(rand, 4, 8), g_rand_int_range(rand, 1, 8));
}

static int growth(const KwSpace *space, const char *steps) {
    g_autoptr(KwSpace) result = after(space, steps);
    return kw_space_function_count(result) - kw_space_function_count(space);
}

static void test_split_stays_local(void) {
    static const char *const splits[] = {
        "subdivide all in 16/32 to 17/32 by 16/32 to 17/32",
        "insert u 33/64 from 16/32 to 17/32; insert v 33/64 from 16/32 to 17/32",
        "insert v 33/64 from 16/32 to 17/32; insert u 33/64 from 16/32 to 17/32",
    };
    g_autoptr(KwSpace) cubic = grid(3, 3, 32);
    g_autoptr(KwSpace) quadratic = grid(2, 2, 32);
    for (size_t i = 0; i < G_N_ELEMENTS(splits); i++) {
        g_test_message("%s: %d and %d new points", splits[i], growth(cubic, splits[i]),
                       growth(quadratic, splits[i]));
        g_assert_cmpint(growth(cubic, splits[i]), <=, 9);
        g_assert_cmpint(growth(quadratic, splits[i]), <=, 7);
    }
    g_assert_cmpint(growth(cubic, "insert u 33/64 from 16/32 to 17/32"), ==, 2);
    g_assert_cmpint(growth(cubic, "remove u 0.5 from 10/32 to 14/32"), ==, -3);
}

// Covering the old extensions in parameter space would leave this mesh as it is, and move the
// surface.
static void test_nesting(void) {
    g_autoptr(KwSpline) source = load_spline("tspline-nesting.kw", 0);
    g_autoptr(KwSpline) fine = apply(source, "insert u 0.5", KW_METHOD_BEZIER, KW_BOUNDARY_FREE);
    assert_suitable(fine->space);
    assert_same_shape(source, fine);
    g_assert_cmpint(multiplicity_at(fine->space, 1, 3.5, 0.75), ==, 1);
}

static void test_move(void) {
    g_autoptr(KwSpace) tensor = grid(3, 3, 8);
    g_autoptr(KwSpace) start =
        after(tensor, "insert u 0.3 from 0.125 to 0.25; insert u 0.35 from 0.75 to 0.875");
    // An edge passes index lines that are present only elsewhere.
    g_autoptr(KwSpace) moved = after(start, "move u 0.3 0.36");
    g_assert_cmpint(multiplicity_at(moved, 0, 0.36, 0.2), ==, 1);
    g_assert_cmpint(multiplicity_at(moved, 0, 0.36, 0.8), ==, 0);
    g_assert_cmpint(kw_space_function_count(moved), ==, kw_space_function_count(start));
    g_autoptr(KwSpace) joined = after(start, "move u 0.3 0.375");
    g_assert_cmpint(multiplicity_at(joined, 0, 0.375, 0.2), ==, 2);
    g_autoptr(KwSpace) part = after(tensor, "move v 0.5 0.55 from 0.25 to 0.75");
    g_assert_cmpint(multiplicity_at(part, 1, 0.55, 0.4), ==, 1);
    g_assert_cmpint(multiplicity_at(part, 1, 0.5, 0.4), ==, 0);
    g_assert_cmpint(multiplicity_at(part, 1, 0.5, 0.1), ==, 1);
}

static void test_segments(void) {
    g_autoptr(KwSpace) tensor = grid(3, 3, 8);
    g_autoptr(KwSpace) space =
        after(tensor, "insert u 0.3 from 0.25 to 0.625; roughen u 0.3 from 0.5 to 0.625");
    const KwTMesh *mesh = space->tspline->tmesh;
    const KwArea cell = kw_tmesh_cell_at(mesh, (const double[]){0.26, 0.4});
    g_assert_true(cell.from[0] == 0.25 && cell.to[0] == 0.3 && cell.from[1] == 0.375 &&
                  cell.to[1] == 0.5);
    g_assert_cmpfloat(kw_tmesh_cell_at(mesh, (const double[]){0.26, 1}).to[0], ==, 0.375);

    const KwSegment edge = kw_tmesh_edge_at(mesh, 0, 0.3, 0.55, false);
    g_assert_true(edge.count == 2 && edge.from == 0.5 && edge.to == 0.625);
    g_assert_cmpfloat(kw_tmesh_edge_at(mesh, 0, 0.3, 0.55, true).from, ==, 0.25);
    g_assert_cmpint(kw_tmesh_edge_at(mesh, 0, 0.3, 0.1, false).count, ==, 0);

    g_autoptr(KwTMesh) plain = kw_space_tmesh(tensor, NULL);
    g_autoptr(GArray) changes = kw_tmesh_changes(mesh, plain);
    g_assert_cmpuint(changes->len, ==, 2);
    const KwSegment *second = &g_array_index(changes, KwSegment, 1);
    g_assert_true(second->value == 0.3 && second->from == 0.5 && second->to == 0.625 &&
                  second->count == -2);
}

static void test_refusals(void) {
    static const char *const cases[][2] = {
        {"insert u 0.3 from 0.5 to 0.5", "has no length"},
        {"insert u 0.3 from 0.5 to 1.5", "leaves the domain of v"},
        {"insert u 1 from 0 to 0.5", "end knot"},
        {"insert u 0.3 from 0.5", "expected “from A to B”"},
        {"remove u 0.3 from 0 to 0.5", "the nearest are 0.25 and 0.375"},
        {"insert u 0.3 from 0 to 0.25; remove u 0.3 from 0.5 to 1",
         "from v = 0.5 to 1, has no edge"},
        {"smooth u 0.5 from 0 to 0.5", "already a simple knot"},
        {"to-tspline; roughen u 0.5; roughen u 0.5; roughen u 0.5", "cannot be rougher"},
        {"move u 0.5 0.7 from 0 to 0.5", "can move from 0.375 to 0.625"},
        {"to-tspline; reduce v 3", "below 1"},
        {"to-tspline; rebuild all 3 4000", "limit for a T-spline"},
        {"subdivide all in 0 to 1", "expected “by A to B”"},
    };
    g_autoptr(KwSpace) space = grid(3, 3, 8);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_null(try_steps(space, cases[i][0], &error));
        assert_refused(&error, cases[i][1]);
    }
}

// Refining ever closer to the diagonal makes many index lines and few cells.
static void test_storage_follows_the_mesh(void) {
    g_autoptr(KwSpace) space = grid(3, 3, 4);
    for (int level = 3; level < 30; level++) {
        g_autofree char *step = g_strdup_printf("subdivide all in 0 to 1/%d by 0 to 1/%d",
                                                1 << (level - 1), 1 << (level - 1));
        g_autoptr(KwSpace) before = space;
        space = after(before, step);
    }
    g_autoptr(KwSpace) tensor = after(space, "to-tensor");
    g_assert_cmpint(2 * kw_space_function_count(space), <, kw_space_function_count(tensor));
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/tmesh/sequence/odd", odd_odd, 1);
    add_property("/tmesh/sequence/even", even_even, 1);
    add_property("/tmesh/sequence/mixed", mixed, 1);
    add_property("/tmesh/sequence/linear", linear, 1);
    add_property("/tmesh/sequence/high", high, 1);
    g_test_add_func("/tmesh/split-stays-local", test_split_stays_local);
    g_test_add_func("/tmesh/nesting", test_nesting);
    g_test_add_func("/tmesh/move", test_move);
    g_test_add_func("/tmesh/segments", test_segments);
    g_test_add_func("/tmesh/refusals", test_refusals);
    g_test_add_func("/tmesh/storage", test_storage_follows_the_mesh);
    return g_test_run();
}

#include "core/edit/steps/text.h"
#include "core/spline/primitives.h"
#include "tests/support/support.h"

#include <sys/resource.h>

typedef struct {
    int degree;
    const char *knots;
    bool periodic;
} Start;

static const Start OPEN = {2, "0 0 0 1 2 2 3 4 4 4", false};
static const Start LOOSE = {2, "0 1 2 3 4 5 6", false};
static const Start LOOP = {2, "-2 -1 0 1 2 3 4 5 6", true};
static const Start FAR = {1, "1e15 1e15 1000000000000008 1000000000000008", false};
static const Start TWINS = {3, "1000 1000 1000 1000 1000.5 1000.5000000000001 1001 1001 1001 1001",
                            false};

static KwSpace *space_of(const Start *start) {
    return kw_space_take(1, (KwKnots *[]){knots_of(start->degree, start->knots, start->periodic)});
}

static void test_effects(void) {
    static const struct {
        const Start *start;
        const char *steps;
        int degree;
        const char *knots;
    } cases[] = {
        {&OPEN, "insert u 1/2", 2, "0 0 0 0.5 1 2 2 3 4 4 4"},
        {&OPEN, "  INSERT\tu 1.000000000001 ", 2, "0 0 0 1 1 2 2 3 4 4 4"},
        {&OPEN, "insert u 1.0000000001", 2, "0 0 0 1 1.0000000001 2 2 3 4 4 4"},
        {&OPEN, "insert u 2", 2, "0 0 0 1 2 2 2 3 4 4 4"},
        {&OPEN, "remove u 2.000001", 2, "0 0 0 1 3 4 4 4"},
        {&OPEN, "subdivide all", 2, "0 0 0 0.5 1 1.5 2 2 2.5 3 3.5 4 4 4"},
        {&OPEN, "merge u", 2, "0 0 0 2 2 4 4 4"},
        {&OPEN, "merge u; merge u; merge u", 2, "0 0 0 4 4 4"},
        {&OPEN, "elevate u", 3, "0 0 0 0 1 1 2 2 2 3 3 4 4 4 4"},
        {&OPEN, "elevate u 3; reduce all 2", 3, "0 0 0 0 1 1 2 2 2 3 3 4 4 4 4"},
        {&OPEN, "reduce u", 1, "0 0 1 2 3 4 4"},
        {&OPEN, "roughen u 1", 2, "0 0 0 1 1 2 2 3 4 4 4"},
        {&OPEN, "roughen u all; roughen all all", 2, "0 0 0 1 1 2 2 3 3 4 4 4"},
        {&OPEN, "smooth u 2", 2, "0 0 0 1 2 3 4 4 4"},
        {&OPEN, "smooth u all; smooth u all", 2, "0 0 0 1 2 3 4 4 4"},
        {&OPEN, "move u 2 2.5", 2, "0 0 0 1 2.5 2.5 3 4 4 4"},
        {&OPEN, "move u 1 2", 2, "0 0 0 2 2 3 4 4 4"},
        {&OPEN, "move u 3 4", 2, "0 0 0 1 2 2 4 4 4"},
        {&OPEN, "rebuild u 3 2; to-tensor", 3, "0 0 0 0 2 4 4 4 4"},
        {&LOOSE, "insert u 2.5", 2, "0 1 2 2.5 3 4 5 6"},
        {&LOOSE, "elevate u", 3, "2 2 2 2 3 3 4 4 4 4"},
        {&LOOP, "insert u 4", 2, "-2 -1 0 0 1 2 3 4 4 5"},
        {&LOOP, "remove u 0", 2, "-2 -1 1 2 3 5 6 7"},
        {&LOOP, "move u 0 -0.5", 2, "-1 -0.5 1 2 3 3.5 5 6 7"},
        {&LOOP, "merge u", 2, "-4 -2 0 2 4 6 8"},
        {&LOOP, "reduce u", 1, "-1 0 1 2 3 4 5"},
        {&LOOP, "remove u 0; insert u 4", 2, "-2 -1 0 1 2 3 4 5 6"},
        {&TWINS, "remove u 1000.5", 3, "1000 1000 1000 1000 1001 1001 1001 1001"},
        {&TWINS, "smooth u 1000.5", 3, "1000 1000 1000 1000 1000.5 1001 1001 1001 1001"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(KwSpace) start = space_of(cases[i].start);
        g_autoptr(KwSpace) space = try_steps(start, cases[i].steps, NULL);
        g_autoptr(KwKnots) expected =
            knots_of(cases[i].degree, cases[i].knots, cases[i].start->periodic);
        if (!space || !kw_knots_equal(space->knots[0], expected))
            g_test_fail_printf("“%s” does not give %s", cases[i].steps, cases[i].knots);
    }
}

static void test_refusals(void) {
    static const struct {
        const Start *start;
        const char *steps, *words;
    } cases[] = {
        {&OPEN, " ", "the step is empty"},
        {&OPEN, "twist u", "“twist” is not a step; the steps are insert, remove"},
        {&OPEN, "insert u", "incomplete; write “insert u|v|w T”"},
        {&OPEN, "insert all 1", "“all” is not a direction"},
        {&OPEN, "insert u 0,5", "“0,5” is not a finite number"},
        {&OPEN, "insert u nan", "not a finite number"},
        {&OPEN, "insert u 1/0", "not a finite number"},
        {&OPEN, "merge u 2", "“2” is one word too many"},
        {&OPEN, "smooth all 2", "a single knot needs a single direction"},
        {&OPEN, "elevate u 0", "not a whole number of 1 or more"},
        {&OPEN, "rebuild u 2 1e9", "too large"},
        {&OPEN, "rebuild u 2 20000000", "the limit is 20000000"},
        {&OPEN, "insert v 1", "a curve has no direction v"},
        {&OPEN, "insert u 5", "outside the domain of u, 0 to 4"},
        {&OPEN, "insert u 0", "is an end knot"},
        {&OPEN, "insert u 2;insert u 2",
         "“insert u 2”: the knot 2 in u already has multiplicity 3"},
        {&OPEN, "remove u 4", "4 is an end knot"},
        {&OPEN, "remove u 1.5", "the nearest are 1 and 2"},
        {&OPEN, "remove u 3.5", "the nearest is 3"},
        {&OPEN, "rebuild u 2 1; remove u 1", "has no interior knots"},
        {&OPEN, "elevate u 39", "degree 41 in u, and the limit is 40"},
        {&OPEN, "reduce u; reduce u", "cannot be reduced below 1"},
        {&OPEN, "roughen u 2", "cannot be rougher"},
        {&OPEN, "smooth u 1", "already a simple knot"},
        {&OPEN, "move u 1 2.5", "can move from 0 to 2"},
        {&OPEN, "to-tspline", "only a surface can be a T-spline"},
        {&LOOP, "rebuild u 2 1; remove u 0", "this is its last knot"},
        {&FAR, "rebuild u 1 100", "too short to tell apart"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(KwSpace) start = space_of(cases[i].start);
        GError *error = NULL;
        g_assert_null(try_steps(start, cases[i].steps, &error));
        assert_refused(&error, cases[i].words);
    }
}

static void test_surfaces(void) {
    g_autoptr(KwSpline) plane = kw_primitive_new(KW_PRIMITIVE_PLANE, (double[3]){0}, 1);
    g_autoptr(KwSpace) space = try_steps(plane->space, "subdivide all; elevate v", NULL);
    g_assert_cmpint(space->size[0], ==, 5);
    g_assert_cmpint(space->size[1], ==, 7);
    GError *error = NULL;
    g_autoptr(KwSpace) local = try_steps(space, "insert u 0.25 from 0 to 0.5", &error);
    g_assert_cmpstr(kw_space_kind(local), ==, "tspline");

    for (int i = 0; i < 20 && !error; i++) {
        g_autoptr(KwSpace) before = space;
        space = try_steps(before, "subdivide all", &error);
    }
    assert_refused(&error, "control points, and the limit is 20000000");
}

static void test_endless_subdivision(void) {
    g_autoptr(GString) steps = g_string_new("elevate u");
    for (int i = 0; i < 60; i++)
        g_string_append(steps, ";subdivide all");
    g_autoptr(KwSpace) curve = space_of(&OPEN);
    GError *error = NULL;
    g_assert_null(try_steps(curve, steps->str, &error));
    assert_refused(&error, "“subdivide all”: that makes 33554439 control points");

    // Where the spans cannot be halved any more, the same series stays small.
    g_autoptr(KwSpace) far = space_of(&FAR);
    g_autoptr(KwSpace) space = try_steps(far, steps->str, NULL);
    g_assert_cmpint(kw_space_element_count(space), ==, 4);
}

static long peak_kilobytes(void) {
    struct rusage usage;
    g_assert_cmpint(getrusage(RUSAGE_SELF, &usage), ==, 0);
    return usage.ru_maxrss;
}

static void test_refused_before_memory_is_taken(void) {
    static const char *const cases[][2] = {
        {"elevate u 1000000", "degree 1000002 in u, and the limit is 40"},
        {"rebuild u 3 19000000", "57000009 control points, and the limit is 20000000"},
        {"rebuild all 3 10000000", "control points, and the limit is 20000000"},
        {"to-tspline; rebuild v 3 19000000", "the limit for a T-spline is 4000000"},
    };
    g_autoptr(KwKnots) knots = knots_of(2, "0 0 0 1 1 1", false);
    g_autoptr(KwSpace) space = kw_space_new_tensor(2, (KwKnots *[]){knots, knots}, NULL);
    const long before = peak_kilobytes();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        g_assert_null(try_steps(space, cases[i][0], &error));
        assert_refused(&error, cases[i][1]);
    }
    g_assert_cmpint(peak_kilobytes() - before, <, 20000);
}

static void test_text_round_trip(void) {
    static const char *const texts[] = {"insert u 0.30000000000000004",
                                        "remove v -2 from 0 to 1",
                                        "subdivide all",
                                        "merge w",
                                        "elevate u",
                                        "reduce all 2",
                                        "roughen u all",
                                        "smooth v 1e-07",
                                        "move u 1 2",
                                        "rebuild all 1 8",
                                        "to-tspline",
                                        "simplify 0.01 tspline"};
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        KwStep step = step_of(texts[i]);
        step.spelling = NULL;
        g_autofree char *text = kw_step_to_text(&step);
        g_assert_cmpstr(text, ==, texts[i]);
        for (size_t k = 0; k < G_N_ELEMENTS(texts); k++) {
            const KwStep other = step_of(texts[k]);
            g_assert_cmpint(kw_step_equal(&step, &other), ==, i == k);
        }
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/steps/refused-before-memory-is-taken", test_refused_before_memory_is_taken);
    g_test_add_func("/steps/effects", test_effects);
    g_test_add_func("/steps/refusals", test_refusals);
    g_test_add_func("/steps/surfaces", test_surfaces);
    g_test_add_func("/steps/text-round-trip", test_text_round_trip);
    g_test_add_func("/steps/endless-subdivision", test_endless_subdivision);
    return g_test_run();
}

// The T-mesh editor, on the model and in the parameter view.
#include "core/spline/primitives.h"
#include "render/scene/changes.h"
#include "tests/support/tspline.h"
#include "tests/ui/support/harness.h"

// A bicubic NURBS bump of 8 × 8 spans, with the local tools chosen.
static void open_bump(void) {
    g_autoptr(KwSpace) space =
        kw_space_take(2, (KwKnots *[]){kw_knots_uniform(3, 8), kw_knots_uniform(3, 8)});
    double points[121][3];
    for (int i = 0; i < 121; i++) {
        points[i][0] = kw_knots_greville(space->knots[0], i % 11);
        points[i][1] = kw_knots_greville(space->knots[1], i / 11);
        points[i][2] = 0.1 * sin(5 * points[i][0]) * sin(4 * points[i][1]);
    }
    g_autoptr(KwSpline) spline = kw_spline_new(space, 3, 121, points[0], NULL, NULL);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "Bump", spline);
    g_assert_true(kw_model_save(model, scratch_path("bump.kw"), NULL, NULL));
    open_path(scratch_path("bump.kw"));
    click(widget("local_button"));
    AWAIT(kw_toolbox_is_local(kw_window_toolbox(window)));
    press("n");
    press("3");
    settle();
}

static const KwSpace *space_now(void) {
    settle();
    assert_suitable(object_at(0)->result->space);
    return object_at(0)->result->space;
}

static void test_split(void) {
    open_bump();
    point_at(on_map(0.5625, 0.5625));
    await_preview();
    assert_contains(text_of("hint"), "in four · +7 control points · makes it a T-spline");
    const KwScene *shown = kw_editor_shown(editor);
    g_auto(KwMarks) marks =
        kw_marks_of(shown, kw_editor_highlight(editor), object_at(0)->result->space);
    g_assert_cmpuint(marks.repaired->len, >, 0);
    const KwSegment added = g_array_index(marks.repaired, KwSegment, 0);
    double at[2];
    at[added.d] = added.value;
    at[1 - added.d] = (added.from + added.to) / 2;
    AWAIT(has_colour_near(on_map(at[0], at[1]), 3, kw_theme(false)->repair));
    AWAIT(has_colour_near(on_model(0, KW_ORIGINAL, at[0], at[1], 0), 3, kw_theme(false)->repair));

    click_at(on_map(0.5625, 0.5625));
    assert_steps(0, "subdivide all in 0.5 to 0.625 by 0.5 to 0.625");
    await_label(window, "is now a T-spline");
    g_assert_cmpint(kw_space_function_count(space_now()), ==, 128);
    g_assert_true(object_at(0)->deviation.exact);

    // Near a side, the cut crosses that side.
    click_at(on_map(0.0625, 0.14));
    g_assert_cmpint(multiplicity_at(space_now(), 0, 0.0625, 0.2), ==, 1);
    click_at(on_model(0, KW_RESULT, 0.89, 0.9375, 0));
    g_assert_cmpint(multiplicity_at(space_now(), 1, 0.9375, 0.95), ==, 1);
    g_assert_cmpint(multiplicity_at(space_now(), 1, 0.9375, 0.3), ==, 0);
}

static void test_edges(void) {
    open_bump();
    drag(1, on_map(0.16, 0.3125), on_map(0.6, 0.3125));
    assert_steps(0, "insert v 0.3125 from 0.125 to 0.625");

    press("r");
    click_at(on_map(0.31, 0.3125));
    g_assert_cmpint(multiplicity_at(space_now(), 1, 0.3125, 0.3), ==, 2);
    g_assert_cmpint(multiplicity_at(space_now(), 1, 0.3125, 0.55), ==, 1);
    press("s");
    click_at(on_map(0.32, 0.3125));
    g_assert_cmpint(multiplicity_at(space_now(), 1, 0.3125, 0.3), ==, 1);

    press("m");
    drag(1, on_map(0.44, 0.3125), on_map(0.44, 0.345));
    g_assert_cmpint(multiplicity_at(space_now(), 1, 0.3125, 0.2), ==, 0);
    g_assert_cmpint(kw_space_function_count(space_now()), ==, 126);
    g_assert_true(object_at(0)->deviation.exact);

    press("x");
    drag(1, on_model(0, KW_RESULT, 0.3, 0.75, 0), on_model(0, KW_RESULT, 0.7, 0.75, 0));
    g_assert_cmpint(multiplicity_at(space_now(), 1, 0.75, 0.5 + 1e-3), ==, 0);
    g_assert_cmpint(multiplicity_at(space_now(), 1, 0.75, 0.1), ==, 1);
    g_assert_false(object_at(0)->deviation.exact);
}

static void test_boxes(void) {
    open_bump();
    drag(1, on_map(0.3, 0.3), on_map(0.7, 0.7));
    assert_steps(0, "subdivide all in 0.25 to 0.75 by 0.25 to 0.75");
    g_assert_cmpint(multiplicity_at(space_now(), 0, 0.3125, 0.6), ==, 1);

    press("ctrl+z");
    assert_steps(0, "");
    press("x");
    drag(1, on_model(0, KW_RESULT, 0.3, 0.3, 0), on_model(0, KW_RESULT, 0.7, 0.7, 0));
    assert_steps(0, "merge all in 0.25 to 0.75 by 0.25 to 0.75");
    g_assert_cmpint(kw_space_function_count(space_now()), <, 121);
}

static void test_anchor_and_index_space(void) {
    open_path(data_path("tspline-3x3.kw"));
    g_assert_true(kw_toolbox_is_local(kw_window_toolbox(window)));
    press("v");
    click_at(on_map(2, 3));
    AWAIT(kw_editor_point(editor) >= 0);
    const KwFactor *const *factors =
        space_now()->tspline->functions[kw_editor_point(editor)].factors;
    g_assert_true(factors[0]->t[2] == 2 && factors[1]->t[2] == 3);
    AWAIT(has_colour_near(on_map(1.5, 3), 3, kw_theme(false)->accent));
    const double width = on_map(6, 0).x - on_map(5, 0).x;

    // Between 5 and 6 lie two more lines, which get their full room in index space.
    click(widget("index_button"));
    AWAIT(kw_editor_display(editor)->index_space);
    g_assert_cmpfloat(on_map(6, 0).x - on_map(5, 0).x, >, 1.2 * width);
    press("i");
    click_at(on_map(1.5, 0.5));
    assert_steps(0, "subdivide all in 1 to 2 by 0 to 1");
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/tmesh/split", test_split);
    add_window_test("/tmesh/edges", test_edges);
    add_window_test("/tmesh/boxes", test_boxes);
    add_window_test("/tmesh/anchor-and-index-space", test_anchor_and_index_space);
    return g_test_run();
}

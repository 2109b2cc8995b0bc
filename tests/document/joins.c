// Changes on objects that are joined to others, or that are instances of one part.
#include "core/body/conformity.h"
#include "core/document/instances.h"
#include "tests/support/support.h"

#include <math.h>

// How a piece lies over its cell of a row along x.
typedef struct {
    int cell;
    int axes[3];      // of its directions
    bool reversed[3]; // they run against those
    double start, length;
} Layout;

enum {
    SPANS = 5
};

static KwKnots *knots_for(const Layout *layout, int direction) {
    static const double values[] = {0, 0, 0, 0.1, 0.3, 0.55, 0.8, 1, 1, 1};
    double own[G_N_ELEMENTS(values)];
    for (size_t i = 0, last = G_N_ELEMENTS(values) - 1; i <= last; i++)
        own[i] = layout->start +
                 layout->length * (layout->reversed[direction] ? 1 - values[last - i] : values[i]);
    return kw_knots_new(2, own, G_N_ELEMENTS(own), false, NULL);
}

static void add_piece(KwModel *model, const char *name, int directions, Layout layout) {
    KwKnots *knots[3] = {NULL};
    for (int d = 0; d < directions; d++)
        knots[d] = knots_for(&layout, d);
    g_autoptr(KwSpace) space = kw_space_take(directions, knots);
    double *points = g_new0(double, (size_t)3 * kw_space_function_count(space));
    for (int i = 0; i < kw_space_function_count(space); i++) {
        int place[3];
        double *point = points + (size_t)3 * i;
        kw_grid_place(space->size, i, place);
        for (int d = 0; d < directions; d++)
            point[layout.axes[d]] = layout.reversed[d] ? SPANS + 1 - place[d] : place[d];
        point[0] += layout.cell * (SPANS + 1);
        point[2] += 0.4 * sin(point[0] + 2 * point[1]) + 0.1 * cos(3 * point[2]);
    }
    g_autoptr(KwSpline) spline = kw_spline_take(space, 3, points, NULL);
    kw_model_add(model, name, spline);
}

// The second is turned, reversed and rescaled against the first, and the third against the second.
static KwModel *row_of(int directions) {
    g_autoptr(KwModel) model = kw_model_new("mm");
    add_piece(model, "a", directions, (Layout){0, {0, 1, 2}, {false}, 0, 1});
    add_piece(model, "b", directions, (Layout){1, {1, 0, 2}, {true, false, true}, 2, 10});
    add_piece(model, "c", directions, (Layout){2, {0, 1, 2}, {true}, -1, 2});
    return kw_model_sewn(model);
}

static const KwObject *at(const KwModel *model, int index) {
    return kw_model_object(model, index);
}

// Takes `change`, and replaces the model.
static KwOutcome perform(KwModel **model, KwChange *change) {
    g_autoptr(GError) error = NULL;
    const KwOutcome outcome = kw_change_apply(change, *model, NULL, NULL, &error);
    g_assert_no_error(error);
    kw_change_free(change);
    kw_model_unref(*model);
    *model = kw_model_ref(outcome.model);
    return outcome;
}

static KwOutcome step_on(KwModel **model, int index, const char *step) {
    g_autoptr(GArray) ids = kw_ids_of(at(*model, index)->id);
    return perform(model, step_change(ids, step));
}

static KwOutcome lift(KwModel **model, int index, int point, double weight, bool together) {
    double place[3];
    kw_spline_point(at(*model, index)->result, point, place);
    place[2] += 1;
    return perform(model, kw_change_point(at(*model, index)->id, point, place, weight, together));
}

// Takes `outcome`.
static void assert_shut(KwOutcome outcome) {
    g_assert_cmpfloat(outcome.gap.width, ==, 0);
    g_autoptr(KwBrep) brep = kw_model_brep(outcome.model);
    g_assert_cmpfloat(kw_brep_measure(brep, NULL).gap, <, 1e-7);
    for (const KwJoin *join = brep->joins; join < brep->joins + brep->join_count; join++)
        for (int k = 1; k < join->count; k++)
            g_assert_true(kw_coedges_conform(join->coedges[0], join->coedges[k], true, &(bool){0}));
    kw_outcome_clear(&outcome);
}

// Takes `outcome`.
static void assert_gap(KwOutcome outcome, const char *words) {
    g_assert_cmpfloat(outcome.gap.width, >, 1e-3);
    assert_contains(outcome.note, "leaves a gap of");
    assert_contains(outcome.note, words);
    kw_outcome_clear(&outcome);
}

static void test_mapped_steps(void) {
    g_autoptr(KwModel) model = row_of(2);
    const KwOutcome outcome = step_on(&model, 0, "remove v 0.3");
    assert_contains(outcome.note, "2 neighbours change too");
    assert_shut(outcome);
    assert_history(at(model, 1), "remove u 9");
    assert_history(at(model, 2), "remove v -0.4");

    assert_shut(step_on(&model, 0, "remove u 0.3"));
    assert_history(at(model, 1), "remove u 9");
    assert_shut(perform(&model, kw_change_drop_step(at(model, 2)->id, 0)));
    assert_history(at(model, 0), "remove u 0.3");
    assert_history(at(model, 1), "");

    assert_shut(step_on(&model, 1, "rebuild v 1 1"));
    g_auto(KwOutcome) beside_worse = step_on(&model, 2, "insert v 0");
    assert_contains(beside_worse.note, "2 neighbours change too, with errors up to ");
}

static void test_every_step(void) {
    static const char *const steps[][2] = {
        {"insert v 0.42", "insert v 0.55"}, {"remove v 0.8", "merge v"},
        {"merge v", "subdivide v"},         {"merge all", "elevate all"},
        {"reduce v", "rebuild v 3 3"},      {"roughen v 0.1", "smooth v 0.1"},
        {"roughen v all", "smooth v all"},  {"move v 0.3 0.4", "move v 0.4 0.55"},
    };
    for (int directions = 2; directions <= 3; directions++)
        for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
            g_autoptr(KwModel) model = row_of(directions);
            assert_shut(step_on(&model, 0, steps[i][0]));
            assert_shut(step_on(&model, 0, steps[i][1]));
            g_assert_true(kw_object_is_edited(at(model, 2)));
        }
    g_autoptr(KwModel) volumes = row_of(3);
    assert_shut(step_on(&volumes, 0, "remove w 0.3"));
    assert_history(at(volumes, 1), "remove w 9");
}

// The direction of the first that runs against its neighbour's decides for both.
static void test_all_chosen(void) {
    g_autoptr(KwModel) model = row_of(2);
    g_autoptr(GArray) ids = kw_ids_of(at(model, 0)->id);
    for (int i = 1; i < 3; i++)
        g_array_append_vals(ids, &at(model, i)->id, 1);
    assert_shut(perform(&model, step_change(ids, "merge all")));
    assert_history(at(model, 0), "merge all");
    assert_history(at(model, 2), "merge all");
    assert_shut(perform(&model, step_change(ids, "elevate all")));
    g_assert_cmpint(at(model, 1)->steps.at[at(model, 1)->steps.count - 1].direction, ==,
                    KW_ALL_DIRECTIONS);
}

static void test_gaps(void) {
    g_autoptr(KwModel) model = row_of(2);
    g_autoptr(KwObject) finer =
        kw_object_with_script(at(model, 1), "insert u 3", &at(model, 1)->options, NULL);
    kw_model_put(model, finer);
    assert_gap(step_on(&model, 0, "remove v 0.3"), " mm between “");
    g_assert_true(at(model, 1) == finer);

    g_autoptr(KwModel) other = row_of(2);
    assert_shut(step_on(&other, 0, "merge v"));
    g_autoptr(GArray) last = kw_ids_of(at(other, 2)->id);
    assert_gap(perform(&other, kw_change_revert(last)), "“c”");
}

static void test_analytic_neighbour(void) {
    g_autoptr(KwModel) model = row_of(2);
    g_autoptr(KwObject) analytic = kw_object_copy(at(model, 1));
    analytic->form.kind = KW_FORM_EXTRUSION;
    kw_model_put(model, analytic);
    assert_gap(step_on(&model, 0, "remove v 0.3"), "“b”");
    assert_gap(lift(&model, 2, 0 + 7 * 3 + 6, 1, true), "“c”");
    g_assert_true(at(model, 1) == analytic);
    g_auto(KwOutcome) own = step_on(&model, 1, "insert v 5");
    assert_contains(own.note, "the extrusion becomes a spline");
}

static void test_library_changes_one(void) {
    g_autoptr(KwModel) model = row_of(2);
    g_autoptr(KwOptions) options = kw_options_new();
    kw_options_choose(options, "a");
    g_autoptr(KwReport) report = kw_report_new();
    g_autoptr(KwModel) next =
        kw_model_apply(model, (const char *[]){"remove v 0.3", NULL}, options, report, NULL, NULL);
    assert_identical(at(next, 1)->result, at(model, 1)->result);
    g_assert_cmpfloat(kw_report_figure(report, KW_REPORT_WHOLE, KW_FIGURE_GAP), >, 1e-3);
}

static void test_points(void) {
    const int on_edge = 6 + 7 * 2;
    g_autoptr(KwModel) model = row_of(2);
    const KwObject *far = at(model, 2);
    assert_shut(lift(&model, 0, on_edge, 1, true));
    assert_shut(lift(&model, 0, on_edge, 2, true));
    assert_shut(lift(&model, 0, 6, 1, true));
    const KwObject *beside = at(model, 1);
    assert_shut(lift(&model, 0, on_edge - 1, 1, true));
    g_assert_true(at(model, 1) == beside && at(model, 2) == far);
    assert_gap(lift(&model, 0, on_edge, 2, false), "“b”");

    g_autoptr(KwModel) volumes = row_of(3);
    const KwOutcome within_wall = lift(&volumes, 0, on_edge + 49 * 3, 1, true);
    g_assert_cmpstr(within_wall.note, ==, "1 neighbour changes too");
    assert_shut(within_wall);

    g_autoptr(KwModel) loose = kw_model_new(NULL);
    add_piece(loose, "a", 1, (Layout){0, {0}, {false}, 0, 1});
    add_piece(loose, "b", 1, (Layout){1, {0}, {true}, 0, 1});
    assert_shut(lift(&loose, 0, 6, 1, true));
    assert_gap(lift(&loose, 0, 6, 1, false), "“b”");
}

static const KwPlacement TURNED = {{{0, -1, 0, 50}, {0, 0, -1, 0}, {1, 0, 0, 7}}};

// Two instances of the row of surfaces.
static KwModel *assembly_new(void) {
    g_autoptr(KwModel) part = row_of(2);
    g_autoptr(KwAssembly) assembly = kw_assembly_new();
    kw_assembly_add(assembly, (KwInstance){.parent = -1, .part = -1, .placement = KW_IN_PLACE});
    kw_assembly_add(assembly, (KwInstance){.parent = -1, .part = 0, .placement = TURNED});
    g_autoptr(KwModel) model = kw_model_new("mm");
    for (int i = 0; i < 6; i++) {
        g_autoptr(KwSpline) spline =
            kw_spline_placed(at(part, i % 3)->original, i < 3 ? &KW_IN_PLACE : &TURNED);
        g_autoptr(KwObject) object = kw_object_new(at(part, i % 3)->name, spline);
        object->attributes = (KwAttributes){
            .assembly = kw_assembly_ref(assembly), .instance = i / 3, .member = i % 3};
        kw_model_put(model, object);
    }
    return kw_model_sewn(model);
}

// Takes `outcome`.
static void assert_instances_agree(KwOutcome outcome) {
    for (int i = 0; i < 3; i++) {
        const KwObject *first = at(outcome.model, i);
        const KwObject *second = at(outcome.model, i + 3);
        g_assert_true(kw_spline_is_image(first->original, &TURNED, second->original));
        g_assert_true(kw_spline_is_image(first->result, &TURNED, second->result));
        g_assert_true(kw_options_equal(first->options, second->options));
        g_assert_cmpint(first->steps.count, ==, second->steps.count);
        // What was worked out twice would have two.
        g_assert_true(first->target == second->target);
    }
    kw_outcome_clear(&outcome);
}

static void test_instances(void) {
    g_autoptr(KwModel) model = assembly_new();
    g_autoptr(GArray) ids = kw_ids_of(at(model, 3)->id);
    const KwOutcome outcome = step_on(&model, 3, "remove v 0.3");
    assert_contains(outcome.note, "2 neighbours change too");
    assert_contains(outcome.note, " · 1 other instance follows");
    assert_instances_agree(outcome);
    assert_history(at(model, 1), "remove u 9");
    assert_instances_agree(step_on(&model, 0, "merge u"));
    assert_instances_agree(perform(&model, kw_change_method(ids, KW_METHOD_L2, NULL)));
    assert_instances_agree(perform(&model, kw_change_drop_step(at(model, 3)->id, 0)));
    assert_instances_agree(perform(&model, kw_change_boundary(ids, KW_BOUNDARY_FREE)));
    assert_instances_agree(perform(&model, kw_change_revert(ids)));
    assert_instances_agree(lift(&model, 3, 6 + 7 * 2, 1, true));

    const KwOutcome light =
        perform(&model, kw_change_simplify(ids, (KwSimplifyGoal){.tolerance = 1}));
    g_assert_cmpint(light.summary.points_before, ==, 2 * 49);
    assert_contains(light.note, "98 → ");
    assert_instances_agree(light);
    assert_instances_agree(perform(&model, kw_change_accept(ids)));
    g_assert_cmpint(kw_spline_point_count(at(model, 0)->original), <, 49);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/joins/mapped-steps", test_mapped_steps);
    g_test_add_func("/joins/every-step", test_every_step);
    g_test_add_func("/joins/all-chosen", test_all_chosen);
    g_test_add_func("/joins/gaps", test_gaps);
    g_test_add_func("/joins/analytic-neighbour", test_analytic_neighbour);
    g_test_add_func("/joins/library-changes-one", test_library_changes_one);
    g_test_add_func("/joins/points", test_points);
    g_test_add_func("/joins/instances", test_instances);
    return g_test_run();
}

// A step never changes which part of a surface is kept.
#include "core/document/change.h"

#include "core/basis/knots-private.h"
#include "tests/support/property.h"
#include "tests/support/support.h"

#include <math.h>

enum {
    CELLS = 40, // to a period; trims and knots lie on their borders
    SPANS = 8,
};

// By the midpoint rule, over as much of the domain as the trims keep.
static double area_of(const KwSpline *surface, const KwTrims *trims, int *cells) {
    KwUv low;
    KwUv high;
    kw_surface_domain(surface, &low, &high);
    double area = 0;
    *cells = 0;
    for (int i = 0; i < CELLS * CELLS; i++) {
        const int row = i / CELLS;
        const double at[] = {low.u + (high.u - low.u) * (i % CELLS + 0.5) / CELLS,
                             low.v + (high.v - low.v) * (row + 0.5) / CELLS};
        if (!kw_trims_contain(trims, (KwUv){at[0], at[1]}))
            continue;
        double u[3];
        double v[3];
        kw_spline_derivative(surface, at, (const int[]){1, 0}, u);
        kw_spline_derivative(surface, at, (const int[]){0, 1}, v);
        area += hypot(hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2]),
                      u[0] * v[1] - u[1] * v[0]);
        ++*cells;
    }
    return area / (CELLS * CELLS);
}

static void check_kept(const KwObject *object, const KwObject *given, double slack) {
    int cells[3];
    const double area = area_of(given->original, given->trims, &cells[0]);
    area_of(object->original, object->trims, &cells[1]);
    check_at_most("area", fabs(area_of(object->result, object->trims, &cells[2]) / area - 1),
                  slack);
    g_assert_cmpint(cells[1], ==, cells[0]);
    g_assert_cmpint(cells[2], ==, cells[0]);
}

static KwKnots *uniform(bool periodic) {
    double values[SPANS + 7];
    for (int i = 0; i < SPANS + 7; i++)
        values[i] = (periodic ? i - 3.0 : CLAMP(i - 3, 0, SPANS)) / SPANS;
    return kw_knots_new(3, values, SPANS + 7, periodic, NULL);
}

// A torus, or a part of one. The bits of `periodic` are the directions that close.
static KwSpline *torus(int periodic) {
    g_autoptr(KwKnots) u = uniform(periodic & 1);
    g_autoptr(KwKnots) v = uniform(periodic & 2);
    g_autoptr(KwSpace) space = kw_space_new_tensor(2, (KwKnots *[]){u, v}, NULL);
    double points[(SPANS + 3) * (SPANS + 3)][3];
    for (int i = 0; i < u->count * v->count; i++) {
        const double a = kw_knots_greville(u, kw_knots_wrap(u, i % u->count)) * 2 * G_PI;
        const double b = kw_knots_greville(v, kw_knots_wrap(v, i / u->count)) * 2 * G_PI;
        points[i][0] = (3 + cos(b)) * cos(a);
        points[i][1] = (3 + cos(b)) * sin(a);
        points[i][2] = sin(b);
    }
    return kw_spline_new(space, 3, u->count * v->count, points[0], NULL, NULL);
}

// An outline that is clear of each seam, touches it or spans it, with a hole and an island in that.
static KwTrims *random_trims(GRand *rand) {
    int box[2][2];
    for (int d = 0; d < 2; d++) {
        box[0][d] = g_rand_boolean(rand) ? 0 : g_rand_int_range(rand, 1, 12);
        box[1][d] = CELLS - (g_rand_boolean(rand) ? 0 : g_rand_int_range(rand, 1, 12));
        note(" [%d, %d]", box[0][d], box[1][d]);
    }
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    for (int inset = 0, last = g_rand_int_range(rand, 0, 7); inset <= last; inset += 3)
        kw_loop_list_add_box(
            loops, (KwUv){1.0 * (box[0][0] + inset) / CELLS, 1.0 * (box[0][1] + inset) / CELLS},
            (KwUv){1.0 * (box[1][0] - inset) / CELLS, 1.0 * (box[1][1] - inset) / CELLS});
    return kw_trims_new(loops);
}

// Most name the knot at which the result's domain starts.
static char *random_step(GRand *rand, const KwObject *object) {
    const int d = g_rand_int_range(rand, 0, 2);
    const char *name = kw_direction_name(d);
    const int start = (int)round(CELLS * kw_knots_start(object->result->space->knots[d]));
    switch (g_rand_int_range(rand, 0, 10)) {
    case 0:
        return g_strdup("to-tspline");
    case 1:
        return g_strdup_printf("insert %s 21/40 from 0.3 to 0.6", name);
    case 2:
        return g_strdup_printf("rebuild %s 3 10", name);
    case 3:
        return g_strdup_printf("insert %s %d/%d", name, start + 1, CELLS);
    case 4:
        return g_strdup(g_rand_boolean(rand) ? "to-tensor" : "elevate all");
    case 5:
    case 6:
        return g_strdup_printf("remove %s %d/%d", name, start, CELLS);
    default:
        return g_strdup_printf("move %s %d/%d %d/%d", name, start, CELLS,
                               start + g_rand_int_range(rand, -4, 5), CELLS);
    }
}

// Takes `change`. A refusal leaves the model as it is.
static void attempt(KwModel **model, KwChange *change) {
    KwModel *next = try_change(*model, change, NULL);
    if (next) {
        kw_model_unref(*model);
        *model = next;
    }
}

static void reopen(KwModel **model) {
    g_assert_true(kw_model_save(*model, scratch_path("saved.kw"), NULL, NULL));
    kw_model_unref(*model);
    *model = load_model(scratch_path("saved.kw"));
}

static void same_part(GRand *rand) {
    g_autoptr(KwSpline) surface = torus(g_rand_int_range(rand, 1, 4));
    g_autoptr(KwObject) given = kw_object_new("torus", surface);
    given->trims = random_trims(rand);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_put(model, given);
    for (int i = 0; i < 4; i++) {
        g_autoptr(GArray) ids = kw_ids_of(kw_model_object(model, 0)->id);
        g_autofree char *step = random_step(rand, kw_model_object(model, 0));
        note("; %s", step);
        attempt(&model, step_change(ids, step));
        const KwObject *object = kw_model_object(model, 0);
        check_kept(object, given, 0.1);

        // The history gives the same when it is applied at once.
        g_autoptr(KwObject) plain = kw_object_with_original(object, object->original);
        g_autoptr(KwObject) again =
            kw_object_with_steps(plain, object->steps, &plain->options, NULL, NULL);
        assert_identical(again->result, object->result);

        if (g_rand_int_range(rand, 0, 3) == 0)
            attempt(&model, kw_change_accept(ids));
        if (g_rand_int_range(rand, 0, 3) == 0)
            reopen(&model);
        check_kept(kw_model_object(model, 0), given, 0.1);
    }
}

static KwObject *after(const KwObject *object, const char *text) {
    g_autoptr(GError) error = NULL;
    KwObject *next = kw_object_with_script(object, text, &object->options, &error);
    g_assert_no_error(error);
    return next;
}

// The shape is that of the step, and no knot is added where another period will do.
static void test_trimmed_seam(void) {
    g_autoptr(KwModel) model = load_model(data_path("faults/trimmed-seam.kw"));
    const KwObject *given = kw_model_object(model, 0);
    static const char *const STEPS[] = {"move u 0 0.125", "remove u 0",
                                        "remove u 0;insert u -0.05"};
    for (size_t i = 0; i < G_N_ELEMENTS(STEPS); i++) {
        g_autoptr(KwObject) object = after(given, STEPS[i]);
        g_autoptr(KwSpline) plain =
            apply(given->result, STEPS[i], KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
        check_kept(object, given, 0.02);
        g_assert_true(measure(plain, object->result).exact);
        g_assert_cmpint(kw_spline_point_count(object->result), ==, kw_spline_point_count(plain));
        g_assert_true(object->result->space->knots[0]->periodic);
    }
}

static KwObject *trimmed_tube(double from, double to) {
    g_autoptr(KwSpline) surface = torus(1);
    KwObject *object = kw_object_new("tube", surface);
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    kw_loop_list_add_box(loops, (KwUv){from, 0.25}, (KwUv){to, 0.75});
    object->trims = kw_trims_new(loops);
    return object;
}

static void test_seam_is_kept(void) {
    g_autoptr(KwObject) given = trimmed_tube(0, 1);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_put(model, given);
    g_autoptr(GArray) ids = kw_ids_of(given->id);
    g_autoptr(KwChange) change = step_change(ids, "remove u 0");
    g_autoptr(KwModel) next = kw_change_apply(change, model, NULL, NULL);
    g_autofree char *outcome = kw_change_outcome(change, NULL);
    assert_contains(outcome, "keeps a knot at its seam");
    g_autoptr(KwSpline) plain =
        apply(given->result, "remove u 0", KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_assert_true(measure(plain, kw_model_spline(next, 0)).exact);
}

// Version 1 files may hold a result over a shifted domain, beside the trims of the original.
static void test_stored_shift(void) {
    static const char *const STEPS[] = {"remove u 0", "remove u 0;to-tspline"};
    for (int i = 0; i < 4; i++) {
        g_autoptr(KwObject) given = trimmed_tube(0, i % 2 ? 1 : 0.5);
        g_autoptr(KwObject) untrimmed = kw_object_new("tube", given->original);
        g_autoptr(KwObject) stored = after(untrimmed, STEPS[i / 2]);
        stored->trims = kw_trims_ref(given->trims);
        g_autoptr(KwObject) repaired = kw_object_around_trims(stored);
        check_kept(repaired, given, 0.02);
        g_assert_true(kw_object_is_edited(repaired));

        g_autoptr(KwObject) finished = kw_object_with_original(stored, stored->result);
        g_autoptr(KwObject) enclosed = kw_object_around_trims(finished);
        if (!finished->result->space->tspline)
            check_kept(enclosed, given, 0.02);
    }
}

// Its steps name a knot beyond the domain of the original.
static void test_stored_history(void) {
    g_autoptr(KwObject) given = trimmed_tube(0, 0.5);
    g_autoptr(KwObject) untrimmed = kw_object_new("tube", given->original);
    g_autoptr(KwObject) stored = after(untrimmed, "remove u 0;to-tspline;insert u 1.05");
    stored->trims = kw_trims_ref(given->trims);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_put(model, stored);
    reopen(&model);
    assert_identical(kw_model_spline(model, 0), stored->result);

    g_autoptr(GError) error = NULL;
    g_assert_null(kw_object_with_steps(given, stored->steps, &given->options, NULL, &error));
    assert_refused(&error, "through the part that its trims keep");
}

// The period that steps count from is not saved, so accepting has to forget it too.
static void test_accepted_period(void) {
    g_autoptr(KwSpline) surface = torus(1);
    g_autoptr(KwObject) given = kw_object_new("tube", surface);
    g_autoptr(KwObject) edited = after(given, "remove u 0");
    g_autoptr(KwObject) accepted = kw_object_with_original(edited, edited->result);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_put(model, accepted);
    reopen(&model);
    g_autoptr(KwObject) here = after(accepted, "rebuild u 3 5");
    g_autoptr(KwObject) there = after(kw_model_object(model, 0), "rebuild u 3 5");
    assert_identical(here->result, there->result);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/domain/same-part", same_part, 60);
    g_test_add_func("/domain/trimmed-seam", test_trimmed_seam);
    g_test_add_func("/domain/seam-is-kept", test_seam_is_kept);
    g_test_add_func("/domain/stored-shift", test_stored_shift);
    g_test_add_func("/domain/stored-history", test_stored_history);
    g_test_add_func("/domain/accepted-period", test_accepted_period);
    return g_test_run();
}

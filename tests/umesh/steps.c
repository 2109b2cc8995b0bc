// Steps on unstructured T-splines.
#include "core/base/vector.h"
#include "core/edit/steps/text.h"
#include "core/measure/closest.h"
#include "core/project/project-internal.h"
#include "core/project/tspline/projection-private.h"
#include "core/umesh/repair.h"
#include "tests/formats/samples.h"
#include "tests/support/property.h"
#include "tests/umesh/cages.h"

static const KwUMesh *umesh_of(const KwSpline *spline) {
    return kw_space_ubasis(spline->space)->mesh;
}

// On a face, or along one of its edges, in the coordinates of its patch.
static KwStep random_step(GRand *rand, const KwUMesh *mesh, bool refining) {
    static const KwStepKind KINDS[] = {KW_STEP_INSERT,  KW_STEP_INSERT, KW_STEP_SUBDIVIDE,
                                       KW_STEP_ROUGHEN, KW_STEP_REMOVE, KW_STEP_REMOVE,
                                       KW_STEP_MERGE,   KW_STEP_SMOOTH, KW_STEP_MOVE};
    const KwUFace *face = kw_uface(mesh, g_rand_int_range(rand, 0, (int)mesh->faces->len));
    const int d = g_rand_boolean(rand);
    KwStep step = {KINDS[g_rand_int_range(rand, 0, refining ? 4 : G_N_ELEMENTS(KINDS))],
                   d,
                   .degree = 1,
                   .local = g_rand_int_range(rand, 0, 5) > 0,
                   .patch = face->patch,
                   .on_patch = true};
    const KwArea box = kw_area_grown(face->box, 0.6 * g_rand_int_range(rand, 0, 3));
    const double width = face->box.to[d] - face->box.from[d];
    const double share = g_rand_int_range(rand, 1, 4) / 4.0;
    step.knot = face->box.from[d] + (step.kind == KW_STEP_INSERT ? share * width : 0);
    step.destination = step.knot + share * width;
    for (int k = 0; k < 4; k++)
        step.region[k / 2][k % 2] = (k % 2 ? box.to : box.from)[k / 2];
    memcpy(step.stretch, step.region[!d], sizeof step.stretch);
    if (step.kind == KW_STEP_SUBDIVIDE || step.kind == KW_STEP_MERGE) {
        step.local |= mesh->faces->len > 100 && step.kind == KW_STEP_SUBDIVIDE;
        step.on_patch = step.local;
        step.direction = step.local && g_rand_boolean(rand) ? d : KW_ALL_DIRECTIONS;
    }
    return step;
}

static bool keeps_caps(const KwSpline *before, const KwSpline *after) {
    g_autoptr(KwUOverlay) overlay = kw_space_overlay(before->space, after->space);
    const KwUBasis *basis = kw_space_ubasis(after->space);
    const KwUMesh *mesh = basis->mesh;
    bool same = true;
    for (int l = 0; l < (int)mesh->links->len; l++)
        if (kw_ulink(mesh, l)->face >= 0 && kw_uvertex_of(mesh, l)->capped)
            same &= overlay->same[basis->firsts[kw_ulink(mesh, l)->face]] >= 0;
    return same;
}

// Both are found from places on the atlas, without an overlay.
static double sampled_distance(GRand *rand, const KwSpline *a, const KwSpline *b) {
    const KwUMesh *atlas = kw_umesh_atlas(umesh_of(a));
    double most = 0;
    for (int i = 0; i < 30; i++) {
        const int patch = g_rand_int_range(rand, 0, (int)atlas->faces->len);
        const KwArea *box = &kw_uface(atlas, patch)->box;
        const double place[] = {g_rand_double_range(rand, box->from[0], box->to[0]),
                                g_rand_double_range(rand, box->from[1], box->to[1])};
        double points[2][3];
        for (int side = 0; side < 2; side++) {
            const KwSpline *own = side ? b : a;
            KwMotion motion;
            const int face = kw_umesh_locate(umesh_of(own), patch, place, &motion);
            g_assert_cmpint(face, >=, 0);
            double on_face[2];
            double at[2];
            kw_motion_apply(kw_motion_inverse(motion), place, on_face);
            kw_space_parameters_on(own->space, face, on_face, at);
            kw_spline_evaluate(own, at, points[side]);
        }
        most = fmax(most, kw_distance(points[0], points[1]));
    }
    return most;
}

static void check_sound(const KwSpline *spline) {
    check_at_most("unsuitable", !kw_umesh_is_suitable(umesh_of(spline)), 0);
    check_at_most("no partition of unity", !kw_space_ubasis(spline->space)->unity, 0);
    // What an edit has kept of the basis before it is what would be worked out afresh.
    g_autoptr(KwSpace) afresh = kw_space_new_unstructured(umesh_of(spline), NULL);
    g_assert_cmpint(afresh->elements, ==, spline->space->elements);
    g_autoptr(KwSpline) same = kw_spline_relabel(spline, afresh);
    check_at_most("distance from a fresh basis", measure(spline, same).max, 1e-13);
    double gap = 0;
    double angle = 0;
    find_jumps(spline, &gap, &angle);
    check_at_most("gap", gap, 1e-11);
    check_at_most("jump of the normal", angle, 1e-8);
}

static void random_steps(GRand *rand) {
    const CageShape shape = g_rand_int_range(rand, 0, SHAPES);
    const int valence = g_rand_int_range(rand, 3, 9);
    const int size = g_rand_int_range(rand, 1, valence > 5 ? 3 : 5);
    const bool smooth = g_rand_boolean(rand);
    const KwMethod method = g_rand_int_range(rand, 0, 3);
    note("shape %d, valence %d, size %d, smooth %d, method %d", shape, valence, size, smooth,
         method);
    g_autoptr(KwSpline) spline = cage_of(shape, valence, size, smooth, rand);
    check_sound(spline);
    bool refined_only = true;
    for (int k = 0; k < 6; k++) {
        const KwStep step = random_step(rand, umesh_of(spline), k < 2);
        g_autofree char *text = kw_step_to_text(&step);
        note("; %s", text);
        g_autoptr(GError) error = NULL;
        g_autoptr(KwSpace) space = kw_space_apply_step(spline->space, text, &error);
        if (!space) {
            g_assert_error(error, KW_ERROR, KW_ERROR_REFUSED);
            g_assert_null(strstr(error->message, "on and on"));
            continue;
        }
        g_autoptr(KwSpline) before = spline;
        spline = project(before, space, method, KW_BOUNDARY_KEEP);
        check_sound(spline);
        const KwDeviation deviation = measure(before, spline);
        check_at_most("samples above the bound",
                      sampled_distance(rand, before, spline) - deviation.bound, 1e-12);
        refined_only &= step.kind == KW_STEP_INSERT || step.kind == KW_STEP_SUBDIVIDE ||
                        step.kind == KW_STEP_ROUGHEN;
        if (refined_only && keeps_caps(before, spline))
            check_at_most("movement by a refinement", deviation.max, 1e-12);
    }
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "surface", spline);
    g_autoptr(KwModel) stored = through_file(model, "stored.kw");
    g_assert_true(kw_space_equal(spline->space, kw_model_spline(stored, 0)->space));
    g_assert_true(measure(spline, kw_model_spline(stored, 0)).exact);
}

static void updates_equal_afresh(GRand *rand) {
    const CageShape shape = g_rand_int_range(rand, 0, SHAPE_POLYGONS);
    const int size = shape == SHAPE_PRISM || shape == SHAPE_CREASED ? 8 : 16;
    g_autoptr(KwSpline) source = cage_of(shape, g_rand_boolean(rand) ? 5 : 6,
                                         size - (shape == SHAPE_DISC), g_rand_boolean(rand), rand);
    const bool rational = g_rand_int_range(rand, 0, 3) == 0;
    for (int i = 0; rational && i < kw_spline_point_count(source); i++)
        source->weights[i] = 1 + sin(source->points[3 * (size_t)i]) / 4;
    const KwProjectRules rules =
        kw_project_rules(g_rand_int_range(rand, 0, 3), g_rand_int_range(rand, 0, 2));
    note("shape %d, method %d, boundary %d", shape, rules.method, rules.boundaries[0]);
    g_autoptr(KwSpace) space = try_steps(source->space, "merge all", NULL);
    g_autoptr(KwProjection) earlier = NULL;
    for (int done = 0; done < 4;) {
        const KwStep step = random_step(rand, kw_space_ubasis(space)->mesh, false);
        g_autofree char *text = kw_step_to_text(&step);
        g_autoptr(KwSpace) next = step.local ? try_steps(space, text, NULL) : NULL;
        if (!next)
            continue;
        note("; %s", text);
        KwProjectReport reports[2];
        g_autoptr(KwProjection) projection = NULL;
        g_autoptr(KwSpline) updated = kw_spline_project_again(source, next, &rules, earlier,
                                                              &projection, &reports[0], NULL, NULL);
        g_autoptr(KwSpline) afresh =
            kw_spline_project_by(source, next, &rules, &reports[1], NULL, NULL);
        g_assert_cmpint(reports[0].method, ==, reports[1].method);
        for (int i = 0; i < 3 * kw_spline_point_count(afresh); i++)
            check_at_most("control points", fabs(updated->points[i] - afresh->points[i]), 1e-11);
        KwDeviation found;
        g_assert_true(kw_projection_measure(projection, &found, NULL, NULL));
        const KwDeviation expected = measure(source, afresh);
        check_at_most("rms", fabs(found.rms / expected.rms - 1), 1e-6);
        check_at_most("max / bound", fmax(found.max / expected.bound, expected.max / found.bound),
                      1 + 1e-9);
        g_clear_pointer(&earlier, kw_projection_unref);
        earlier = g_steal_pointer(&projection);
        kw_space_unref(space);
        space = g_steal_pointer(&next);
        done++;
    }
}

static void test_update_is_local(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(KwSpline) source = cage_of(SHAPE_PRISM, 5, 10, true, rand);
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_add(model, "prism", source);
    g_autoptr(GArray) ids = kw_ids_of(kw_model_object(model, 0)->id);
    g_autoptr(KwModel) merged = try_typed(model, ids, "merge all", NULL);
    g_autoptr(KwModel) edited = try_typed(merged, ids, "insert u 0.5 from 0 to 1 on 55", NULL);
    const KwObject *object = kw_model_object(edited, 0);
    g_assert_cmpint(object->projection->fits[KW_BY_OPERATOR].elements->len, <,
                    object->result->space->elements / 2);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/umesh/random-steps", random_steps, 14);
    add_property("/umesh/updates-equal-afresh", updates_equal_afresh, 3);
    g_test_add_func("/umesh/update-is-local", test_update_is_local);
    return g_test_run();
}

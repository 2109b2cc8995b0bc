// Drawing, picking and unfolding a closed T-spline with star points.
#include "core/document/examples.h"
#include "render/plot/pattern.h"
#include "render/scene/changes.h"
#include "render/scene/tessellate.h"
#include "tests/support/support.h"

static KwObject *pebble(const char *script) {
    const KwExample *example = kw_examples();
    while (!g_str_equal(example->id, "pebble"))
        example++;
    g_autoptr(KwModel) model = kw_example_new(example);
    g_autoptr(GError) error = NULL;
    g_autoptr(KwObject) plain = kw_object_new("pebble", kw_model_object(model, 0)->original);
    KwObject *object = kw_object_with_script(plain, script, &plain->options, &error);
    g_assert_no_error(error);
    return object;
}

static KwScene *scene_of(const KwObject *object) {
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_put(model, object);
    return kw_scene_new(model, NULL, NULL);
}

static const char LOCAL[] = "subdivide all in 0 to 1 by 0 to 1 on 7;insert u 0.3 from 0 to 1 on 40";

static KwVec corner_of(const KwDrawable *shape, guint index) {
    const guint32 vertex = g_array_index(shape->triangles, guint32, index);
    return kw_drawable_to_model(shape, g_array_index(shape->vertices, KwVertex, vertex).position);
}

// The directed areas of a closed surface cancel, and a crack leaves its own.
static void test_closed(void) {
    g_autoptr(KwObject) object = pebble(LOCAL);
    for (int budget = 100; budget < 20000; budget *= 5) {
        g_autoptr(KwDrawable) shape = kw_drawable_new(object->result, NULL, NULL, budget);
        KwVec sum = {0};
        for (guint i = 0; i < shape->triangles->len; i += 3)
            sum = kw_vec_add(
                sum, kw_vec_cross(kw_vec_sub(corner_of(shape, i + 1), corner_of(shape, i)),
                                  kw_vec_sub(corner_of(shape, i + 2), corner_of(shape, i))));
        g_assert_cmpfloat(kw_vec_length(sum), <, 1e-8 * shape->size * shape->size);
        g_assert_cmpuint(shape->layers[KW_LAYER_EDGES]->len, ==, 0);
        g_assert_cmpuint(shape->layers[KW_LAYER_STARS]->len, >=, 8);
        g_assert_cmpuint(shape->layers[KW_LAYER_KNOT_DOTS]->len, >, 0);
    }
}

static void test_errors(void) {
    g_autoptr(KwObject) object = pebble("subdivide all");
    g_autoptr(KwScene) scene = scene_of(object);
    const KwDrawable *shape = scene->items->shapes[KW_RESULT];
    double peak = 0;
    for (guint i = 0; i < shape->vertices->len; i++)
        peak = fmax(peak, g_array_index(shape->vertices, KwVertex, i).errors[0] * shape->size);
    g_assert_cmpfloat(peak, <=, 1.0001 * object->deviation.bound);
    g_assert_cmpfloat(peak, >, 0.7 * object->deviation.max);
    g_assert_cmpfloat_with_epsilon(kw_item_error_at(scene->items, object->deviation.at),
                                   object->deviation.max, 1e-6 * peak);
}

// A shape that takes over elements is the one that would have been made afresh.
static void test_taking_over(void) {
    g_autoptr(KwObject) first = pebble("subdivide all");
    g_autoptr(KwObject) second = pebble("subdivide all;insert u 0.3 from 0 to 1 on 40");
    g_autoptr(KwDrawable) earlier = kw_drawable_new(first->result, NULL, first->original, 9000);
    double sums[2][2] = {{0}};
    for (int i = 0; i < 2; i++) {
        g_autoptr(KwDrawable) shape = kw_drawable_new_after(
            (KwShape){second->result, NULL}, second->original, i ? earlier : NULL, 9000);
        for (guint k = 0; k < shape->vertices->len; k++) {
            const KwVertex *vertex = &g_array_index(shape->vertices, KwVertex, k);
            const KwVec at = g_array_index(shape->parameters, KwVec, k);
            sums[i][0] += fabsf(vertex->position[0]) * (at.x + at.y);
            sums[i][1] += vertex->errors[KW_ERROR_DISTANCE];
        }
    }
    for (int k = 0; k < 2; k++)
        g_assert_cmpfloat_with_epsilon(sums[1][k], sums[0][k], 1e-6 * sums[0][k]);
}

// In either pane, a hit names the place of the result that is under the pixel.
static void test_picks(void) {
    g_autoptr(KwObject) object = pebble(LOCAL);
    g_autoptr(KwScene) scene = scene_of(object);
    KwCamera camera = kw_camera_default();
    const KwRect pane = {0, 0, 400, 400};
    kw_scene_frame(scene, false, &camera, pane);
    const KwView view = kw_camera_view(&camera, pane);
    for (int i = 0; i < 50; i++) {
        const KwVec pixel = {200 + 0.9 * i * cos(i), 200 + 0.9 * i * sin(i), 0};
        const KwHit hit = kw_pick_place(scene, i % 2, &view, pixel.x, pixel.y, 0);
        g_assert_true(hit.object == object->id && kw_area_holds(&hit.cell.box, hit.at));
        double at[KW_MAX_DIRECTIONS];
        double point[3];
        kw_place_parameters(object->result->space, hit.patch, hit.at, at);
        kw_spline_evaluate(object->result, at, point);
        const KwVec found = kw_view_project(&view, kw_vec_of(point));
        g_assert_cmpfloat(hypot(found.x - pixel.x, found.y - pixel.y), <, 2);
    }
}

// No faces overlap, and a pixel leads to a place that leads back to it, wherever the view is moved.
static void test_pattern(void) {
    g_autoptr(KwObject) object = pebble(LOCAL);
    const KwUMesh *mesh = kw_space_umesh(object->result->space);
    KwFocus focus = kw_focus_first(mesh);
    int hits = 0;
    for (int i = 0; i < 40; i++) {
        g_auto(KwPattern) pattern = kw_pattern_of(mesh, &focus, (KwRect){0, 0, 700, 260});
        const KwUnfolded *faces = &g_array_index(pattern.faces, KwUnfolded, 0);
        for (guint a = 0; a < pattern.faces->len; a++) {
            const KwArea inner = kw_area_grown(faces[a].box, -1e-9);
            for (guint b = 0; b < a; b++)
                g_assert_false(kw_areas_overlap(&inner, &faces[b].box));
        }
        const KwVec pixel = {351 + 90 * cos(i), 131 + 90 * sin(i), 0};
        KwHit hit;
        if (kw_pattern_hit(&pattern, pixel.x, pixel.y, &hit)) {
            const KwVec back = kw_pattern_place(&pattern, hit.patch, hit.at);
            g_assert_cmpfloat(kw_vec_length(kw_vec_sub(back, pixel)), <, 1e-6);
            hits++;
        }
        kw_pattern_pan(&pattern, 31, 17 * cos(0.2 * i), &focus);
    }
    g_assert_cmpint(hits, >, 20);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/quilt/closed", test_closed);
    g_test_add_func("/quilt/errors", test_errors);
    g_test_add_func("/quilt/taking-over", test_taking_over);
    g_test_add_func("/quilt/picks", test_picks);
    g_test_add_func("/quilt/pattern", test_pattern);
    return g_test_run();
}

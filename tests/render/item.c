// The error of a scene in either metric.
#include "core/spline/primitives.h"
#include "render/scene/pick.h"
#include "render/scene/scale.h"
#include "tests/support/support.h"

static const double ORIGIN[] = {0, 0, 0};

static KwScene *scene_in(const KwObject *object, KwMeasure measure, const KwScene *previous) {
    g_autoptr(KwModel) model = kw_model_new(NULL);
    kw_model_put(model, object);
    return kw_scene_new_through(model, &(KwLens){.measure = measure}, previous, NULL);
}

static KwObject *edited(KwPrimitive kind, const char *script) {
    g_autoptr(KwSpline) spline = kw_primitive_new(kind, ORIGIN, 1);
    g_autoptr(KwObject) object = kw_object_new("shape", spline);
    return kw_object_with_script(object, script, &object->options, NULL);
}

static const char *caption_of(const KwScene *scene) {
    return kw_scene_scale(scene, &(KwDisplay){0}).quantity;
}

// The distance from a circle or a sphere is known.
static void assert_radial(const KwItem *item) {
    double peaks[KW_VERSIONS] = {0};
    for (KwVersion version = 0; version < KW_VERSIONS; version++) {
        const KwDrawable *shape = item->shapes[version];
        for (guint i = 0; i < shape->vertices->len; i++) {
            const KwVertex *vertex = &g_array_index(shape->vertices, KwVertex, i);
            const double error = vertex->errors[KW_ERROR_DISTANCE] * shape->size;
            const double radius = kw_vec_length(kw_drawable_to_model(shape, vertex->position));
            peaks[version] = fmax(peaks[version], error);
            if (version == KW_RESULT)
                g_assert_cmpfloat_with_epsilon(error, fabs(radius - 1), 1e-5);
        }
        g_assert_cmpfloat(peaks[version], <=, item->measured->deviation.bound + 1e-6);
        g_assert_cmpfloat(peaks[version], >, 0.8 * item->measured->deviation.max);
    }
}

static void test_by_shape(void) {
    const KwPrimitive kinds[] = {KW_PRIMITIVE_CIRCLE, KW_PRIMITIVE_SPHERE};
    for (size_t k = 0; k < G_N_ELEMENTS(kinds); k++) {
        g_autoptr(KwObject) object = edited(kinds[k], "rebuild all 3 5");
        g_autoptr(KwScene) own = scene_in(object, KW_MEASURE_OWN, NULL);
        g_assert_cmpstr(caption_of(own), ==, "at equal parameters");
        g_assert_null(own->items[0].other);

        g_autoptr(KwScene) shape = scene_in(object, KW_MEASURE_SHAPE, own);
        g_assert_cmpstr(caption_of(shape), ==, "by shape");
        g_assert_cmpfloat(shape->peaks[KW_ERROR_DISTANCE], <, own->peaks[KW_ERROR_DISTANCE]);
        assert_radial(&shape->items[0]);
        g_autoptr(KwScene) again = scene_in(object, KW_MEASURE_SHAPE, shape);
        for (KwVersion version = 0; version < KW_VERSIONS; version++)
            g_assert_true(again->items[0].shapes[version] == shape->items[0].shapes[version]);

        g_autoptr(KwScene) back = scene_in(object, KW_MEASURE_PARAMETER, shape);
        g_assert_true(back->items[0].measured == object);
        g_assert_true(back->items[0].other == shape->items[0].measured);
        g_assert_false(back->items[0].shapes[KW_ORIGINAL]->has_errors);
        g_assert_null(back->items[0].shapes[KW_RESULT]->counterpart);
    }
}

static void test_volume(void) {
    g_autoptr(KwObject) block = edited(KW_PRIMITIVE_BLOCK, "subdivide all");
    g_autoptr(KwObject) lossy = kw_object_copy(block);
    lossy->deviation = (KwDeviation){.max = 1, .bound = 1};
    g_autoptr(KwScene) scene = scene_in(lossy, KW_MEASURE_SHAPE, NULL);
    g_assert_cmpstr(caption_of(scene), ==, "at equal parameters");
}

// A line that is a quarter above its original, over another domain.
static void test_other_domain(void) {
    g_autoptr(KwModel) lines = load_model(scratch_file(
        "lines.kw", "{\"format\": \"knotwork\", \"version\": 1, \"objects\": ["
                    "{\"kind\": \"tensor\", \"degrees\": [1], \"knots\": [[0, 0, 0.9, 1, 1]],"
                    " \"points\": [[0, 0], [1, 0], [4, 0]]},"
                    "{\"kind\": \"tensor\", \"degrees\": [1], \"knots\": [[5, 5, 9, 9]],"
                    " \"points\": [[0, 0.25], [4, 0.25]]}]}"));
    g_autoptr(KwObject) object = kw_object_copy(kw_model_object(lines, 0));
    kw_steps_append(&object->steps, &(KwStep){.kind = KW_STEP_SIMPLIFY,
                                              .goal = {.tolerance = 1, .metric = KW_METRIC_SHAPE}});
    kw_spline_unref(object->result);
    object->result = kw_spline_ref(kw_model_spline(lines, 1));
    object->simplified = kw_spline_ref(object->result);
    object->deviation = (KwDeviation){.max = 0.25, .bound = 0.25, .at = {5}};

    g_autoptr(KwScene) scene = scene_in(object, KW_MEASURE_PARAMETER, NULL);
    g_assert_cmpstr(caption_of(scene), ==, "by shape");
    g_assert_cmpfloat_with_epsilon(kw_item_error_at(scene->items, (double[]){6, 0, 0}), 0.25, 1e-9);
    KwCamera camera = kw_scene_first_camera(scene);
    kw_scene_frame(scene, false, &camera, (KwRect){0, 0, 400, 300});
    const KwView view = kw_camera_view(&camera, (KwRect){0, 0, 400, 300});
    const KwVec pixel = kw_view_project(&view, (KwVec){1, 0.25, 0});
    for (KwVersion version = 0; version < KW_VERSIONS; version++) {
        const KwDrawable *shape = scene->items[0].shapes[version];
        const GArray *hairs = shape->layers[KW_LAYER_HAIRS];
        g_assert_cmpuint(hairs->len, >, 0);
        for (guint i = 0; i < hairs->len; i++) {
            const KwStroke *hair = &g_array_index(hairs, KwStroke, i);
            g_assert_cmpfloat_with_epsilon(hair->along[1] * shape->size, 0.25, 1e-6);
            g_assert_cmpfloat_with_epsilon(hair->errors[KW_ERROR_NORMAL] * shape->size, 0.25, 1e-6);
        }
        g_assert_cmpfloat_with_epsilon(
            kw_pick_place(scene, version, &view, pixel.x, pixel.y, 0).at[0], 6, 1e-4);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/item/by-shape", test_by_shape);
    g_test_add_func("/item/volume", test_volume);
    g_test_add_func("/item/other-domain", test_other_domain);
    return g_test_run();
}

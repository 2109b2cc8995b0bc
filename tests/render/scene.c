// Tessellation, framing and picking.
#include "core/document/examples.h"
#include "core/spline/primitives.h"
#include "render/scene/nets.h"
#include "render/scene/pick.h"
#include "render/scene/tessellate.h"
#include "tests/support/support.h"

static const KwRect PANE = {0, 0, 400, 300};
static const double ORIGIN[] = {0, 0, 0};

static KwVec point_at(const KwSpline *spline, KwVec at) {
    double point[3] = {0};
    kw_spline_evaluate(spline, (const double[]){at.x, at.y, at.z}, point);
    return kw_vec_of(point);
}

static double distance(KwVec a, KwVec b) {
    return kw_vec_length(kw_vec_sub(a, b));
}

static KwVec vertex_of(const KwDrawable *shape, guint index) {
    return kw_drawable_to_model(shape, g_array_index(shape->vertices, KwVertex, index).position);
}

static KwScene *scene_of(KwPrimitive kind) {
    g_autoptr(KwModel) model = kw_model_new(NULL);
    g_autoptr(KwSpline) spline = kw_primitive_new(kind, ORIGIN, 1);
    kw_model_add(model, "shape", spline);
    return kw_scene_new(model, NULL, NULL);
}

static KwView framed(const KwScene *scene) {
    KwCamera camera = kw_scene_first_camera(scene);
    kw_scene_frame(scene, false, &camera, PANE);
    return kw_camera_view(&camera, PANE);
}

// Far from the origin, where plain single precision would lose the shape.
static void test_sphere(void) {
    const double centre[] = {1e7, -1e7, 0};
    g_autoptr(KwSpline) sphere = kw_primitive_new(KW_PRIMITIVE_SPHERE, centre, 1);
    g_autoptr(KwDrawable) shape = kw_drawable_new(sphere, NULL, NULL, 5000);
    for (guint i = 0; i < shape->vertices->len; i++) {
        const KwVec radius = kw_vec_sub(vertex_of(shape, i), kw_vec_of(centre));
        const float *normal = g_array_index(shape->vertices, KwVertex, i).normal;
        g_assert_cmpfloat_with_epsilon(kw_vec_length(radius), 1, 1e-6);
        g_assert_cmpfloat(fabs(kw_vec_dot(radius, (KwVec){normal[0], normal[1], normal[2]})), >,
                          0.99);
    }
    double area = 0;
    for (guint i = 0; i < shape->triangles->len; i += 3) {
        const guint32 *corners = &g_array_index(shape->triangles, guint32, i);
        const KwVec a = vertex_of(shape, corners[0]);
        area += kw_vec_length(kw_vec_cross(kw_vec_sub(vertex_of(shape, corners[1]), a),
                                           kw_vec_sub(vertex_of(shape, corners[2]), a))) /
                2;
    }
    g_assert_cmpfloat_with_epsilon(area, 4 * G_PI, 0.05);
}

static void test_budget(void) {
    g_autoptr(KwSpline) plane = kw_primitive_new(KW_PRIMITIVE_PLANE, ORIGIN, 1);
    g_autoptr(KwSpline) fine =
        apply(plane, "rebuild all 3 400", KW_METHOD_BEZIER, KW_BOUNDARY_KEEP);
    g_autoptr(KwDrawable) shape = kw_drawable_new(fine, NULL, NULL, 10000);
    g_assert_cmpuint(shape->vertices->len, >, 5000);
    g_assert_cmpuint(shape->vertices->len, <, 12000);
}

static void test_gap_stays_open(void) {
    g_autoptr(KwSpline) broken = load_spline("broken.kw", 0);
    g_autoptr(KwDrawable) shape = kw_drawable_new(broken, NULL, NULL, 5000);
    const GArray *strokes = kw_drawable_layer(shape, KW_LAYER_CURVE);
    g_assert_cmpuint(strokes->len, >, 100);
    for (guint i = 0; i < strokes->len; i++) {
        const float *along = g_array_index(strokes, KwStroke, i).along;
        g_assert_cmpfloat(kw_vec_length((KwVec){along[0], along[1], along[2]}), <, 0.02);
    }
}

static void test_nets(void) {
    g_autoptr(KwSpline) periodic = load_spline("periodic.kw", 0);
    g_autoptr(KwDrawable) shape = kw_drawable_new(periodic, NULL, NULL, 5000);
    g_assert_cmpuint(kw_drawable_layer(shape, KW_LAYER_NET_POINTS)->len, ==, 8);
    g_assert_cmpuint(kw_drawable_layer(shape, KW_LAYER_NET_LINES)->len, ==, 8);
    g_assert_cmpuint(kw_drawable_layer(shape, KW_LAYER_BEZIER_POINTS)->len, ==, 3 * 8 + 1);
}

static void assert_errors(const KwItem *item) {
    const KwDrawable *shape = item->shapes[KW_RESULT];
    for (guint i = 0; i < shape->vertices->len; i += 7) {
        const KwVec at = g_array_index(shape->parameters, KwVec, i);
        const float *errors = g_array_index(shape->vertices, KwVertex, i).errors;
        const double error =
            distance(point_at(item->object->result, at), point_at(item->object->original, at));
        g_assert_cmpfloat_with_epsilon(errors[KW_ERROR_DISTANCE] * shape->size, error, 1e-5);
        g_assert_cmpfloat(fabsf(errors[KW_ERROR_NORMAL]) * shape->size, <=, error + 1e-5);
    }
}

static void test_examples(void) {
    for (const KwExample *example = kw_examples(); example->id; example++) {
        g_autoptr(KwModel) model = kw_example_new(example);
        g_autoptr(KwScene) scene = kw_scene_new(model, NULL, NULL);
        g_autoptr(KwScene) again = kw_scene_new(model, scene, NULL);
        const KwDrawable *shape = scene->items[0].shapes[KW_RESULT];
        g_assert_true(again->items[0].shapes[KW_RESULT] == shape);
        assert_errors(&scene->items[0]);

        const KwView view = framed(scene);
        for (guint i = 0; i < shape->vertices->len; i++) {
            const KwVec pixel = kw_view_project(&view, vertex_of(shape, i));
            g_assert_true(kw_rect_holds(PANE, pixel.x, pixel.y));
        }
    }
}

static void test_flat_is_face_on(void) {
    g_autoptr(KwScene) circle = scene_of(KW_PRIMITIVE_CIRCLE);
    g_autoptr(KwScene) block = scene_of(KW_PRIMITIVE_BLOCK);
    g_assert_cmpfloat(framed(circle).back.z, ==, 1);
    g_assert_cmpfloat(framed(block).back.z, <, 0.9);
}

static void test_pick_front(void) {
    for (KwPrimitive kind = KW_PRIMITIVE_SPHERE; kind <= KW_PRIMITIVE_BLOCK; kind++) {
        g_autoptr(KwScene) scene = scene_of(kind);
        const KwView view = framed(scene);
        const KwHit hit = kw_pick_place(scene, KW_RESULT, &view, 210, 190, 0);
        g_assert_cmpuint(hit.object, ==, scene->items[0].object->id);
        const KwVec pixel =
            kw_view_project(&view, point_at(scene->items[0].object->result, kw_vec_of(hit.at)));
        g_assert_cmpfloat(hypot(pixel.x - 210, pixel.y - 190), <, 1);
        g_assert_cmpfloat(pixel.z, >, 0);
        g_assert_cmpuint(kw_pick_place(scene, KW_RESULT, &view, 2, 2, 0).object, ==, 0);
    }
}

static void test_pick_curve(void) {
    g_autoptr(KwScene) scene = scene_of(KW_PRIMITIVE_LINE);
    const KwObject *line = scene->items[0].object;
    const KwView view = framed(scene);
    const KwVec pixel = kw_view_project(&view, point_at(line->result, (KwVec){0.3, 0, 0}));
    const KwHit near = kw_pick_place(scene, KW_RESULT, &view, pixel.x, pixel.y + 8, 0);
    g_assert_cmpfloat_with_epsilon(near.at[0], 0.3, 1e-5);
    g_assert_cmpfloat_with_epsilon(near.pixels[0], 2 * view.scale, 0.5);
    g_assert_cmpuint(kw_pick_place(scene, KW_RESULT, &view, pixel.x, 0, 0).object, ==, 0);
    g_assert_cmpuint(kw_pick_place(scene, KW_RESULT, &view, pixel.x, 0, line->id).object, ==,
                     line->id);
}

static void test_pick_control_point(void) {
    g_autoptr(KwSpline) block = kw_primitive_new(KW_PRIMITIVE_BLOCK, ORIGIN, 1);
    KwCamera camera = kw_camera_default();
    kw_camera_face(&camera, (KwVec){0, 0, 1});
    const KwView view = kw_camera_view(&camera, PANE);
    double reach = 10;
    double point[3];
    g_assert_cmpint(kw_pick_control_point(block, &view, 230, 150, &reach), ==, -1);
    kw_spline_point(block, kw_pick_control_point(block, &view, 203, 154, &reach), point);
    g_assert_cmpfloat(distance(kw_vec_of(point), (KwVec){0, 0, 1}), <, 1e-12);
    g_assert_cmpfloat_with_epsilon(reach, 5, 1e-9);
}

// As on a blade with hundreds of spans one way and a few the other.
static void test_uneven_knots(void) {
    g_autoptr(KwSpline) sphere = kw_primitive_new(KW_PRIMITIVE_SPHERE, ORIGIN, 1);
    g_autoptr(KwSpline) dense = apply(sphere, "rebuild u 3 500", KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwDrawable) shape = kw_drawable_new(dense, NULL, NULL, 18000);
    g_assert_cmpuint(shape->vertices->len, <, 25000);
    const guint32 *corners = &g_array_index(shape->triangles, guint32, 0);
    for (guint i = 0; i < shape->triangles->len; i += 3)
        g_assert_cmpfloat(distance(vertex_of(shape, corners[i]), vertex_of(shape, corners[i + 2])),
                          <, 0.12);
    g_assert_cmpuint(kw_drawable_layer(shape, KW_LAYER_DENSE_LINES)->len, >, 499);
    g_assert_cmpfloat(shape->line_gap, >, 100 * shape->dense_gap);
}

static void test_mesh_lines(void) {
    g_autoptr(KwSpline) sphere = kw_primitive_new(KW_PRIMITIVE_SPHERE, ORIGIN, 1);
    g_autoptr(KwSpline) mesh =
        apply(sphere, "subdivide all; subdivide all; subdivide all in 0.3 to 0.4 by 0.3 to 0.6",
              KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwDrawable) shape = kw_drawable_new(mesh, NULL, NULL, 18000);
    const KwLayer layers[] = {KW_LAYER_KNOT_LINES, KW_LAYER_EXTENSIONS, KW_LAYER_KNOT_DOTS};
    for (size_t k = 0; k < G_N_ELEMENTS(layers); k++) {
        const GArray *strokes = kw_drawable_layer(shape, layers[k]);
        g_assert_cmpuint(strokes->len, >, 0);
        for (guint i = 0; i < strokes->len; i++)
            g_assert_cmpfloat_with_epsilon(kw_vec_length(kw_drawable_to_model(
                                               shape, g_array_index(strokes, KwStroke, i).from)),
                                           1, 1e-3);
    }
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/scene/sphere", test_sphere);
    g_test_add_func("/scene/budget", test_budget);
    g_test_add_func("/scene/uneven-knots", test_uneven_knots);
    g_test_add_func("/scene/mesh-lines", test_mesh_lines);
    g_test_add_func("/scene/gap-stays-open", test_gap_stays_open);
    g_test_add_func("/scene/nets", test_nets);
    g_test_add_func("/scene/examples", test_examples);
    g_test_add_func("/scene/flat-is-face-on", test_flat_is_face_on);
    g_test_add_func("/scene/pick-front", test_pick_front);
    g_test_add_func("/scene/pick-curve", test_pick_curve);
    g_test_add_func("/scene/pick-control-point", test_pick_control_point);
    return g_test_run();
}

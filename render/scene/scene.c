#include "render/scene/scene.h"

#include "core/base/parallel.h"
#include "core/spline/spline-internal.h"
#include "render/scene/nets.h"

// Vertices for a whole scene, which software OpenGL draws in some 15 ms, and the least for an
// object.
enum {
    BUDGET = 18000,
    LEAST_BUDGET = 100
};

// The longest hair, as a fraction of the scene's size.
static const double HAIR_LENGTH = 0.09;

// The colours of the normals' error end at this multiple of its usual peak, but at no less than the
// largest over the second number.
static const double OUTLIER = 4;
static const double MOST_CUT = 30;

// A scene is flat where it is thinner than this fraction of its size.
static const double FLAT = 1e-6;

const KwItem *kw_scene_find(const KwScene *scene, guint id) {
    for (int i = 0; i < scene->count; i++)
        if (scene->items[i].object->id == id)
            return &scene->items[i];
    return NULL;
}

// An object's claim on the budget grows with its detail, but more slowly.
static double claim(const KwObject *object) {
    return sqrt(
        MAX(kw_spline_point_count(object->original), kw_spline_point_count(object->result)));
}

// The largest of 1, 2 and 5 times a power of ten that is at most `value`.
static double round_down(double value) {
    const double power = pow(10, floor(log10(value)));
    const double digit = value / power;
    if (digit >= 5)
        return 5 * power;
    return digit >= 2 ? 2 * power : power;
}

static void summarise(KwScene *scene) {
    scene->box = KW_BOX_EMPTY;
    for (const KwItem *item = scene->items; item < scene->items + scene->count; item++) {
        for (int version = 0; version < KW_VERSIONS; version++)
            scene->box = kw_box_with(kw_box_with(scene->box, item->shapes[version]->box.low),
                                     item->shapes[version]->box.high);
        scene->metrics |= kw_item_metrics(item);
        scene->comb_peak = fmax(scene->comb_peak, item->shapes[KW_ORIGINAL]->comb_peak);
        const KwDeviation *deviation = &item->measured->deviation;
        if (!deviation->exact &&
            deviation->max > (scene->worst ? scene->worst->measured->deviation.max : 0))
            scene->worst = item;
    }
}

// To the errors of the edits.
static void scale_errors(KwScene *scene) {
    double curve_peak = 0;
    double size = 0;
    for (const KwItem *item = scene->items; item < scene->items + scene->count; item++) {
        const KwDeviation *deviation = &item->measured->deviation;
        if (deviation->exact)
            continue;
        scene->peaks[KW_ERROR_DISTANCE] = fmax(scene->peaks[KW_ERROR_DISTANCE], deviation->max);
        for (int version = 0; version < KW_VERSIONS; version++)
            scene->peaks[KW_ERROR_NORMAL] =
                fmax(scene->peaks[KW_ERROR_NORMAL], item->shapes[version]->normal_peak);
        if (kw_space_directions(kw_spline_space(item->object->result)) == 1) {
            curve_peak = fmax(curve_peak, deviation->max);
            size = fmax(size, item->shapes[KW_ORIGINAL]->size);
        }
    }
    // A shape that only slides along itself has a normal error of rounding, which is not a scale.
    if (scene->peaks[KW_ERROR_NORMAL] < 1e-6 * scene->peaks[KW_ERROR_DISTANCE])
        scene->peaks[KW_ERROR_NORMAL] = scene->peaks[KW_ERROR_DISTANCE];
    if (curve_peak > 0)
        scene->hair_scale = fmax(round_down(HAIR_LENGTH * size / curve_peak), 1);
}

// Errors are scaled to the largest of the results; values to those of both versions.
static double lens_peak(const KwScene *scene) {
    const bool curvature = scene->lens.kind == KW_LENS_GAUSSIAN || scene->lens.kind == KW_LENS_MEAN;
    const bool normals = scene->lens.kind == KW_LENS_NORMALS;
    g_autoptr(GArray) values = g_array_new(false, false, sizeof(double));
    double peak = 0;
    for (int i = 0; i < scene->count * KW_VERSIONS; i++) {
        const KwDrawable *shape = scene->items[i / KW_VERSIONS].shapes[i % KW_VERSIONS];
        double error = shape->normal_peak;
        if (!kw_finding_worst(shape->finding, &error) || i % KW_VERSIONS == KW_RESULT)
            peak = fmax(peak, error);
        for (guint k = 0; (curvature || normals) && k < shape->vertices->len; k++) {
            double value = g_array_index(shape->vertices, KwVertex, k).errors[0] * shape->size;
            g_array_append_val(values, value);
        }
    }
    // What is only rounding is no scale.
    const double least =
        1e-3 / pow(kw_scene_size(scene), scene->lens.kind == KW_LENS_GAUSSIAN ? 2 : 1);
    if (curvature)
        return fmax(kw_usual_peak(values), least);
    // One degenerate spot, where the normal turns over, must not leave all else without colour.
    if (normals)
        return fmax(CLAMP(OUTLIER * kw_usual_peak(values), peak / MOST_CUT, peak), 1e-9);
    return fmax(peak, G_MINFLOAT);
}

double kw_scene_size(const KwScene *scene) {
    return scene->count > 0 && kw_box_diagonal(scene->box) > 0 ? kw_box_diagonal(scene->box) : 1;
}

// Arrows in proportion to the length of a slender model would bury it.
double kw_scene_arrow_length(const KwScene *scene, const KwDisplay *display) {
    const double size = kw_scene_size(scene);
    const KwVec sides = kw_vec_sub(scene->box.high, scene->box.low);
    const double width = fmax(fmin(sides.x, sides.y), fmin(fmax(sides.x, sides.y), sides.z));
    return display->arrow_size * fmin(fmax(3 * width, size / 3), size);
}

KwScene *kw_scene_new(const KwModel *model, const KwScene *previous, GCancellable *cancellable) {
    return kw_scene_new_through(model, previous ? &previous->lens : &(KwLens){0}, previous,
                                cancellable);
}

typedef struct {
    KwScene *scene;
    GHashTable *known; // from an id to the KwItem of the previous scene
    bool alike;
    double claims;
    GCancellable *cancellable;
} Building;

static void make_items(KwShare share, gpointer data) {
    const Building *building = data;
    const KwSceneBodies *bodies = building->scene->bodies;
    for (KwItem *item = building->scene->items + share.from;
         item < building->scene->items + share.to &&
         !g_cancellable_is_cancelled(building->cancellable);
         item++) {
        const KwObject *object = item->object;
        const KwMaking making = {
            &building->scene->lens,
            MAX((int)(BUDGET * claim(object) / building->claims), LEAST_BUDGET),
            kw_model_units(building->scene->model), building->cancellable,
            bodies && g_hash_table_contains(bodies->reversed, GUINT_TO_POINTER(object->id)) !=
                          building->scene->lens.flipped};
        *item = kw_item_make(&making, object,
                             g_hash_table_lookup(building->known, GUINT_TO_POINTER(object->id)),
                             building->alike);
    }
}

KwScene *kw_scene_new_through(const KwModel *model, const KwLens *lens, const KwScene *previous,
                              GCancellable *cancellable) {
    g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
    for (int i = 0; previous && i < previous->count; i++)
        g_hash_table_insert(known, GUINT_TO_POINTER(previous->items[i].object->id),
                            &previous->items[i]);

    g_autoptr(KwScene) scene = g_atomic_rc_box_new(KwScene);
    *scene = (KwScene){.model = kw_model_ref(model), .lens = *lens};
    scene->items = g_new0(KwItem, kw_model_count(model) + 1);
    if (lens->kind == KW_LENS_NORMALS || lens->kind == KW_LENS_MEAN || lens->thickness > 0)
        scene->bodies = kw_scene_bodies_new(model, previous ? previous->bodies : NULL);
    Building building = {scene, known, previous && kw_lens_alike(lens, &previous->lens), 0,
                         cancellable};
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        building.claims += claim(object);
        if (!object->hidden)
            scene->items[scene->count++].object = object;
    }
    kw_parallel_for(scene->count, KW_PIECE_WORK, make_items, &building);
    if (g_cancellable_is_cancelled(cancellable))
        return NULL;

    summarise(scene);
    if (kw_lens_colours(lens))
        scene->peaks[KW_ERROR_DISTANCE] = scene->peaks[KW_ERROR_NORMAL] = lens_peak(scene);
    else
        scale_errors(scene);
    return g_steal_pointer(&scene);
}

void kw_scene_keep_scale(KwScene *scene, const KwScene *other) {
    for (int kind = 0; kind < KW_ERROR_KINDS; kind++)
        scene->peaks[kind] = fmax(scene->peaks[kind], other->peaks[kind]);
    if (other->hair_scale > 0)
        scene->hair_scale = fmin(scene->hair_scale, other->hair_scale);
}

KwScene *kw_scene_ref(const KwScene *scene) {
    return g_atomic_rc_box_acquire((KwScene *)scene);
}

static void finalize(gpointer data) {
    KwScene *scene = data;
    for (int i = 0; i < scene->count; i++)
        kw_item_clear(&scene->items[i]);
    g_free(scene->outcome);
    g_free(scene->joins);
    g_free(scene->items);
    g_clear_pointer(&scene->bodies, kw_scene_bodies_unref);
    g_clear_pointer(&scene->changes, g_array_unref);
    g_clear_pointer(&scene->knots, g_array_unref);
    g_free(scene->note);
    kw_model_unref(scene->model);
}

void kw_scene_unref(KwScene *scene) {
    g_atomic_rc_box_release_full(scene, finalize);
}

// The KwVec of the vertices that the trims keep, and of the control points that are drawn if
// `nets`.
static GArray *collect_points(const KwScene *scene, bool nets) {
    GArray *points = g_array_new(false, false, sizeof(KwVec));
    for (int i = 0; i < scene->count * KW_VERSIONS; i++) {
        const KwDrawable *shape = scene->items[i / KW_VERSIONS].shapes[i % KW_VERSIONS];
        // What the trims take away may lie far off.
        for (guint k = 0; k < (shape->trims ? shape->triangles : shape->vertices)->len; k++) {
            const guint index = shape->trims ? g_array_index(shape->triangles, guint32, k) : k;
            KwVec point = kw_drawable_to_model(
                shape, g_array_index(shape->vertices, KwVertex, index).position);
            g_array_append_val(points, point);
        }
        const int count = kw_spline_point_count(shape->spline);
        for (int k = 0; nets && count <= KW_LARGEST_NET && k < count; k++) {
            double coordinates[3];
            kw_spline_point(shape->spline, k, coordinates);
            KwVec point = kw_vec_of(coordinates);
            g_array_append_val(points, point);
        }
    }
    return points;
}

void kw_scene_frame(const KwScene *scene, bool nets, KwCamera *camera, KwRect pane) {
    g_autoptr(GArray) points = collect_points(scene, nets);
    if (points->len == 0)
        return;
    camera->target = kw_box_centre(scene->box);
    const KwView view = kw_camera_view(camera, pane);
    KwBox extent = KW_BOX_EMPTY;
    for (guint i = 0; i < points->len; i++)
        extent = kw_box_with(extent, kw_view_project(&view, g_array_index(points, KwVec, i)));
    kw_camera_frame(camera, pane, extent);
}

// The longest offset from the first point, once its parts along `a` and `b` are taken away.
static KwVec farthest(const GArray *points, KwVec a, KwVec b) {
    KwVec best = {0};
    for (guint i = 1; i < points->len; i++) {
        KwVec offset = kw_vec_sub(g_array_index(points, KwVec, i), g_array_index(points, KwVec, 0));
        offset = kw_vec_step(offset, -kw_vec_dot(offset, a), a);
        offset = kw_vec_step(offset, -kw_vec_dot(offset, b), b);
        if (kw_vec_dot(offset, offset) > kw_vec_dot(best, best))
            best = offset;
    }
    return best;
}

KwCamera kw_scene_first_camera(const KwScene *scene) {
    KwCamera camera = kw_camera_default();
    if (scene->count == 0 || scene->box.low.z == scene->box.high.z) {
        kw_camera_face(&camera, (KwVec){0, 0, 1});
        return camera;
    }
    g_autoptr(GArray) points = collect_points(scene, false);
    const double thin = FLAT * kw_box_diagonal(scene->box);
    const KwVec none = {0};
    const KwVec length = kw_vec_unit(farthest(points, none, none));
    const KwVec width = farthest(points, length, none);
    if (kw_vec_length(width) > thin &&
        kw_vec_length(farthest(points, length, kw_vec_unit(width))) <= thin)
        kw_camera_face(&camera, kw_vec_cross(length, kw_vec_unit(width)));
    return camera;
}

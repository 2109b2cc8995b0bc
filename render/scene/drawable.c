#include "render/scene/drawable.h"

#include "core/spline/spline-internal.h"

static KwDrawable *new_empty(const KwSpline *spline, const KwTrims *trims, KwBox box) {
    KwDrawable *shape = g_atomic_rc_box_new0(KwDrawable);
    shape->spline = kw_spline_ref(spline);
    shape->trims = trims ? kw_trims_ref(trims) : NULL;
    shape->box = box;
    shape->centre = kw_box_centre(box);
    shape->size = kw_box_diagonal(box) > 0 ? kw_box_diagonal(box) : 1;
    shape->cap_jump = NAN;
    shape->vertices = g_array_new(false, false, sizeof(KwVertex));
    shape->parameters = g_array_new(false, false, sizeof(KwVec));
    shape->triangles = g_array_new(false, false, sizeof(guint32));
    shape->segments = g_array_new(false, false, sizeof(guint32));
    for (int layer = 0; layer < KW_LAYER_NET_LINES; layer++)
        shape->layers[layer] = g_array_new(false, false, sizeof(KwStroke));
    return shape;
}

KwDrawable *kw_drawable_new_like(const KwDrawable *shape) {
    return new_empty(shape->spline, shape->trims, shape->box);
}

KwDrawable *kw_drawable_new_around(const KwSpline *spline, const KwTrims *trims) {
    double low[3];
    double high[3];
    kw_spline_bounds(spline, low, high);
    return new_empty(spline, trims, (KwBox){kw_vec_of(low), kw_vec_of(high)});
}

static int compare_magnitudes(gconstpointer a, gconstpointer b) {
    const double difference = fabs(*(const double *)a) - fabs(*(const double *)b);
    return (difference > 0) - (difference < 0);
}

double kw_usual_peak(GArray *values) {
    static const double SHARE = 0.95;
    g_array_sort(values, compare_magnitudes);
    return values->len > 0 ? fabs(g_array_index(values, double, (guint)(SHARE * values->len))) : 0;
}

KwDrawable *kw_drawable_ref(const KwDrawable *shape) {
    return g_atomic_rc_box_acquire((KwDrawable *)shape);
}

static void finalize(gpointer data) {
    KwDrawable *shape = data;
    kw_spline_unref(shape->spline);
    g_clear_pointer(&shape->finding, kw_finding_unref);
    g_clear_pointer(&shape->counterpart, kw_counterpart_unref);
    g_clear_pointer(&shape->trims, kw_trims_unref);
    g_array_unref(shape->vertices);
    g_array_unref(shape->parameters);
    g_array_unref(shape->triangles);
    g_array_unref(shape->segments);
    g_clear_pointer(&shape->grids, g_array_unref);
    for (int layer = 0; layer < KW_LAYERS; layer++)
        g_clear_pointer(&shape->layers[layer], g_array_unref);
}

void kw_drawable_unref(KwDrawable *shape) {
    g_atomic_rc_box_release_full(shape, finalize);
}

void kw_drawable_store_errors(const KwDrawable *shape, const KwSampling *samples, int index,
                              float *errors) {
    for (int kind = 0; samples->errors[0] && kind < KW_ERROR_KINDS; kind++)
        errors[kind] = (float)(samples->errors[kind][index] / shape->size);
}

guint32 kw_drawable_add_samples(KwDrawable *shape, const KwLattice *lattice, KwSampling *samples) {
    if (shape->finding)
        kw_finding_colour(shape->finding, lattice, samples);
    const int size[] = {MAX(lattice->count[0], 1), MAX(lattice->count[1], 1),
                        MAX(lattice->count[2], 1)};
    const guint32 first = shape->vertices->len;
    for (int i = 0; i < samples->count; i++) {
        KwVertex vertex = {0};
        kw_drawable_from_model(shape, samples->points[i], vertex.position);
        const KwVec normal = samples->normals ? samples->normals[i] : (KwVec){0};
        vertex.normal[0] = (float)normal.x;
        vertex.normal[1] = (float)normal.y;
        vertex.normal[2] = (float)normal.z;
        kw_drawable_store_errors(shape, samples, i, vertex.errors);
        g_array_append_val(shape->vertices, vertex);
        if (samples->errors[0])
            shape->normal_peak =
                fmax(shape->normal_peak, fabs(samples->errors[KW_ERROR_NORMAL][i]));

        int place[KW_MAX_DIRECTIONS];
        double at[KW_MAX_DIRECTIONS];
        kw_grid_place(size, i, place);
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            at[d] = lattice->at[d] ? lattice->at[d][place[d]] : 0;
        KwVec parameters = kw_vec_of(at);
        g_array_append_val(shape->parameters, parameters);
    }
    return first;
}

void kw_drawable_raise_error(KwDrawable *shape, guint32 vertex, const KwSampling *samples,
                             int index) {
    float *errors = g_array_index(shape->vertices, KwVertex, vertex).errors;
    if (samples->errors[KW_ERROR_DISTANCE][index] < errors[KW_ERROR_DISTANCE] * shape->size)
        return;
    kw_drawable_store_errors(shape, samples, index, errors);
    shape->normal_peak = fmax(shape->normal_peak, fabs(samples->errors[KW_ERROR_NORMAL][index]));
}

void kw_drawable_measure(KwDrawable *shape, bool coarse) {
    const guint count = shape->vertices->len;
    const guint32 *corners = &g_array_index(shape->triangles, guint32, 0);
    g_auto(KwSampling) samples = {.count = (int)(count + (coarse ? shape->triangles->len / 3 : 0))};
    g_autofree KwVec *places = g_new0(KwVec, samples.count + 1);
    for (guint i = 0; i < count; i++)
        places[i].x = NAN;
    for (guint i = 0; i < shape->triangles->len; i++) {
        places[corners[i]] = g_array_index(shape->parameters, KwVec, corners[i]);
        if (coarse)
            places[count + i / 3] = kw_vec_step(places[count + i / 3], 1.0 / 3, places[corners[i]]);
    }
    kw_counterpart_measure(shape->counterpart, shape->spline, places, &samples);
    for (size_t i = 0; i < (size_t)samples.count; i++)
        kw_drawable_raise_error(shape, i < count ? (guint32)i : corners[3 * (i - count)], &samples,
                                (int)i);
}

KwVec kw_drawable_to_model(const KwDrawable *shape, const float position[3]) {
    return kw_vec_step(shape->centre, shape->size, (KwVec){position[0], position[1], position[2]});
}

static void store(KwVec vector, double scale, float stored[3]) {
    stored[0] = (float)(vector.x * scale);
    stored[1] = (float)(vector.y * scale);
    stored[2] = (float)(vector.z * scale);
}

void kw_drawable_from_model(const KwDrawable *shape, KwVec point, float position[3]) {
    store(kw_vec_sub(point, shape->centre), 1 / shape->size, position);
}

KwStroke *kw_drawable_add_stroke(const KwDrawable *shape, KwLayer layer, KwVec from, KwVec to) {
    GArray *strokes = shape->layers[layer];
    KwStroke stroke = {0};
    kw_drawable_from_model(shape, from, stroke.from);
    store(kw_vec_sub(to, from), 1 / shape->size, stroke.along);
    g_array_append_val(strokes, stroke);
    return &g_array_index(strokes, KwStroke, strokes->len - 1);
}

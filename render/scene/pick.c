#include "render/scene/pick.h"

#include "core/spline/spline-internal.h"
#include "render/scene/nets.h"

// Pixels within which a curve is hit, and by which it may lie behind a surface and still win.
static const double CURVE_REACH = 12;

typedef struct {
    KwHit hit;
    double depth, distance;
} Candidate;

// The vertices of a shape in pixels, counted from the pointer.
typedef struct {
    const KwDrawable *shape;
    const KwVec *pixels;
    guint object;
} Projected;

static KwVec parameters_of(const Projected *projected, guint32 vertex) {
    return g_array_index(projected->shape->parameters, KwVec, vertex);
}

static void store(KwVec vector, double *values) {
    values[0] = vector.x;
    values[1] = vector.y;
    values[2] = vector.z;
}

static void try_triangle(const Projected *projected, const guint32 *corners, Candidate *best) {
    const KwVec a = projected->pixels[corners[0]];
    const KwVec b = kw_vec_sub(projected->pixels[corners[1]], a);
    const KwVec c = kw_vec_sub(projected->pixels[corners[2]], a);
    const double area = b.x * c.y - b.y * c.x;
    const double s = (a.y * c.x - a.x * c.y) / area;
    const double t = (a.x * b.y - a.y * b.x) / area;
    const double depth = a.z + s * b.z + t * c.z;
    if (!(s >= -1e-9 && t >= -1e-9 && s + t <= 1 + 1e-9) || depth <= best->depth)
        return;

    const KwVec start = parameters_of(projected, corners[0]);
    const KwVec to_b = kw_vec_sub(parameters_of(projected, corners[1]), start);
    const KwVec to_c = kw_vec_sub(parameters_of(projected, corners[2]), start);
    *best = (Candidate){.hit.object = projected->object, .depth = depth};
    store(kw_vec_step(kw_vec_step(start, s, to_b), t, to_c), best->hit.at);
    // Just beyond an extracted element lies one that may be far away.
    const double ends[] = {parameters_of(projected, corners[1]).x,
                           parameters_of(projected, corners[2]).x};
    best->hit.at[0] = CLAMP(best->hit.at[0], fmin(start.x, fmin(ends[0], ends[1])),
                            fmax(start.x, fmax(ends[0], ends[1])));

    double db[KW_MAX_DIRECTIONS];
    double dc[KW_MAX_DIRECTIONS];
    store(to_b, db);
    store(to_c, dc);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const double gradient = hypot(db[d] * c.y - dc[d] * b.y, dc[d] * b.x - db[d] * c.x);
        best->hit.pixels[d] = gradient > 0 ? fabs(area) / gradient : 0;
    }
}

static void try_segment(const Projected *projected, const guint32 *ends, Candidate *best) {
    const KwVec a = projected->pixels[ends[0]];
    const KwVec along = kw_vec_sub(projected->pixels[ends[1]], a);
    const double length = hypot(along.x, along.y);
    if (length == 0)
        return;
    const double s = CLAMP(-(a.x * along.x + a.y * along.y) / (length * length), 0, 1);
    const KwVec nearest = kw_vec_step(a, s, along);
    const double distance = hypot(nearest.x, nearest.y);
    if (distance >= best->distance)
        return;
    const double from = parameters_of(projected, ends[0]).x;
    const double range = parameters_of(projected, ends[1]).x - from;
    *best = (Candidate){
        {.object = projected->object, .at = {from + s * range}, .pixels = {length / range}},
        nearest.z,
        distance};
}

static bool may_cover(const KwDrawable *shape, const KwView *view, double x, double y,
                      double reach) {
    const KwVec centre = kw_view_project(view, shape->centre);
    return hypot(centre.x - x, centre.y - y) <= shape->size / 2 * view->scale + reach;
}

static void move_hit(KwHit *hit, KwMotion motion) {
    const double pixels[] = {hit->pixels[0], hit->pixels[1]};
    kw_motion_apply(motion, hit->at, hit->at);
    for (int d = 0; d < 2; d++)
        hit->pixels[d] = pixels[(d + motion.turn) & 1];
}

void kw_hit_onto_atlas(KwHit *hit, const KwUMesh *mesh, int face) {
    KwMotion motion;
    hit->patch = kw_umesh_patch_at(mesh, face, hit->at, &motion);
    hit->cell = kw_atlas_lay(mesh, face, motion);
    move_hit(hit, motion);
}

bool kw_hit_follow(KwHit *hit, const KwUMesh *mesh, const KwHit *earlier) {
    const KwUnfolded cell = kw_atlas_reach(mesh, &earlier->cell, hit->cell.face);
    move_hit(hit, kw_motion_after(cell.motion, kw_motion_inverse(hit->cell.motion)));
    hit->patch = earlier->patch;
    hit->cell = cell;
    return cell.face >= 0;
}

// From the parameters of the shape that was hit.
static void place_on_atlas(KwHit *hit, const KwItem *item, KwVersion version) {
    const KwSpace *space = kw_spline_space(kw_item_marked(item, version)->spline);
    const KwUBasis *basis = kw_space_ubasis(space);
    if (!basis)
        return;
    const double at[] = {hit->at[0], hit->at[1]};
    const KwArea *box = &kw_uelement(basis, (int)at[0])->box;
    for (int d = 0; d < 2; d++)
        hit->pixels[d] /= box->to[d] - box->from[d];
    kw_hit_onto_atlas(hit, basis->mesh, kw_space_face_place(space, at, hit->at));
    hit->cell =
        kw_atlas_face(kw_space_umesh(kw_spline_space(item->object->result)), hit->patch, hit->at);
    hit->object = hit->cell.face >= 0 ? hit->object : 0;
}

KwHit kw_pick_place(const KwScene *scene, KwVersion version, const KwView *view, double x, double y,
                    guint only) {
    const double reach = only ? INFINITY : CURVE_REACH;
    Candidate surface = {.depth = -INFINITY};
    Candidate curve = {.distance = reach};
    for (const KwItem *item = scene->items; item < scene->items + scene->count; item++) {
        const KwDrawable *shape = kw_item_marked(item, version);
        if ((only && item->object->id != only) || !may_cover(shape, view, x, y, reach))
            continue;
        g_autofree KwVec *pixels = g_new(KwVec, shape->vertices->len + 1);
        for (guint i = 0; i < shape->vertices->len; i++) {
            const float *position = g_array_index(shape->vertices, KwVertex, i).position;
            pixels[i] = kw_vec_sub(kw_view_project(view, kw_drawable_to_model(shape, position)),
                                   (KwVec){x, y, 0});
        }
        const Projected projected = {shape, pixels, item->object->id};
        for (guint i = 0; i < shape->triangles->len; i += 3)
            try_triangle(&projected, &g_array_index(shape->triangles, guint32, i), &surface);
        for (guint i = 0; i < shape->segments->len; i += 2)
            try_segment(&projected, &g_array_index(shape->segments, guint32, i), &curve);
    }
    if (surface.hit.object)
        place_on_atlas(&surface.hit, kw_scene_find(scene, surface.hit.object), version);
    return curve.hit.object && curve.depth + CURVE_REACH > surface.depth ? curve.hit : surface.hit;
}

int kw_pick_control_point(const KwSpline *spline, const KwView *view, double x, double y,
                          double *reach) {
    // Of two points this close on the screen, the one in front wins.
    static const double TIE = 2;
    const int count = kw_spline_point_count(spline);
    const double limit = *reach;
    int best = -1;
    double depth = -INFINITY;
    for (int i = 0; count <= KW_LARGEST_NET && i < count; i++) {
        double point[3];
        kw_spline_point(spline, i, point);
        const KwVec pixel = kw_view_project(view, kw_vec_of(point));
        const double distance = hypot(pixel.x - x, pixel.y - y);
        const bool tie = best >= 0 && fabs(distance - *reach) < TIE && fabs(pixel.z - depth) > TIE;
        if (distance < limit && (tie ? pixel.z > depth : distance < *reach)) {
            best = i;
            depth = pixel.z;
            *reach = distance;
        }
    }
    return best;
}

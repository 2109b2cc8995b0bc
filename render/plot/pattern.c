#include "render/plot/pattern.h"

// How many faces of the usual size the height of the view takes: at first, and at the extremes.
static const double FIRST_SPAN = 5.5;
static const double LEAST_SPAN = 1e-3;
static const double MOST_SPAN = 24;

static double size_of(const KwUMesh *mesh, int face) {
    const KwArea *box = &kw_uface(mesh, face)->box;
    return MAX(box->to[0] - box->from[0], box->to[1] - box->from[1]);
}

static double usual_size(const KwUMesh *mesh) {
    double sum = 0;
    for (int face = 0; face < (int)mesh->faces->len; face++)
        sum += size_of(mesh, face);
    return sum / mesh->faces->len;
}

KwFocus kw_focus_first(const KwUMesh *mesh) {
    const KwUMesh *atlas = kw_umesh_atlas(mesh);
    int link = kw_uface(atlas, (int)atlas->faces->len / 2)->link;
    for (int vertex = (int)atlas->vertices->len - 1; vertex >= 0; vertex--)
        if (kw_uvertex_is_star(kw_uvertex(atlas, vertex)))
            link = kw_uvertex(atlas, vertex)->link;
    const KwULink *own = kw_ulink(atlas, link);
    return (KwFocus){own->face, {own->at[0], own->at[1]}, 0, FIRST_SPAN * usual_size(mesh)};
}

// Sets `ranks` to one more than the place in `patches` of each that no nearer one covers.
static int rank_patches(const KwUnfolding *patches, int *ranks) {
    GArray *areas = g_array_sized_new(false, false, sizeof(KwArea), patches->faces->len);
    for (guint i = 0; i < patches->faces->len; i++) {
        KwArea area = kw_area_grown(kw_unfolded_at(patches, i)->box, -patches->mesh->slack);
        g_array_append_val(areas, area);
    }
    KwBoxes *boxes = kw_boxes_new(areas);
    g_autoptr(GArray) found = kw_found_new();
    int covered = 0;
    for (int i = 0; i < kw_boxes_count(boxes); i++) {
        kw_boxes_find(boxes, kw_boxes_at(boxes, i), found);
        bool taken = false;
        for (guint k = 0; k < found->len; k++)
            taken |= ranks[kw_unfolded_at(patches, kw_found_at(found, k))->face] > 0;
        ranks[kw_unfolded_at(patches, i)->face] = taken ? 0 : i + 1;
        covered += taken;
    }
    kw_boxes_free(boxes);
    return covered;
}

static int compare_ranks(gconstpointer a, gconstpointer b) {
    return ((const KwUnfolded *)a)->earlier - ((const KwUnfolded *)b)->earlier;
}

KwPattern kw_pattern_of(const KwUMesh *mesh, const KwFocus *focus, KwRect field) {
    KwPattern pattern = {mesh,
                         field,
                         field.height / focus->span,
                         g_array_new(false, false, sizeof(KwUnfolded)),
                         g_new0(int, mesh->faces->len),
                         0};
    const double half[] = {field.width / 2 / pattern.scale, focus->span / 2};
    const KwArea view = {{-half[0], -half[1]}, {half[0], half[1]}};
    // A face may reach into the view from a patch outside it, or around a corner.
    const KwArea window = kw_area_grown(view, focus->span);
    g_auto(KwUnfolding) patches = kw_unfolding_of(kw_umesh_atlas(mesh));
    kw_unfold(&patches, focus->patch,
              kw_motion_between(focus->turn, focus->at, (const double[]){0, 0}), &window,
              KW_UNFOLD_ONCE);
    g_autofree int *ranks = g_new0(int, patches.mesh->faces->len);
    pattern.covered = rank_patches(&patches, ranks);

    for (int face = 0; face < (int)mesh->faces->len; face++) {
        const int rank = ranks[kw_uface(mesh, face)->patch];
        if (rank == 0)
            continue;
        KwUnfolded laid = kw_atlas_lay(mesh, face, kw_unfolded_at(&patches, rank - 1)->motion);
        laid.earlier = rank;
        if (kw_areas_overlap(&laid.box, &view))
            g_array_append_val(pattern.faces, laid);
    }
    g_array_sort(pattern.faces, compare_ranks);
    for (guint i = 0; i < pattern.faces->len; i++)
        pattern.places[g_array_index(pattern.faces, KwUnfolded, i).face] = (int)i + 1;
    return pattern;
}

void kw_pattern_clear(KwPattern *pattern) {
    g_array_unref(pattern->faces);
    g_free(pattern->places);
}

KwVec kw_pattern_pixel(const KwPattern *pattern, int face, const double at[2]) {
    const KwUnfolded *laid = kw_pattern_face(pattern, face);
    if (!laid)
        return (KwVec){NAN, NAN, 0};
    double place[2];
    kw_motion_apply(laid->motion, at, place);
    const KwRect field = pattern->field;
    return (KwVec){field.x + field.width / 2 + pattern->scale * place[0],
                   field.y + field.height / 2 - pattern->scale * place[1], 0};
}

KwVec kw_pattern_place(const KwPattern *pattern, int patch, const double at[2]) {
    const KwUnfolded found = kw_atlas_face(pattern->mesh, patch, at);
    double own[2];
    kw_motion_apply(kw_motion_inverse(found.motion), at, own);
    return kw_pattern_pixel(pattern, found.face, own);
}

bool kw_pattern_joins(const KwPattern *pattern, int link) {
    const KwUMesh *mesh = pattern->mesh;
    const KwVec ours =
        kw_pattern_pixel(pattern, kw_ulink(mesh, link)->face, kw_ulink(mesh, link)->at);
    const int face = kw_ulink(mesh, link ^ 1)->face;
    const KwUnfolded *other = kw_pattern_face(pattern, face);
    const KwUnfolded *own = kw_pattern_face(pattern, kw_ulink(mesh, link)->face);
    return other && kw_atlas_across(mesh, own, link).motion.turn == other->motion.turn &&
           kw_vec_length(kw_vec_sub(
               ours, kw_pattern_pixel(pattern, face, kw_ulink_end(mesh, link ^ 1)))) < 0.5;
}

static void find_place(const KwPattern *pattern, double x, double y, double at[2]) {
    const KwRect field = pattern->field;
    at[0] = (x - field.x - field.width / 2) / pattern->scale;
    at[1] = (field.y + field.height / 2 - y) / pattern->scale;
}

bool kw_pattern_hit(const KwPattern *pattern, double x, double y, KwHit *hit) {
    double at[2];
    find_place(pattern, x, y, at);
    for (guint i = 0; kw_rect_holds(pattern->field, x, y) && i < pattern->faces->len; i++) {
        const KwUnfolded *laid = &g_array_index(pattern->faces, KwUnfolded, i);
        if (!kw_area_holds(&laid->box, at))
            continue;
        kw_motion_apply(kw_motion_inverse(laid->motion), at, hit->at);
        hit->pixels[0] = hit->pixels[1] = pattern->scale;
        kw_hit_onto_atlas(hit, pattern->mesh, laid->face);
        return true;
    }
    return false;
}

void kw_pattern_go_to(const KwPattern *pattern, int patch, const double at[2], KwFocus *focus) {
    const KwUnfolded found = kw_atlas_face(pattern->mesh, patch, at);
    const KwUnfolded *laid = kw_pattern_face(pattern, found.face);
    *focus = (KwFocus){
        patch, {at[0], at[1]}, laid ? (laid->motion.turn - found.motion.turn) & 3 : 0, focus->span};
}

// The focus goes over to the patch that comes into the middle, and never strays far from its own.
void kw_pattern_pan(const KwPattern *pattern, double dx, double dy, KwFocus *focus) {
    const KwRect field = pattern->field;
    const double x = field.x + field.width / 2 - dx;
    const double y = field.y + field.height / 2 - dy;
    KwHit hit;
    if (kw_pattern_hit(pattern, x, y, &hit)) {
        kw_pattern_go_to(pattern, hit.patch, hit.at, focus);
        return;
    }
    double way[2];
    find_place(pattern, x, y, way);
    kw_motion_apply((KwMotion){-focus->turn & 3, {focus->at[0], focus->at[1]}}, way, focus->at);
    const KwArea room =
        kw_area_grown(*kw_patch_box(pattern->mesh, focus->patch), 0.4 * focus->span);
    for (int d = 0; d < 2; d++)
        focus->at[d] = CLAMP(focus->at[d], room.from[d], room.to[d]);
}

void kw_pattern_zoom(const KwPattern *pattern, double x, double y, double factor, KwFocus *focus) {
    const double usual = usual_size(pattern->mesh);
    const double span =
        CLAMP(focus->span / factor, LEAST_SPAN * usual, fmax(MOST_SPAN * usual, focus->span));
    const double share = span / focus->span - 1;
    const KwRect field = pattern->field;
    focus->span = span;
    kw_pattern_pan(pattern, share * (x - field.x - field.width / 2),
                   share * (y - field.y - field.height / 2), focus);
}

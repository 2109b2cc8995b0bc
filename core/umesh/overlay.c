#include "core/umesh/overlay.h"

#include "core/umesh/unfold.h"

// Entries of operators that differ by no more are the same.
static const double SAME_ENTRY = 1e-14;

static bool holds(const KwArea *outer, const KwArea *inner, double slack) {
    const KwArea grown = kw_area_grown(*outer, slack);
    return kw_area_holds(&grown, inner->from) && kw_area_holds(&grown, inner->to);
}

// Lays out the patches under a face, in its coordinates.
static void unfold_under(KwUnfolding *patches, const KwUFace *face) {
    kw_unfold(patches, face->patch, (KwMotion){0}, &face->box, KW_UNFOLD_ALL);
}

int kw_umesh_locate(const KwUMesh *mesh, int patch, const double at[2], KwMotion *motion) {
    const KwUMesh *atlas = kw_umesh_atlas(mesh);
    const KwArea spot = {{at[0], at[1]}, {at[0], at[1]}};
    if (patch < 0 || patch >= (int)atlas->faces->len ||
        !holds(&kw_uface(atlas, patch)->box, &spot, mesh->slack))
        return -1;
    *motion = (KwMotion){0};
    for (int f = 0; f < (int)mesh->faces->len; f++)
        if (kw_uface(mesh, f)->link >= 0 && kw_uface(mesh, f)->patch == patch &&
            holds(&kw_uface(mesh, f)->box, &spot, mesh->slack))
            return f;
    // Faces that reach beyond their patch: first those of the patches nearby, and then the rest.
    double reach = 0;
    for (guint k = 0; k < 2 * mesh->faces->len; k++) {
        const KwArea *box = &kw_uface(mesh, (int)k / 2)->box;
        reach = MAX(reach, box->to[k % 2] - box->from[k % 2]);
    }
    const KwArea window = kw_area_grown(spot, reach);
    g_auto(KwUnfolding) nearby = kw_unfolding_of(atlas);
    kw_unfold(&nearby, patch, (KwMotion){0}, &window, KW_UNFOLD_ONCE);
    g_auto(KwUnfolding) patches = kw_unfolding_of(atlas);
    for (guint k = 0; k < 2 * mesh->faces->len; k++) {
        const int f = (int)(k % mesh->faces->len);
        const KwUFace *face = kw_uface(mesh, f);
        if (face->link < 0 || (nearby.latest[face->patch] > 0) != (k < mesh->faces->len) ||
            holds(&kw_uface(atlas, face->patch)->box, &face->box, mesh->slack))
            continue;
        unfold_under(&patches, face);
        for (int i = patches.latest[patch] - 1; i >= 0; i = kw_unfolded_at(&patches, i)->earlier) {
            const KwArea moved = kw_motion_area(kw_unfolded_at(&patches, i)->motion, &spot);
            *motion = kw_motion_inverse(kw_unfolded_at(&patches, i)->motion);
            if (holds(&face->box, &moved, mesh->slack))
                return f;
        }
    }
    return -1;
}

int kw_umesh_patch_at(const KwUMesh *mesh, int face, const double at[2], KwMotion *motion) {
    const KwArea spot = {{at[0], at[1]}, {at[0], at[1]}};
    const int own = kw_uface(mesh, face)->patch;
    *motion = (KwMotion){0};
    if (holds(&kw_uface(kw_umesh_atlas(mesh), own)->box, &spot, mesh->slack))
        return own;
    g_auto(KwUnfolding) patches = kw_unfolding_of(kw_umesh_atlas(mesh));
    unfold_under(&patches, kw_uface(mesh, face));
    for (guint i = 0; i < patches.faces->len; i++)
        if (holds(&kw_unfolded_at(&patches, i)->box, &spot, mesh->slack)) {
            *motion = kw_motion_inverse(kw_unfolded_at(&patches, i)->motion);
            return kw_unfolded_at(&patches, i)->face;
        }
    return own;
}

// The part of an element on one patch.
typedef struct {
    int patch, element;
    KwArea box;      // on the patch
    KwMotion motion; // from that into its face
} Tile;

// By elements.
static GArray *tiles_of(const KwUBasis *basis) {
    const KwUMesh *mesh = basis->mesh;
    const KwUMesh *atlas = kw_umesh_atlas(mesh);
    g_auto(KwUnfolding) patches = kw_unfolding_of(atlas);
    GArray *tiles = g_array_sized_new(false, false, sizeof(Tile), basis->elements->len);
    for (int f = 0; f < (int)mesh->faces->len; f++) {
        const KwUFace *face = kw_uface(mesh, f);
        const bool within = holds(&kw_uface(atlas, face->patch)->box, &face->box, mesh->slack);
        if (!within)
            unfold_under(&patches, face);
        for (int e = basis->firsts[f]; e < basis->firsts[f + 1]; e++) {
            const KwArea *box = &kw_uelement(basis, e)->box;
            const KwArea inner = kw_area_grown(*box, -mesh->slack);
            if (within)
                g_array_append_vals(tiles, &(Tile){face->patch, e, *box, {0}}, 1);
            for (guint i = 0; !within && i < patches.faces->len; i++) {
                const KwUnfolded *patch = kw_unfolded_at(&patches, i);
                const KwArea common = kw_areas_common(box, &patch->box);
                const Tile tile = {patch->face, e,
                                   kw_motion_area(kw_motion_inverse(patch->motion), &common),
                                   patch->motion};
                if (kw_areas_overlap(&inner, &patch->box))
                    g_array_append_val(tiles, tile);
            }
        }
    }
    return tiles;
}

// The tiles of the source, to be found by their place.
typedef struct {
    GArray *tiles;   // by patches, and on each by rows
    guint *firsts;   // for each patch
    KwBoxes **trees; // likewise; NULL until it is needed
} Index;

enum {
    FEW_TILES = 16, // on a patch, which are searched without a tree
};

static int by_place(gconstpointer first, gconstpointer second) {
    const Tile *a = first;
    const Tile *b = second;
    const int d = a->box.from[1] != b->box.from[1];
    return a->patch != b->patch
               ? a->patch - b->patch
               : (a->box.from[d] > b->box.from[d]) - (a->box.from[d] < b->box.from[d]);
}

static void find_tiles(const Index *index, int patch, const KwArea *area, GArray *found) {
    const Tile *tiles = &g_array_index(index->tiles, Tile, index->firsts[patch]);
    const int count = (int)(index->firsts[patch + 1] - index->firsts[patch]);
    if (count > FEW_TILES && !index->trees[patch]) {
        GArray *areas = g_array_sized_new(false, false, sizeof(KwArea), count);
        for (int i = 0; i < count; i++)
            g_array_append_val(areas, tiles[i].box);
        index->trees[patch] = kw_boxes_new(areas);
    }
    if (count > FEW_TILES) {
        kw_boxes_find(index->trees[patch], area, found);
        return;
    }
    g_array_set_size(found, 0);
    for (int i = 0; i < count; i++)
        if (kw_areas_overlap(area, &tiles[i].box))
            g_array_append_val(found, i);
}

static KwUCell cell_of(const KwUBasis *const bases[2], const Tile *const tiles[2]) {
    const double slack = bases[1]->mesh->slack;
    const KwArea common = kw_areas_common(&tiles[0]->box, &tiles[1]->box);
    const KwArea own = kw_motion_area(tiles[1]->motion, &common);
    const KwMotion motion = kw_motion_after(tiles[0]->motion, kw_motion_inverse(tiles[1]->motion));
    KwUCell cell = {{tiles[0]->element, tiles[1]->element}, .swapped = motion.turn % 2};
    for (int k = 0; k < 4; k++) {
        const int side = k / 2;
        double at[2];
        kw_motion_apply(side ? (KwMotion){0} : motion, k % 2 ? own.to : own.from, at);
        const KwArea *box = &kw_uelement(bases[side], cell.elements[side])->box;
        for (int d = 0; d < 2; d++) {
            const int axis = d ^ (cell.swapped && !side);
            const double way = at[axis] - box->from[axis];
            const double size = box->to[axis] - box->from[axis];
            cell.ranges[side][d][k % 2] = way <= slack ? 0 : way >= size - slack ? 1 : way / size;
        }
    }
    return cell;
}

// Cells of one pair of elements that only patches have cut apart become one, if that is all there
// is.
static void join_cells(GArray *cells, guint first) {
    KwUCell *own = &g_array_index(cells, KwUCell, first);
    KwUCell whole = *own;
    for (guint i = 0; i < cells->len - first; i++) {
        if (own[i].elements[0] != own->elements[0] || own[i].swapped != own->swapped)
            return;
        for (int k = 0; k < 4; k++)
            if (own[i].ranges[1][k / 2][k % 2] == k % 2)
                for (int side = 0; side < 2; side++)
                    whole.ranges[side][k / 2][k % 2] = own[i].ranges[side][k / 2][k % 2];
    }
    // An element may meet another from two sides, round a tube.
    for (guint i = 0; i < cells->len - first; i++)
        for (int k = 0; k < 4; k++) {
            const double *range = whole.ranges[0][k / 2];
            const double at = range[0] + (range[1] - range[0]) * own[i].ranges[1][k / 2][k % 2];
            if (fabs(at - own[i].ranges[0][k / 2][k % 2]) > 100 * SAME_ENTRY)
                return;
        }
    *own = whole;
    g_array_set_size(cells, first + 1);
}

static void find_cells(KwUOverlay *overlay, const KwUBasis *const bases[2]) {
    const guint patches = kw_umesh_atlas(bases[1]->mesh)->faces->len;
    g_autoptr(GArray) sources = tiles_of(bases[0]);
    g_array_sort(sources, by_place);
    g_autofree guint *firsts = g_new0(guint, patches + 1);
    g_autofree KwBoxes **trees = g_new0(KwBoxes *, patches);
    for (guint i = 0; i < sources->len; i++)
        firsts[g_array_index(sources, Tile, i).patch + 1]++;
    for (guint p = 0; p < patches; p++)
        firsts[p + 1] += firsts[p];
    g_autoptr(GArray) targets = tiles_of(bases[1]);
    g_autoptr(GArray) found = kw_found_new();
    for (guint i = 0; i < targets->len; i++) {
        const Tile *own = &g_array_index(targets, Tile, i);
        const KwArea inner = kw_area_grown(own->box, -bases[1]->mesh->slack);
        find_tiles(&(Index){sources, firsts, trees}, own->patch, &inner, found);
        for (guint k = 0; k < found->len; k++) {
            const Tile *other =
                &g_array_index(sources, Tile, firsts[own->patch] + kw_found_at(found, k));
            const KwUCell cell = cell_of(bases, (const Tile *[]){other, own});
            g_array_append_val(overlay->cells, cell);
        }
        const guint first = overlay->firsts[own->element];
        if (overlay->cells->len > first + 1 &&
            (i + 1 == targets->len || own[1].element != own->element))
            join_cells(overlay->cells, first);
        overlay->firsts[own->element + 1] = (int)overlay->cells->len;
    }
    for (guint p = 0; p < patches; p++)
        g_clear_pointer(&trees[p], kw_boxes_free);
}

static bool is_same(const KwUBasis *const bases[2], const KwUCell *cell) {
    const KwExtractedElement *a = kw_uoperator(bases[0], cell->elements[0]);
    const KwExtractedElement *b = kw_uoperator(bases[1], cell->elements[1]);
    bool same = !cell->swapped && a->count == b->count && a->degree[0] == b->degree[0];
    for (int k = 0; k < 8; k++)
        same &= cell->ranges[k / 4][k / 2 % 2][k % 2] == k % 2;
    const int entries =
        same && a->matrix != b->matrix ? a->count * (a->degree[0] + 1) * (a->degree[0] + 1) : 0;
    for (int k = 0; k < entries; k++)
        same &= fabs(a->matrix[k] - b->matrix[k]) <= SAME_ENTRY;
    return same;
}

static void find_twins(KwUOverlay *overlay, const KwUBasis *const bases[2]) {
    enum {
        UNSEEN = -2
    };
    for (int i = 0; i < bases[1]->count; i++)
        overlay->twins[i] = UNSEEN;
    for (int e = 0; e < (int)bases[1]->elements->len; e++) {
        const KwUCell *cell = kw_ucell(overlay, overlay->firsts[e]);
        overlay->same[e] = overlay->firsts[e + 1] == overlay->firsts[e] + 1 && is_same(bases, cell)
                               ? cell->elements[0]
                               : -1;
        const KwExtractedElement *own = kw_uoperator(bases[1], e);
        for (int a = 0; a < own->count; a++) {
            int *twin = &overlay->twins[own->functions[a]];
            const int other =
                overlay->same[e] < 0 ? -1 : kw_uoperator(bases[0], overlay->same[e])->functions[a];
            *twin = *twin == UNSEEN || *twin == other ? other : -1;
        }
    }
}

KwUOverlay *kw_uoverlay_new(const KwUBasis *source, const KwUBasis *target) {
    const guint count = target->elements->len;
    KwUOverlay *overlay = g_atomic_rc_box_new(KwUOverlay);
    *overlay = (KwUOverlay){{source->serial, target->serial},
                            g_array_sized_new(false, false, sizeof(KwUCell), count),
                            g_new0(int, count + 1),
                            g_new0(int, count),
                            g_new0(int, target->count)};
    const KwUBasis *const bases[] = {source, target};
    find_cells(overlay, bases);
    find_twins(overlay, bases);
    return overlay;
}

KwUOverlay *kw_uoverlay_ref(const KwUOverlay *overlay) {
    return g_atomic_rc_box_acquire((KwUOverlay *)overlay);
}

static void finalize(gpointer data) {
    KwUOverlay *overlay = data;
    g_array_unref(overlay->cells);
    g_free(overlay->firsts);
    g_free(overlay->same);
    g_free(overlay->twins);
}

void kw_uoverlay_unref(KwUOverlay *overlay) {
    g_atomic_rc_box_release_full(overlay, finalize);
}

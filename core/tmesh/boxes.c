#include "core/tmesh/boxes.h"

enum {
    BRANCHES = 6,
    MAX_LEVELS = 14
};

struct KwBoxes {
    int top;
    GArray *levels[MAX_LEVELS]; // the areas, then boxes around BRANCHES of the level below
};

KwArea kw_tmesh_area(const KwTMesh *mesh, const KwEntity *entity) {
    KwArea area;
    for (int d = 0; d < 2; d++) {
        area.from[d] = kw_tmesh_value(mesh, d, entity->range[d].from);
        area.to[d] = kw_tmesh_value(mesh, d, entity->range[d].to);
    }
    return area;
}

GArray *kw_tmesh_cells(const KwTMesh *mesh) {
    g_autoptr(GArray) all = kw_tmesh_entities(mesh, (const bool[]){true, true}, mesh->degree);
    GArray *cells = g_array_set_size(g_array_new(false, false, sizeof(KwArea)), all->len);
    guint kept = 0;
    for (guint i = 0; i < all->len; i++) {
        const KwArea cell = kw_tmesh_area(mesh, &g_array_index(all, KwEntity, i));
        if (cell.from[0] < cell.to[0] && cell.from[1] < cell.to[1])
            g_array_index(cells, KwArea, kept++) = cell;
    }
    return g_array_set_size(cells, kept);
}

static GArray *bound(const GArray *areas) {
    GArray *boxes = g_array_set_size(g_array_new(false, false, sizeof(KwArea)),
                                     (areas->len + BRANCHES - 1) / BRANCHES);
    for (guint first = 0; first < areas->len; first += BRANCHES) {
        KwArea box = g_array_index(areas, KwArea, first);
        for (guint i = first + 1; i < MIN(first + BRANCHES, areas->len); i++)
            box = kw_areas_hull(box, g_array_index(areas, KwArea, i));
        g_array_index(boxes, KwArea, first / BRANCHES) = box;
    }
    return boxes;
}

KwBoxes *kw_boxes_new(GArray *areas) {
    KwBoxes *boxes = g_new0(KwBoxes, 1);
    boxes->levels[0] = areas;
    for (; boxes->levels[boxes->top]->len > BRANCHES; boxes->top++)
        boxes->levels[boxes->top + 1] = bound(boxes->levels[boxes->top]);
    return boxes;
}

void kw_boxes_free(KwBoxes *boxes) {
    for (int level = 0; level <= boxes->top; level++)
        g_array_unref(boxes->levels[level]);
    g_free(boxes);
}

int kw_boxes_count(const KwBoxes *boxes) {
    return (int)boxes->levels[0]->len;
}

const KwArea *kw_boxes_at(const KwBoxes *boxes, int index) {
    return &g_array_index(boxes->levels[0], KwArea, index);
}

static void descend(const KwBoxes *boxes, int level, int first, const KwArea *area, GArray *found) {
    const GArray *here = boxes->levels[level];
    const int end = MIN(first + BRANCHES, (int)here->len);
    int hits[BRANCHES] = {0};
    int count = 0;
    for (int i = first; i < end; i++) {
        hits[count] = i;
        count += kw_areas_overlap(&g_array_index(here, KwArea, i), area);
    }
    if (level == 0)
        g_array_append_vals(found, hits, count);
    for (int i = 0; level > 0 && i < count; i++)
        descend(boxes, level - 1, hits[i] * BRANCHES, area, found);
}

void kw_boxes_find(const KwBoxes *boxes, const KwArea *area, GArray *found) {
    g_array_set_size(found, 0);
    descend(boxes, boxes->top, 0, area, found);
}

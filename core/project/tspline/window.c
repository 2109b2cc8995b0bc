#include "core/project/tspline/window.h"

static bool same_area(const KwArea *a, const KwArea *b) {
    return a->from[0] == b->from[0] && a->from[1] == b->from[1] && a->to[0] == b->to[0] &&
           a->to[1] == b->to[1];
}

// Elements mostly come in the same order, so few need a search.
static int *match_elements(const KwBoxes *earlier, const KwBoxes *later, KwArea *changed) {
    int *same = g_new(int, kw_boxes_count(later));
    g_autoptr(GArray) found = kw_found_new();
    for (int e = 0, next = 0; e < kw_boxes_count(later); e++) {
        const KwArea *area = kw_boxes_at(later, e);
        if (next >= kw_boxes_count(earlier) || !same_area(area, kw_boxes_at(earlier, next))) {
            kw_boxes_find(earlier, area, found);
            next = kw_found_at(found, 0);
        }
        same[e] = same_area(area, kw_boxes_at(earlier, next)) ? next++ : -1;
        if (same[e] < 0)
            *changed = kw_areas_hull(*changed, *area);
    }
    return same;
}

// Both bases sum to 1, so an earlier function that is gone lived where later ones are new.
KwCorrespondence kw_correspondence_of(const KwTMeshBasis *earlier, const KwTMeshBasis *later) {
    KwCorrespondence same = {.functions = kw_tmesh_basis_twins(later, earlier),
                             .changed = KW_NO_AREA};
    for (int i = 0; i < later->count; i++)
        if (same.functions[i] < 0)
            same.changed =
                kw_areas_hull(same.changed, kw_tmesh_function_support(&later->functions[i]));
    same.elements = match_elements(earlier->elements, later->elements, &same.changed);
    return same;
}

void kw_correspondence_clear(KwCorrespondence *correspondence) {
    g_free(correspondence->functions);
    g_free(correspondence->elements);
}

KwArea kw_window_choose(const KwTMeshBasis *basis, KwArea area, const bool *eligible,
                        bool *chosen) {
    g_autoptr(GArray) found = kw_found_new();
    kw_tmesh_basis_find(basis, &area, found);
    for (guint k = 0; k < found->len; k++) {
        const int i = kw_found_at(found, k);
        chosen[i] = eligible[i];
        if (eligible[i])
            area = kw_areas_hull(area, kw_tmesh_function_support(&basis->functions[i]));
    }
    return area;
}

double kw_window_share(const KwTMeshBasis *basis, KwArea area) {
    g_autoptr(GArray) found = kw_found_new();
    kw_boxes_find(basis->elements, &area, found);
    return (double)found->len / kw_boxes_count(basis->elements);
}

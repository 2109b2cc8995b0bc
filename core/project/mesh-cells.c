#include "core/project/mesh-cells.h"

#include "core/project/mesh-average.h"

static bool same_point(const KwSpline *a, int i, const KwSpline *b, int j) {
    double first[3];
    double second[3];
    return kw_spline_point(a, i, first) == kw_spline_point(b, j, second) && first[0] == second[0] &&
           first[1] == second[1] && first[2] == second[2];
}

// Where all functions of `b` are functions of `a` with the same control points, they sum to 1 and
// leave no room for others: the splines are the same.
static GArray *differing_elements(const KwSpline *a, const KwSpline *b) {
    const KwTMeshBasis *basis = b->space->mesh;
    g_autofree int *twins = kw_tmesh_basis_twins(basis, a->space->mesh);
    g_autofree bool *differs = g_new(bool, basis->count);
    for (int i = 0; i < basis->count; i++)
        differs[i] = twins[i] < 0 || !same_point(b, i, a, twins[i]);
    return kw_tmesh_elements_under(basis, differs);
}

KwTMeshCells *kw_tmesh_cells_new(const KwSpline *a, const KwSpline *b, const KwNet shapes[2]) {
    KwTMeshCells *cells = g_new(KwTMeshCells, 1);
    *cells =
        (KwTMeshCells){{kw_spline_ref(a), kw_spline_ref(b)},
                       g_array_new(false, false, sizeof(KwArea)),
                       {kw_piece_reader_new(a, &shapes[0]), kw_piece_reader_new(b, &shapes[1])}};
    g_autoptr(GArray) elements = differing_elements(a, b);
    g_autoptr(GArray) others = kw_found_new();
    for (guint e = 0; e < elements->len; e++) {
        const KwArea *element = kw_boxes_at(b->space->mesh->elements, kw_found_at(elements, e));
        kw_boxes_find(a->space->mesh->elements, element, others);
        for (guint k = 0; k < others->len; k++) {
            KwArea area = kw_areas_common(
                element, kw_boxes_at(a->space->mesh->elements, kw_found_at(others, k)));
            g_array_append_val(cells->areas, area);
        }
    }
    return cells;
}

void kw_tmesh_cells_free(KwTMeshCells *cells) {
    for (int s = 0; s < 2; s++) {
        kw_piece_reader_free(cells->readers[s]);
        kw_spline_unref(cells->splines[s]);
    }
    g_array_unref(cells->areas);
    g_free(cells);
}

void kw_tmesh_cells_read(const KwTMeshCells *cells, size_t index, KwNet nets[2]) {
    const KwArea *area = &g_array_index(cells->areas, KwArea, index);
    double origin[3];
    nets[0] = kw_piece_reader_read_near(cells->readers[0], area, origin);
    nets[1] = kw_piece_reader_read(cells->readers[1], area, origin);
}

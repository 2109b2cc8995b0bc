// The cells of two T-splines.
#include "core/measure/cells.h"
#include "core/spline/pieces.h"

#include <math.h>

typedef struct {
    KwArea area;
    int element;
} Cell;

static bool same_point(const KwSpline *a, int i, const KwSpline *b, int j) {
    double first[3];
    double second[3];
    return kw_spline_point(a, i, first) == kw_spline_point(b, j, second) && first[0] == second[0] &&
           first[1] == second[1] && first[2] == second[2];
}

// Where all functions of `b` are functions of `a` with the same control points, they sum to 1 and
// leave no room for others: the splines are the same.
static GArray *differing_elements(const KwSpline *a, const KwSpline *b) {
    const KwTMeshBasis *basis = b->space->tspline;
    g_autofree int *twins = kw_tmesh_basis_twins(basis, a->space->tspline);
    g_autofree bool *differs = g_new(bool, basis->count);
    for (int i = 0; i < basis->count; i++)
        differs[i] = twins[i] < 0 || !same_point(b, i, a, twins[i]);
    return kw_tmesh_elements_under(basis, differs);
}

static gpointer find(const KwCellPair *pair, size_t *count) {
    const KwSpline *a = pair->splines[0];
    const KwSpline *b = pair->splines[1];
    GArray *cells = g_array_new(false, false, sizeof(Cell));
    g_autoptr(GArray) elements =
        pair->elements ? g_array_ref((GArray *)pair->elements) : differing_elements(a, b);
    g_autoptr(GArray) others = kw_found_new();
    for (guint e = 0; e < elements->len; e++) {
        const KwArea *element = kw_boxes_at(b->space->tspline->elements, kw_found_at(elements, e));
        kw_boxes_find(a->space->tspline->elements, element, others);
        for (guint k = 0; k < others->len; k++) {
            const KwArea *other = kw_boxes_at(a->space->tspline->elements, kw_found_at(others, k));
            const Cell cell = {kw_areas_common(element, other), kw_found_at(elements, e)};
            g_array_append_val(cells, cell);
        }
    }
    *count = cells->len;
    return cells;
}

static gpointer new_reader(const KwCellPair *pair, int s) {
    return kw_piece_reader_new(pair->splines[s], &pair->shapes[s]);
}

static void read_cell(const KwCellPair *pair, gpointer readers[2], size_t index, double *values[2],
                      KwPiece *piece) {
    KwSpline *const *splines = pair->splines;
    const Cell *cell = &g_array_index((GArray *)pair->cells, Cell, index);
    const KwArea *area = &cell->area;
    const KwArea *element = kw_boxes_at(splines[1]->space->tspline->elements, cell->element);
    piece->element = cell->element;
    double origin[3];
    values[0] = kw_piece_reader_read_near(readers[0], element, area, origin).values;
    values[1] = kw_piece_reader_read(readers[1], element, area, origin).values;

    const bool gaps = splines[0]->space->tspline->has_gaps || splines[1]->space->tspline->has_gaps;
    piece->share = 1;
    for (int d = 0; d < 2; d++) {
        const KwKnots *knots = splines[1]->space->knots[d];
        piece->from[d] = area->from[d];
        piece->to[d] = gaps && area->to[d] < kw_knots_end(knots)
                           ? nextafter(area->to[d], area->from[d])
                           : area->to[d];
        piece->share *=
            (area->to[d] - area->from[d]) / (kw_knots_end(knots) - kw_knots_start(knots));
    }
}

const KwCellKind KW_CELLS_TSPLINE = {find, (GDestroyNotify)g_array_unref, new_reader,
                                     (GDestroyNotify)kw_piece_reader_free, read_cell};

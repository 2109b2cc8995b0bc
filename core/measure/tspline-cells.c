// The cells of two T-splines.
#include "core/measure/cells.h"
#include "core/spline/pieces.h"

#include <math.h>

typedef struct {
    KwArea area;
    int element;
} Cell;

typedef struct {
    const KwCellPair *pair;
    GArray *areas; // Cell
} Cells;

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
    Cells *cells = g_new(Cells, 1);
    *cells = (Cells){pair, g_array_new(false, false, sizeof(Cell))};
    g_autoptr(GArray) elements =
        pair->elements ? g_array_ref((GArray *)pair->elements) : differing_elements(a, b);
    g_autoptr(GArray) others = kw_found_new();
    for (guint e = 0; e < elements->len; e++) {
        const KwArea *element = kw_boxes_at(b->space->tspline->elements, kw_found_at(elements, e));
        kw_boxes_find(a->space->tspline->elements, element, others);
        for (guint k = 0; k < others->len; k++) {
            const KwArea *other = kw_boxes_at(a->space->tspline->elements, kw_found_at(others, k));
            const Cell cell = {kw_areas_common(element, other), kw_found_at(elements, e)};
            g_array_append_val(cells->areas, cell);
        }
    }
    *count = cells->areas->len;
    return cells;
}

static void free_cells(gpointer cells) {
    g_array_unref(((Cells *)cells)->areas);
    g_free(cells);
}

typedef struct {
    const Cells *cells;
    KwPieceReader *readers[2];
    int element; // that they have entered
} Reader;

static gpointer new_reader(gconstpointer cells) {
    Reader *reader = g_new(Reader, 1);
    *reader = (Reader){.cells = cells, .element = -1};
    for (int s = 0; s < 2; s++)
        reader->readers[s] =
            kw_piece_reader_new(reader->cells->pair->splines[s], &reader->cells->pair->shapes[s]);
    return reader;
}

static void free_reader(gpointer data) {
    Reader *reader = data;
    kw_piece_reader_free(reader->readers[0]);
    kw_piece_reader_free(reader->readers[1]);
    g_free(reader);
}

static void read_cell(gpointer data, size_t index, double *values[2], KwPiece *piece) {
    Reader *reader = data;
    const KwSpline *const *splines = reader->cells->pair->splines;
    const Cell *cell = &g_array_index(reader->cells->areas, Cell, index);
    const KwArea *area = &cell->area;
    for (int s = 0; s < 2 && reader->element != cell->element; s++)
        kw_piece_reader_enter(reader->readers[s],
                              kw_boxes_at(splines[1]->space->tspline->elements, cell->element));
    piece->element = reader->element = cell->element;
    double origin[3];
    values[0] = kw_piece_reader_read_near(reader->readers[0], area, origin).values;
    values[1] = kw_piece_reader_read(reader->readers[1], area, origin).values;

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

const KwCellKind KW_CELLS_TSPLINE = {find, free_cells, new_reader, free_reader, read_cell};

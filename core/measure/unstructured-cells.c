// The cells of two unstructured T-splines on one atlas.
#include "core/measure/cells.h"
#include "core/spline/unstructured.h"

typedef struct {
    KwUOverlay *overlay;
    GArray *numbers; // of those on which the splines differ
    double area;
} Cells;

// For each function of `b`: whether `a` lacks it, or has another control point for it.
static bool *find_changes(const KwSpline *a, const KwSpline *b, const int *twins) {
    bool *changed = g_new0(bool, kw_spline_point_count(b));
    for (int i = kw_spline_point_count(b) - 1; i >= 0; i--) {
        double x[3];
        double y[3];
        changed[i] = twins[i] < 0 || kw_spline_point(a, twins[i], x) != kw_spline_point(b, i, y) ||
                     x[0] != y[0] || x[1] != y[1] || x[2] != y[2];
    }
    return changed;
}

static gpointer find(const KwCellPair *pair, size_t *count) {
    const KwSpline *a = pair->splines[0];
    const KwSpline *b = pair->splines[1];
    Cells *cells = g_new(Cells, 1);
    *cells = (Cells){kw_space_overlay(a->space, b->space), kw_found_new(), 0};
    const KwUOverlay *overlay = cells->overlay;
    for (int e = 0; e < b->space->elements; e++)
        cells->area += kw_uelement_area(kw_space_ubasis(b->space), e);
    g_autofree bool *changed = pair->elements ? NULL : find_changes(a, b, overlay->twins);
    g_autoptr(GArray) elements =
        changed ? kw_extracted_under(b->space, changed) : g_array_ref((GArray *)pair->elements);
    for (guint k = 0; k < elements->len; k++) {
        const int e = kw_found_at(elements, k);
        for (int i = overlay->firsts[e]; i < overlay->firsts[e + 1]; i++)
            g_array_append_val(cells->numbers, i);
    }
    *count = cells->numbers->len;
    return cells;
}

static void free_cells(gpointer data) {
    Cells *cells = data;
    kw_uoverlay_unref(cells->overlay);
    g_array_unref(cells->numbers);
    g_free(cells);
}

static gpointer new_reader(const KwCellPair *pair, int s) {
    return g_new0(double, kw_net_length(&pair->shapes[s]));
}

static void read_cell(const KwCellPair *pair, gpointer readers[2], size_t index, double *values[2],
                      KwPiece *piece) {
    const Cells *cells = pair->cells;
    const KwUCell *cell = kw_ucell(cells->overlay, kw_found_at(cells->numbers, (guint)index));
    const KwSpline *b = pair->splines[1];
    const int element = piece->element = cell->elements[1];
    double origin[3];
    kw_spline_point(b, kw_extracted_at(b->space, element)->functions[0], origin);
    for (int s = 0; s < 2; s++) {
        kw_ucell_net(cell, s, pair->splines[s], pair->shapes[s].size[0] - 1, origin, KW_QUAD,
                     values[s] = readers[s]);
        const int count = kw_grid_count(pair->shapes[s].size);
        for (KwQuad *entry = readers[s]; entry < (KwQuad *)readers[s] + count; entry++) {
            for (int c = pair->splines[s]->dimension; c < 3; c++)
                (*entry)[c] = -origin[c] * (*entry)[3];
            if (!pair->shapes[s].rational)
                *entry *= (KwQuad){1, 1, 1, 0} / pair->splines[s]->weights[0];
        }
    }
    piece->share = kw_uelement_area(kw_space_ubasis(b->space), element) / cells->area;
    for (int d = 0; d < 2; d++) {
        const double *range = cell->ranges[1][d];
        piece->from[d] = range[0] + (d ? 0 : element);
        piece->to[d] = d ? range[1] : MIN(range[1] + element, nextafter(element + 1, 0));
        piece->share *= range[1] - range[0];
    }
}

const KwCellKind KW_CELLS_UNSTRUCTURED = {find, free_cells, new_reader, g_free, read_cell};

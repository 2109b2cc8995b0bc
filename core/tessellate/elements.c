#include "core/tessellate/elements.h"

#include "core/base/arrays.h"
#include "core/spline/spline-private.h"

#include <math.h>

// An extracted element stops just short of the parameter at which the next one begins.
static GArray *find_cells(const KwMeshLayout *layout) {
    const bool extracted = kw_space_is_extracted(layout->subject.spline->space);
    GArray *cells = g_array_new(false, false, sizeof(KwArea));
    for (guint e = 0; e < layout->patches->len; e++) {
        const KwLattice view = kw_mesh_lattice_view(&kw_mesh_layout_patch(layout, e)->lattice);
        const double shift = extracted ? e : 0;
        const double end = extracted ? nextafter(e + 1, 0) : INFINITY;
        for (const double *v = view.at[1]; v + 1 < view.at[1] + view.count[1]; v++) {
            for (const double *u = view.at[0]; u + 1 < view.at[0] + view.count[0]; u++) {
                const KwArea cell = {{fmin(shift + u[0], end), v[0]},
                                     {fmin(shift + u[1], end), v[1]}};
                if (cell.from[0] < cell.to[0])
                    g_array_append_val(cells, cell);
            }
        }
    }
    return cells;
}

typedef struct {
    double line, along;
    guint32 number;
} Corner;

static int by_lines(gconstpointer a, gconstpointer b) {
    const Corner *first = a;
    const Corner *second = b;
    return first->line != second->line ? kw_compare(first->line, second->line)
                                       : kw_compare(first->along, second->along);
}

// Gives the distinct corners of the cells. `sorted[d]` lists them along lines of constant d.
static GArray *find_corners(const GArray *cells, GArray *const sorted[2]) {
    g_autoptr(GArray) all = g_array_new(false, false, sizeof(Corner));
    for (guint i = 0; i < 4 * cells->len; i++) {
        const KwArea *cell = &g_array_index(cells, KwArea, i / 4);
        Corner corner = {(i & 1 ? cell->to : cell->from)[0], (i & 2 ? cell->to : cell->from)[1], 0};
        g_array_append_val(all, corner);
    }
    g_array_sort(all, by_lines);
    GArray *vertices = g_array_new(false, false, sizeof(KwUv));
    for (guint i = 0; i < all->len; i++) {
        const Corner *corner = &g_array_index(all, Corner, i);
        if (i > 0 && by_lines(corner - 1, corner) == 0)
            continue;
        g_array_append_vals(sorted[0], (&(Corner){corner->line, corner->along, vertices->len}), 1);
        g_array_append_vals(sorted[1], (&(Corner){corner->along, corner->line, vertices->len}), 1);
        g_array_append_vals(vertices, (&(KwUv){corner->line, corner->along}), 1);
    }
    g_array_sort(sorted[1], by_lines);
    return vertices;
}

// Appends the corners on a side, without its last.
static void walk(const GArray *sorted, double line, double from, double to, GArray *ring) {
    const Corner *corner =
        bsearch(&(Corner){line, from, 0}, sorted->data, sorted->len, sizeof(Corner), by_lines);
    for (; corner->along != to; corner += from < to ? 1 : -1)
        g_array_append_vals(ring, &corner->number, 1);
}

GArray *kw_mesh_elements(const KwMeshLayout *layout, GArray *corners) {
    g_autoptr(GArray) cells = find_cells(layout);
    g_autoptr(GArray) columns = g_array_new(false, false, sizeof(Corner));
    g_autoptr(GArray) rows = g_array_new(false, false, sizeof(Corner));
    g_autoptr(GArray) ring = g_array_new(false, false, sizeof(guint32));
    GArray *vertices = find_corners(cells, (GArray *[]){columns, rows});
    for (guint i = 0; i < cells->len; i++) {
        const KwArea *cell = &g_array_index(cells, KwArea, i);
        walk(rows, cell->from[1], cell->from[0], cell->to[0], g_array_set_size(ring, 0));
        walk(columns, cell->to[0], cell->from[1], cell->to[1], ring);
        walk(rows, cell->to[1], cell->to[0], cell->from[0], ring);
        walk(columns, cell->from[0], cell->to[1], cell->from[1], ring);
        const guint32 *at = (const guint32 *)ring->data;
        if (ring->len == 4) {
            g_array_append_vals(corners, ((guint32[]){at[0], at[1], at[2], at[0], at[2], at[3]}),
                                6);
            continue;
        }
        // A fan takes in the corners of smaller neighbours.
        for (guint k = 0; k < ring->len; k++)
            g_array_append_vals(corners,
                                ((guint32[]){at[k], at[(k + 1) % ring->len], vertices->len}), 3);
        g_array_append_vals(vertices, (&(KwUv){kw_area_middle(cell, 0), kw_area_middle(cell, 1)}),
                            1);
    }
    return vertices;
}

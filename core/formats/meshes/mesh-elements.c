#include "core/formats/meshes/mesh-elements.h"

#include "core/spline/extracted.h"

#include <math.h>

bool kw_mesh_needs_elements(const KwObject *object) {
    bool needs = object->result->space->extracted != NULL;
    for (int i = 0; i < 2; i++) {
        const KwSpace *space = (i ? object->original : object->result)->space;
        needs |= space->mesh && (double)space->knots[0]->elements * space->knots[1]->elements >
                                    MAX(KW_MESH_SURFACE_BUDGET / 4, space->elements);
    }
    return needs;
}

KwSpline *kw_mesh_evaluable(const KwSpline *spline) {
    return spline->space->extracted ? kw_extracted_to_strip(spline) : kw_spline_ref(spline);
}

// An extracted element stops just short of the parameter at which the next one begins.
static GArray *element_areas(const KwSpace *space) {
    GArray *cells = g_array_new(false, false, sizeof(KwArea));
    for (int e = 0; e < space->elements; e++) {
        const KwElement element = kw_space_element(space, e);
        KwArea cell = {{element.from[0], element.from[1]}, {element.to[0], element.to[1]}};
        if (space->extracted)
            cell.to[0] = nextafter(cell.to[0], 0);
        g_array_append_val(cells, cell);
    }
    return cells;
}

// Appends the parts of `cell` on either side of `at`, in each direction in which that is inside it.
static void cut(GArray *cells, KwArea cell, const double at[2]) {
    for (int d = 0; d < 2; d++) {
        if (at[d] > cell.from[d] && at[d] < cell.to[d]) {
            KwArea first = cell;
            first.to[d] = cell.from[d] = at[d];
            cut(cells, first, at);
        }
    }
    g_array_append_val(cells, cell);
}

static bool sags(const KwSpline *spline, const KwArea *cell, double limit, bool along[2]) {
    double samples[9][3] = {{0}};
    for (int k = 0; k < 9; k++) {
        const double u[] = {cell->from[0], kw_area_middle(cell, 0), cell->to[0]};
        const double v[] = {cell->from[1], kw_area_middle(cell, 1), cell->to[1]};
        kw_spline_evaluate(spline, (const double[]){u[k % 3], v[k / 3]}, samples[k]);
    }
    bool marks[KW_MAX_DIRECTIONS][2] = {{false}};
    const bool any = kw_mesh_mark_sagging((const double *)samples, (const int[]){3, 3, 1}, limit,
                                          (bool *[]){marks[0], marks[1], marks[2]});
    along[0] = marks[0][0];
    along[1] = marks[1][0];
    return any;
}

// Halves the cells that sag, or all of them where `spline` is NULL.
static GArray *halved(const GArray *cells, const KwSpline *spline, double limit) {
    GArray *finer = g_array_new(false, false, sizeof(KwArea));
    for (guint i = 0; i < cells->len; i++) {
        const KwArea *cell = &g_array_index(cells, KwArea, i);
        bool along[] = {!spline, !spline};
        if (spline)
            sags(spline, cell, limit, along);
        cut(finer, *cell,
            (const double[]){along[0] ? kw_area_middle(cell, 0) : NAN,
                             along[1] ? kw_area_middle(cell, 1) : NAN});
    }
    return finer;
}

static bool any_sags(const GArray *cells, const KwSpline *spline, double limit) {
    for (guint i = 0; i < cells->len; i++)
        if (sags(spline, &g_array_index(cells, KwArea, i), limit, (bool[]){false, false}))
            return true;
    return false;
}

// Extracted elements are all divided alike, so that their points meet along the sides they share.
static GArray *find_cells(const KwObject *object) {
    g_autoptr(KwSpline) spline = kw_mesh_evaluable(object->result);
    const double limit = KW_MESH_SAG * kw_spline_size(object->result);
    GArray *cells = element_areas(object->result->space);
    for (int round = 0; round <= KW_MESH_HALVINGS && cells->len < KW_MESH_SURFACE_BUDGET / 4;
         round++) {
        // The middle of an element alone would miss an S.
        if (round > 0 && !any_sags(cells, spline, limit))
            break;
        g_autoptr(GArray) coarse = cells;
        cells =
            halved(coarse, round == 0 || object->result->space->extracted ? NULL : spline, limit);
    }
    if (!kw_object_is_edited(object) || !object->measured)
        return cells;
    g_autoptr(GArray) whole = cells;
    cells = g_array_new(false, false, sizeof(KwArea));
    for (guint i = 0; i < whole->len; i++) {
        const KwArea *cell = &g_array_index(whole, KwArea, i);
        const double *worst = object->deviation.at;
        cut(cells, *cell, kw_area_holds(cell, worst) ? worst : (const double[]){NAN, NAN});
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
    const double difference =
        first->line != second->line ? first->line - second->line : first->along - second->along;
    return (difference > 0) - (difference < 0);
}

static void add_rim_corners(GArray *corners, const KwMeshLattice *rim, int d) {
    const GArray *across = rim->at[1 - d];
    for (guint i = 0; i < 2 * rim->at[d]->len; i++) {
        const double t = g_array_index(rim->at[d], double, i / 2);
        const double side = g_array_index(across, double, i % 2 * (across->len - 1));
        const Corner corner = {d ? side : t, d ? t : side, 0};
        g_array_append_val(corners, corner);
    }
}

KwMeshLattice kw_mesh_elements_rim(const KwObject *object) {
    g_autoptr(GArray) cells = find_cells(object);
    KwKnots *const *knots = object->result->space->knots;
    KwMeshLattice rim = {{NULL}};
    for (int d = 0; d < 2; d++) {
        g_autoptr(GArray) found = g_array_new(false, false, sizeof(double));
        for (guint i = 0; i < cells->len; i++) {
            const KwArea *cell = &g_array_index(cells, KwArea, i);
            if (cell->from[1 - d] == kw_knots_start(knots[1 - d]) ||
                cell->to[1 - d] == kw_knots_end(knots[1 - d]))
                g_array_append_vals(found, &cell->from[d], 1);
        }
        rim.at[d] = kw_mesh_parameters_new(knots[d], found);
    }
    return rim;
}

// Gives the distinct corners of the cells. `sorted[d]` lists them along lines of constant d.
static GArray *find_corners(const GArray *cells, const KwMeshLattice *rim,
                            GArray *const sorted[2]) {
    g_autoptr(GArray) all = g_array_new(false, false, sizeof(Corner));
    for (int d = 0; rim && d < 2; d++)
        add_rim_corners(all, rim, d);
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

GArray *kw_mesh_elements(const KwObject *object, const KwMeshLattice *rim, GArray *corners) {
    g_autoptr(GArray) cells = find_cells(object);
    g_autoptr(GArray) columns = g_array_new(false, false, sizeof(Corner));
    g_autoptr(GArray) rows = g_array_new(false, false, sizeof(Corner));
    g_autoptr(GArray) ring = g_array_new(false, false, sizeof(guint32));
    GArray *vertices = find_corners(cells, rim, (GArray *[]){columns, rows});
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

#include "core/formats/tsm/layout.h"

#include "core/base/arrays.h"
#include "core/base/language.h"

#include <math.h>

// Sums of knot intervals along different paths are one knot within this fraction of the longest
// interval of the mesh.
static const double SAME_KNOT = 1e-9;

// No sum of intervals may leave the range of knots.
static const double LONGEST_INTERVAL = 1e50;

typedef struct {
    const KwTsm *tsm;
    double slack;
    int *headings; // of each link; -1 until it is reached
    int *nodes;    // of each vertex, in its sheet; -1 until it is reached
} Layout;

// Whether the links that start at a vertex form one fan of four right angles.
static bool is_regular(const KwTsm *tsm, const KwTsmVertex *vertex, int links) {
    int angle = 0;
    int link = vertex->link;
    do {
        angle += 1 + kw_tsm_link(tsm, link)->flag;
        links--;
        link = kw_tsm_link(tsm, kw_tsm_link(tsm, link)->opposite)->next;
    } while (link != vertex->link && angle <= KW_TSM_HEADINGS);
    return angle == KW_TSM_HEADINGS && links == 0;
}

static bool check_vertices(const KwTsm *tsm, GError **error) {
    g_autofree int *links = g_new0(int, tsm->vertices->len + 1);
    for (int i = 0; i < (int)tsm->links->len; i++)
        links[kw_tsm_link(tsm, i)->vertex] += kw_tsm_link(tsm, i)->line > 0;
    int stars = 0;
    int line = 0;
    for (int i = (int)tsm->vertices->len - 1; i >= 0; i--) {
        if (kw_tsm_vertex(tsm, i)->line > 0 && !is_regular(tsm, kw_tsm_vertex(tsm, i), links[i])) {
            stars++;
            line = kw_tsm_vertex(tsm, i)->line;
        }
    }
    g_autofree char *reason =
        g_strdup_printf(kw_plural("has %d star point", "has %d star points", stars), stars);
    return stars == 0 || kw_tsm_refuse(error, line, reason);
}

static bool check_face(const Layout *layout, int first, bool *seen, GError **error) {
    const int line = kw_tsm_link(layout->tsm, first)->line;
    double sides[KW_TSM_HEADINGS] = {0};
    int corners = 0;
    bool convex = true;
    for (int i = first; !seen[i]; i = kw_tsm_link(layout->tsm, i)->next) {
        seen[i] = true;
        corners += kw_tsm_link(layout->tsm, i)->flag == 0;
        convex &= kw_tsm_link(layout->tsm, i)->flag <= 1;
        sides[corners % KW_TSM_HEADINGS] += kw_tsm_edge_of(layout->tsm, i)->interval;
    }
    if (corners != KW_TSM_HEADINGS || !convex)
        return kw_tsm_refuse(error, line, _("has a face that is not four-sided"));
    return fmax(fabs(sides[0] - sides[2]), fabs(sides[1] - sides[3])) <= layout->slack ||
           kw_tsm_refuse(error, line, _("has a face whose opposite sides differ in knot interval"));
}

static bool check_faces(const Layout *layout, GError **error) {
    g_autofree bool *seen = g_new0(bool, layout->tsm->links->len + 1);
    for (int i = 0; i < (int)layout->tsm->links->len; i++) {
        const KwTsmLink *link = kw_tsm_link(layout->tsm, i);
        if (link->line == 0 || seen[i])
            continue;
        if (link->face == KW_TSM_OUTSIDE && link->flag == 0)
            return kw_tsm_refuse(error, link->line,
                                 _("has a hole or an outline that is not a rectangle"));
        if (link->face != KW_TSM_OUTSIDE && !check_face(layout, i, seen, error))
            return false;
    }
    return true;
}

static int reach_vertex(Layout *layout, KwTsmSheet *sheet, int vertex, const double at[2]) {
    if (layout->nodes[vertex] < 0) {
        layout->nodes[vertex] = (int)sheet->nodes->len;
        const KwTsmNode node = {kw_tsm_vertex(layout->tsm, vertex), .at = {at[0], at[1]}};
        g_array_append_val(sheet->nodes, node);
    }
    return layout->nodes[vertex];
}

// Its start must have been reached. Returns false if it has another heading already.
static bool reach_link(Layout *layout, KwTsmSheet *sheet, int link, int heading) {
    heading = (heading + KW_TSM_HEADINGS) % KW_TSM_HEADINGS;
    if (layout->headings[link] >= 0)
        return layout->headings[link] == heading;
    layout->headings[link] = heading;
    const KwTsmLink *own = kw_tsm_link(layout->tsm, link);
    KwTsmStroke stroke = {link, heading % 2, heading < 2 ? 1 : -1,
                          .from = layout->nodes[own->vertex]};
    stroke.step = stroke.way * kw_tsm_edge_of(layout->tsm, link)->interval;
    KwTsmNode end = *kw_tsm_node(sheet, stroke.from);
    end.at[stroke.d] += stroke.step;
    stroke.to =
        reach_vertex(layout, sheet, kw_tsm_link(layout->tsm, own->opposite)->vertex, end.at);
    g_array_append_val(sheet->strokes, stroke);
    return true;
}

static bool spread(Layout *layout, KwTsmSheet *sheet, int seed) {
    const KwTsm *tsm = layout->tsm;
    reach_vertex(layout, sheet, seed, (double[]){0, 0});
    bool sound = reach_link(layout, sheet, kw_tsm_vertex(tsm, seed)->link,
                            kw_tsm_vertex(tsm, seed)->heading);
    for (guint i = 0; sound && i < sheet->strokes->len; i++) {
        const int index = kw_tsm_stroke(sheet, i)->link;
        const KwTsmLink *link = kw_tsm_link(tsm, index);
        const int heading = layout->headings[index];
        sound =
            reach_link(layout, sheet, link->opposite, heading + 2) &&
            reach_link(layout, sheet, link->next, heading + 1 - kw_tsm_link(tsm, link->next)->flag);
    }
    for (int i = 0; sound && i < (int)sheet->nodes->len; i++) {
        KwTsmNode *node = kw_tsm_node(sheet, i);
        const int turn = layout->headings[node->vertex->link] - node->vertex->heading;
        node->turn = (turn + KW_TSM_HEADINGS) % KW_TSM_HEADINGS;
    }
    return sound;
}

// By how much a stroke overshoots the place of its end.
static double gap_of(const KwTsmSheet *sheet, const KwTsmStroke *stroke, int d) {
    return kw_tsm_node(sheet, stroke->from)->at[d] + (d == stroke->d ? stroke->step : 0) -
           kw_tsm_node(sheet, stroke->to)->at[d];
}

// Moves the places so that they start at 0, and into one period if paths disagree about them.
static void fold(const Layout *layout, KwTsmSheet *sheet, int d) {
    double period = INFINITY;
    for (guint i = 0; i < sheet->strokes->len; i++) {
        const double gap = fabs(gap_of(sheet, kw_tsm_stroke(sheet, i), d));
        period = gap > layout->slack ? fmin(period, gap) : period;
    }
    double least = 0;
    for (int i = 0; i < (int)sheet->nodes->len; i++)
        least = fmin(least, kw_tsm_node(sheet, i)->at[d]);
    sheet->period[d] = isfinite(period) ? period : 0;
    for (int i = 0; i < (int)sheet->nodes->len; i++) {
        double *t = &kw_tsm_node(sheet, i)->at[d];
        *t -= isfinite(period) ? period * floor((*t + layout->slack) / period) : least;
    }
}

static void find_knots(const Layout *layout, KwTsmSheet *sheet, int d) {
    const int count = (int)sheet->nodes->len;
    g_autofree double *places = g_new(double, sheet->nodes->len);
    for (int i = 0; i < count; i++)
        places[i] = kw_tsm_node(sheet, i)->at[d];
    qsort(places, count, sizeof *places, kw_ascending);
    GArray *knots = g_array_append_vals(sheet->knots[d], &(double){0}, 1);
    for (int i = 0; i < count; i++)
        if (places[i] > g_array_index(knots, double, knots->len - 1) + layout->slack)
            g_array_append_val(knots, places[i]);
    // Each node has the last knot that is not beyond it, or else the first.
    for (int i = 0; i < count; i++) {
        KwTsmNode *node = kw_tsm_node(sheet, i);
        node->knot[d] = kw_count_below((double *)knots->data + 1, (int)knots->len - 1,
                                       nextafter(node->at[d], INFINITY));
    }
}

// Whether each stroke joins its nodes, and the boundary lies on the sides of the rectangle.
static bool join(const Layout *layout, KwTsmSheet *sheet, KwTsmStroke *stroke) {
    const int d = stroke->d;
    const double gap = gap_of(sheet, stroke, d);
    const int line = kw_tsm_node(sheet, stroke->from)->knot[1 - d];
    stroke->wraps = fabs(gap) > sheet->period[d] / 2 && sheet->period[d] > 0 ? stroke->way : 0;
    if (fabs(gap - stroke->wraps * sheet->period[d]) > 2 * layout->slack ||
        line != kw_tsm_node(sheet, stroke->to)->knot[1 - d])
        return false;
    return kw_tsm_link(layout->tsm, stroke->link)->face != KW_TSM_OUTSIDE ||
           (sheet->period[1 - d] == 0 && (line == 0 || line == (int)sheet->knots[1 - d]->len - 1));
}

static bool lay_out_sheet(Layout *layout, KwTsmSheet *sheet, int seed, GError **error) {
    const int line = kw_tsm_vertex(layout->tsm, seed)->line;
    bool sound = spread(layout, sheet, seed);
    for (int d = 0; sound && d < 2; d++) {
        fold(layout, sheet, d);
        find_knots(layout, sheet, d);
        if (sheet->knots[d]->len < 2)
            return kw_tsm_refuse(error, line, _("has a part without area"));
    }
    for (guint i = 0; sound && i < sheet->strokes->len; i++)
        sound = join(layout, sheet, kw_tsm_stroke(sheet, i));
    return sound || kw_tsm_refuse(error, line, _("is twisted, and unrolls to no rectangle"));
}

static void clear_sheet(gpointer data) {
    KwTsmSheet *sheet = data;
    g_array_unref(sheet->nodes);
    g_array_unref(sheet->strokes);
    for (int d = 0; d < 2; d++) {
        g_array_unref(sheet->knots[d]);
        g_array_unref(sheet->lines[d]);
    }
}

static KwTsmSheet *add_sheet(GArray *sheets, const KwTsm *tsm) {
    KwTsmSheet sheet = {.tsm = tsm,
                        .nodes = g_array_new(false, false, sizeof(KwTsmNode)),
                        .strokes = g_array_new(false, false, sizeof(KwTsmStroke))};
    for (int d = 0; d < 2; d++) {
        sheet.knots[d] = g_array_new(false, false, sizeof(double));
        sheet.lines[d] = g_array_new(false, false, sizeof(double));
    }
    g_array_append_val(sheets, sheet);
    return &g_array_index(sheets, KwTsmSheet, sheets->len - 1);
}

static bool find_slack(Layout *layout, GError **error) {
    for (guint i = 0; i < layout->tsm->edges->len; i++) {
        const KwTsmEdge *edge = &g_array_index(layout->tsm->edges, KwTsmEdge, i);
        if (edge->interval > LONGEST_INTERVAL)
            return kw_fail(error, KW_ERROR_INVALID, "line %d: the knot interval is too large",
                           edge->line);
        layout->slack = fmax(layout->slack, SAME_KNOT * edge->interval);
    }
    return true;
}

static int *unreached(const GArray *entities) {
    return memset(g_new(int, entities->len + 1), -1, entities->len * sizeof(int));
}

GArray *kw_tsm_lay_out(const KwTsm *tsm, GError **error) {
    g_autofree int *headings = unreached(tsm->links);
    g_autofree int *nodes = unreached(tsm->vertices);
    Layout layout = {tsm, 0, headings, nodes};
    if (!find_slack(&layout, error) || !check_vertices(tsm, error) || !check_faces(&layout, error))
        return NULL;
    g_autoptr(GArray) sheets = g_array_new(false, false, sizeof(KwTsmSheet));
    g_array_set_clear_func(sheets, clear_sheet);
    for (int i = 0; i < (int)tsm->vertices->len; i++)
        if (kw_tsm_vertex(tsm, i)->line > 0 && nodes[i] < 0 &&
            !lay_out_sheet(&layout, add_sheet(sheets, tsm), i, error))
            return NULL;
    return g_steal_pointer(&sheets);
}

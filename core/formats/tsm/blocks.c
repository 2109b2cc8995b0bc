#include "core/formats/tsm/blocks.h"

#include "core/base/language.h"

int kw_tsm_grip_at(const KwTsmNode *node, int i, int j) {
    static const int EIGHTHS[3][3] = {{5, 6, 7}, {4, -1, 0}, {3, 2, 1}};
    const KwTsmVertex *vertex = node->vertex;
    const int eighth = EIGHTHS[j + 1][i + 1];
    return eighth < 0 ? vertex->grip : vertex->around[(eighth + 8 - 2 * node->turn) % 8];
}

// The offsets that a crease through a node has in direction d: both, or the inward one at a side.
static KwRun crease_reach(const KwTsmSheet *sheet, const KwTsmNode *node, int d) {
    const int knot = node->knot[d];
    const bool closed = sheet->period[d] > 0;
    return (KwRun){-(closed || knot > 0), closed || knot + 1 < (int)sheet->knots[d]->len};
}

static bool same_run(KwRun a, KwRun b) {
    return a.from == b.from && a.to == b.to;
}

static bool is_crease(const KwTsm *tsm, const KwTsmStroke *stroke) {
    const KwTsmLink *link = kw_tsm_link(tsm, stroke->link);
    return kw_tsm_edge_of(tsm, stroke->link)->creased || link->face == KW_TSM_OUTSIDE ||
           kw_tsm_link(tsm, link->opposite)->face == KW_TSM_OUTSIDE;
}

// A subdivision crease is a triple knot only if it never ends inside the surface.
static bool check_crease(const KwTsmSheet *sheet, const KwTsmNode *node, const int creases[2],
                         GError **error) {
    const KwTsmVertex *vertex = node->vertex;
    bool implied = false;
    bool corner = true;
    for (int d = 0; d < 2; d++) {
        const KwRun along = crease_reach(sheet, node, 1 - d);
        const bool lacking = !same_run(node->given[d], node->reach[d]);
        if (lacking && creases[1 - d] != along.to - along.from)
            return kw_tsm_refuse(error, vertex->line,
                                 _("has a crease that ends inside the surface"));
        if (vertex->creased && !same_run(node->reach[d], crease_reach(sheet, node, d)))
            return kw_tsm_refuse(error, vertex->line, _("has a creased vertex on a smooth line"));
        implied |= lacking;
        corner &= along.to - along.from == 1;
    }
    return !implied || !corner || vertex->creased ||
           kw_tsm_refuse(error, vertex->line, _("has a rounded corner"));
}

static bool imply_grips(const KwTsmSheet *sheet, GError **error) {
    g_autofree int *creases = g_new0(int, 2 * (size_t)sheet->nodes->len);
    for (guint i = 0; i < sheet->strokes->len; i++) {
        const KwTsmStroke *stroke = kw_tsm_stroke(sheet, i);
        if (!is_crease(sheet->tsm, stroke))
            continue;
        creases[2 * stroke->from + stroke->d]++;
        KwTsmNode *from = kw_tsm_node(sheet, stroke->from);
        from->reach[1 - stroke->d] = crease_reach(sheet, from, 1 - stroke->d);
    }
    for (int i = 0; i < (int)sheet->nodes->len; i++)
        if (!check_crease(sheet, kw_tsm_node(sheet, i), creases + 2 * i, error))
            return false;
    return true;
}

// Among the lines of its knot, the least that the end of a stroke can have in direction d.
static int least_level(const KwTsmSheet *sheet, const KwTsmStroke *stroke, int d) {
    const KwTsmNode *from = kw_tsm_node(sheet, stroke->from), *to = kw_tsm_node(sheet, stroke->to);
    if (stroke->d != d)
        return from->index[d];
    const bool repeats = stroke->way > 0 && stroke->wraps == 0 && from->knot[d] == to->knot[d];
    return repeats ? from->index[d] + from->reach[d].to + 1 - to->reach[d].from : 0;
}

// Sets each index to a level among the lines of its knot: one level along a line, and a higher one
// beyond an edge without length.
static bool find_levels(const KwTsmSheet *sheet, int d, GError **error) {
    for (int i = 0; i < (int)sheet->nodes->len; i++)
        kw_tsm_node(sheet, i)->index[d] = -kw_tsm_node(sheet, i)->reach[d].from;
    // Strokes come in order of distance, so sweeping both ways in turn settles whole lines at once.
    const guint count = sheet->strokes->len;
    for (bool raised = true, back = false; raised; back = !back) {
        raised = false;
        for (guint i = 0; i < count; i++) {
            const KwTsmStroke *stroke = kw_tsm_stroke(sheet, back ? count - 1 - i : i);
            KwTsmNode *to = kw_tsm_node(sheet, stroke->to);
            const int least = least_level(sheet, stroke, d);
            raised |= least > to->index[d];
            to->index[d] = MAX(to->index[d], least);
            if (to->index[d] + to->reach[d].to >= KW_TSM_DEGREE)
                return kw_tsm_refuse(error, to->vertex->line,
                                     _("repeats a knot more than three times"));
        }
    }
    return true;
}

static void number_lines(KwTsmSheet *sheet, int d) {
    const GArray *knots = sheet->knots[d];
    g_autofree int *lines = g_new0(int, knots->len); // how many each knot has, and then its first
    for (int i = 0; i < (int)sheet->nodes->len; i++) {
        const KwTsmNode *node = kw_tsm_node(sheet, i);
        lines[node->knot[d]] = MAX(lines[node->knot[d]], node->index[d] + node->reach[d].to + 1);
    }
    for (guint k = 0; k < knots->len; k++) {
        const int count = lines[k];
        lines[k] = (int)sheet->lines[d]->len;
        for (int i = 0; i < count; i++)
            g_array_append_vals(sheet->lines[d], &g_array_index(knots, double, k), 1);
    }
    for (int i = 0; i < (int)sheet->nodes->len; i++)
        kw_tsm_node(sheet, i)->index[d] += lines[kw_tsm_node(sheet, i)->knot[d]];
}

bool kw_tsm_find_blocks(KwTsmSheet *sheet, GError **error) {
    if (sheet->tsm->odd_grips > 0)
        return kw_tsm_refuse(error, sheet->tsm->odd_grips,
                             _("has a vertex with an unknown layout of grips"));
    for (int i = 0; i < (int)sheet->nodes->len; i++) {
        KwTsmNode *node = kw_tsm_node(sheet, i);
        for (int d = 0; d < 2; d++)
            node->given[d] = node->reach[d] = (KwRun){-(kw_tsm_grip_at(node, d - 1, -d) >= 0),
                                                      kw_tsm_grip_at(node, 1 - d, d) >= 0};
    }
    if (sheet->tsm->subdivision && !imply_grips(sheet, error))
        return false;
    for (int d = 0; d < 2; d++) {
        if (!find_levels(sheet, d, error))
            return false;
        number_lines(sheet, d);
    }
    return true;
}

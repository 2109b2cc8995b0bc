#include "core/formats/tsm/blocks.h"

#include "core/base/language.h"

typedef struct {
    const KwTsm *tsm;
    const KwTsmSheet *sheet;
    KwTsmBlock *blocks;
} Job;

int kw_tsm_grip_at(const KwTsm *tsm, const KwTsmNode *node, int i, int j) {
    static const int EIGHTHS[3][3] = {{5, 6, 7}, {4, -1, 0}, {3, 2, 1}};
    const KwTsmVertex *vertex = kw_tsm_vertex(tsm, node->vertex);
    const int eighth = EIGHTHS[j + 1][i + 1];
    return eighth < 0 ? vertex->grip : vertex->around[(eighth + 8 - 2 * node->turn) % 8];
}

static const KwTsmVertex *vertex_of(const Job *job, int node) {
    return kw_tsm_vertex(job->tsm, kw_tsm_node(job->sheet, node)->vertex);
}

// The offsets that a crease through a node has in direction d: both, or the inward one at a side.
static KwRun crease_reach(const Job *job, int node, int d) {
    const int knot = kw_tsm_node(job->sheet, node)->knot[d];
    const bool closed = job->sheet->period[d] > 0;
    return (KwRun){-(closed || knot > 0), closed || knot + 1 < (int)job->sheet->knots[d]->len};
}

static bool same_run(KwRun a, KwRun b) {
    return a.from == b.from && a.to == b.to;
}

static bool is_crease(const Job *job, const KwTsmStroke *stroke) {
    const KwTsmLink *link = kw_tsm_link(job->tsm, stroke->link);
    return kw_tsm_edge_of(job->tsm, stroke->link)->creased || link->face == KW_TSM_OUTSIDE ||
           kw_tsm_link(job->tsm, link->opposite)->face == KW_TSM_OUTSIDE;
}

// A subdivision crease is a triple knot only if it never ends inside the surface.
static bool check_crease(const Job *job, int node, const int creases[2], GError **error) {
    const KwTsmBlock *block = &job->blocks[node];
    const KwTsmVertex *vertex = vertex_of(job, node);
    bool implied = false;
    bool corner = true;
    for (int d = 0; d < 2; d++) {
        const KwRun along = crease_reach(job, node, 1 - d);
        const bool lacking = !same_run(block->given[d], block->reach[d]);
        if (lacking && creases[1 - d] != along.to - along.from)
            return kw_tsm_refuse(error, vertex->line,
                                 _("has a crease that ends inside the surface"));
        if (vertex->creased && !same_run(block->reach[d], crease_reach(job, node, d)))
            return kw_tsm_refuse(error, vertex->line, _("has a creased vertex on a smooth line"));
        implied |= lacking;
        corner &= along.to - along.from == 1;
    }
    return !implied || !corner || vertex->creased ||
           kw_tsm_refuse(error, vertex->line, _("has a rounded corner"));
}

static bool imply_grips(const Job *job, GError **error) {
    g_autofree int *creases = g_new0(int, 2 * (size_t)job->sheet->nodes->len);
    for (guint i = 0; i < job->sheet->strokes->len; i++) {
        const KwTsmStroke *stroke = kw_tsm_stroke(job->sheet, i);
        if (!is_crease(job, stroke))
            continue;
        creases[2 * stroke->from + stroke->d]++;
        job->blocks[stroke->from].reach[1 - stroke->d] =
            crease_reach(job, stroke->from, 1 - stroke->d);
    }
    for (int i = 0; i < (int)job->sheet->nodes->len; i++)
        if (!check_crease(job, i, creases + 2 * i, error))
            return false;
    return true;
}

// Among the lines of its knot, the least that the end of a stroke can have in direction d.
static int least_level(const Job *job, const KwTsmStroke *stroke, int d) {
    const KwTsmBlock *from = &job->blocks[stroke->from];
    if (stroke->d != d)
        return from->index[d];
    const bool repeats = stroke->way > 0 && stroke->wraps == 0 &&
                         kw_tsm_node(job->sheet, stroke->from)->knot[d] ==
                             kw_tsm_node(job->sheet, stroke->to)->knot[d];
    return repeats ? from->index[d] + from->reach[d].to + 1 - job->blocks[stroke->to].reach[d].from
                   : 0;
}

// Sets each index to a level among the lines of its knot: one level along a line, and a higher one
// beyond an edge without length.
static bool find_levels(const Job *job, int d, GError **error) {
    for (guint i = 0; i < job->sheet->nodes->len; i++)
        job->blocks[i].index[d] = -job->blocks[i].reach[d].from;
    // Strokes come in order of distance, so sweeping both ways in turn settles whole lines at once.
    const guint count = job->sheet->strokes->len;
    for (bool raised = true, back = false; raised; back = !back) {
        raised = false;
        for (guint i = 0; i < count; i++) {
            const KwTsmStroke *stroke = kw_tsm_stroke(job->sheet, back ? count - 1 - i : i);
            int *level = &job->blocks[stroke->to].index[d];
            raised |= least_level(job, stroke, d) > *level;
            *level = MAX(*level, least_level(job, stroke, d));
            if (*level + job->blocks[stroke->to].reach[d].to >= KW_TSM_DEGREE)
                return kw_tsm_refuse(error, vertex_of(job, stroke->to)->line,
                                     _("repeats a knot more than three times"));
        }
    }
    return true;
}

static void number_lines(const Job *job, int d, GArray *values) {
    const GArray *knots = job->sheet->knots[d];
    g_autofree int *lines = g_new0(int, knots->len); // how many each knot has, and then its first
    for (int i = 0; i < (int)job->sheet->nodes->len; i++) {
        int *count = &lines[kw_tsm_node(job->sheet, i)->knot[d]];
        *count = MAX(*count, job->blocks[i].index[d] + job->blocks[i].reach[d].to + 1);
    }
    for (guint k = 0; k < knots->len; k++) {
        const int count = lines[k];
        lines[k] = (int)values->len;
        for (int i = 0; i < count; i++)
            g_array_append_vals(values, &g_array_index(knots, double, k), 1);
    }
    for (int i = 0; i < (int)job->sheet->nodes->len; i++)
        job->blocks[i].index[d] += lines[kw_tsm_node(job->sheet, i)->knot[d]];
}

bool kw_tsm_find_blocks(KwTsmBlocks *found, const KwTsm *tsm, const KwTsmSheet *sheet,
                        GError **error) {
    *found = (KwTsmBlocks){
        g_new0(KwTsmBlock, sheet->nodes->len),
        {g_array_new(false, false, sizeof(double)), g_array_new(false, false, sizeof(double))}};
    if (tsm->odd_grips > 0)
        return kw_tsm_refuse(error, tsm->odd_grips,
                             _("has a vertex with an unknown layout of grips"));
    const Job job = {tsm, sheet, found->blocks};
    for (int i = 0; i < (int)sheet->nodes->len; i++) {
        const KwTsmNode *node = kw_tsm_node(sheet, i);
        for (int d = 0; d < 2; d++)
            found->blocks[i].given[d] = found->blocks[i].reach[d] =
                (KwRun){-(kw_tsm_grip_at(tsm, node, d - 1, -d) >= 0),
                        kw_tsm_grip_at(tsm, node, 1 - d, d) >= 0};
    }
    if ((tsm->subdivision && !imply_grips(&job, error)) || !find_levels(&job, 0, error) ||
        !find_levels(&job, 1, error))
        return false;
    number_lines(&job, 0, found->values[0]);
    number_lines(&job, 1, found->values[1]);
    return true;
}

void kw_tsm_blocks_clear(KwTsmBlocks *found) {
    g_free(found->blocks);
    g_clear_pointer(&found->values[0], g_array_unref);
    g_clear_pointer(&found->values[1], g_array_unref);
}

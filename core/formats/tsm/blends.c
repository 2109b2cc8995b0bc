#include "core/formats/tsm/blends.h"

#include "core/base/language.h"
#include "core/formats/tsm/blocks.h"

enum {
    FRAME = KW_TSM_DEGREE + 1,
    // The lines of the frame that lie beyond the outermost grips.
    MARGIN = FRAME / 2,
    // Periods on each side of the domain: enough for four knots along a row that has only two.
    LAPS = 2,
};

// A grip in index space.
typedef struct {
    int index[2];
    int implied[2]; // its offset from its crease, where the file does not give it
    int line;       // of its vertex in the file
    double point[4];
} Anchor;

typedef struct {
    const KwTsmSheet *sheet;
    int laps[2]; // copies of the sheet in each direction
    KwTMesh *mesh;
    GArray *anchors; // by rows, once all are there
} Job;

static bool is_closed(const Job *job, int d) {
    return job->sheet->period[d] > 0;
}

// In a closed direction a whole frame lies beyond the laps, with one more for edges to end on.
static KwKnots *index_lines(const Job *job, int d, GError **error) {
    const GArray *own = job->sheet->lines[d];
    const bool closed = is_closed(job, d);
    g_autoptr(GArray) values = g_array_new(false, false, sizeof(double));
    for (int lap = 0; lap < job->laps[d] + closed; lap++) {
        for (guint i = 0; i < own->len; i++) {
            double t = g_array_index(own, double, i) + (lap - LAPS) * job->sheet->period[d];
            g_array_append_val(values, t);
        }
    }
    for (int i = 0; i < (closed ? FRAME : MARGIN); i++) {
        double first = g_array_index(values, double, 0) - (i == 0) * job->sheet->period[d];
        double last = g_array_index(values, double, values->len - 1);
        last += (i == 0) * job->sheet->period[d];
        g_array_append_val(g_array_prepend_val(values, first), last);
    }
    const double *t = (const double *)values->data;
    const int last = (int)values->len - 1;
    if (last < 2 * FRAME - 1 || t[0] != t[FRAME - 1] || t[0] == t[FRAME] ||
        t[last] != t[last - FRAME + 1] || t[last] == t[last - FRAME]) {
        kw_tsm_refuse(error, kw_tsm_node(job->sheet, 0)->vertex->line,
                      _("has a boundary that is not clamped"));
        return NULL;
    }
    return kw_knots_new(KW_TSM_DEGREE, t, last + 1, false, error);
}

static int index_of(const Job *job, const KwTsmNode *node, int d, int lap) {
    return (is_closed(job, d) ? FRAME : MARGIN) + lap * (int)job->sheet->lines[d]->len +
           node->index[d];
}

static int implied_offset(KwRun given, int offset) {
    return offset < given.from || offset > given.to ? offset : 0;
}

static void add_block(const Job *job, const KwTsmNode *node, const int lap[2]) {
    const int at[] = {index_of(job, node, 0, lap[0]), index_of(job, node, 1, lap[1])};
    for (int d = 0; d < 2; d++)
        for (int k = node->reach[d].from; k <= node->reach[d].to; k++)
            kw_tmesh_draw(
                job->mesh, d, at[d] + k,
                (KwRun){at[1 - d] + node->reach[1 - d].from, at[1 - d] + node->reach[1 - d].to});
    for (int j = node->reach[1].from; j <= node->reach[1].to; j++) {
        for (int i = node->reach[0].from; i <= node->reach[0].to; i++) {
            Anchor anchor = {{at[0] + i, at[1] + j},
                             {implied_offset(node->given[0], i), implied_offset(node->given[1], j)},
                             .line = node->vertex->line};
            const int grip = kw_tsm_grip_at(node, i, j);
            if (grip >= 0)
                memcpy(anchor.point, g_array_index(job->sheet->tsm->grips, KwTsmGrip, grip).point,
                       sizeof anchor.point);
            g_array_append_val(job->anchors, anchor);
        }
    }
}

// An edge is as many lines as both its ends have.
static void add_edge(const Job *job, const KwTsmStroke *stroke, const int lap[2]) {
    const int d = stroke->d;
    const KwTsmNode *from = kw_tsm_node(job->sheet, stroke->from);
    const KwTsmNode *to = kw_tsm_node(job->sheet, stroke->to);
    const KwRun run = {index_of(job, from, d, lap[d]),
                       index_of(job, to, d, lap[d] + stroke->wraps)};
    const KwRun first = from->reach[1 - d], second = to->reach[1 - d];
    const int line = index_of(job, from, 1 - d, lap[1 - d]);
    for (int k = MAX(first.from, second.from); k <= MIN(first.to, second.to); k++)
        kw_tmesh_draw(job->mesh, 1 - d, line + k, run);
}

static int by_rows(gconstpointer a, gconstpointer b) {
    const int *first = ((const Anchor *)a)->index;
    const int *second = ((const Anchor *)b)->index;
    return first[1] != second[1] ? first[1] - second[1] : first[0] - second[0];
}

static void draw_sheet(const Job *job) {
    for (int copy = 0; copy < job->laps[0] * job->laps[1]; copy++) {
        const int lap[] = {copy % job->laps[0], copy / job->laps[0]};
        for (int i = 0; i < (int)job->sheet->nodes->len; i++)
            add_block(job, kw_tsm_node(job->sheet, i), lap);
        for (guint i = 0; i < job->sheet->strokes->len; i++)
            if (kw_tsm_stroke(job->sheet, i)->way > 0)
                add_edge(job, kw_tsm_stroke(job->sheet, i), lap);
    }
    g_array_sort(job->anchors, by_rows);
}

// The anchor that has `index` in direction d, in line with `anchor`; or NULL.
static const Anchor *in_line(const Job *job, const Anchor *anchor, int d, int index) {
    Anchor wanted = *anchor;
    wanted.index[d] = index;
    return bsearch(&wanted, job->anchors->data, job->anchors->len, sizeof wanted, by_rows);
}

static int march(const Job *job, const Anchor *anchor, int d, int steps) {
    const KwRun across = {anchor->index[1 - d], anchor->index[1 - d]};
    return kw_tmesh_march(job->mesh, d, anchor->index[d], steps < 0 ? -1 : 1, ABS(steps), across);
}

static double knot_of(const Job *job, const Anchor *anchor, int d, int steps) {
    return kw_tmesh_value(job->mesh, d, march(job, anchor, d, steps));
}

static double greville_of(const Job *job, const Anchor *anchor, int d) {
    return (knot_of(job, anchor, d, -1) + knot_of(job, anchor, d, 0) + knot_of(job, anchor, d, 1)) /
           KW_TSM_DEGREE;
}

// No two grips share a place, and those on the two outermost lines of a side come in pairs.
static bool check_anchor(const Job *job, guint number, GError **error) {
    const Anchor *anchor = &g_array_index(job->anchors, Anchor, number);
    if (number > 0 && by_rows(anchor - 1, anchor) == 0)
        return kw_tsm_refuse(error, anchor->line, _("is twisted, and unrolls to no rectangle"));
    for (int d = 0; d < 2; d++) {
        const int last = kw_tmesh_last(job->mesh, d);
        const int index = anchor->index[d];
        const int pair = 2 * MARGIN + 1;
        if ((index < FRAME && !in_line(job, anchor, d, pair - index)) ||
            (index > last - FRAME && !in_line(job, anchor, d, 2 * last - pair - index)))
            return kw_tsm_refuse(error, anchor->line, _("has a boundary that is not clamped"));
    }
    return true;
}

// A subdivision surface has no second derivative across a crease, so the grip beside the crease is
// in line with its neighbours.
static bool imply_point(const Job *job, Anchor *anchor, int d, GError **error) {
    const int way = anchor->implied[d];
    const Anchor *near = in_line(job, anchor, d, anchor->index[d] - way);
    const Anchor *far = anchor;
    for (int steps = 1; far && far->implied[d] != 0 && steps <= 2; steps++)
        far = in_line(job, anchor, d, march(job, anchor, d, way * steps));
    if (!near || !far || far->implied[d] != 0)
        return kw_tsm_refuse(error, anchor->line, _("has a T-junction on a crease"));
    const double start = greville_of(job, near, d);
    const double share = (greville_of(job, anchor, d) - start) / (greville_of(job, far, d) - start);
    for (int c = 0; c < 4; c++)
        anchor->point[c] = near->point[c] + share * (far->point[c] - near->point[c]);
    return true;
}

// The outermost laps only lend their knots.
static bool is_needed(const Job *job, const Anchor *anchor) {
    const int slack = KW_TSM_DEGREE;
    bool needed = true;
    for (int d = 0; d < 2; d++)
        needed &= !is_closed(job, d) || (knot_of(job, anchor, d, slack) > 0 &&
                                         knot_of(job, anchor, d, -slack) < job->sheet->period[d]);
    return needed;
}

static bool complete_anchors(const Job *job, GError **error) {
    for (guint i = 0; i < job->anchors->len; i++)
        if (!check_anchor(job, i, error))
            return false;
    for (int d = 0; d < 2; d++) {
        for (guint i = 0; i < job->anchors->len; i++) {
            Anchor *anchor = &g_array_index(job->anchors, Anchor, i);
            if (anchor->implied[d] != 0 && (d == 1 || anchor->implied[1] == 0) &&
                is_needed(job, anchor) && !imply_point(job, anchor, d, error))
                return false;
        }
    }
    return true;
}

static void clear_blend(gpointer data) {
    kw_factor_free(((KwTsmBlend *)data)->factors[0]);
    kw_factor_free(((KwTsmBlend *)data)->factors[1]);
}

static void add_blend(const Job *job, const Anchor *anchor, KwTsmSurface *surface,
                      GArray *supports) {
    double knots[2][KW_TSM_DEGREE + 2];
    for (int d = 0; d < 2; d++)
        for (int k = 0; k <= 2 * MARGIN; k++)
            knots[d][k] = knot_of(job, anchor, d, k - MARGIN);
    KwArea support = {{knots[0][0], knots[1][0]}, {knots[0][2 * MARGIN], knots[1][2 * MARGIN]}};
    if (!kw_areas_overlap(&support, &surface->domain))
        return;
    KwTsmBlend blend = {.factors = {kw_factor_new(KW_TSM_DEGREE, knots[0], 0),
                                    kw_factor_new(KW_TSM_DEGREE, knots[1], 0)}};
    memcpy(blend.point, anchor->point, sizeof blend.point);
    g_array_append_val(surface->blends, blend);
    g_array_append_val(supports, support);
}

static void add_blends(const Job *job, KwTsmSurface *surface) {
    for (int d = 0; d < 2; d++)
        surface->domain.to[d] = is_closed(job, d)
                                    ? job->sheet->period[d]
                                    : kw_tmesh_value(job->mesh, d, kw_tmesh_last(job->mesh, d));
    GArray *supports = g_array_new(false, false, sizeof(KwArea));
    surface->blends = g_array_new(false, false, sizeof(KwTsmBlend));
    g_array_set_clear_func(surface->blends, clear_blend);
    for (guint i = 0; i < job->anchors->len; i++)
        add_blend(job, &g_array_index(job->anchors, Anchor, i), surface, supports);
    surface->supports = kw_boxes_new(supports);
}

bool kw_tsm_surface_init(KwTsmSurface *surface, const KwTsmSheet *sheet, GError **error) {
    *surface = (KwTsmSurface){0};
    g_autoptr(GArray) anchors = g_array_new(false, false, sizeof(Anchor));
    Job job = {sheet, .anchors = anchors};
    for (int d = 0; d < 2; d++)
        job.laps[d] = is_closed(&job, d) ? 2 * LAPS + 1 : 1;
    if (!kw_tmesh_check_size((double)sheet->nodes->len * job.laps[0] * job.laps[1], error))
        return false;
    g_autoptr(KwKnots) u = index_lines(&job, 0, error);
    g_autoptr(KwKnots) v = u ? index_lines(&job, 1, error) : NULL;
    if (!v)
        return false;
    job.mesh = surface->mesh = kw_tmesh_new((KwKnots *[]){u, v}, false);
    draw_sheet(&job);
    if (!complete_anchors(&job, error))
        return false;
    add_blends(&job, surface);
    return true;
}

void kw_tsm_surface_clear(KwTsmSurface *surface) {
    g_clear_pointer(&surface->mesh, kw_tmesh_free);
    g_clear_pointer(&surface->blends, g_array_unref);
    g_clear_pointer(&surface->supports, kw_boxes_free);
}

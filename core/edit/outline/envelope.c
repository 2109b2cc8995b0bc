#include "core/edit/outline/envelope.h"

#include "core/base/arrays.h"
#include "core/base/fail.h"

enum {
    NEIGHBOURS = 6,      // too few chords to turn all the way round
    LOOKS = 64,          // chords between two looks at the cancellable
    MOST_CUTS = 1 << 23, // which take about a gigabyte
};

// One of the two passes through a crossing.
typedef struct {
    double share;
    int chord, crossing;
    int step; // of the winding number
} Cut;

typedef struct {
    double from, to; // shares of its chord
    int chord, next;
    int winding; // on its left
    bool taken;
} Edge;

// The edges of one loop of the convolution.
typedef struct {
    int first, last, longest;
    KwXyBox box;
} Loop;

typedef struct {
    const KwConvolution *convolution;
    const KwOffsetChord *chords;
    GArray *cuts, *edges, *loops;
    bool *looped;
    GCancellable *cancellable;
} Search;

static KwXy point_on(const Search *search, int chord, double share) {
    const KwOffsetChord *own = &search->chords[chord];
    return (1 - share) * own->start + share * search->chords[own->next].start;
}

static KwXyBox box_with(KwXyBox box, KwXy point) {
    return kw_xy_box_union(box, (KwXyBox){point, point});
}

static bool soon_follows(const Search *search, int from, int chord) {
    for (int k = 0; k < NEIGHBOURS && from != chord; k++)
        from = search->chords[from].next;
    return from == chord;
}

static void cut_chords(const Search *search, const int pair[2]) {
    const KwOffsetChord *chords[] = {&search->chords[pair[0]], &search->chords[pair[1]]};
    if (chords[0]->next == pair[1] || chords[1]->next == pair[0])
        return;
    Cut cuts[2];
    for (int k = 0; k < 2; k++) {
        const KwXy base = chords[!k]->start;
        const KwXy along = search->chords[chords[!k]->next].start - base;
        const double from = kw_xy_cross(along, chords[k]->start - base);
        const double to = kw_xy_cross(along, search->chords[chords[k]->next].start - base);
        if ((from > 0) == (to > 0))
            return;
        cuts[k] = (Cut){from / (from - to), pair[k], (int)search->cuts->len + k, to > 0 ? 1 : -1};
    }
    g_array_append_vals(search->cuts, cuts, 2);
    const KwOffsetRun *a = kw_chord_run(search->convolution, chords[0]);
    const KwOffsetRun *b = kw_chord_run(search->convolution, chords[1]);
    if (a && b && a->wanted && b->wanted && !soon_follows(search, pair[0], pair[1]) &&
        !soon_follows(search, pair[1], pair[0]))
        search->looped[a->outline] = search->looped[b->outline] = true;
}

static bool visit_pair(const int pair[2], gpointer data) {
    const Search *search = data;
    cut_chords(search, pair);
    return search->cuts->len <= MOST_CUTS &&
           (pair[1] % LOOKS != 0 || !g_cancellable_is_cancelled(search->cancellable));
}

static int earlier_first(gconstpointer first, gconstpointer second) {
    const Cut *a = first;
    const Cut *b = second;
    return a->chord != b->chord ? a->chord - b->chord : kw_compare(a->share, b->share);
}

static Edge *edge_at(const Search *search, int index) {
    return &g_array_index(search->edges, Edge, index);
}

static double square_of(const Search *search, int index) {
    const Edge *edge = edge_at(search, index);
    const KwXy along =
        point_on(search, edge->chord, edge->to) - point_on(search, edge->chord, edge->from);
    return kw_xy_dot(along, along);
}

// At a crossing, each edge leads on to the other chord. Winding numbers are still relative.
static void make_edges(const Search *search) {
    const Cut *cuts = (Cut *)search->cuts->data;
    g_autofree int *arriving = g_new0(int, search->cuts->len + 1);
    guint cut = 0;
    int winding = 0;
    Loop loop = {0};
    for (int c = 0; c < (int)search->convolution->chords->len; c++) {
        const KwXy start = search->chords[c].start;
        loop.box = loop.first == (int)search->edges->len ? (KwXyBox){start, start}
                                                         : box_with(loop.box, start);
        double from = 0;
        for (bool more = true; more;) {
            more = cut < search->cuts->len && cuts[cut].chord == c;
            loop.last = (int)search->edges->len;
            const Edge edge = {from, more ? cuts[cut].share : 1, c, loop.last + 1, winding, false};
            g_array_append_val(search->edges, edge);
            if (square_of(search, loop.last) > square_of(search, loop.longest))
                loop.longest = loop.last;
            from = edge.to;
            if (more) {
                arriving[cuts[cut].crossing] = loop.last;
                winding += cuts[cut++].step;
            }
        }
        if (search->chords[c].next <= c) {
            edge_at(search, loop.last)->next = loop.first;
            g_array_append_val(search->loops, loop);
            loop.first = loop.longest = loop.last + 1;
        }
    }
    for (guint i = 0; i < search->cuts->len; i++)
        edge_at(search, arriving[i])->next = arriving[i ^ 1] + 1;
}

static int winding_beside(const Search *search, const Edge *edge) {
    const KwXy at = point_on(search, edge->chord, (edge->from + edge->to) / 2);
    const KwXy ray = I * (point_on(search, edge->chord, 1) - point_on(search, edge->chord, 0));
    int winding = 0;
    for (guint k = 0; k < search->loops->len; k++) {
        const Loop *loop = &g_array_index(search->loops, Loop, k);
        if (!kw_xy_boxes_meet(loop->box, (KwXyBox){at, at}))
            continue;
        for (int c = edge_at(search, loop->first)->chord; c <= edge_at(search, loop->last)->chord;
             c++)
            if (c != edge->chord)
                winding += kw_xy_winding(at, ray, search->chords[c].start, point_on(search, c, 1));
    }
    return winding;
}

// The loop through an edge, or NULL for a sliver.
static GArray *follow(const Search *search, Edge *edge) {
    g_autoptr(GArray) loop = g_array_new(false, false, sizeof(KwEnvelopeEdge));
    const KwXy origin = point_on(search, edge->chord, edge->from);
    double area = 0;
    double length = 0;
    for (; !edge->taken; edge = edge_at(search, edge->next)) {
        edge->taken = true;
        const KwEnvelopeEdge own = {
            {point_on(search, edge->chord, edge->from), point_on(search, edge->chord, edge->to)},
            edge->chord,
            {edge->from != 0, edge->to != 1}};
        g_array_append_val(loop, own);
        area += kw_xy_cross(own.ends[0] - origin, own.ends[1] - origin) / 2;
        length += cabs(own.ends[1] - own.ends[0]);
    }
    return fabs(area) > search->convolution->sag * length / 2 ? g_steal_pointer(&loop) : NULL;
}

GPtrArray *kw_envelope_of(const KwChordTree *tree, bool *looped, GCancellable *cancellable,
                          GError **error) {
    const KwConvolution *convolution = tree->convolution;
    g_autoptr(GArray) cuts = g_array_new(false, false, sizeof(Cut));
    g_autoptr(GArray) edges = g_array_new(false, false, sizeof(Edge));
    g_autoptr(GArray) loops = g_array_new(false, false, sizeof(Loop));
    Search search = {convolution, kw_convolution_chord(convolution, 0), cuts, edges, loops, looped,
                     cancellable};
    for (guint c = 0; c < convolution->chords->len; c++) {
        const KwOffsetRun *run = kw_chord_run(convolution, &search.chords[c]);
        if (search.chords[c].folded && run->wanted &&
            (run->segment->net || run->segment->length > 0))
            looped[run->outline] = true;
    }
    kw_chord_tree_pairs(tree, visit_pair, &search);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (cuts->len > MOST_CUTS)
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "the offset crosses itself in more than %d places; simplify or fit "
                            "the outline first",
                            MOST_CUTS / 2);
    g_array_sort(cuts, earlier_first);
    make_edges(&search);

    GPtrArray *found = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (guint k = 0; k < loops->len; k++) {
        const Loop *loop = &g_array_index(loops, Loop, k);
        const Edge *longest = edge_at(&search, loop->longest);
        const int zero = longest->winding - winding_beside(&search, longest);
        for (int i = loop->first; i <= loop->last; i++) {
            Edge *edge = edge_at(&search, i);
            GArray *own = edge->winding == zero && !edge->taken ? follow(&search, edge) : NULL;
            if (own)
                g_ptr_array_add(found, own);
        }
    }
    return found;
}

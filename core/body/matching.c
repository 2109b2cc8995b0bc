#include "core/body/matching.h"

#include "core/base/arrays.h"
#include "core/base/vector.h"
#include "core/body/loops.h"
#include "core/body/volume.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

#include <float.h>

// The passes, with the gap that each bridges as a part of the size and of a stretch's length. The
// first is for the digits of files, and joins any number of stretches. The others take only those
// that are still free, so that narrow faces are not sewn shut. The last is for cracks, on request.
static const struct {
    double of_size, of_length;
} PASSES[] = {{1e-6, 1e-3}, {1e-5, 0.05}, {KW_SEWING_TOLERANCE, 0.2}, {KW_CRACK_TOLERANCE, 0.05}};

enum {
    WIDEST_PASS = 2,
    CRACK_PASS,
};

// A piece counts as at most this much smaller than all together.
static const double LARGEST_RATIO = 10;

// A stretch that is shorter than this part of its piece is a pole.
static const double COLLAPSED = 1e-7;

// One stretch runs along another if it still does after this part of the shorter one.
static const double OVERLAP = 0.05;

// Stretches are sorted along this unit vector, which no row of patches is likely to be square to.
static const double SKEW[] = {0.4125, 0.5532, 0.7237};

// No stretch is compared with more, so that a heap of equal shapes takes no quadratic time.
enum {
    MOST_RIVALS = 4000,
    MOST_FOLLOWERS = 64,
};

static void free_stretch(gpointer data) {
    KwLooseEdge *stretch = data;
    kw_spline_unref(stretch->trim);
    kw_trace_clear(&stretch->trace);
    g_free(stretch);
}

// Takes `trim`.
static KwLooseEdge *add_stretch(const KwMatching *matching, int piece, int loop, KwSpline *trim) {
    const KwSpline *spline = matching->pieces[piece].spline;
    KwLooseEdge *stretch = g_new(KwLooseEdge, 1);
    *stretch = (KwLooseEdge){piece, loop, trim, kw_trace_of(spline, trim), .leader = stretch};
    stretch->collapsed =
        !(stretch->trace.length > COLLAPSED * matching->sizes[piece] +
                                      1024 * DBL_EPSILON * kw_length(stretch->trace.points[0]));
    g_ptr_array_add(matching->all, stretch);
    return stretch;
}

static void add_piece(const KwMatching *matching, int piece) {
    const KwLoosePiece *given = &matching->pieces[piece];
    g_autoptr(GPtrArray) loops = kw_boundary_loops(given->spline, given->trims);
    KwLooseEdge **link = &matching->firsts[piece];
    const bool aloof = kw_surface_lacks_area(given->spline);
    for (guint i = 0; i < loops->len; i++) {
        const GPtrArray *curves = loops->pdata[i];
        for (guint k = 0; k < curves->len; k++) {
            *link = add_stretch(matching, piece, (int)i, kw_spline_ref(curves->pdata[k]));
            (*link)->aloof = aloof;
            link = &(*link)->next;
        }
    }
}

double kw_matching_reach(const KwMatching *matching, double part, int a, int b) {
    return part *
           fmin(matching->size, LARGEST_RATIO * fmax(matching->sizes[a], matching->sizes[b]));
}

static int directions_of(const KwLooseEdge *stretch) {
    return stretch->trace.spline->space->directions;
}

// 0 for two that cannot be one edge.
static double reach_of(const KwMatching *matching, size_t pass, const KwLooseEdge *a,
                       const KwLooseEdge *b) {
    return directions_of(a) != directions_of(b) ||
                   (a->piece != b->piece ? a->aloof || b->aloof : pass == CRACK_PASS)
               ? 0
               : fmin(kw_matching_reach(matching, PASSES[pass].of_size, a->piece, b->piece),
                      PASSES[pass].of_length * fmin(a->trace.length, b->trace.length));
}

static bool is_free(const KwLooseEdge *stretch) {
    return stretch->leader == stretch && stretch->followers == 0;
}

typedef struct {
    double from, to; // along SKEW
    KwLooseEdge *stretch;
} Entry;

// With `whole`, an entry spans its stretch. Else it is the point midway between the ends.
static GArray *sorted_entries(const KwMatching *matching, bool whole) {
    GArray *entries = g_array_new(false, false, sizeof(Entry));
    for (guint i = 0; i < matching->all->len; i++) {
        KwLooseEdge *stretch = matching->all->pdata[i];
        if (stretch->collapsed || !is_free(stretch) || directions_of(stretch) == 1 ||
            (whole && directions_of(stretch) == 3))
            continue;
        Entry entry = {kw_dot(whole ? stretch->trace.low : kw_stretch_end(stretch, 0), SKEW, 3),
                       kw_dot(whole ? stretch->trace.high : kw_stretch_end(stretch, 1), SKEW, 3),
                       stretch};
        if (!whole)
            entry.from = entry.to = (entry.from + entry.to) / 2;
        if (isfinite(entry.from + entry.to))
            g_array_append_val(entries, entry);
    }
    g_array_sort(entries, kw_ascending);
    return entries;
}

// The point at this distance along the polyline from one of its ends.
static KwFoot foot_along(const KwTrace *trace, int side, double way) {
    const int step = side ? -1 : 1;
    int i = side ? trace->count - 1 : 0;
    double length = 0;
    for (; i + step >= 0 && i + step < trace->count; i += step) {
        length = kw_distance(trace->points[i], trace->points[i + step]);
        if (way < length)
            return kw_foot_at(trace->spline, trace->trim,
                              trace->t[i] + (trace->t[i + step] - trace->t[i]) * way / length);
        way -= length;
    }
    return kw_foot_at(trace->spline, trace->trim, trace->t[i]);
}

// The largest distance of some points of `a` from `b`, or the first beyond `reach`. `backwards` is
// set to whether they run against each other.
static double distance_along(const KwTrace *a, const KwTrace *b, double reach, bool *backwards) {
    static const double PLACES[] = {0.47, 0.11, 0.29, 0.71, 0.89};
    double largest = 0;
    double agreement = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(PLACES) && largest <= reach; i++) {
        KwFoot own = foot_along(a, 0, PLACES[i] * a->length);
        KwFoot foot = kw_trace_foot(b, own.point);
        largest = foot.distance <= largest ? largest : foot.distance;
        if (kw_normalise(own.tangent) && kw_normalise(foot.tangent))
            agreement += kw_dot(own.tangent, foot.tangent, 3);
    }
    *backwards = agreement < 0;
    return largest;
}

// How far two stretches are from being one edge; more than `reach` if they are not within that.
static double mismatch(const KwLooseEdge *a, const KwLooseEdge *b, double reach, bool *reversed) {
    double ends[2];
    for (int way = 0; way < 2; way++)
        ends[way] = fmax(kw_distance(kw_stretch_end(a, 0), kw_stretch_end(b, way)),
                         kw_distance(kw_stretch_end(a, 1), kw_stretch_end(b, !way)));
    if (!(fmin(ends[0], ends[1]) <= reach) || reach == 0)
        return INFINITY;
    const double there = distance_along(&a->trace, &b->trace, reach, reversed);
    if (!(there <= reach))
        return INFINITY;
    return fmax(fmax(there, ends[*reversed]),
                distance_along(&b->trace, &a->trace, reach, &(bool){false}));
}

// A crack is shut at one end at least, and so differs from a slit.
static bool touch(const KwMatching *matching, const KwLooseEdge *a, const KwLooseEdge *b) {
    for (int k = 0; k < 4; k++)
        if (kw_distance(kw_stretch_end(a, k / 2), kw_stretch_end(b, k % 2)) <=
            reach_of(matching, WIDEST_PASS, a, b))
            return true;
    return false;
}

static void follow(KwLooseEdge *stretch, KwLooseEdge *leader, bool reversed) {
    stretch->leader = leader;
    stretch->reversed = reversed;
    leader->followers++;
}

// Joins the stretch of `entries[0]` with all the later ones that match it, or only with the best.
static void match_entry(const KwMatching *matching, size_t pass, const Entry *entries, int count) {
    KwLooseEdge *own = entries[0].stretch;
    KwLooseEdge *best = NULL;
    bool best_reversed = false;
    double least = INFINITY;
    const double limit = entries[0].from + PASSES[pass].of_size * matching->size;
    for (int k = 1; k < MIN(count, MOST_RIVALS) && entries[k].from <= limit; k++) {
        KwLooseEdge *other = entries[k].stretch;
        const double reach = reach_of(matching, pass, own, other);
        bool reversed = false;
        const double miss = is_free(other) && own->followers < MOST_FOLLOWERS &&
                                    (pass != CRACK_PASS || touch(matching, own, other))
                                ? mismatch(own, other, reach, &reversed)
                                : INFINITY;
        if (miss <= reach && pass == 0) {
            follow(other, own, reversed);
        } else if (miss <= reach && miss < least) {
            least = miss;
            best = other;
            best_reversed = reversed;
        }
    }
    if (best)
        follow(best, own, best_reversed);
}

static void match(const KwMatching *matching, size_t pass) {
    g_autoptr(GArray) entries = sorted_entries(matching, false);
    for (guint i = 0; i < entries->len; i++)
        if (is_free(g_array_index(entries, Entry, i).stretch))
            match_entry(matching, pass, &g_array_index(entries, Entry, i), (int)(entries->len - i));
}

typedef struct {
    double t;
    double point[3];
} Cut;

// Adds a cut in `own` for each end of `other` from which that runs along it, unless a later pass
// can join that end to one of its own.
static void add_cuts(const KwMatching *matching, GArray **cuts, const KwLooseEdge *own,
                     const KwLooseEdge *other, double reach) {
    const double near = fmax(reach, reach_of(matching, WIDEST_PASS, own, other));
    for (int side = 0; side < 2; side++) {
        const double *end = kw_stretch_end(other, side);
        if (!kw_trace_reaches(&own->trace, end, reach) ||
            kw_distance(end, kw_stretch_end(own, 0)) <= near ||
            kw_distance(end, kw_stretch_end(own, 1)) <= near)
            continue;
        const KwFoot foot = kw_trace_foot(&own->trace, end);
        const double way =
            fmin(fmax(OVERLAP * fmin(own->trace.length, other->trace.length), 4 * reach),
                 fmax(kw_distance(end, kw_stretch_end(own, 0)),
                      kw_distance(end, kw_stretch_end(own, 1))));
        if (!(foot.distance <= reach) ||
            !(kw_trace_foot(&own->trace, foot_along(&other->trace, side, way).point).distance <=
              reach))
            continue;
        *cuts = *cuts ? *cuts : g_array_new(false, false, sizeof(Cut));
        g_array_append_vals(*cuts, &(Cut){foot.t, {foot.point[0], foot.point[1], foot.point[2]}},
                            1);
    }
}

// Cuts within `reach` of each other are one.
static void cut_up(const KwMatching *matching, KwLooseEdge *stretch, GArray *cuts, double reach) {
    g_array_sort(cuts, kw_ascending);
    for (guint i = 0; i < cuts->len; i++) {
        const Cut *cut = &g_array_index(cuts, Cut, i);
        const KwKnots *knots = stretch->trim->space->knots[0];
        if ((i > 0 && kw_distance(cut->point, kw_stretch_end(stretch, 0)) <= reach) ||
            !(cut->t > kw_knots_start(knots) && cut->t < kw_knots_end(knots)))
            continue;
        KwLooseEdge *rest =
            add_stretch(matching, stretch->piece, stretch->loop,
                        kw_curve_part(stretch->trim, cut->t, kw_knots_end(knots), NULL));
        g_autoptr(KwSpline) whole = stretch->trim;
        stretch->trim = kw_curve_part(whole, kw_knots_start(knots), cut->t, NULL);
        kw_trace_clear(&stretch->trace);
        stretch->trace = kw_trace_of(matching->pieces[stretch->piece].spline, stretch->trim);
        rest->aloof = stretch->aloof;
        rest->next = stretch->next;
        stretch->next = rest;
        stretch = rest;
    }
}

// Cuts free stretches of surfaces where others begin or end along them. Returns whether any is.
static bool cut_at_junctions(const KwMatching *matching, size_t pass) {
    g_autoptr(GArray) sorted = sorted_entries(matching, true);
    const Entry *entries = (const Entry *)sorted->data;
    g_autofree GArray **cuts = g_new0(GArray *, sorted->len + 1);
    g_autofree double *reaches = g_new0(double, sorted->len + 1);
    for (guint i = 0; i < sorted->len; i++) {
        const double limit = entries[i].to + PASSES[pass].of_size * matching->size;
        for (guint k = i + 1; k < MIN(sorted->len, i + MOST_RIVALS) && entries[k].from <= limit;
             k++) {
            const KwLooseEdge *a = entries[i].stretch;
            const KwLooseEdge *b = entries[k].stretch;
            const double reach = reach_of(matching, pass, a, b);
            if (!kw_traces_meet(&a->trace, &b->trace, reach))
                continue;
            add_cuts(matching, &cuts[i], a, b, reach);
            add_cuts(matching, &cuts[k], b, a, reach);
            reaches[i] = fmax(reaches[i], reach);
            reaches[k] = fmax(reaches[k], reach);
        }
    }
    bool any = false;
    for (guint i = 0; i < sorted->len; i++) {
        g_autoptr(GArray) own = cuts[i];
        if (own)
            cut_up(matching, entries[i].stretch, own, reaches[i]);
        any |= own != NULL;
    }
    return any;
}

static void measure_pieces(KwMatching *matching) {
    double box[2][3] = {{0}};
    for (int i = 0; i < matching->count; i++) {
        double low[3];
        double high[3];
        kw_spline_bounds(matching->pieces[i].spline, low, high);
        matching->sizes[i] = kw_distance(low, high);
        for (int c = 0; c < 3; c++) {
            box[0][c] = i ? fmin(box[0][c], low[c]) : low[c];
            box[1][c] = i ? fmax(box[1][c], high[c]) : high[c];
        }
    }
    matching->size = kw_distance(box[0], box[1]);
}

KwMatching kw_matching_of(const KwLoosePiece *pieces, int count, bool cracks) {
    KwMatching matching = {.pieces = pieces,
                           .count = count,
                           .sizes = g_new0(double, count + 1),
                           .firsts = g_new0(KwLooseEdge *, count + 1),
                           .all = g_ptr_array_new_with_free_func(free_stretch)};
    measure_pieces(&matching);
    for (int i = 0; i < count; i++)
        if (!kw_space_is_extracted(pieces[i].spline->space))
            add_piece(&matching, i);
    for (size_t pass = 0; pass <= (cracks ? CRACK_PASS : WIDEST_PASS); pass++) {
        match(&matching, pass);
        if (cut_at_junctions(&matching, pass))
            match(&matching, pass);
    }
    return matching;
}

void kw_matching_clear(KwMatching *matching) {
    g_free(matching->sizes);
    g_free(matching->firsts);
    g_ptr_array_unref(matching->all);
}

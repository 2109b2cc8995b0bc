// The loops are cut where they meet. A piece stays if the surface is on just one side of it.
#include "core/region/trim-combine.h"

#include "core/base/fail.h"
#include "core/region/trim-crossing.h"
#include "core/region/trim-curve.h"

#include <math.h>

// An outline that leaves the box by less, relative to its size, was meant to follow its edge.
static const double OVERHANG = 1e-3;

// A shorter part of a curve, relative to its domain, is rounding.
static const double SHORTEST_PART = 1e-9;

typedef struct {
    const KwBorder *borders;
    int count;
    KwTrack *tracks; // one for each border, and then that of the box if it cuts
    int track_count;
} Layout;

typedef enum {
    DROPPED,
    FORWARDS, // the surface is on its left
    BACKWARDS,
} Verdict;

// A piece that stays, with the surface on its left.
typedef struct {
    GPtrArray *curves;
    KwUv ends[2];
} Piece;

static void clear_border(gpointer border) {
    kw_loop_clear(&((KwBorder *)border)->loop);
}

GArray *kw_border_list_new(void) {
    GArray *borders = g_array_new(false, false, sizeof(KwBorder));
    g_array_set_clear_func(borders, clear_border);
    return borders;
}

void kw_border_list_add(GArray *borders, const GPtrArray *curves, bool hole, int region) {
    if (curves->len == 0)
        return;
    KwBorder border = {kw_loop_of(curves), region};
    border.loop.hole = hole;
    g_array_append_val(borders, border);
}

void kw_border_list_add_box(GArray *borders, KwUv low, KwUv high, int region) {
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    kw_loop_list_add_box(loops, low, high);
    kw_border_list_add(borders, loops->pdata[0], false, region);
}

static bool is_around(const KwTrack *track, KwUv at) {
    return at.u >= track->low.u - KW_TRIM_NEAR && at.u <= track->high.u + KW_TRIM_NEAR &&
           at.v >= track->low.v - KW_TRIM_NEAR && at.v <= track->high.v + KW_TRIM_NEAR;
}

// By the winding number, so a loop that overlaps itself encloses the overlap.
static bool encloses(const KwTrack *track, KwUv at) {
    int winding = 0;
    const int count = is_around(track, at) ? (int)track->chords->len : 0;
    for (int i = 0; i < count; i++) {
        const KwUv *ends = kw_track_chord(track, i)->ends;
        if (kw_ray_crosses(at, ends[0], ends[1]))
            winding += ends[1].v > ends[0].v ? 1 : -1;
    }
    return winding != 0;
}

static bool in_hole(const Layout *layout, int region, KwUv at) {
    for (int i = 0; i < layout->count; i++)
        if (layout->borders[i].loop.hole && layout->borders[i].region == region &&
            encloses(&layout->tracks[i], at))
            return true;
    return false;
}

static bool is_kept(const Layout *layout, KwUv at) {
    if (layout->track_count > layout->count && !encloses(&layout->tracks[layout->count], at))
        return false;
    for (int i = 0; i < layout->count; i++)
        if (!layout->borders[i].loop.hole && encloses(&layout->tracks[i], at) &&
            !in_hole(layout, layout->borders[i].region, at))
            return true;
    return false;
}

// Of chords that coincide, only the first counts. `probe` is a short line across `chord`.
static bool repeats_another(const Layout *layout, const KwTrimChord *chord, KwUv at,
                            const KwUv probe[2]) {
    for (const KwTrack *track = layout->tracks; track < layout->tracks + layout->track_count;
         track++) {
        const int count = is_around(track, at) ? (int)track->chords->len : 0;
        for (int i = 0; i < count; i++) {
            double shares[2];
            if (kw_track_chord(track, i) == chord)
                return false;
            if (kw_lines_cross(kw_track_chord(track, i)->ends, probe, shares))
                return true;
        }
    }
    return false;
}

static double length_of(const KwTrimChord *chord) {
    return kw_uv_distance(chord->ends[0], chord->ends[1]);
}

// Cut `index`. Those past the last are met on the next way round, and count their chords on.
static KwTrimCut cut_of(const KwTrack *track, int index) {
    const int count = (int)track->cuts->len;
    KwTrimCut cut = g_array_index(track->cuts, KwTrimCut, index % count);
    cut.chord += index / count * (int)track->chords->len;
    return cut;
}

// Looks to both sides of the longest line between two cuts. Without one, `before` stands.
static Verdict judge(const Layout *layout, const KwTrack *track, KwTrimCut from, KwTrimCut to,
                     Verdict before) {
    const KwTrimChord *chord = NULL;
    double longest = 2 * KW_TRIM_NEAR;
    KwUv at = {0};
    for (int i = from.chord; i <= to.chord; i++) {
        const double start = i == from.chord ? from.share : 0;
        const double end = i == to.chord ? to.share : 1;
        const double length = (end - start) * length_of(kw_track_chord(track, i));
        if (length > longest) {
            longest = length;
            chord = kw_track_chord(track, i);
            at = kw_chord_at(chord, (start + end) / 2);
        }
    }
    if (!chord)
        return before;
    const double scale = KW_TRIM_NEAR / length_of(chord);
    const KwUv left = {(chord->ends[0].v - chord->ends[1].v) * scale,
                       (chord->ends[1].u - chord->ends[0].u) * scale};
    const KwUv probe[] = {{at.u + left.u, at.v + left.v}, {at.u - left.u, at.v - left.v}};
    const bool on_left = is_kept(layout, probe[0]);
    if (on_left == is_kept(layout, probe[1]) || repeats_another(layout, chord, at, probe))
        return DROPPED;
    return on_left ? FORWARDS : BACKWARDS;
}

static Piece piece_of(const KwTrack *track, KwTrimCut from, KwTrimCut to, bool backwards) {
    const GPtrArray *curves = track->loop->curves;
    const int chords = (int)track->chords->len;
    const int first = kw_track_chord(track, from.chord)->curve;
    const int last = kw_track_chord(track, to.chord)->curve +
                     (to.chord / chords - from.chord / chords) * (int)curves->len;
    Piece piece = {.curves = kw_curve_list_new()};
    piece.ends[backwards] = kw_chord_at(kw_track_chord(track, from.chord), from.share);
    piece.ends[!backwards] = kw_chord_at(kw_track_chord(track, to.chord), to.share);
    for (int i = first; i <= last; i++) {
        const KwSpline *curve = curves->pdata[i % curves->len];
        const KwKnots *knots = kw_space_knots(kw_spline_space(curve), 0);
        const double t[] = {i == first ? from.t : kw_knots_start(knots),
                            i == last ? to.t : kw_knots_end(knots)};
        KwSpline *part = t[1] - t[0] > SHORTEST_PART * (kw_knots_end(knots) - kw_knots_start(knots))
                             ? kw_curve_part(curve, t[backwards], t[!backwards], NULL)
                             : NULL;
        if (part)
            g_ptr_array_insert(piece.curves, backwards ? 0 : -1, part);
    }
    return piece;
}

// Appends the track to `loops` if all of it stays, and else what stays of it to `pieces`.
static void sort_out(const Layout *layout, KwTrack *track, GPtrArray *loops, GArray *pieces) {
    if (track->chords->len == 0)
        return;
    if (track->cuts->len == 0)
        g_array_append_vals(track->cuts, &(KwTrimCut){0}, 1);
    const int count = (int)track->cuts->len;
    g_autofree Verdict *verdicts = g_new0(Verdict, count);
    Verdict verdict = DROPPED;
    // The second round gives the first pieces a verdict before them.
    for (int i = 0; i < 2 * count; i++)
        verdict = verdicts[i % count] =
            judge(layout, track, cut_of(track, i), cut_of(track, i + 1), verdict);

    bool whole = true;
    for (int i = 0; i < count; i++) {
        if (verdicts[i] == verdicts[(i + count - 1) % count])
            continue;
        whole = false;
        int end = i + 1;
        while (verdicts[end % count] == verdicts[i])
            end++;
        if (verdicts[i] == DROPPED)
            continue;
        const Piece piece =
            piece_of(track, cut_of(track, i), cut_of(track, end), verdicts[i] == BACKWARDS);
        g_array_append_val(pieces, piece);
    }
    if (whole && verdict != DROPPED)
        g_ptr_array_add(loops, g_ptr_array_ref(track->loop->curves));
}

// The piece that goes on from `end`, or -1 if none is nearer to it than `start`.
static int next_piece(const GArray *pieces, KwUv start, KwUv end) {
    int next = -1;
    double least = kw_uv_distance(start, end) - KW_TRIM_NEAR;
    for (int i = 0; i < (int)pieces->len; i++) {
        const double gap = kw_uv_distance(g_array_index(pieces, Piece, i).ends[0], end);
        if (gap < least) {
            least = gap;
            next = i;
        }
    }
    return next;
}

// Whether it is what is left between two lines that were meant to coincide.
static bool is_sliver(const GPtrArray *curves, KwUv low, KwUv high) {
    KwLoop loop = kw_loop_of(curves);
    const KwUv size = {high.u - low.u, high.v - low.v};
    const double area = fabs(kw_loop_area(&loop)) / size.u / size.v;
    const double span =
        hypot((loop.high.u - loop.low.u) / size.u, (loop.high.v - loop.low.v) / size.v);
    kw_loop_clear(&loop);
    return area <= 10 * KW_TRIM_NEAR * span;
}

// Uses up `pieces`.
static void join(GArray *pieces, KwUv low, KwUv high, GPtrArray *loops) {
    while (pieces->len > 0) {
        g_autoptr(GPtrArray) curves = kw_curve_list_new();
        const KwUv start = g_array_index(pieces, Piece, 0).ends[0];
        for (int next = 0; next >= 0;) {
            const Piece piece = g_array_index(pieces, Piece, next);
            g_array_remove_index_fast(pieces, next);
            g_ptr_array_extend_and_steal(curves, piece.curves);
            next = next_piece(pieces, start, piece.ends[1]);
        }
        if (curves->len > 0 && !is_sliver(curves, low, high))
            g_ptr_array_add(loops, g_steal_pointer(&curves));
    }
}

static bool overhangs(const KwTrack *track) {
    return !track->loop->hole && (fmin(track->low.u, track->low.v) < -OVERHANG ||
                                  fmax(track->high.u, track->high.v) > 1 + OVERHANG);
}

GPtrArray *kw_borders_combine(const GArray *borders, KwUv low, KwUv high, GError **error) {
    const int count = (int)borders->len;
    g_autofree KwTrack *tracks = g_new0(KwTrack, count + 1);
    Layout layout = {(KwBorder *)borders->data, count, tracks, count};
    g_autoptr(GArray) box = kw_border_list_new();
    for (int i = 0; i < count; i++) {
        tracks[i] = kw_track_of(&layout.borders[i].loop, low, high);
        if (box->len == 0 && overhangs(&tracks[i]))
            kw_border_list_add_box(box, low, high, 0);
    }
    if (box->len > 0)
        tracks[layout.track_count++] =
            kw_track_of(&g_array_index(box, KwBorder, 0).loop, low, high);

    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    g_autoptr(GArray) pieces = g_array_new(false, false, sizeof(Piece));
    const bool cut = kw_tracks_cut(tracks, layout.track_count, error);
    for (int i = 0; cut && i < layout.track_count; i++)
        sort_out(&layout, &tracks[i], loops, pieces);
    join(pieces, low, high, loops);
    for (int i = 0; i < layout.track_count; i++)
        kw_track_clear(&tracks[i]);
    if (cut && loops->len == 0)
        return kw_fail_null(error, KW_ERROR_INVALID, "the trims leave nothing of the surface");
    return cut ? g_steal_pointer(&loops) : NULL;
}

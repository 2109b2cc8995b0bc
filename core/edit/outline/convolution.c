#include "core/edit/outline/convolution.h"

// As parts of the size. The polylines lie up to twice BIAS too far out, so that a slot of exactly
// twice the distance closes, and of two offsets that coincide, a wanted or earlier one covers the
// other. Their vertices are scattered by JITTER, so that no three are in line.
static const double BIAS = 1e-9;
static const double JITTER = 1e-11;

// The other side of a closed contour stays this many sags short, so that its chords do not mingle
// with those of a wanted side where outlines touch.
static const double SHORTFALL = 1.5;

void kw_convolution_init(KwConvolution *convolution) {
    convolution->runs = g_array_new(false, false, sizeof(KwOffsetRun));
    convolution->chords = g_array_new(false, false, sizeof(KwOffsetChord));
    convolution->joints = g_ptr_array_new_with_free_func(g_free);
}

void kw_convolution_clear(KwConvolution *convolution) {
    g_array_unref(convolution->runs);
    g_array_unref(convolution->chords);
    g_ptr_array_unref(convolution->joints);
}

// Adds the whole of `segment`, on the side that `like` is on.
static void add_run(const KwConvolution *convolution, KwOffsetRun like,
                    const KwXySegment *segment) {
    like.segment = segment;
    like.t[0] = like.shift < 0;
    like.t[1] = like.shift > 0;
    g_array_append_val(convolution->runs, like);
}

// A corner at one end of `owner`, through which the tangent turns by `sweep` from there on.
static KwXySegment corner_at(const KwXySegment *owner, int end, double sweep) {
    const KwOffsetPoint jet = kw_xy_segment_at(owner, 0, end);
    return (KwXySegment){.start = jet.point,
                         .heading = jet.tangent,
                         .sweep = sweep,
                         .link = owner->link,
                         .at = {owner->at[end], owner->at[end]},
                         .error = owner->error};
}

static void add_joint(const KwConvolution *convolution, KwOffsetRun like, KwXySegment joint) {
    KwXySegment *kept = g_memdup2(&joint, sizeof joint);
    g_ptr_array_add(convolution->joints, kept);
    add_run(convolution, like, kept);
}

// Lines whose offsets make the mitre. Returns whether that is cut off.
static bool add_mitre(const KwConvolution *convolution, KwOffsetRun like, KwXySegment corner) {
    const double half = fabs(corner.sweep) / 2;
    const bool blunt = KW_MITRE_LIMIT * cos(half) < 1;
    const double length =
        convolution->distance * (blunt ? (KW_MITRE_LIMIT - cos(half)) / sin(half) : tan(half));
    const KwXy in = corner.heading;
    const KwXy out = in * cexp(I * corner.sweep);
    KwXySegment lines[] = {corner, corner, corner};
    kw_xy_segment_set_arc(&lines[0], 0, length * in, 0);
    kw_xy_segment_set_arc(&lines[2], -length * out, 0, 0);
    if (blunt) {
        const KwXy across = in * cexp(I * corner.sweep / 2);
        kw_xy_segment_set_arc(&lines[1], length * in + I * like.shift * (in - across),
                              -length * out + I * like.shift * (out - across), 0);
    }
    for (int k = 0; k < 3; k += blunt ? 1 : 2) {
        KwXySegment line = lines[like.shift > 0 ? k : 2 - k];
        line.start += corner.start;
        line.mitre = true;
        add_joint(convolution, like, line);
    }
    return blunt;
}

// The runs of one side, and of an open contour the half circle that leads to the other side.
static int add_side(const KwConvolution *convolution, const KwContour *contour, KwOffsetRun like) {
    const guint count = contour->segments->len;
    const bool left = like.shift > 0;
    int blunted = 0;
    for (guint k = 0; k < count; k++) {
        const guint i = left ? k : count - 1 - k;
        add_run(convolution, like, kw_contour_segment(contour, i));
        if (k == count - 1 && !contour->closed) {
            KwXySegment cap = corner_at(kw_contour_segment(contour, i), left, left ? -G_PI : G_PI);
            cap.heading *= left ? 1 : -1;
            like.wanted = false;
            add_joint(convolution, like, cap);
            break;
        }
        const guint before = left ? i : i + count - 1;
        const KwXySegment corner =
            corner_at(kw_contour_segment(contour, before), 1,
                      kw_contour_turn(contour, before, left == like.wanted ? 1 : -1));
        if (fabs(corner.sweep * like.shift) <= JITTER * convolution->size)
            continue;
        if (like.wanted && convolution->corners == KW_CORNERS_MITRE &&
            corner.sweep * like.shift < 0)
            blunted += add_mitre(convolution, like, corner);
        else
            add_joint(convolution, like, corner);
    }
    return blunted;
}

// From -1 to 1, and always the same for one seed. (SplitMix64.)
static double scatter(guint64 seed) {
    seed = (seed + 1) * 0x9e3779b97f4a7c15U;
    seed = (seed ^ (seed >> 30)) * 0xbf58476d1ce4e5b9U;
    seed = (seed ^ (seed >> 27)) * 0x94d049bb133111ebU;
    return ldexp((double)(seed ^ (seed >> 31)), -63) - 1;
}

static void add_chord(const KwConvolution *convolution, KwOffsetChord chord) {
    const guint64 index = convolution->chords->len;
    chord.start += JITTER * convolution->size * (scatter(2 * index) + I * scatter(2 * index + 1));
    chord.next = (int)index + 1;
    g_array_append_val(convolution->chords, chord);
}

// Makes a loop of the runs from `first` on.
static void add_loop(const KwConvolution *convolution, guint first, double shortfall) {
    const KwOffsetRun *runs = (KwOffsetRun *)convolution->runs->data;
    const guint start = convolution->chords->len;

    g_autoptr(GArray) ticks = g_array_new(false, false, sizeof(double));
    for (guint r = first; r < convolution->runs->len; r++) {
        const KwOffsetRun *run = &runs[r];
        const double bias = BIAS * convolution->size * (1 + run->wanted / (1 + run->outline / 8.0));
        const double shift = copysign(1, run->shift) * (convolution->distance + bias - shortfall);
        kw_xy_segment_divide(run->segment, shift, convolution->sag, g_array_set_size(ticks, 0));
        const guint count = ticks->len;
        g_array_append_vals(ticks, &(double){1}, 1);
        double t = run->t[0];
        KwOffsetPoint from = kw_xy_segment_at(run->segment, shift, t);
        for (guint i = 1; i <= count; i++) {
            const double end = g_array_index(ticks, double, shift > 0 ? i : count - i);
            const KwOffsetPoint to = kw_xy_segment_at(run->segment, shift, end);
            const bool folded = run->segment->net
                                    ? shift * kw_xy_dot(to.point - from.point, to.tangent) <= 0
                                    : to.speed <= 0;
            add_chord(convolution, (KwOffsetChord){from.point, 0, (int)r, folded, {t, end}});
            from = to;
            t = end;
        }
        const KwOffsetRun *next = r + 1 < convolution->runs->len ? run + 1 : &runs[first];
        if (cabs(kw_offset_run_at(next, next->t[0]).point - kw_offset_run_at(run, t).point) > bias)
            add_chord(convolution, (KwOffsetChord){.start = from.point, .run = -1});
    }
    g_array_index(convolution->chords, KwOffsetChord, convolution->chords->len - 1).next =
        (int)start;
}

int kw_convolution_add(KwConvolution *convolution, const KwContour *contour, int outline,
                       int side) {
    int blunted = 0;
    guint first = convolution->runs->len;
    for (int k = 0; k < 2; k++) {
        const KwOffsetRun like = {.shift = (k ? -side : side) * convolution->distance,
                                  .outline = outline,
                                  .wanted = k == 0};
        blunted += add_side(convolution, contour, like);
        if (contour->closed || k == 1) {
            add_loop(convolution, first, contour->closed ? k * SHORTFALL * convolution->sag : 0);
            first = convolution->runs->len;
        }
    }
    return blunted;
}

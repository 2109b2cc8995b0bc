#include "core/edit/outline/path.h"

// Lines and arcs are bent by at most this part of the distance. That spares the corners which the
// digits of a file leave between tangent curves.
static const double SLIGHT = 1e-5;

// Offsets within this part of the size have met.
static const double MET = 1e-15;

// Below this angle, in radians, rounding hides where they cross, and they take turns to close up.
static const double PARALLEL = 1e-9;

enum {
    NEWTON_STEPS = 12,
    BISECTIONS = 48,
    DOUBLINGS = 20,
};

static KwXy end_of(const KwLeg *leg, int side) {
    return kw_offset_run_at(&leg->run, leg->run.t[side]).point;
}

// Whether the run at `t` is beyond `point`, towards its end `side`.
static bool overshoots(const KwOffsetRun *run, int side, double t, KwXy point) {
    const KwOffsetPoint jet = kw_offset_run_at(run, t);
    return (side ? 1 : -1) * run->shift * kw_xy_dot(jet.point - point, jet.tangent) > 0;
}

// Draws an end back until it is abreast of `point`.
static void retreat(KwOffsetRun *run, int side, KwXy point) {
    double t[] = {run->t[side], run->t[side]};
    for (int k = -DOUBLINGS; k <= 0 && overshoots(run, side, t[0], point); k++) {
        t[1] = t[0];
        t[0] = run->t[side] + ldexp(run->t[!side] - run->t[side], k);
    }
    for (int k = 0; k < BISECTIONS && t[0] != t[1]; k++) {
        const double middle = (t[0] + t[1]) / 2;
        t[overshoots(run, side, middle, point)] = middle;
    }
    run->t[side] = t[0];
}

// Moves the end of `a` and the start of `b` to where they cross, by Newton's method. Where they
// only graze each other, they come to lie abreast.
static void meet(const KwConvolution *convolution, KwLeg *a, KwLeg *b) {
    const double met = MET * convolution->size;
    if (cabs(end_of(a, 1) - end_of(b, 0)) <= met)
        return;
    const KwXy middle = (end_of(a, 1) + end_of(b, 0)) / 2;
    retreat(&a->run, 1, middle);
    retreat(&b->run, 0, middle);
    const double start[] = {a->run.t[1], b->run.t[0]};
    double t[] = {start[0], start[1]};
    double best = INFINITY;
    for (int round = 0; round < NEWTON_STEPS && best > met; round++) {
        const KwOffsetPoint p = kw_offset_run_at(&a->run, t[0]);
        const KwOffsetPoint q = kw_offset_run_at(&b->run, t[1]);
        const KwXy gap = q.point - p.point;
        if (cabs(gap) < best / 2) {
            best = cabs(gap);
            a->run.t[1] = t[0];
            b->run.t[0] = t[1];
        }
        const double sine = kw_xy_cross(p.tangent, q.tangent);
        if (p.speed <= 0 || q.speed <= 0)
            return;
        double steps[2] = {0};
        if (fabs(sine) > PARALLEL) {
            steps[0] = kw_xy_cross(gap, q.tangent) / sine;
            steps[1] = kw_xy_cross(gap, p.tangent) / sine;
        } else {
            steps[round % 2] = kw_xy_dot(gap, round % 2 ? -q.tangent : p.tangent);
        }
        t[0] = fmax(0, fmin(1, t[0] + steps[0] / p.speed));
        t[1] = fmax(0, fmin(1, t[1] + steps[1] / q.speed));
        if (fabs(t[0] - start[0]) > a->reach[1] || fabs(t[1] - start[1]) > b->reach[0])
            return;
    }
}

// The widest gap between two legs that is closed by moving an end.
static double weld_limit(const KwLeg *a, const KwLeg *b, double slack) {
    return a->run.segment->net || b->run.segment->net ? 2 * slack
                                                      : fmin(slack, SLIGHT * fabs(a->run.shift));
}

static bool is_needless(const KwLeg *before, const KwLeg *leg, const KwLeg *after, double slack) {
    const KwOffsetRun *run = &leg->run;
    const KwXy middle = kw_offset_run_at(run, (run->t[0] + run->t[1]) / 2).point;
    return (run->t[1] - run->t[0]) * run->shift <= 0 ||
           cabs(end_of(before, 1) - middle) + cabs(end_of(after, 0) - middle) <=
               weld_limit(before, after, slack) / 2;
}

static GArray *legs_of(const KwConvolution *convolution, const GArray *loop) {
    GArray *legs = g_array_new(false, false, sizeof(KwLeg));
    const KwOffsetChord *before = NULL;
    for (guint i = 0; i < loop->len; i++) {
        const KwEnvelopeEdge *edge = &g_array_index(loop, KwEnvelopeEdge, i);
        const KwOffsetChord *chord = kw_convolution_chord(convolution, edge->chord);
        if (chord->run < 0 || chord->folded)
            continue;
        const double reach = 2 * fabs(chord->t[1] - chord->t[0]);
        KwLeg leg = {
            .run = *kw_chord_run(convolution, chord), .reach = {reach, reach}, .chords = 1};
        leg.run.t[0] = chord->t[0];
        leg.run.t[1] = chord->t[1];
        for (int side = 0; side < 2; side++)
            if (edge->cut[side])
                retreat(&leg.run, side, edge->ends[side]);
        if (before && before + 1 == chord && before->run == chord->run) {
            KwLeg *last = &g_array_index(legs, KwLeg, legs->len - 1);
            last->run.t[1] = leg.run.t[1];
            last->reach[1] = reach;
            last->chords++;
        } else {
            g_array_append_val(legs, leg);
        }
        before = chord;
    }
    return legs;
}

// At its ends, and where its chords are furthest from it.
static void measure_depth(const KwChordTree *tree, KwLeg *leg) {
    const KwOffsetRun *run = &leg->run;
    for (int i = -1; i <= leg->chords; i++) {
        const double share = CLAMP((i + 0.5) / leg->chords, 0, 1);
        const KwXy point = kw_offset_run_at(run, run->t[0] + share * (run->t[1] - run->t[0])).point;
        leg->depth = fmax(leg->depth, kw_chord_tree_depth(tree, point));
    }
}

GArray *kw_path_of(const KwChordTree *tree, const GArray *loop, double slack) {
    const KwConvolution *convolution = tree->convolution;
    GArray *path = legs_of(convolution, loop);
    for (guint count = 0; count != path->len;) {
        KwLeg *legs = (KwLeg *)path->data;
        count = path->len;
        for (guint i = 0; i < count; i++)
            meet(convolution, &legs[i], &legs[(i + 1) % count]);
        guint kept = 0;
        for (guint i = 0; i < count; i++)
            if (!is_needless(&legs[(kept ? kept : count) - 1], &legs[i], &legs[(i + 1) % count],
                             slack))
                legs[kept++] = legs[i];
        g_array_set_size(path, kept);
    }
    for (guint i = 0; i < path->len; i++)
        measure_depth(tree, &g_array_index(path, KwLeg, i));
    return path;
}

void kw_path_weld(KwLeg *legs, int count, bool closed, double slack) {
    for (int i = 0; i < count; i++) {
        legs[i].ends[0] = end_of(&legs[i], 0);
        legs[i].ends[1] = legs[i].onto = end_of(&legs[i], 1);
    }
    for (int i = 0; i < count - !closed; i++) {
        KwLeg *a = &legs[i];
        KwLeg *b = &legs[(i + 1) % count];
        if (cabs(a->ends[1] - b->ends[0]) <= weld_limit(a, b, slack))
            a->ends[1] = b->ends[0] = a->run.segment->net ? b->ends[0] : a->ends[1];
        a->onto = b->ends[0];
    }
}

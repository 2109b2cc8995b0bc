#include "core/edit/recognise/outline.h"

#include "core/measure/closest.h"
#include "core/spline/raw.h"
#include "core/spline/spline-private.h"

static const double TURN = 2 * G_PI;

// A use that is straightened strays by less than this part of its length.
static const double SLENDER = 0.05;

// An angle may pass a whole turn by this much, in radians.
static const double ANGLE_ROUNDING = 1e-6;

// One use in the coordinates of the chart.
typedef struct {
    const KwFormChart *chart;
    const KwSpline *surface;
    const KwUse *use;
    int count; // odd: every other place is midway between its neighbours
    double *t;
    KwFormPlace *places; // with angles that go on continuously along the loop
    double pole;         // places within this distance of the axis have no angle of their own
    bool seam;
    bool line;
    int level; // the coordinate that stays the same along it, or -1
    double ends[2][2];
} Stretch;

static void clear_stretch(gpointer data) {
    g_free(((Stretch *)data)->t);
    g_free(((Stretch *)data)->places);
}

// Whether the face has the edge of this use on both sides.
static bool is_seam(const KwJoins *joins, const KwUse *use) {
    for (guint k = 0; use->edge && k < joins->uses->len; k++) {
        const KwUse *other = kw_joins_use(joins, k);
        if (other != use && other->edge && other->edge->id == use->edge->id)
            return true;
    }
    return false;
}

static KwFormPlace place_at(const Stretch *stretch, double t) {
    return kw_form_chart_place(stretch->chart,
                               kw_foot_at(stretch->surface, stretch->use->trim, t).point);
}

static void sample(Stretch *stretch) {
    int ticks = 0;
    g_autofree double *t = kw_trace_ticks(stretch->surface, stretch->use->trim, &ticks);
    stretch->count = 2 * ticks - 1;
    stretch->t = g_new0(double, stretch->count);
    stretch->places = g_new0(KwFormPlace, stretch->count);
    for (int i = 0; i < stretch->count; i++) {
        stretch->t[i] = (t[i / 2] + t[(i + 1) / 2]) / 2;
        stretch->places[i] = place_at(stretch, stretch->t[i]);
    }
}

static bool is_polar(const Stretch *stretch, int index) {
    return stretch->places[index].speeds[0] < stretch->pole;
}

// 1 at the first pole or an apex, where the boundary runs towards larger angles; -1 at the second.
static int way_at_pole(const Stretch *stretch, int index) {
    return stretch->chart->form.kind == KW_FORM_SPHERE && stretch->places[index].at[1] > 0 ? -1 : 1;
}

static void bring_near(const KwFormChart *chart, double at[2], const double near[2]) {
    for (int d = 0; d < 2; d++)
        at[d] += chart->ranges[d].angular ? TURN * round((near[d] - at[d]) / TURN) : 0;
}

// Goes round the loop twice, and returns whether the second time finds the angles of the first.
static bool unwrap(const Stretch *loop, int count) {
    const double *last = NULL;
    int way = 0;
    for (int k = 0; k < 2 * count; k++) {
        const Stretch *stretch = &loop[k % count];
        for (int i = 0; i < stretch->count; i++) {
            double *at = stretch->places[i].at;
            if (is_polar(stretch, i)) {
                way = way_at_pole(stretch, i);
                at[0] = last ? last[0] : 0;
                continue;
            }
            const double before[] = {at[0], at[1]};
            // Along a pole the angle grows by up to a turn, and between the sides of a seam by one.
            if (last)
                bring_near(stretch->chart, at,
                           (double[]){last[0] + way * (stretch->seam ? TURN : G_PI), last[1]});
            if (k >= count)
                return at[0] == before[0] && at[1] == before[1];
            last = at;
            way = 0;
        }
    }
    return false;
}

// Gives the places at a pole the angle at which the use leaves it. False if it passes through one.
static bool reach_poles(const Stretch *stretch) {
    const KwInterval limits = kw_form_chart_limits(stretch->chart);
    int from = 0;
    int to = stretch->count - 1;
    while (from < to && is_polar(stretch, from))
        from++;
    while (from < to && is_polar(stretch, to))
        to--;
    for (int i = 0; i < stretch->count; i++) {
        double *at = stretch->places[i].at;
        if (!is_polar(stretch, i))
            continue;
        if (i > from && i < to)
            return false;
        at[0] = stretch->places[CLAMP(i, from, to)].at[0];
        if (i == 0 || i == stretch->count - 1)
            at[1] = way_at_pole(stretch, i) > 0 ? limits.from : limits.to;
    }
    return true;
}

// The largest distance of the places from the parameter line at their mean, which it stores.
static double spread_of(const Stretch *stretch, int d, double *mean) {
    const double first = stretch->places[0].at[d];
    double sums[2] = {0, DBL_MIN};
    for (const KwFormPlace *p = stretch->places; p < stretch->places + stretch->count; p++) {
        sums[0] += p->speeds[d] * (p->at[d] - first);
        sums[1] += p->speeds[d];
    }
    *mean = first + sums[0] / sums[1];
    double spread = 0;
    for (const KwFormPlace *p = stretch->places; p < stretch->places + stretch->count; p++)
        spread = fmax(spread, p->speeds[d] * fabs(p->at[d] - *mean));
    return spread;
}

static bool follows_chord(const Stretch *stretch, double slack) {
    const double *from = stretch->places[0].at;
    const double *to = stretch->places[stretch->count - 1].at;
    const double chord[] = {to[0] - from[0], to[1] - from[1]};
    const double length = hypot(chord[0], chord[1]);
    for (const KwFormPlace *p = stretch->places; p < stretch->places + stretch->count; p++)
        if (!(fabs((p->at[0] - from[0]) * chord[1] - (p->at[1] - from[1]) * chord[0]) <
              fmin(slack, SLENDER * length) * length))
            return false;
    return true;
}

static void straighten(Stretch *stretch, KwOutlineSlack slack) {
    double means[2];
    const double spreads[] = {spread_of(stretch, 0, &means[0]), spread_of(stretch, 1, &means[1])};
    const int d = spreads[1] < spreads[0];
    const bool level = stretch->use->edge &&
                       spreads[d] <= (stretch->seam ? slack.seam : slack.straight) &&
                       spreads[d] < SLENDER * spreads[1 - d];
    stretch->level = level ? d : -1;
    stretch->line =
        level || !stretch->use->edge ||
        (stretch->chart->form.kind == KW_FORM_PLANE && follows_chord(stretch, slack.straight));
    for (int i = 0; i < 4; i++)
        stretch->ends[i / 2][i % 2] =
            i % 2 == stretch->level ? means[d]
                                    : stretch->places[i < 2 ? 0 : stretch->count - 1].at[i % 2];
}

// Puts the two sides of each seam a whole turn apart, as the ends of the chart's range.
static bool close_seams(KwFormChart *chart, Stretch *all, int count) {
    for (const Stretch *a = all; a < all + count; a++)
        for (const Stretch *b = all; a->seam && b < a; b++) {
            if (!b->seam || b->use->edge->id != a->use->edge->id)
                continue;
            const int d = a->level;
            if (d < 0 || d != b->level || !chart->ranges[d].angular ||
                round(fabs(a->ends[0][d] - b->ends[0][d]) / TURN) != 1)
                return false;
            chart->ranges[d].from = fmin(a->ends[0][d], b->ends[0][d]);
            chart->ranges[d].to = chart->ranges[d].from + TURN;
        }
    for (Stretch *a = all; a < all + count; a++)
        if (a->seam) {
            const KwInterval range = chart->ranges[a->level];
            a->ends[0][a->level] = a->ends[1][a->level] =
                a->ends[0][a->level] < range.from + G_PI ? range.from : range.to;
        }
    return true;
}

// Which of two stretches has its way with coordinate `d` of the corner between them.
static int firmness(const Stretch *stretch, int d) {
    return !stretch->use->edge ? -1 : stretch->level == d ? 1 + stretch->seam : 0;
}

static void meet(Stretch *a, Stretch *b) {
    const bool pole = is_polar(b, 0) && a->use->edge && b->use->edge;
    for (int d = pole; d < 2; d++) {
        const int lead = firmness(a, d) - firmness(b, d);
        a->ends[1][d] = b->ends[0][d] = lead > 0   ? a->ends[1][d]
                                        : lead < 0 ? b->ends[0][d]
                                                   : (a->ends[1][d] + b->ends[0][d]) / 2;
    }
}

static void widen(KwInterval *range, double value) {
    range->from = fmin(range->from, value);
    range->to = fmax(range->to, value);
}

// Moves a loop by whole turns, to be nearest to the middle of `ranges`. If these are empty it fills
// them.
static void align(const Stretch *loop, int count, KwInterval ranges[2]) {
    for (int d = 0; d < 2; d++) {
        KwInterval own = {INFINITY, -INFINITY, true};
        for (const Stretch *s = loop; s < loop + count; s++)
            for (int i = 0; i < s->count; i++)
                widen(&own, s->places[i].at[d]);
        ranges[d] = ranges[d].from > ranges[d].to ? own : ranges[d];
        const double turns =
            round((ranges[d].from + ranges[d].to - own.from - own.to) / (2 * TURN));
        for (const Stretch *s = loop; loop->chart->ranges[d].angular && s < loop + count; s++)
            for (int i = 0; i < s->count; i++)
                s->places[i].at[d] += TURN * turns;
    }
}

// Its true course, eased onto its ends.
static void follow(gconstpointer data, double t, double point[3]) {
    const Stretch *stretch = data;
    const int last = stretch->count - 1;
    int low = 0;
    for (int high = last; high - low > 1;)
        *(stretch->t[(low + high) / 2] <= t ? &low : &high) = (low + high) / 2;
    const KwFormPlace *near = &stretch->places[t < stretch->t[last] ? low : last];
    KwFormPlace place = t > stretch->t[0] && t < stretch->t[last] ? place_at(stretch, t) : *near;
    bring_near(stretch->chart, place.at, near->at);
    place.at[0] = place.speeds[0] < stretch->pole ? near->at[0] : place.at[0];
    const double share = (t - stretch->t[0]) / (stretch->t[last] - stretch->t[0]);
    for (int d = 0; d < 2; d++)
        point[d] = place.at[d] + (1 - share) * (stretch->ends[0][d] - stretch->places[0].at[d]) +
                   share * (stretch->ends[1][d] - stretch->places[last].at[d]);
}

// The control points of parabolas through the places hold what lies between those.
static void enclose(const Stretch *stretch, int d, KwInterval *range) {
    widen(range, stretch->ends[0][d]);
    widen(range, stretch->ends[1][d]);
    for (int i = 1; !stretch->line && i < stretch->count; i += 2) {
        double points[3][3];
        for (int k = 0; k < 3; k++)
            follow(stretch, stretch->t[i + k - 1], points[k]);
        widen(range, points[0][d]);
        widen(range, 2 * points[1][d] - (points[0][d] + points[2][d]) / 2);
    }
}

static bool find_ranges(KwFormChart *chart, const Stretch *all, int count) {
    for (int d = 0; d < 2; d++) {
        KwInterval *range = &chart->ranges[d];
        const bool closed = range->from < range->to;
        for (int k = 0; !closed && k < count; k++)
            enclose(&all[k], d, range);
        if (range->angular && range->to - range->from > TURN + ANGLE_ROUNDING)
            return false;
    }
    const KwInterval limits = kw_form_chart_limits(chart);
    chart->ranges[1].from = fmax(chart->ranges[1].from, limits.from);
    chart->ranges[1].to = fmin(chart->ranges[1].to, limits.to);
    return true;
}

static KwSpline *trim_of(const Stretch *stretch, double slack) {
    const KwInterval *ranges = stretch->chart->ranges;
    if (!stretch->line) {
        KwTrimPath path = {
            follow, stretch, stretch->use->trim->space->knots[0], {INFINITY, INFINITY}};
        for (int i = 0; i < 2 * stretch->count; i++)
            path.slack[i % 2] =
                fmin(path.slack[i % 2], slack / stretch->places[i / 2].speeds[i % 2]);
        return kw_analytic_refit(&path, ranges, NULL);
    }
    double points[4];
    double knots[4];
    for (int i = 0; i < 4; i++) {
        points[i] = kw_analytic_parameter(ranges[i % 2], stretch->ends[i / 2][i % 2]);
        knots[i] = stretch->t[i < 2 ? 0 : stretch->count - 1];
    }
    return kw_raw_spline_finish(&(KwRawSpline){1, {1}, {knots}, {4}, 2, 2, points, NULL}, NULL);
}

// The number of stretches in the loop that starts with `first`.
static int loop_length(const Stretch *all, int first, int count) {
    int end = first;
    while (end < count && all[end].use->loop == all[first].use->loop)
        end++;
    return end - first;
}

static bool lay_out(KwFormChart *chart, Stretch *all, int count, KwOutlineSlack slack) {
    KwInterval outer[] = {chart->ranges[0], chart->ranges[1]};
    for (int first = 0, length = 0; first < count; first += length) {
        length = loop_length(all, first, count);
        if (!unwrap(all + first, length))
            return false;
        for (int k = first; k < first + length; k++)
            if (!reach_poles(&all[k]))
                return false;
        align(all + first, length, outer);
    }
    for (int k = 0; k < count; k++)
        straighten(&all[k], slack);
    if (!close_seams(chart, all, count))
        return false;
    for (int first = 0, length = 0; first < count; first += length) {
        length = loop_length(all, first, count);
        for (int k = 0; k < length; k++)
            meet(&all[first + k], &all[first + (k + 1) % length]);
    }
    return find_ranges(chart, all, count);
}

KwJoins *kw_outline_onto(KwFormChart *chart, const KwSpline *surface, const KwJoins *joins,
                         KwOutlineSlack slack) {
    const int count = (int)joins->uses->len;
    g_autoptr(GArray) stretches = g_array_new(false, true, sizeof(Stretch));
    g_array_set_clear_func(stretches, clear_stretch);
    Stretch *all = (Stretch *)g_array_set_size(stretches, count)->data;
    for (int k = 0; k < count; k++) {
        const KwUse *use = kw_joins_use(joins, k);
        all[k] = (Stretch){chart, surface, use, .seam = is_seam(joins, use),
                           .pole = isfinite(kw_form_chart_limits(chart).from) ? slack.pole : 0};
        sample(&all[k]);
    }
    if (!lay_out(chart, all, count, slack))
        return NULL;
    g_autoptr(KwJoins) laid = kw_joins_new(joins->body, joins->shell, joins->reversed);
    for (int k = 0; k < count; k++) {
        KwUse use = *all[k].use;
        g_autoptr(KwSpline) trim = use.trim = trim_of(&all[k], slack.curved);
        if (!trim)
            return NULL;
        kw_joins_add(laid, use);
    }
    return g_steal_pointer(&laid);
}

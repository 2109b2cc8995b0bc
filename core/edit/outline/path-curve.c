#include "core/edit/outline/path-curve.h"

#include "core/spline/spline-private.h"

enum {
    SAMPLES = 12, // at which a cubic is measured
    DEEPEST_HALVING = 30,
};

typedef struct {
    int degree;
    KwXy points[4];
    double weight; // of the middle point of an arc; else 1
} Span;

typedef struct {
    GArray *spans;
    double tolerance;
    double moved; // what the present leg is off by, however it is written
    KwFieldError *measured;
    double squares, length; // for the root mean square
} Writer;

static double source_parameter(const KwOffsetRun *run, double t) {
    return run->segment->at[0] + t * (run->segment->at[1] - run->segment->at[0]);
}

// `own` is the error of the span alone.
static void add_span(Writer *writer, Span span, KwFieldError own) {
    g_array_append_val(writer->spans, span);
    const double length = cabs(span.points[span.degree] - span.points[0]);
    writer->squares += length * pow(own.rms + writer->moved, 2);
    writer->length += length;
    KwFieldError *all = writer->measured;
    if (own.max + writer->moved >= all->max) {
        all->max = own.max + writer->moved;
        all->at[0] = own.at[0];
    }
    if (own.angle >= all->angle) {
        all->angle = own.angle;
        all->angle_at[0] = own.angle_at[0];
    }
}

static KwFieldError no_error(const KwOffsetRun *run, double t) {
    return (KwFieldError){.at = {source_parameter(run, t)}, .angle_at = {source_parameter(run, t)}};
}

static void add_arc(Writer *writer, const KwOffsetRun *run) {
    const double range = run->t[1] - run->t[0];
    const double sweep = fabs(run->segment->sweep * range);
    const int count = MAX(1, (int)ceil(sweep / G_PI_2 - 1e-6));
    const double weight = cos(sweep / count / 2);
    for (int i = 0; i < count; i++) {
        KwXy on[3];
        for (int k = 0; k < 3; k++)
            on[k] = kw_offset_run_at(run, run->t[0] + range * (i + k / 2.0) / count).point;
        const KwXy apex = on[1] + (on[1] - (on[0] + on[2]) / 2) / weight;
        add_span(writer,
                 sweep > 0 ? (Span){2, {on[0], apex, on[2]}, weight} : (Span){1, {on[0], on[2]}, 1},
                 no_error(run, run->t[0]));
    }
}

// Hermite's cubic, halved until it is close enough.
static void add_cubics(Writer *writer, const KwOffsetRun *run, double from, double to, int depth) {
    const KwOffsetPoint a = kw_offset_run_at(run, from);
    const KwOffsetPoint b = kw_offset_run_at(run, to);
    const double third = (to - from) / 3;
    const Span span = {3,
                       {a.point, a.point + third * a.speed * a.tangent,
                        b.point - third * b.speed * b.tangent, b.point},
                       1};
    const KwXy *p = span.points;
    KwFieldError error = no_error(run, from);
    for (int i = 1; i < SAMPLES; i++) {
        const double u = (double)i / SAMPLES;
        const double t = from + u * (to - from);
        const KwOffsetPoint exact = kw_offset_run_at(run, t);
        const KwXy early = (1 - u) * (1 - u) * p[0] + 2 * u * (1 - u) * p[1] + u * u * p[2];
        const KwXy late = (1 - u) * (1 - u) * p[1] + 2 * u * (1 - u) * p[2] + u * u * p[3];
        const double miss = cabs(early + u * (late - early) - exact.point);
        const double angle = fabs(carg((late - early) * third * conj(exact.tangent))) * 180 / G_PI;
        error.rms = hypot(error.rms, miss / sqrt(SAMPLES));
        error.at[0] = miss > error.max ? source_parameter(run, t) : error.at[0];
        error.max = fmax(error.max, miss);
        error.angle_at[0] = angle > error.angle ? source_parameter(run, t) : error.angle_at[0];
        error.angle = fmax(error.angle, angle);
    }
    if (error.max <= writer->tolerance || depth == DEEPEST_HALVING) {
        add_span(writer, span, error);
        return;
    }
    add_cubics(writer, run, from, (from + to) / 2, depth + 1);
    add_cubics(writer, run, (from + to) / 2, to, depth + 1);
}

static void add_leg(Writer *writer, const KwLeg *leg) {
    const KwOffsetRun *run = &leg->run;
    const KwXy moves[] = {leg->ends[0] - kw_offset_run_at(run, run->t[0]).point,
                          leg->ends[1] - kw_offset_run_at(run, run->t[1]).point};
    writer->moved = run->segment->error + leg->depth + fmax(cabs(moves[0]), cabs(moves[1]));
    const guint first = writer->spans->len;
    if (run->segment->net)
        add_cubics(writer, run, run->t[0], run->t[1], 0);
    else
        add_arc(writer, run);
    for (int side = 0; side < 2; side++) {
        Span *span = &g_array_index(writer->spans, Span, side ? writer->spans->len - 1 : first);
        span->points[side ? span->degree : 0] = leg->ends[side];
        if (span->degree == 3)
            span->points[1 + side] += moves[side];
    }
    if (leg->onto != leg->ends[1]) {
        writer->moved += cabs(leg->onto - leg->ends[1]) / 2;
        add_span(writer, (Span){1, {leg->ends[1], leg->onto}, 1}, no_error(run, run->t[1]));
    }
}

static void elevate(const Span *span, int degree, KwWeighted net[4]) {
    for (int i = 0; i <= span->degree; i++) {
        const double weight = i == 1 ? span->weight : 1;
        net[i] = (KwWeighted){weight * span->points[i], weight};
    }
    for (int p = span->degree + 1; p <= degree; p++) {
        net[p] = net[p - 1];
        for (int i = p - 1; i > 0; i--)
            net[i] = (KwWeighted){net[i].point + (net[i - 1].point - net[i].point) * i / p,
                                  net[i].weight + (net[i - 1].weight - net[i].weight) * i / p};
    }
}

static KwSpline *spline_of(const GArray *list, const KwPlaneFrame *frame, int dimension) {
    const Span *spans = (Span *)list->data;
    int p = 1;
    bool rational = false;
    for (guint s = 0; s < list->len; s++) {
        p = MAX(p, spans[s].degree);
        rational |= spans[s].weight != 1;
    }
    const int count = p * (int)list->len + 1;
    double *values = g_new(double, count + p + 1);
    for (int i = 0; i < count + p + 1; i++) {
        const int border = MIN(MAX(i - 1, 0) / p, (int)list->len);
        values[i] = border;
    }
    g_autoptr(KwSpace) space =
        kw_space_take(1, (KwKnots *[]){kw_knots_take(p, values, count + p + 1, false)});

    const bool level = frame->origin[2] == 0 && frame->normal[0] == 0 && frame->normal[1] == 0;
    dimension = level && dimension < 3 ? 2 : 3;
    double *points = g_new0(double, (size_t)count *dimension);
    double *weights = rational ? g_new0(double, count) : NULL;
    for (size_t s = 0; s < list->len; s++) {
        KwWeighted net[4] = {0};
        elevate(&spans[s], p, net);
        for (int i = 0; i <= p; i++) {
            const KwXy point = net[i].point / net[i].weight;
            for (int c = 0; c < dimension; c++)
                points[(s * p + i) * dimension + c] = frame->origin[c] +
                                                      creal(point) * frame->axes[0][c] +
                                                      cimag(point) * frame->axes[1][c];
            if (weights)
                weights[s * p + i] = net[i].weight;
        }
    }
    return kw_spline_take(space, dimension, points, weights);
}

KwSpline *kw_path_curve(const KwLeg *legs, int count, const KwPlaneFrame *frame, int dimension,
                        double tolerance, KwFieldError *measured) {
    g_autoptr(GArray) spans = g_array_new(false, false, sizeof(Span));
    *measured = (KwFieldError){0};
    Writer writer = {.spans = spans, .tolerance = tolerance, .measured = measured};
    for (int i = 0; i < count; i++)
        add_leg(&writer, &legs[i]);
    measured->rms = writer.length > 0 ? sqrt(writer.squares / writer.length) : 0;
    return spline_of(spans, frame, dimension);
}

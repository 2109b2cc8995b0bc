// Each limit is linearised at its foot, where it is a slab or a disc for the control points. These
// are projected onto one after the other, as in Agmon and Motzkin's relaxation method.
#include "core/edit/simplify/pull.h"

#include "core/base/vector.h"
#include "core/basis/blossom.h"
#include "core/spline/spline-private.h"

// A limit that is passed beyond the first part of itself is brought back to the second.
static const double TRIGGER = 0.95;
static const double AIM = 0.8;

enum {
    LINEARISATIONS = 3,
    SWEEPS = 40,
};

// Three combinations of control points: the point, and the derivatives along two unit tangents.
typedef struct {
    const KwWatch *watch;
    int first; // control point
    double *terms[3];
    double norms[3];   // the sums of their squares, over the points that may move
    double normal[3];  // of the surface
    double tangent[3]; // along which the point may slide,
    bool free;         // or else along the whole tangent plane
} Limit;

typedef struct {
    KwSpline *surface;
    int order[2];
    bool *held; // for each control point
} Net;

static int point_of(const Net *net, const Limit *limit, int term) {
    return limit->first + term % net->order[0] +
           term / net->order[0] * net->surface->space->size[0];
}

// The rational basis at `at`, and its derivatives by u and v.
static void evaluate_basis(const Net *net, const double *at, Limit *limit) {
    const KwSpace *space = net->surface->space;
    double basis[2][2][KW_MAX_ORDER];
    for (int d = 0; d < 2; d++) {
        const double t = kw_knots_confine(space->knots[d], at[d]);
        const int span = space->knots[d]->spans[kw_knots_find(space->knots[d], t)];
        kw_knots_values_and_slopes(space->knots[d], span, t, basis[d][0], basis[d][1]);
        limit->first += (span - space->knots[d]->degree) * (d ? space->size[0] : 1);
    }
    const int count = net->order[0] * net->order[1];
    double sums[3] = {0};
    for (int i = 0; i < count; i++) {
        const double weight =
            net->surface->weights ? net->surface->weights[point_of(net, limit, i)] : 1;
        for (int k = 0; k < 3; k++)
            sums[k] += limit->terms[k][i] =
                weight * basis[0][k == 1][i % net->order[0]] * basis[1][k == 2][i / net->order[0]];
    }
    for (int i = 0; i < count; i++) {
        limit->terms[0][i] /= sums[0];
        for (int k = 1; k < 3; k++)
            limit->terms[k][i] = (limit->terms[k][i] - limit->terms[0][i] * sums[k]) / sums[0];
    }
}

// Turns the derivatives by u and v into those along two unit tangents at right angles.
static void orthonormalise(const Net *net, const KwFoot *foot, const Limit *limit) {
    const double length = kw_length(foot->along[0]);
    const double lean = kw_dot(foot->along[0], foot->along[1], 3) / (length * length);
    double across[3];
    for (int c = 0; c < 3; c++)
        across[c] = foot->along[1][c] - lean * foot->along[0][c];
    for (int i = 0; i < net->order[0] * net->order[1]; i++) {
        limit->terms[2][i] = (limit->terms[2][i] - lean * limit->terms[1][i]) / kw_length(across);
        limit->terms[1][i] /= length;
    }
}

// `storage` has room for its terms.
static Limit limit_of(const Net *net, const KwWatch *watch, double *storage) {
    const int count = net->order[0] * net->order[1];
    Limit limit = {watch, .terms = {storage, storage + count, storage + 2 * count},
                   .free = watch->anywhere};
    const KwFoot on_trim = kw_watch_trim_foot(watch, net->surface);
    const KwFoot foot = kw_watch_foot(watch, net->surface, &on_trim);
    memcpy(limit.normal, foot.normal, sizeof limit.normal);
    memcpy(limit.tangent, foot.tangent, sizeof limit.tangent);
    // At a side of the domain the surface must also reach out far enough.
    for (int d = 0; d < 2 && watch->anywhere; d++) {
        const KwKnots *knots = net->surface->space->knots[d];
        if (foot.at[d] <= kw_knots_start(knots) || foot.at[d] >= kw_knots_end(knots)) {
            memcpy(limit.tangent, foot.along[1 - d], sizeof limit.tangent);
            limit.free = false;
        }
    }
    if (kw_length(foot.normal) == 0 || (!limit.free && !kw_normalise(limit.tangent)))
        return limit; // it has no norms, and so no effect
    evaluate_basis(net, foot.at, &limit);
    orthonormalise(net, &foot, &limit);
    for (int i = 0; i < count; i++)
        for (int k = 0; k < 3 && !net->held[point_of(net, &limit, i)]; k++)
            limit.norms[k] += limit.terms[k][i] * limit.terms[k][i];
    return limit;
}

static void combine(const Net *net, const Limit *limit, int k, double sum[3]) {
    sum[0] = sum[1] = sum[2] = 0;
    for (int j = 0; j < net->order[1]; j++) {
        const double *row =
            net->surface->points + 3 * (size_t)point_of(net, limit, j * net->order[0]);
        for (int i = 0; i < net->order[0]; i++)
            for (int c = 0; c < 3; c++)
                sum[c] += limit->terms[k][j * net->order[0] + i] * row[3 * i + c];
    }
}

// The least move that changes combination `k` by `factor` times `direction`. Where the points that
// may move have little say, it is cut short.
static void move(const Net *net, const Limit *limit, int k, double factor,
                 const double direction[3]) {
    const int count = net->order[0] * net->order[1];
    factor /= fmax(limit->norms[k], kw_dot(limit->terms[k], limit->terms[k], count) / 8);
    for (int i = 0; i < count; i++) {
        const size_t point = point_of(net, limit, i);
        for (int c = 0; c < 3 && !net->held[point]; c++)
            net->surface->points[3 * point + c] += factor * limit->terms[k][i] * direction[c];
    }
}

static bool meet_distance(const Net *net, const Limit *limit) {
    if (limit->watch->allowed == 0 || limit->norms[0] == 0)
        return false;
    double offset[3];
    combine(net, limit, 0, offset);
    kw_subtract(offset, limit->watch->point, offset);
    const double *axis = limit->free ? limit->normal : limit->tangent;
    const double along = kw_dot(offset, axis, 3);
    for (int c = 0; c < 3; c++)
        offset[c] = limit->free ? along * axis[c] : offset[c] - along * axis[c];
    const double distance = kw_length(offset);
    if (!(distance > TRIGGER * limit->watch->allowed))
        return false;
    move(net, limit, 0, AIM * limit->watch->allowed / distance - 1, offset);
    return true;
}

static bool meet_turn(const Net *net, const Limit *limit) {
    if (limit->watch->turn == 0 || limit->norms[1] + limit->norms[2] == 0)
        return false;
    double tilts[2];
    for (int k = 0; k < 2; k++) {
        double tangent[3];
        combine(net, limit, 1 + k, tangent);
        tilts[k] = kw_dot(tangent, limit->watch->normal, 3);
    }
    const double turn = sqrt(kw_dot(tilts, tilts, 2));
    if (!(turn > TRIGGER * limit->watch->turn))
        return false;
    for (int k = 0; k < 2; k++)
        move(net, limit, 1 + k, (AIM * limit->watch->turn / turn - 1) * tilts[k],
             limit->watch->normal);
    return true;
}

// Returns whether any point has moved.
static bool sweep(const Net *net, const Limit *limits, int count) {
    bool moved = false;
    for (int i = 0; i < count; i++) {
        moved |= meet_distance(net, &limits[i]);
        moved |= meet_turn(net, &limits[i]);
    }
    return moved;
}

KwSpline *kw_pull(const KwSpline *surface, const GArray *watches, const int held[4]) {
    const KwSpace *space = surface->space;
    const int *size = space->size;
    g_autofree bool *fixed = g_new0(bool, kw_spline_point_count(surface));
    for (int i = 0; i < kw_spline_point_count(surface); i++) {
        const int u = i % size[0];
        const int v = i / size[0];
        fixed[i] = u < held[0] || u >= size[0] - held[1] || v < held[2] || v >= size[1] - held[3] ||
                   ((u == 0 || u == size[0] - 1) && (v == 0 || v == size[1] - 1));
    }
    const Net net = {kw_spline_relabel(surface, space),
                     {space->knots[0]->degree + 1, space->knots[1]->degree + 1},
                     fixed};
    const size_t each = 3 * (size_t)net.order[0] * net.order[1];
    g_autofree double *storage = g_new0(double, each * watches->len + 1);
    g_autofree Limit *limits = g_new0(Limit, watches->len + 1);
    for (int round = 0; round < LINEARISATIONS; round++) {
        for (guint i = 0; i < watches->len; i++)
            limits[i] = limit_of(&net, &g_array_index(watches, KwWatch, i), storage + i * each);
        int sweeps = 0;
        while (sweeps < SWEEPS && sweep(&net, limits, (int)watches->len))
            sweeps++;
        if (sweeps == 0 || sweeps == SWEEPS)
            break;
    }
    return net.surface;
}

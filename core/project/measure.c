// The coefficients of a Bézier piece bound its length from above, and its corners from below.
// Pieces whose upper bound is above the best corner so far are halved until the two meet.
#include "core/project/measure-private.h"

#include "core/project/integral.h"
#include "core/project/mesh-project.h"
#include "core/spline/extracted.h"

#include <float.h>
#include <math.h>

// The search stops when the bound is within this fraction of the maximum.
static const double GAP = 0.002;

// Distances below this fraction of the largest coordinate are rounding.
static const double ROUNDING = 16 * DBL_EPSILON;

// A shape that moves by less than this fraction of its size has not changed.
static const double EXACT = 1e-12;

// Splits along one path. Beyond it the bound is still true, only wider.
enum {
    MAX_DEPTH = 3 * DBL_MANT_DIG
};

typedef struct {
    KwDeviation *found;
    int directions;
    double rounding;
    GCancellable *cancellable;
    double *storage[MAX_DEPTH]; // two nets for each depth
} Search;

static double squared_length(const KwNet *net, size_t index) {
    const double *entry = net->values + index * net->width;
    const int coordinates = net->width - net->rational;
    const double scale = net->rational ? 1 / entry[coordinates] : 1;
    double sum = 0;
    for (int c = 0; c < coordinates; c++)
        sum += (scale * entry[c]) * (scale * entry[c]);
    return sum;
}

// Tries the corners as the worst point, and returns the upper bound.
static double examine(const Search *search, const KwPiece *piece) {
    const KwNet *net = &piece->net;
    for (int corner = 0; corner < 1 << search->directions; corner++) {
        int place[KW_MAX_DIRECTIONS];
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            place[d] = corner >> d & 1 ? net->size[d] - 1 : 0;
        const double length = sqrt(squared_length(net, kw_grid_index(net->size, place)));
        if (length > search->found->max) {
            search->found->max = length;
            for (int d = 0; d < search->directions; d++)
                search->found->at[d] = place[d] ? piece->to[d] : piece->from[d];
        }
    }

    double largest = 0;
    for (int i = 0; i < kw_grid_count(net->size); i++) {
        const double square = squared_length(net, i);
        largest = MAX(largest, square);
    }
    return sqrt(largest);
}

// Whether `upper` is close enough to the maximum. If so, it enters the bound.
static bool settle(const Search *search, double upper) {
    if (upper > search->found->max * (1 + GAP) + search->rounding)
        return false;
    search->found->bound = fmax(search->found->bound, upper);
    return true;
}

// How far the length of any coefficient exceeds those at both ends of its line along `direction`.
// The upper bound exceeds the best corner by at most the sum of this over the directions.
static double bulge(const KwNet *net, int direction) {
    const size_t stride = kw_net_lanes(net, direction) / net->width;
    const size_t last = net->size[direction] - 1;
    double most = 0;
    for (size_t block = 0; block < kw_net_blocks(net, direction); block++) {
        for (size_t lane = 0; lane < stride; lane++) {
            const size_t first = block * stride * (last + 1) + lane;
            const double ends =
                fmax(squared_length(net, first), squared_length(net, first + last * stride));
            for (size_t i = 1; i < last; i++) {
                const double excess = squared_length(net, first + i * stride) - ends;
                most = MAX(most, excess);
            }
        }
    }
    return most;
}

static int most_bulging(const Search *search, const KwNet *net) {
    int best = 0;
    double most = 0;
    for (int d = 0; search->directions > 1 && d < search->directions; d++) {
        const double amount = bulge(net, d);
        if (amount > most) {
            most = amount;
            best = d;
        }
    }
    return best;
}

static void refine(Search *search, const KwPiece *piece, double upper, int depth) {
    if (settle(search, upper))
        return;
    if (depth == MAX_DEPTH || g_cancellable_is_cancelled(search->cancellable)) {
        search->found->bound = fmax(search->found->bound, upper);
        return;
    }

    const size_t length = kw_net_length(&piece->net);
    if (!search->storage[depth])
        search->storage[depth] = g_new(double, 2 * length);
    double *storage = search->storage[depth];
    KwPiece halves[2];
    kw_piece_split(piece, most_bulging(search, &piece->net),
                   (double *[]){storage, storage + length}, halves);
    const double uppers[2] = {examine(search, &halves[0]), examine(search, &halves[1])};
    const int worse = uppers[1] > uppers[0];
    refine(search, &halves[worse], uppers[worse], depth + 1);
    refine(search, &halves[!worse], uppers[!worse], depth + 1);
}

// Returns the rms. With a search, also examines each piece and stores its upper bound.
static double survey(KwDifference *difference, const Search *search, double *uppers,
                     GCancellable *cancellable) {
    const KwNet shape = kw_difference_shape(difference);
    g_autoptr(KwIntegrator) integrator = kw_integrator_new(&shape);
    const size_t count = kw_difference_count(difference);
    double sum = 0;
    for (size_t i = 0; i < count && !g_cancellable_is_cancelled(cancellable); i++) {
        KwPiece piece;
        if (!kw_difference_piece(difference, i, &piece))
            continue;
        sum += kw_integrator_mean_square(integrator, &piece);
        if (search)
            uppers[i] = examine(search, &piece);
    }
    return sqrt(sum);
}

static void refine_piece(Search *search, KwDifference *difference, size_t index, double *upper) {
    KwPiece piece;
    if (!settle(search, *upper) && kw_difference_piece(difference, index, &piece))
        refine(search, &piece, *upper, 0);
    *upper = 0;
}

// `spline` in the kind that it can share with `other`.
static KwSpline *comparable(const KwSpline *spline, const KwSpline *other, const KwSpace *over,
                            GError **error) {
    g_autoptr(KwSpline) plain =
        spline->space->extracted ? kw_extracted_to_strip(spline) : kw_spline_ref(spline);
    return other->space->mesh ? kw_spline_to_tspline(plain, over, error) : g_steal_pointer(&plain);
}

bool kw_spline_measure(const KwSpline *a, const KwSpline *b, KwDeviation *deviation,
                       GCancellable *cancellable, GError **error) {
    if (!kw_space_check_domain(a->space, b->space, error))
        return false;

    KwDeviation found = {0};
    Search search = {
        .found = &found,
        .directions = a->space->directions,
        .rounding = ROUNDING * kw_spline_magnitude(a),
        .cancellable = cancellable,
    };
    for (int d = 0; d < search.directions; d++)
        found.at[d] = kw_knots_start(b->space->knots[d]);

    g_autoptr(KwSpline) first = comparable(a, b, b->space, error);
    g_autoptr(KwSpline) second = first ? comparable(b, a, b->space, error) : NULL;
    if (!second)
        return false;
    g_autoptr(KwDifference) difference = kw_difference_new(first, second);
    const size_t count = kw_difference_count(difference);
    g_autofree double *uppers = g_new0(double, count + 1);
    found.rms = survey(difference, &search, uppers, cancellable);

    size_t worst = 0;
    for (size_t i = 1; i < count; i++)
        worst = uppers[i] > uppers[worst] ? i : worst;
    refine_piece(&search, difference, worst, &uppers[worst]);
    for (size_t i = 0; i < count && !g_cancellable_is_cancelled(cancellable); i++)
        refine_piece(&search, difference, i, &uppers[i]);
    for (int depth = 0; depth < MAX_DEPTH; depth++)
        g_free(search.storage[depth]);

    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return false;
    found.bound = fmax(found.bound, found.max);
    found.exact = found.max <= kw_spline_exact_tolerance(a);
    *deviation = found;
    return true;
}

double kw_spline_rms(const KwSpline *a, const KwSpline *b, GCancellable *cancellable) {
    g_autoptr(KwDifference) difference = kw_difference_new(a, b);
    return survey(difference, NULL, NULL, cancellable);
}

double kw_spline_exact_tolerance(const KwSpline *spline) {
    return EXACT * kw_spline_size(spline) + ROUNDING * kw_spline_magnitude(spline);
}

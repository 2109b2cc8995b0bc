// The coefficients of a Bézier piece bound its length from above, and its corners from below.
// Pieces whose upper bound is above the best corner so far are halved until the two meet.
#include "core/measure/measure-internal.h"

#include "core/base/parallel.h"
#include "core/measure/difference.h"
#include "core/measure/integral.h"
#include "core/spline/spline-private.h"

#include <float.h>
#include <math.h>
#include <string.h>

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

// What one thread has found, and its room to search on.
typedef struct {
    KwDeviation found; // with the mean square in place of the rms
    int directions;
    double rounding;
    GCancellable *cancellable;
    double *squares;            // of the lengths of the coefficients of the piece last examined
    double *storage[MAX_DEPTH]; // two nets for each depth
} Search;

// Returns the largest.
KW_VECTORISED static double square_lengths(const KwNet *net, double *squares) {
    const KwQuad *entries = (const KwQuad *)net->values;
    const int count = kw_grid_count(net->size);
    const bool rational = net->rational;
    double largest = 0;
    for (int i = 0; i < count; i++) {
        KwQuad point = entries[i] * (rational ? 1 / entries[i][3] : 1);
        point *= point;
        squares[i] = point[0] + point[1] + point[2];
        largest = MAX(squares[i], largest);
    }
    return largest;
}

// Tries the corners as the worst point, and returns the upper bound.
static double examine(Search *search, const KwPiece *piece) {
    const KwNet *net = &piece->net;
    KwDeviation *found = &search->found;
    const double upper = sqrt(square_lengths(net, search->squares));
    for (int corner = 0; upper > found->max && corner < 1 << search->directions; corner++) {
        int place[KW_MAX_DIRECTIONS];
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            place[d] = corner >> d & 1 ? net->size[d] - 1 : 0;
        const double length = sqrt(search->squares[kw_grid_index(net->size, place)]);
        if (length > found->max) {
            found->max = length;
            for (int d = 0; d < MIN(search->directions, KW_MAX_DIRECTIONS); d++)
                found->at[d] = place[d] ? piece->to[d] : piece->from[d];
        }
    }
    return upper;
}

// Whether `upper` is close enough to the maximum. If so, it enters the bound.
static bool settle(Search *search, double upper) {
    if (upper > search->found.max * (1 + GAP) + search->rounding)
        return false;
    search->found.bound = MAX(upper, search->found.bound);
    return true;
}

// How far the length of any coefficient exceeds those at both ends of its line along `direction`.
// The upper bound exceeds the best corner by at most the sum of this over the directions.
static double bulge(const KwNet *net, const double *squares, int direction) {
    const size_t stride = kw_net_lanes(net, direction) / KW_QUAD;
    const size_t last = net->size[direction] - 1;
    double most = 0;
    for (size_t block = 0; block < kw_net_blocks(net, direction); block++) {
        for (size_t lane = 0; lane < stride; lane++) {
            const double *line = squares + block * stride * (last + 1) + lane;
            const double ends = MAX(line[0], line[last * stride]);
            for (size_t i = 1; i < last; i++)
                most = MAX(line[i * stride] - ends, most);
        }
    }
    return most;
}

static int most_bulging(const Search *search, const KwNet *net) {
    if (search->directions == 1)
        return 0;
    square_lengths(net, search->squares);
    int best = 0;
    double most = 0;
    for (int d = 0; d < search->directions; d++) {
        const double amount = bulge(net, search->squares, d);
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
        search->found.bound = fmax(search->found.bound, upper);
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

// A pass over the cells. Each share of them starts from what was known before the pass, so that the
// outcome does not depend on which is done first.
typedef struct {
    const KwDifference *difference;
    const KwIntegrator *integrator;
    Search start;    // without room
    double *uppers;  // for each cell; NULL where only the rms is wanted
    double *squares; // for each cell, its part of the mean square; may be NULL
    int *owners;     // with `squares`: for each cell, its element
    KwDeviation found[KW_MAX_PIECES];
} Pass;

static Search begin_search(const Pass *pass) {
    Search search = pass->start;
    search.found.rms = 0;
    search.squares = g_new0(double, kw_grid_count(pass->difference->shape.size));
    return search;
}

static void end_search(Search *search, KwDeviation *found) {
    *found = search->found;
    g_free(search->squares);
    for (int depth = 0; depth < MAX_DEPTH && search->storage[depth]; depth++)
        g_free(search->storage[depth]);
}

// Integrates each piece, and stores its upper bound.
static void integrate(KwShare share, gpointer data) {
    Pass *pass = data;
    g_autofree double *room = kw_integrator_new_room(pass->integrator);
    g_auto(KwDifferenceReader) reader = {.difference = pass->difference};
    Search search = begin_search(pass);
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(search.cancellable);
         i++) {
        const KwPiece piece = kw_difference_read(&reader, i);
        const double square = kw_integrator_mean_square(pass->integrator, &piece, room);
        search.found.rms += square;
        if (pass->squares) {
            pass->squares[i] = square;
            pass->owners[i] = piece.element;
        }
        if (pass->uppers)
            pass->uppers[i] = examine(&search, &piece);
    }
    end_search(&search, &pass->found[share.number]);
}

static void close_gaps(KwShare share, gpointer data) {
    Pass *pass = data;
    g_auto(KwDifferenceReader) reader = {.difference = pass->difference};
    Search search = begin_search(pass);
    for (size_t i = share.from; i < share.to && !g_cancellable_is_cancelled(search.cancellable);
         i++) {
        if (settle(&search, pass->uppers[i]))
            continue;
        const KwPiece piece = kw_difference_read(&reader, i);
        const double elsewhere = search.found.bound;
        search.found.bound = 0;
        refine(&search, &piece, pass->uppers[i], 0);
        pass->uppers[i] = search.found.bound;
        search.found.bound = fmax(search.found.bound, elsewhere);
    }
    end_search(&search, &pass->found[share.number]);
}

static void pool_findings(Pass *pass, int shares) {
    KwDeviation *total = &pass->start.found;
    for (const KwDeviation *found = pass->found; found < pass->found + shares; found++) {
        total->rms += found->rms;
        total->bound = fmax(total->bound, found->bound);
        if (found->max > total->max) {
            total->max = found->max;
            memcpy(total->at, found->at, sizeof total->at);
        }
    }
}

static void run_pass(Pass *pass, KwShareFunc *func) {
    const KwNet *shape = &pass->difference->shape;
    const size_t work = 4 * kw_net_length(shape) * shape->size[0];
    pool_findings(pass, kw_parallel_for(pass->difference->count, work, func, pass));
}

static void close_all_gaps(Pass *pass) {
    // The piece with the highest bound is likely to hold the maximum, which settles most others.
    size_t worst = 0;
    for (size_t i = 1; i < pass->difference->count; i++)
        worst = pass->uppers[i] > pass->uppers[worst] ? i : worst;
    close_gaps((KwShare){0, worst, worst + 1}, pass);
    pool_findings(pass, 1);
    run_pass(pass, close_gaps);
}

static KwDeviation no_deviation(const KwSpace *space) {
    KwDeviation none = {0};
    for (int d = 0; d < space->directions; d++)
        none.at[d] = kw_knots_start(space->knots[d]);
    return none;
}

static KwDeviation concluded(KwDeviation found, const KwSpline *a) {
    found.rms = sqrt(found.rms);
    found.bound = fmax(found.bound, found.max);
    found.exact = found.max <= kw_spline_exact_tolerance(a);
    return found;
}

typedef enum {
    NO_BOUNDS,
    WIDE_BOUNDS,
    CLOSE_BOUNDS,
} Bounds;

// Raises `known`, and gives it the mean square. `elements` and `map` are given together or not at
// all.
static KwDeviation measure(const KwSpline *a, const KwSpline *b, const GArray *elements,
                           KwElementDeviation *map, Bounds bounds, KwDeviation known,
                           GCancellable *cancellable) {
    g_autoptr(KwDifference) difference = kw_difference_new(a, b, elements);
    g_autoptr(KwIntegrator) integrator = kw_integrator_new(&difference->shape);
    const size_t count = difference->count;
    g_autofree double *uppers = bounds != NO_BOUNDS ? g_new0(double, count + 1) : NULL;
    g_autofree double *squares = map ? g_new0(double, count + 1) : NULL;
    g_autofree int *owners = map ? g_new0(int, count + 1) : NULL;
    Pass pass = {
        difference,       integrator,
        .uppers = uppers, .squares = squares,
        .owners = owners, .start = {known, a->space->directions, .cancellable = cancellable}};
    pass.start.found.rms = 0;
    run_pass(&pass, integrate);
    if (bounds == CLOSE_BOUNDS) {
        pass.start.rounding = ROUNDING * kw_spline_magnitude(a);
        close_all_gaps(&pass);
    }
    for (guint i = 0; map && i < elements->len; i++)
        map[g_array_index(elements, int, i)] = (KwElementDeviation){0};
    for (size_t i = 0; map && i < count; i++) {
        map[owners[i]].square += squares[i];
        map[owners[i]].bound = fmax(map[owners[i]].bound, uppers[i]);
    }
    return pass.start.found;
}

KwDeviation kw_deviation_of(const KwSpline *a, const KwSpline *b, GCancellable *cancellable) {
    const KwDeviation none = no_deviation(b->space);
    return concluded(measure(a, b, NULL, NULL, CLOSE_BOUNDS, none, cancellable), a);
}

void kw_deviation_map_update(KwElementDeviation *map, const KwSpline *a, const KwSpline *b,
                             const GArray *elements, GCancellable *cancellable) {
    measure(a, b, elements, map, WIDE_BOUNDS, (KwDeviation){0}, cancellable);
}

double kw_deviation_map_rms(const KwElementDeviation *map, const KwSpace *space) {
    double sum = 0;
    for (int e = 0; e < space->elements; e++)
        sum += map[e].square;
    return sqrt(sum);
}

KwDeviation kw_deviation_map_close(KwElementDeviation *map, const KwSpline *a, const KwSpline *b,
                                   GCancellable *cancellable) {
    const int count = b->space->elements;
    int worst = 0;
    for (int e = 1; e < count; e++)
        worst = map[e].bound > map[worst].bound ? e : worst;
    g_autoptr(GArray) open = g_array_new(false, false, sizeof(int));
    g_array_append_val(open, worst);
    KwDeviation found = measure(a, b, open, map, CLOSE_BOUNDS, no_deviation(b->space), cancellable);

    const double settled = found.max * (1 + GAP) + ROUNDING * kw_spline_magnitude(a);
    g_array_set_size(open, 0);
    for (int e = 0; e < count; e++)
        if (map[e].bound > settled)
            g_array_append_val(open, e);
    if (open->len > 0)
        found = measure(a, b, open, map, CLOSE_BOUNDS, found, cancellable);
    found.rms = found.bound = 0;
    for (int e = 0; e < count; e++) {
        found.rms += map[e].square;
        found.bound = fmax(found.bound, map[e].bound);
    }
    return concluded(found, a);
}

double kw_spline_rms(const KwSpline *a, const KwSpline *b, GCancellable *cancellable) {
    return sqrt(measure(a, b, NULL, NULL, NO_BOUNDS, (KwDeviation){0}, cancellable).rms);
}

double kw_spline_exact_tolerance(const KwSpline *spline) {
    return EXACT * kw_spline_size(spline) + ROUNDING * kw_spline_magnitude(spline);
}

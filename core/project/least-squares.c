#include "core/project/least-squares.h"

#include <math.h>
#include <string.h>

typedef struct {
    double cosine, sine;
} Rotation;

// The equations of one element, one per Legendre term: basis × target points = fits × source
// points.
typedef struct {
    int first_source, sources, first_target;
    int start;           // its first unknown
    double *fits;        // terms × sources
    double *basis;       // terms × terms
    Rotation *rotations; // terms × band: what took each equation into the triangle
} Block;

typedef struct {
    const KwTransfer *transfer;
    int terms;
    int unknowns;
    int *unknown_of; // for each distinct function, or -1
    int band;
    GArray *blocks;
    double *triangle; // unknowns × band, from the diagonal on
} System;

// A periodic cycle is numbered from both ends at once, which keeps its seam within a band.
static void number_unknowns(System *system, bool everywhere) {
    const KwTransfer *transfer = system->transfer;
    const int count = kw_knots_distinct(transfer->target);
    system->unknown_of = g_new(int, count);
    for (int i = 0; i < count; i++) {
        int function = i;
        if (transfer->target->periodic)
            function = i % 2 ? count - 1 - i / 2 : i / 2;
        const bool unknown = everywhere ? !kw_transfer_is_held(transfer, function)
                                        : kw_transfer_is_open(transfer, function);
        system->unknown_of[function] = unknown ? system->unknowns++ : -1;
    }
}

static int unknown_at(const System *system, int function) {
    return system->unknown_of[kw_knots_wrap(system->transfer->target, function)];
}

static double *scaled_transpose(const long double *series, int count, int terms, double scale) {
    double *matrix = g_new(double, (size_t)count *terms);
    for (size_t i = 0; i < (size_t)count; i++)
        for (size_t k = 0; k < (size_t)terms; k++)
            matrix[k * count + i] = (double)(scale * series[i * terms + k]);
    return matrix;
}

static void add_block(System *system, int element) {
    const KwKnots *target = system->transfer->target;
    int first = G_MAXINT;
    int last = -1;
    for (int a = 0; a < system->terms; a++) {
        const int unknown = unknown_at(system, target->spans[element] - a);
        first = unknown < 0 ? first : MIN(first, unknown);
        last = MAX(last, unknown);
    }
    if (last < 0)
        return;

    g_auto(KwLocalFit) fit = kw_transfer_fit(system->transfer, element);
    const double scale =
        sqrt((kw_knots_border(target, element + 1) - kw_knots_border(target, element)) /
             (kw_knots_end(target) - kw_knots_start(target)));
    Block block = {
        .first_source = fit.first_source,
        .sources = fit.sources,
        .first_target = fit.first_target,
        .start = first,
        .fits = scaled_transpose(fit.fits, fit.sources, fit.terms, scale),
        .basis = scaled_transpose(fit.basis, fit.terms, fit.terms, scale),
    };
    g_array_append_val(system->blocks, block);
    system->band = MAX(system->band, last - first + 1);
}

static void clear_block(gpointer data) {
    Block *block = data;
    g_free(block->fits);
    g_free(block->basis);
    g_free(block->rotations);
}

static int compare_starts(gconstpointer a, gconstpointer b) {
    return ((const Block *)a)->start - ((const Block *)b)->start;
}

static void rotate(Rotation rotation, double *restrict kept, double *restrict spent, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const double old = kept[i];
        kept[i] = rotation.cosine * old + rotation.sine * spent[i];
        spent[i] = rotation.cosine * spent[i] - rotation.sine * old;
    }
}

static void factor_block(System *system, Block *block) {
    const int band = system->band;
    block->rotations = g_new0(Rotation, (size_t)system->terms * band);
    for (int k = 0; k < system->terms; k++) {
        double equation[2 * KW_MAX_ORDER] = {0};
        for (int a = 0; a < system->terms; a++) {
            const int unknown = unknown_at(system, block->first_target + a);
            if (unknown >= 0)
                equation[unknown - block->start] += block->basis[k * system->terms + a];
        }
        for (int j = 0; j < band; j++) {
            if (equation[j] == 0)
                continue;
            double *row = system->triangle + (size_t)(block->start + j) * band;
            const double length = hypot(row[0], equation[j]);
            const Rotation rotation = {row[0] / length, equation[j] / length};
            rotate(rotation, row, equation + j, band - j);
            block->rotations[k * band + j] = rotation;
        }
    }
}

// One block of the two nets, and room to work in.
typedef struct {
    size_t lanes;
    const double *source;
    double *result;
    double *residual;   // one row
    double *correction; // one row per unknown
} Lines;

// residual += weight (point - base). Taken from a base, a constant leaves no residual at all.
static void accumulate(const Lines *lines, double weight, const double *point, const double *base) {
    for (size_t lane = 0; lane < lines->lanes; lane++)
        lines->residual[lane] += weight * (point[lane] - base[lane]);
}

static void rotate_residuals(const System *system, const Block *block, const Lines *lines) {
    const KwKnots *source = system->transfer->source;
    const KwKnots *target = system->transfer->target;
    const size_t lanes = lines->lanes;
    const double *base = lines->source + kw_knots_wrap(source, block->first_source) * lanes;
    for (int k = 0; k < system->terms; k++) {
        memset(lines->residual, 0, lanes * sizeof(double));
        for (int i = 1; i < block->sources; i++)
            accumulate(lines, block->fits[(size_t)k * block->sources + i],
                       lines->source + kw_knots_wrap(source, block->first_source + i) * lanes,
                       base);
        for (int a = 0; a < system->terms; a++)
            accumulate(lines, -block->basis[k * system->terms + a],
                       lines->result + kw_knots_wrap(target, block->first_target + a) * lanes,
                       base);
        for (int j = 0; j < system->band; j++) {
            const Rotation rotation = block->rotations[k * system->band + j];
            if (rotation.sine != 0)
                rotate(rotation, lines->correction + (block->start + j) * lanes, lines->residual,
                       lanes);
        }
    }
}

static void back_substitute(const System *system, const Lines *lines) {
    const size_t lanes = lines->lanes;
    for (int i = system->unknowns - 1; i >= 0; i--) {
        const double *row = system->triangle + (size_t)i * system->band;
        double *value = lines->correction + i * lanes;
        for (int j = 1; j < system->band && i + j < system->unknowns; j++)
            for (size_t lane = 0; lane < lanes; lane++)
                value[lane] -= row[j] * value[j * lanes + lane];
        for (size_t lane = 0; lane < lanes; lane++)
            value[lane] = row[0] != 0 ? value[lane] / row[0] : 0;
    }
}

static void solve(const System *system, const Lines *lines) {
    const size_t lanes = lines->lanes;
    memset(lines->correction, 0, system->unknowns * lanes * sizeof(double));
    for (guint i = 0; i < system->blocks->len; i++)
        rotate_residuals(system, &g_array_index(system->blocks, Block, i), lines);
    back_substitute(system, lines);

    for (int function = 0; function < system->transfer->target->count; function++) {
        const int unknown = unknown_at(system, function);
        for (size_t lane = 0; unknown >= 0 && lane < lanes; lane++)
            lines->result[function * lanes + lane] += lines->correction[unknown * lanes + lane];
    }
}

static void clear_system(System *system) {
    g_free(system->unknown_of);
    g_free(system->triangle);
    g_clear_pointer(&system->blocks, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(System, clear_system)

void kw_least_squares_improve(const KwTransfer *transfer, bool everywhere, const KwNet *source,
                              KwNet *result, int direction) {
    g_auto(System) system = {.transfer = transfer, .terms = transfer->target->degree + 1};
    number_unknowns(&system, everywhere);
    if (system.unknowns == 0)
        return;

    GArray *blocks = system.blocks = g_array_new(false, false, sizeof(Block));
    g_array_set_clear_func(blocks, clear_block);
    for (int element = 0; element < transfer->target->elements; element++)
        add_block(&system, element);
    g_array_sort(blocks, compare_starts);

    system.triangle = g_new0(double, (size_t)system.unknowns *system.band);
    for (guint i = 0; i < blocks->len; i++)
        factor_block(&system, &g_array_index(blocks, Block, i));

    const size_t lanes = kw_net_lanes(source, direction);
    g_autofree double *work = g_new(double, (system.unknowns + 1) * lanes);
    for (size_t block = 0; block < kw_net_blocks(source, direction); block++)
        solve(&system, &(Lines){
                           .lanes = lanes,
                           .source = source->values + block * source->size[direction] * lanes,
                           .result = result->values + block * result->size[direction] * lanes,
                           .residual = work,
                           .correction = work + lanes,
                       });
}

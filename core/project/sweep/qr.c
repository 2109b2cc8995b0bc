#include "core/project/sweep/qr.h"

#include "core/base/parallel.h"
#include "core/base/simd.h"
#include "core/base/vector.h"

#include <math.h>
#include <string.h>

enum {
    // Elements whose equations are held at once.
    BATCH = 2048,
    // Quads of lanes that are solved together, in registers.
    WIDE = 6,
};

typedef struct {
    double cosine, sine;
} Rotation;

// The equations of one element, one per Legendre term: basis × target points = fits × source
// points.
typedef struct {
    int first_source, sources, first_target;
    double *fits;        // terms × sources
    double *basis;       // terms × terms, negated
    Rotation *rotations; // terms × band: what took each equation into the triangle
} Block;

// An element that has unknowns, and the first of them.
typedef struct {
    int element, start;
} Entry;

// The lines of the nets are taken some quads at a time, which may come from several blocks.
typedef struct {
    const KwTransfer *transfer;
    int terms;
    int unknowns;
    int *unknown_of; // for each distinct function, or -1
    int band;
    GArray *entries;  // by their start
    double *triangle; // unknowns × band, from the diagonal on

    const Entry *batch;
    Block *blocks; // of the batch
    int batch_size;

    const KwNet *source;
    KwNet *result;
    int direction;
    int quads;
    size_t bundles;
    KwQuad *corrections; // bundles × unknowns × quads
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

static int compare_starts(gconstpointer a, gconstpointer b) {
    return ((const Entry *)a)->start - ((const Entry *)b)->start;
}

static void list_elements(System *system) {
    const KwKnots *target = system->transfer->target;
    system->entries = g_array_new(false, false, sizeof(Entry));
    for (int element = 0; element < target->elements; element++) {
        Entry entry = {element, G_MAXINT};
        int last = -1;
        for (int a = 0; a < system->terms; a++) {
            const int unknown = unknown_at(system, target->spans[element] - a);
            entry.start = unknown < 0 ? entry.start : MIN(entry.start, unknown);
            last = MAX(last, unknown);
        }
        if (last >= 0) {
            g_array_append_val(system->entries, entry);
            system->band = MAX(system->band, last - entry.start + 1);
        }
    }
    if (target->periodic)
        g_array_sort(system->entries, compare_starts);
}

static void scale_and_transpose(const long double *series, int count, int terms, double scale,
                                double *matrix) {
    for (size_t i = 0; i < (size_t)count; i++)
        for (size_t k = 0; k < (size_t)terms; k++)
            matrix[k * count + i] = (double)(scale * series[i * terms + k]);
}

static void make_blocks(KwShare share, gpointer data) {
    const System *system = data;
    const KwKnots *target = system->transfer->target;
    const size_t terms = system->terms;
    for (size_t i = share.from; i < share.to; i++) {
        const int element = system->batch[i].element;
        g_auto(KwSpanFits) fit = kw_transfer_fit(system->transfer, element);
        const double scale =
            sqrt((kw_knots_border(target, element + 1) - kw_knots_border(target, element)) /
                 (kw_knots_end(target) - kw_knots_start(target)));
        Block *block = &system->blocks[i];
        *block = (Block){fit.first_source, fit.sources, fit.first_target,
                         .fits = g_new0(double, terms *(fit.sources + terms + 2 * system->band))};
        block->basis = block->fits + terms * fit.sources;
        block->rotations = (Rotation *)(block->basis + terms * terms);
        scale_and_transpose(fit.fits, fit.sources, fit.terms, scale, block->fits);
        scale_and_transpose(fit.basis, fit.terms, fit.terms, -scale, block->basis);
    }
}

static void rotate(Rotation rotation, double *restrict kept, double *restrict spent, int count) {
    for (int i = 0; i < count; i++) {
        const double old = kept[i];
        kept[i] = rotation.cosine * old + rotation.sine * spent[i];
        spent[i] = rotation.cosine * spent[i] - rotation.sine * old;
    }
}

static void factor_block(const System *system, int start, const Block *block) {
    const int band = system->band;
    for (int k = 0; k < system->terms; k++) {
        double equation[2 * KW_MAX_ORDER];
        memset(equation, 0, band * sizeof *equation);
        for (int a = 0; a < system->terms; a++) {
            const int unknown = unknown_at(system, block->first_target + a);
            if (unknown >= 0)
                equation[unknown - start] -= block->basis[k * system->terms + a];
        }
        for (int j = 0; j < band; j++) {
            if (equation[j] == 0)
                continue;
            double *row = system->triangle + (size_t)(start + j) * band;
            const double length = kw_length((const double[]){row[0], equation[j], 0});
            const Rotation rotation = {row[0] / length, equation[j] / length};
            rotate(rotation, row, equation + j, band - j);
            block->rotations[k * band + j] = rotation;
        }
    }
}

// Where the lanes of one bundle start in a net. Those beyond the net repeat the last.
typedef struct {
    const KwKnots *knots;
    double *values;
    size_t stride;
    size_t starts[WIDE * KW_QUAD];
    int count;
    bool contiguous;
} Bundle;

static Bundle bundle_of(const System *system, const KwNet *net, const KwKnots *knots,
                        size_t index) {
    const size_t lanes = kw_net_lanes(net, system->direction);
    const int width = system->quads * KW_QUAD;
    const size_t first = index * width;
    const size_t left = lanes * kw_net_blocks(net, system->direction) - first;
    Bundle bundle = {knots, net->values, lanes, .count = (int)MIN(left, (size_t)width),
                     .contiguous = first % lanes + width <= lanes};
    for (int i = 0; i < width; i++) {
        const size_t line = first + MIN(i, bundle.count - 1);
        bundle.starts[i] = line / lanes * lanes * net->size[system->direction] + line % lanes;
    }
    return bundle;
}

KW_KERNEL void read_row(const Bundle *bundle, int function, int quads, KwQuad *row) {
    const double *in = bundle->values + kw_knots_wrap(bundle->knots, function) * bundle->stride;
    const size_t *at = bundle->starts;
    KW_UNROLLED for (int i = 0; i < quads; i++, at += KW_QUAD) {
        KwQuad quad = {0};
        if (bundle->contiguous)
            quad = *(const KwQuad *)(in + *at);
        else
            quad += (KwQuad){in[at[0]], in[at[1]], in[at[2]], in[at[3]]};
        row[i] = quad;
    }
}

// Adds `count` rows of a bundle to the residual of each term. They are taken from a base, so that a
// constant leaves no residual at all.
KW_KERNEL void accumulate(const Bundle *bundle, int first, int count, const double *weights,
                          int terms, const KwQuad *base, int quads, KwQuad (*residuals)[WIDE]) {
    for (int a = 0; a < count; a++) {
        KwQuad row[WIDE];
        read_row(bundle, first + a, quads, row);
        KW_UNROLLED for (int i = 0; i < quads; i++) row[i] -= base[i];
        for (int k = 0; k < terms; k++) {
            const double weight = weights[(size_t)k * count + a];
            KW_UNROLLED for (int i = 0; i < quads; i++) residuals[k][i] += weight * row[i];
        }
    }
}

KW_KERNEL void rotate_residual(const Rotation *rotations, int band, int quads,
                               const KwQuad *residual, KwQuad *kept) {
    KwQuad spent[WIDE];
    KW_UNROLLED for (int i = 0; i < quads; i++) spent[i] = residual[i];
    for (int j = 0; j < band; j++, kept += quads) {
        const Rotation rotation = rotations[j];
        if (rotation.sine == 0)
            continue;
        KW_UNROLLED for (int i = 0; i < quads; i++) {
            const KwQuad old = kept[i];
            kept[i] = rotation.cosine * old + rotation.sine * spent[i];
            spent[i] = rotation.cosine * spent[i] - rotation.sine * old;
        }
    }
}

KW_KERNEL void rotate_residuals(const System *system, size_t index, int quads) {
    const Bundle source = bundle_of(system, system->source, system->transfer->source, index);
    const Bundle result = bundle_of(system, system->result, system->transfer->target, index);
    KwQuad *corrections = system->corrections + index * system->unknowns * quads;
    const int terms = system->terms;
    for (int b = 0; b < system->batch_size; b++) {
        const Block block = system->blocks[b];
        KwQuad base[WIDE];
        KwQuad residuals[KW_MAX_ORDER][WIDE];
        read_row(&source, block.first_source, quads, base);
        for (int k = 0; k < terms; k++) {
            KW_UNROLLED for (int i = 0; i < quads; i++) residuals[k][i] = (KwQuad){0};
        }
        accumulate(&source, block.first_source, block.sources, block.fits, terms, base, quads,
                   residuals);
        accumulate(&result, block.first_target, terms, block.basis, terms, base, quads, residuals);
        for (int k = 0; k < terms; k++)
            rotate_residual(block.rotations + k * system->band, system->band, quads, residuals[k],
                            corrections + (size_t)system->batch[b].start * quads);
    }
}

KW_VECTORISED static void rotate_bundles(KwShare share, gpointer data) {
    const System *system = data;
    for (size_t index = share.from; index < share.to; index++) {
        if (system->quads == WIDE)
            rotate_residuals(system, index, WIDE);
        else
            rotate_residuals(system, index, 1);
    }
}

static void correct(const System *system, size_t index, const double *corrections) {
    const Bundle result = bundle_of(system, system->result, system->transfer->target, index);
    for (int function = 0; function < result.knots->count; function++) {
        const int unknown = unknown_at(system, function);
        for (int i = 0; unknown >= 0 && i < result.count; i++)
            result.values[function * result.stride + result.starts[i]] +=
                corrections[(size_t)unknown * system->quads * KW_QUAD + i];
    }
}

KW_VECTORISED static void back_substitute(KwShare share, gpointer data) {
    const System *system = data;
    const size_t quads = system->quads;
    for (size_t index = share.from; index < share.to; index++) {
        KwQuad *corrections = system->corrections + index * system->unknowns * quads;
        for (int i = system->unknowns - 1; i >= 0; i--) {
            const double *row = system->triangle + (size_t)i * system->band;
            const int length = MIN(system->band, system->unknowns - i);
            const double inverse = row[0] != 0 ? 1 / row[0] : 0;
            for (KwQuad *value = corrections + i * quads; value < corrections + (i + 1) * quads;
                 value++) {
                KwQuad rest = *value;
                for (int j = 1; j < length; j++)
                    rest -= row[j] * value[j * quads];
                *value = rest * inverse;
            }
        }
        correct(system, index, (const double *)corrections);
    }
}

static void take_batch(System *system) {
    const size_t terms = system->terms;
    kw_parallel_for(system->batch_size, 100 * terms * terms * terms, make_blocks, system);
    for (int i = 0; i < system->batch_size; i++)
        factor_block(system, system->batch[i].start, &system->blocks[i]);
    kw_parallel_for(system->bundles,
                    2 * terms * terms * system->batch_size * system->quads * KW_QUAD,
                    rotate_bundles, system);
    for (int i = 0; i < system->batch_size; i++)
        g_free(system->blocks[i].fits);
}

static void clear_system(System *system) {
    g_free(system->unknown_of);
    g_free(system->triangle);
    g_free(system->blocks);
    g_free(system->corrections);
    g_clear_pointer(&system->entries, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(System, clear_system)

void kw_qr_improve(const KwTransfer *transfer, bool everywhere, const KwNet *source, KwNet *result,
                   int direction) {
    g_auto(System) system = {.transfer = transfer,
                             .terms = transfer->target->degree + 1,
                             .source = source,
                             .result = result,
                             .direction = direction};
    number_unknowns(&system, everywhere);
    if (system.unknowns == 0)
        return;
    list_elements(&system);

    const size_t lines = kw_net_lanes(source, direction) * kw_net_blocks(source, direction);
    system.quads = lines >= (size_t)WIDE * KW_QUAD ? WIDE : 1;
    system.bundles = (lines - 1) / ((size_t)system.quads * KW_QUAD) + 1;
    system.corrections = g_new0(KwQuad, system.bundles * system.quads * system.unknowns);
    system.triangle = g_new0(double, (size_t)system.unknowns *system.band);
    system.blocks = g_new(Block, MIN(system.entries->len, BATCH));
    for (guint first = 0; first < system.entries->len; first += BATCH) {
        if (g_cancellable_is_cancelled(transfer->cancellable))
            return;
        system.batch = &g_array_index(system.entries, Entry, first);
        system.batch_size = (int)MIN(system.entries->len - first, BATCH);
        take_batch(&system);
    }
    kw_parallel_for(system.bundles, (size_t)system.unknowns * system.quads * KW_QUAD * system.band,
                    back_substitute, &system);
}

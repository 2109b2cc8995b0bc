#include "core/project/average.h"

#include "core/basis/legendre.h"

#include <float.h>
#include <math.h>

// A fit across a source knot has rounding errors in all its terms, and reconstruction from a very
// short element multiplies them. Where that would add more than NOISE times the model's size to a
// control point, and the element has less than MINOR of the weight, it is left out of the average.
// Any weights that sum to 1 give a projector.
static const long double NOISE = 1e-9L;
static const long double MINOR = 0.01L;

bool kw_vote_is_noise(long double weight, long double growth) {
    return weight < MINOR && weight * growth * LDBL_EPSILON > NOISE;
}

// What one element says about one control point.
typedef struct {
    long double mass;   // the integral of the function over the element
    long double growth; // how much reconstruction multiplies rounding errors
    int first, count;
    const long double *row; // the control point, from the source's
} Vote;

typedef struct {
    int element;
    Vote *votes; // one per function of the element; NULL until needed
    long double *rows;
} Ballot;

typedef struct {
    const KwTransfer *transfer;
    Ballot ballots[KW_MAX_ORDER]; // of the spans of the last function, by their number modulo the
                                  // order
} Average;

static Ballot reconstruct(const KwTransfer *transfer, int element) {
    g_auto(KwLocalFit) fit = kw_transfer_fit(transfer, element);
    const int q = fit.terms - 1;
    const double from = kw_knots_border(transfer->target, element);
    const double to = kw_knots_border(transfer->target, element + 1);
    const bool straddles = transfer->first_cell[element + 1] - transfer->first_cell[element] > 1;

    Ballot ballot = {element, g_new0(Vote, fit.terms),
                     g_new0(long double, (size_t)fit.terms *fit.sources)};
    for (int a = 0; a <= q; a++) {
        const double *inner = transfer->target->values + fit.first_target + a + 1;
        KwSeries blossoms;
        kw_legendre_blossoms_on(q, from, to, inner, &blossoms);

        long double *row = ballot.rows + (size_t)a * fit.sources;
        Vote *vote = &ballot.votes[a];
        *vote = (Vote){((long double)to - from) * fit.basis[a * fit.terms], 0, fit.first_source,
                       fit.sources, row};
        for (int k = 0; k <= q; k++) {
            vote->growth += straddles ? fabsl(blossoms.term[k]) : 0;
            for (int i = 0; i < fit.sources; i++)
                row[i] += blossoms.term[k] * fit.fits[(size_t)i * fit.terms + k];
        }
    }
    return ballot;
}

static void discard(const Ballot *ballot) {
    g_free(ballot->votes);
    g_free(ballot->rows);
}

// The votes of the elements in the support of `function`. Returns their number.
static int collect(Average *average, int function, Vote *votes) {
    const KwKnots *source = average->transfer->source;
    const KwKnots *target = average->transfer->target;
    const int q = target->degree;

    int count = 0;
    for (int span = function; span <= function + q; span++) {
        const int stored = q + kw_knots_wrap(target, span - q);
        if (stored < q || stored >= target->count ||
            target->values[stored] == target->values[stored + 1])
            continue;
        const int element = kw_knots_find_span(target, stored);
        Ballot *ballot = &average->ballots[span % (q + 1)];
        if (!ballot->votes || ballot->element != element) {
            discard(ballot);
            *ballot = reconstruct(average->transfer, element);
        }
        votes[count] = ballot->votes[function + q - span];
        if (source->periodic)
            votes[count].first +=
                (span - stored) / kw_knots_distinct(target) * kw_knots_distinct(source);
        count++;
    }
    return count;
}

static long double total_mass(const Vote *votes, int count) {
    long double total = 0;
    for (int i = 0; i < count; i++)
        total += votes[i].mass;
    return total;
}

static int without_noise(Vote *votes, int count) {
    const long double total = total_mass(votes, count);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (!kw_vote_is_noise(votes[i].mass / total, votes[i].growth))
            votes[kept++] = votes[i];
    }
    return kept;
}

static void add_averaged_row(KwOperator *op, int function, gpointer data) {
    Vote votes[KW_MAX_ORDER];
    votes[0].first = 0;
    const int count = without_noise(votes, collect(data, function, votes));
    const long double total = total_mass(votes, count);
    int first = votes[0].first;
    int end = first + 1;
    for (int i = 0; i < count; i++) {
        first = MIN(first, votes[i].first);
        end = MAX(end, votes[i].first + votes[i].count);
    }

    g_autofree double *row = g_new0(double, end - first);
    for (int i = 0; i < count; i++)
        for (int j = 0; j < votes[i].count; j++)
            row[votes[i].first - first + j] += (double)(votes[i].mass / total * votes[i].row[j]);
    kw_operator_add_row(op, first, end - first, row);
}

KwOperator *kw_average_rows(const KwTransfer *transfer, int from, int to) {
    Average average = {.transfer = transfer};
    KwOperator *op = kw_transfer_rows(transfer, from, to, add_averaged_row, &average);
    for (int i = 0; i <= transfer->target->degree; i++)
        discard(&average.ballots[i]);
    return op;
}

#include "core/edit/refit/equations.h"

#include "core/base/band.h"
#include "core/base/simd.h"
#include "core/base/vector.h"
#include "core/basis/blossom.h"
#include "core/basis/knots-private.h"
#include "core/spline/spline-private.h"

// The weights of a spline stay within this ratio.
static const double WEIGHT_RATIO = 50;

// Where the entries of a symmetric matrix of up to 4 × 4 are kept.
static const int PACKED[4][4] = {{0, 1, 2, 6}, {1, 3, 4, 7}, {2, 4, 5, 8}, {6, 7, 8, 9}};

enum {
    BATCH = 4,
    MOST_TERMS = KW_REFIT_ORDER * KW_REFIT_ORDER,
};

// Terms of one element. Adding several at once spares most of the trips to memory.
typedef struct {
    int first, count;
    double terms[BATCH][MOST_TERMS];
    double matrices[BATCH][3 * KW_QUAD];
} Batch;

struct KwEquations {
    int size[2], order[2];
    int reach[2]; // of the control points that meet in a term
    int lanes;    // unknowns of a control point
    int width;    // numbers for a matrix, in whole KwQuad
    int *blocks;  // for each control point the number of its unknowns, or -1
    // For each control point, a matrix for each other within reach that is in its row or a later
    // one.
    double *stencil;
    double *right; // KW_QUAD for each control point
    KwBand band;
    Batch batch;
};

static int columns_of(const KwEquations *equations) {
    return 2 * equations->reach[0] + 1;
}

static size_t stencil_length(const KwEquations *equations) {
    return (size_t)equations->size[0] * equations->size[1] * columns_of(equations) *
           (equations->reach[1] + 1) * equations->width;
}

static inline double *matrix_of(const KwEquations *equations, int point, int du, int dv) {
    return equations->stencil +
           (((size_t)point * (equations->reach[1] + 1) + dv) * columns_of(equations) + du +
            equations->reach[0]) *
               equations->width;
}

typedef void PairFunc(KwEquations *equations, int a, int b, const double *matrix, gpointer data);

// For each pair within reach, once, with the numbers of their unknowns.
static void for_pairs(KwEquations *equations, PairFunc *visit, gpointer data) {
    const int *size = equations->size;
    for (int i = 0; i < size[0] * size[1]; i++)
        for (int dv = 0; dv <= equations->reach[1] && i / size[0] + dv < size[1]; dv++)
            for (int du = dv ? -MIN(equations->reach[0], i % size[0]) : 0;
                 du <= equations->reach[0] && i % size[0] + du < size[0]; du++) {
                const int other = i + dv * size[0] + du;
                if (equations->blocks[i] >= 0 && equations->blocks[other] >= 0)
                    visit(equations, i, other, matrix_of(equations, i, du, dv), data);
            }
}

static void widen(KwEquations *equations, int a, int b, const double *matrix G_GNUC_UNUSED,
                  gpointer data) {
    int *first = data;
    const int low = MIN(equations->blocks[a], equations->blocks[b]) * equations->lanes;
    const int high = MAX(equations->blocks[a], equations->blocks[b]) * equations->lanes;
    for (int c = 0; c < equations->lanes; c++)
        first[high + c] = MIN(first[high + c], low);
}

KwEquations *kw_equations_new(const KwSpace *space, bool rational, const int *owners, int fast) {
    KwEquations *equations = g_new(KwEquations, 1);
    *equations = (KwEquations){.size = {space->size[0], space->size[1]},
                               .order = {1, 1},
                               .lanes = rational ? 4 : 3,
                               .width = (rational ? 3 : 2) * KW_QUAD};
    for (int d = 0; d < space->directions; d++) {
        equations->order[d] = space->knots[d]->degree + 1;
        equations->reach[d] = MAX(space->knots[d]->degree, 2);
    }
    const int *size = equations->size;
    const int count = size[0] * size[1];
    equations->blocks = g_new0(int, count);
    int blocks = 0;
    for (int k = 0; k < count; k++) {
        const int i = fast ? k % size[1] * size[0] + k / size[1] : k;
        if (owners[i] == i)
            equations->blocks[i] = blocks++;
    }
    for (int i = 0; i < count; i++)
        equations->blocks[i] = owners[i] < 0 ? -1 : equations->blocks[owners[i]];
    equations->stencil = g_new0(double, stencil_length(equations));
    equations->right = g_new0(double, (size_t)KW_QUAD *count);

    int *first = g_new0(int, blocks * equations->lanes + 1);
    for (int i = 0; i < blocks * equations->lanes; i++)
        first[i] = i;
    for_pairs(equations, widen, first);
    equations->band = kw_band_take(blocks * equations->lanes, first);
    return equations;
}

void kw_equations_free(KwEquations *equations) {
    g_free(equations->blocks);
    g_free(equations->stencil);
    g_free(equations->right);
    kw_band_clear(&equations->band);
    g_free(equations);
}

double kw_equations_cost(const KwEquations *equations) {
    double cost = 0;
    for (int i = 0; i < equations->band.count; i++)
        cost += pow(i - equations->band.first[i] + 1, 2) / 2;
    return cost;
}

void kw_basis_at(const KwSpline *spline, const double *at, const double point[3],
                 KwBasisAt *basis) {
    const KwSpace *space = spline->space;
    double factors[2][2][KW_REFIT_ORDER] = {{{1}}, {{1}}};
    int order[] = {1, 1};
    basis->first = 0;
    memcpy(basis->point, point, sizeof basis->point);
    for (int d = 0; d < space->directions; d++) {
        const KwKnots *knots = space->knots[d];
        const int span = knots->spans[kw_knots_find(knots, at[d])];
        kw_knots_values_and_slopes(knots, span, at[d], factors[d][0], factors[d][1]);
        basis->first += (span - knots->degree) * (d ? space->size[0] : 1);
        order[d] = knots->degree + 1;
    }
    basis->count = order[0] * order[1];
    double sums[3] = {0};
    for (int k = 0; k < 3; k++)
        for (int j = 0; j < order[1]; j++)
            for (int i = 0; i < order[0]; i++) {
                const double term = factors[0][k == 1][i] * factors[1][k == 2][j];
                basis->terms[k][j * order[0] + i] = term;
                if (spline->weights)
                    sums[k] += term * spline->weights[basis->first + j * space->size[0] + i];
            }
    for (int i = 0; spline->weights && i < order[0] * order[1]; i++) {
        basis->terms[0][i] /= sums[0];
        for (int k = 1; k < 3; k++)
            basis->terms[k][i] = (basis->terms[k][i] - basis->terms[0][i] * sums[k]) / sums[0];
    }
}

KW_VECTORISED static void add_batch(KwEquations *equations) {
    Batch *batch = &equations->batch;
    const int *order = equations->order;
    const int quads = equations->width / KW_QUAD;
    const int length = order[0] * quads;
    KwQuad scaled[MOST_TERMS * 3][BATCH];
    for (int s = batch->count; s < BATCH; s++)
        memset(batch->terms[s], 0, sizeof batch->terms[s]);
    for (int i = 0; i < order[0] * order[1]; i++)
        for (int q = 0; q < quads; q++)
            for (int s = 0; s < BATCH; s++)
                scaled[i * quads + q][s] =
                    ((const KwQuad *)batch->matrices[s])[q] * batch->terms[s][i];
    for (int n = 0; n < order[0] * order[1]; n++) {
        const int i = n % order[0];
        const int j = n / order[0];
        const double terms[] = {batch->terms[0][n], batch->terms[1][n], batch->terms[2][n],
                                batch->terms[3][n]};
        for (int dv = 0; j + dv < order[1]; dv++) {
            KwQuad *sums =
                (KwQuad *)matrix_of(equations, batch->first + j * equations->size[0] + i, -i, dv);
            KwQuad(*row)[BATCH] = scaled + (j + dv) * length;
            for (int k = dv ? 0 : i * quads; k < length; k++)
                sums[k] += (row[k][0] * terms[0] + row[k][1] * terms[1]) +
                           (row[k][2] * terms[2] + row[k][3] * terms[3]);
        }
    }
    batch->count = 0;
}

KW_VECTORISED static void add_pull(const KwEquations *equations, int first, const double *terms,
                                   const KwQuad *pull) {
    for (int j = 0; j < equations->order[1]; j++)
        for (int i = 0; i < equations->order[0]; i++)
            ((KwQuad *)equations->right)[first + j * equations->size[0] + i] -= *pull * *terms++;
}

// A move of the homogeneous point moves the point by its first three lanes, less the point times
// the fourth.
static void pack(double metric[3][3], const double point[3], double matrix[3 * KW_QUAD]) {
    for (int r = 0; r < 3; r++) {
        for (int c = r; c < 3; c++)
            matrix[PACKED[r][c]] = metric[r][c];
        matrix[PACKED[r][3]] = -kw_dot(metric[r], point, 3);
        matrix[PACKED[3][3]] -= matrix[PACKED[r][3]] * point[r];
    }
}

void kw_equations_add(KwEquations *equations, const KwBasisAt *basis, const double *terms,
                      double metric[3][3], const double offset[3]) {
    double matrix[3 * KW_QUAD] = {0};
    double pull[KW_QUAD] = {0};
    pack(metric, basis->point, matrix);
    for (int r = 0; r < 3; r++) {
        pull[r] = kw_dot(metric[r], offset, 3);
        pull[3] -= pull[r] * basis->point[r];
    }
    add_pull(equations, basis->first, terms, (const KwQuad *)pull);
    Batch *batch = &equations->batch;
    if (batch->count == BATCH || (batch->count > 0 && batch->first != basis->first))
        add_batch(equations);
    batch->first = basis->first;
    memcpy(batch->terms[batch->count], terms, basis->count * sizeof *terms);
    memcpy(batch->matrices[batch->count++], matrix, sizeof matrix);
}

// The three control points from `first` on, `step` apart.
static double add_difference(const KwSpline *spline, int first, int d, const double terms[3],
                             KwEquations *equations) {
    const int step = d ? spline->space->size[0] : 1;
    double sum[KW_QUAD] = {0};
    for (int a = 0; a < 3; a++)
        kw_spline_accumulate(spline, first + a * step, terms[a], sum);
    for (int a = 0; equations && a < 3; a++) {
        kw_add_scaled(equations->right + (size_t)KW_QUAD * (first + a * step), -terms[a], sum,
                      KW_QUAD);
        for (int b = a; b < 3; b++)
            for (int c = 0; c < equations->lanes; c++)
                matrix_of(equations, first + a * step, d ? 0 : b - a,
                          d ? b - a : 0)[PACKED[c][c]] += terms[a] * terms[b];
    }
    return kw_dot(sum, sum, KW_QUAD);
}

double kw_net_bending(const KwSpline *spline, const double stiffness[2], KwEquations *equations) {
    const KwSpace *space = spline->space;
    double bending = 0;
    for (int d = 0; d < space->directions; d++) {
        const KwKnots *knots = space->knots[d];
        for (int i = 0; i + 2 < knots->count; i++) {
            // A corner is meant to be one.
            if (knots->values[i + 2] == knots->values[i + 1 + knots->degree])
                continue;
            const double before = kw_knots_greville(knots, i + 1) - kw_knots_greville(knots, i);
            const double after = kw_knots_greville(knots, i + 2) - kw_knots_greville(knots, i + 1);
            const double scale = 2 * sqrt(stiffness[d]) / (before + after);
            const double terms[] = {scale * after, -scale * (before + after), scale * before};
            for (int k = 0; k < space->size[1 - d]; k++)
                bending +=
                    add_difference(spline, d ? i * space->size[0] + k : k * space->size[0] + i, d,
                                   terms, equations);
        }
    }
    return bending;
}

static void enter(KwEquations *equations, int a, int b, const double *matrix,
                  gpointer data G_GNUC_UNUSED) {
    const int low = MIN(equations->blocks[a], equations->blocks[b]) * equations->lanes;
    const int high = MAX(equations->blocks[a], equations->blocks[b]) * equations->lanes;
    const double times = a != b && low == high ? 2 : 1;
    for (int r = 0; r < equations->lanes; r++)
        for (int c = 0; c < (low == high ? r + 1 : equations->lanes); c++)
            *kw_band_at(&equations->band, high + r, low + c) += times * matrix[PACKED[r][c]];
}

static KwSpline *moved(const KwEquations *equations, const KwSpline *spline, const double *moves) {
    g_autoptr(KwSpline) next = kw_spline_gather(spline, spline->space, NULL);
    double range[] = {INFINITY, 0};
    for (int i = 0; i < kw_spline_point_count(spline); i++) {
        const double *move = moves + (size_t)MAX(equations->blocks[i], 0) * equations->lanes;
        const double weight = spline->weights ? spline->weights[i] : 1;
        if (equations->blocks[i] >= 0 && spline->weights)
            next->weights[i] += move[3];
        const double now = spline->weights ? next->weights[i] : 1;
        for (int c = 0; c < 3 && equations->blocks[i] >= 0; c++)
            next->points[3 * i + c] = (weight * spline->points[3 * i + c] + move[c]) / now;
        range[0] = fmin(range[0], now);
        range[1] = fmax(range[1], now);
    }
    return range[0] * WEIGHT_RATIO > range[1] && kw_spline_in_range(next) ? g_steal_pointer(&next)
                                                                          : NULL;
}

KwSpline *kw_equations_solve(KwEquations *equations, const KwSpline *spline, double damping) {
    if (equations->batch.count > 0)
        add_batch(equations);
    const KwBand *band = &equations->band;
    const int count = equations->size[0] * equations->size[1];
    g_autofree double *moves = g_new0(double, band->count + KW_QUAD);
    for (int i = 0; i < count; i++) {
        double matrix[3 * KW_QUAD] = {[9] = 1};
        pack((double[3][3]){{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, spline->points + 3 * (size_t)i,
             matrix);
        kw_add_scaled(matrix_of(equations, i, 0, 0), damping, matrix, equations->width);
        if (equations->blocks[i] >= 0)
            kw_add_scaled(moves + (size_t)equations->blocks[i] * equations->lanes, 1,
                          equations->right + (size_t)KW_QUAD * i, equations->lanes);
    }
    for (int i = 0; i < band->count; i++)
        memset(kw_band_at(band, i, band->first[i]), 0, (i - band->first[i] + 1) * sizeof(double));
    for_pairs(equations, enter, NULL);
    memset(equations->stencil, 0, stencil_length(equations) * sizeof(double));
    memset(equations->right, 0, sizeof(double) * KW_QUAD * count);
    if (!kw_band_factor(band))
        return NULL;
    kw_band_solve(band, moves, 1);
    return moved(equations, spline, moves);
}

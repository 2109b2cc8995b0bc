// With L the lifted normal and N any multiple of the exact one, the part of L along the surface has
// the length |L × N| / |N|, and the rest follows from |L|. All of these are quotients of
// polynomials.
#include "core/edit/fields/normal-bound.h"

#include "core/base/parallel.h"
#include "core/base/vector.h"
#include "core/basis/polynomial.h"
#include "core/measure/patch.h"
#include "core/spline/spline-private.h"

// Cells are halved until their bounds are within this factor of the largest error, or below
// rounding.
static const double CLOSE = 1.1, ROUNDING = 1e-13;

// A cell is at a pole if N is below this part of its largest on the element.
static const double POLE = 1e-3;

enum {
    CELLS_EACH = 2000, // for an element
    MOST_TERMS = 150,  // of an element
};

enum {
    NORMAL,
    CROSS = NORMAL + 3, // w L × N
    DOT = CROSS + 3,    // w L · N
    EXCESS,             // w² (|L|² - 1)
    WEIGHT,
    PARTS
};

typedef struct {
    KwPolynomial parts[PARTS];
    double from[2], to[2];
} Cell;

typedef struct {
    double bound, max, at[2];
} Result;

typedef struct {
    const KwSpline *spline, *lifted;
    KwBoundOptions options;
    KwNormals normals;
    double known;
    Result *results; // for each element
    GCancellable *cancellable;
} Job;

static void clear_all(KwPolynomial *polynomials, int count) {
    for (int i = 0; i < count; i++)
        kw_polynomial_clear(&polynomials[i]);
}

// Three homogeneous coordinates, and the weight.
static KwPatch net_of(const KwSpline *spline, int element, bool absolute, KwPolynomial parts[4]) {
    g_autofree KwQuad *net = NULL;
    const KwPatch patch = kw_patch_net(spline, element, &net);
    for (int c = 0; c < 4; c++) {
        parts[c] = kw_polynomial_new(patch.order[0], patch.order[1]);
        for (int i = 0; i < kw_polynomial_count(&parts[c]); i++) {
            const double weight = patch.rational ? net[i][3] : 1;
            parts[c].values[i] =
                c == 3 ? weight : net[i][c] + (absolute ? weight * patch.origin[c] : 0);
        }
    }
    return patch;
}

static void add_cross(KwPolynomial *sum, const KwPolynomial *a, const KwPolynomial *b) {
    for (int c = 0; c < 3; c++) {
        kw_polynomial_add_product(&sum[c], 1, &a[(c + 1) % 3], &b[(c + 2) % 3]);
        kw_polynomial_add_product(&sum[c], -1, &a[(c + 2) % 3], &b[(c + 1) % 3]);
    }
}

// Times the square of the weight.
static void find_tangent(const KwPolynomial shape[4], bool rational, int d,
                         KwPolynomial tangent[3]) {
    g_auto(KwPolynomial) weight = kw_polynomial_derivative(&shape[3], d);
    for (int c = 0; c < 3; c++) {
        KwPolynomial slope = kw_polynomial_derivative(&shape[c], d);
        if (!rational) {
            tangent[c] = slope;
            continue;
        }
        kw_polynomial_add_product(&tangent[c], 1, &shape[3], &slope);
        kw_polynomial_add_product(&tangent[c], -1, &weight, &shape[c]);
        kw_polynomial_clear(&slope);
    }
}

// False for an element without extent.
static bool make_cell(const Job *job, int element, Cell *cell) {
    KwPolynomial shape[4];
    KwPolynomial field[4];
    KwPolynomial tangents[2][3] = {{{.values = NULL}}};
    const KwPatch patch = net_of(job->spline, element, false, shape);
    net_of(job->lifted, element, true, field);
    const bool curve = job->spline->space->directions == 1;
    const bool extended = patch.order[0] > 1 && (curve || patch.order[1] > 1);
    const KwElement box = kw_space_element(job->spline->space, element);
    *cell = (Cell){.from = {box.from[0], box.from[1]}, .to = {box.to[0], box.to[1]}};
    for (int c = 0; curve && c < 3; c++) {
        tangents[0][c] = kw_polynomial_new(1, 1);
        tangents[0][c].values[0] = job->normals.plane[c];
    }
    for (int d = 0; extended && d < 2 - curve; d++)
        find_tangent(shape, patch.rational, d, tangents[d + curve]);
    if (extended) {
        add_cross(cell->parts + NORMAL, tangents[0], tangents[1]);
        add_cross(cell->parts + CROSS, field, cell->parts + NORMAL);
        for (int c = 0; c < 4; c++)
            kw_polynomial_add_product(&cell->parts[EXCESS], c < 3 ? 1 : -1, &field[c], &field[c]);
        for (int c = 0; c < 3; c++)
            kw_polynomial_add_product(&cell->parts[DOT], 1, &field[c], &cell->parts[NORMAL + c]);
        cell->parts[WEIGHT] = field[3];
        field[3].values = NULL;
    }
    clear_all(shape, 4);
    clear_all(field, 4);
    clear_all(tangents[0], 3);
    clear_all(tangents[1], 3);
    return extended;
}

static void vector_at(const KwPolynomial *parts, int i, double vector[3]) {
    for (int c = 0; c < 3; c++)
        vector[c] = parts[c].values[i];
}

static double longest(const KwPolynomial *parts) {
    double most = 0;
    for (int i = 0; i < kw_polynomial_count(parts); i++) {
        double vector[3];
        vector_at(parts, i, vector);
        most = fmax(most, kw_dot(vector, vector, 3));
    }
    return sqrt(most);
}

// No value is shorter than the coefficients are along their mean.
static double shortest(const KwPolynomial *parts) {
    double mean[3] = {0};
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < kw_polynomial_count(parts); i++)
            mean[c] += parts[c].values[i];
    double least = kw_normalise(mean) ? INFINITY : 0;
    for (int i = 0; i < kw_polynomial_count(parts); i++) {
        double vector[3];
        vector_at(parts, i, vector);
        least = fmin(least, kw_dot(vector, mean, 3));
    }
    return least;
}

// The error, from the part of L along the surface and from |L|² - 1.
static double error_of(double along, double excess, bool turned) {
    const double across = excess - along * along;
    const double root = sqrt(fmax(1 + across, 0));
    return hypot(along, turned ? root + 1 : across / (root + 1));
}

static double bound_of(const Cell *cell) {
    double weight[2];
    double excess[2];
    double dot[2];
    kw_polynomial_range(&cell->parts[WEIGHT], weight);
    kw_polynomial_range(&cell->parts[EXCESS], excess);
    kw_polynomial_range(&cell->parts[DOT], dot);
    const double low = excess[0] / pow(weight[excess[0] > 0], 2);
    const double high = excess[1] / pow(weight[excess[1] < 0], 2);
    const double any = weight[0] > 0 ? 1 + sqrt(1 + high) : INFINITY;
    const double normal = shortest(cell->parts + NORMAL);
    if (!(normal > 0 && dot[0] > 0 && weight[0] > 0))
        return any;
    const double along = longest(cell->parts + CROSS) / (weight[0] * normal);
    return fmin(any, fmax(error_of(along, low, false), hypot(along, error_of(0, high, false))));
}

static void try_corners(const Cell *cell, double pole, Result *result) {
    for (int k = 0; k < 4; k++) {
        double values[PARTS];
        for (int i = 0; i < PARTS; i++) {
            const int *order = cell->parts[i].order;
            values[i] =
                cell->parts[i].values[k / 2 * (order[1] - 1) * order[0] + k % 2 * (order[0] - 1)];
        }
        const double normal = kw_length(values + NORMAL);
        const double error = error_of(kw_length(values + CROSS) / (values[WEIGHT] * normal),
                                      values[EXCESS] / pow(values[WEIGHT], 2), values[DOT] < 0);
        if (normal > pole && error > result->max)
            *result = (Result){
                result->bound,
                error,
                {k % 2 ? cell->to[0] : cell->from[0], k / 2 ? cell->to[1] : cell->from[1]}};
    }
}

// That along which the bound varies most.
static int direction_for(const Cell *cell, double goal) {
    const double normal = longest(cell->parts + NORMAL);
    const double weight = fabs(cell->parts[WEIGHT].values[0]);
    double changes[2] = {0};
    for (int i = 0; i < 2 * PARTS; i++) {
        const int part = i / 2;
        const double unit = part < CROSS     ? normal
                            : part < DOT     ? normal * weight * goal
                            : part == EXCESS ? 2 * weight * weight * goal
                            : part == DOT    ? normal * weight
                                             : weight;
        changes[i % 2] += kw_polynomial_variation(&cell->parts[part], i % 2) / unit;
    }
    return changes[1] > changes[0];
}

// Cells are taken level by level, so that the effort is spread when it runs out.
static void bound_element(const Job *job, Cell whole, Result *result) {
    const double pole = POLE * longest(whole.parts + NORMAL);
    g_autoptr(GArray) cells = g_array_new(false, false, sizeof(Cell));
    g_array_append_val(cells, whole);
    for (guint i = 0; i < cells->len; i++) {
        Cell cell = g_array_index(cells, Cell, i);
        try_corners(&cell, pole, result);
        const double max = fmax(result->max, job->known);
        const double limit = job->options.limit > max ? job->options.limit : INFINITY;
        const double goal = fmax(fmin(CLOSE * max, limit), 10 * ROUNDING);
        const double bound = longest(cell.parts + NORMAL) > pole ? bound_of(&cell) + ROUNDING : 0;
        if (bound <= goal || cells->len >= CELLS_EACH) {
            result->bound = fmax(result->bound, bound);
            clear_all(cell.parts, PARTS);
            continue;
        }
        const int d = direction_for(&cell, goal);
        Cell upper = cell;
        for (int k = 0; k < PARTS; k++)
            upper.parts[k] = kw_polynomial_halve(&cell.parts[k], d);
        upper.from[d] = cell.to[d] = (cell.from[d] + cell.to[d]) / 2;
        g_array_append_vals(cells, (Cell[]){cell, upper}, 2);
    }
}

bool kw_element_reaches(const KwSpace *space, int element, double (*region)[2]) {
    const KwElement box = kw_space_element(space, element);
    for (int d = 0; region && d < space->directions; d++)
        if (!space->knots[d]->periodic && (box.to[d] < region[d][0] || box.from[d] > region[d][1]))
            return false;
    return true;
}

static void bound_elements(KwShare share, gpointer data) {
    const Job *job = data;
    for (int e = (int)share.from;
         e < (int)share.to && !g_cancellable_is_cancelled(job->cancellable); e++) {
        Cell cell;
        if (kw_element_reaches(job->spline->space, e, job->options.region) &&
            make_cell(job, e, &cell))
            bound_element(job, cell, &job->results[e]);
    }
}

double kw_normals_bound(const KwSpline *spline, const KwSpline *lifted, KwBoundOptions options,
                        KwFieldError *sampled, GCancellable *cancellable) {
    const KwSpace *space = spline->space;
    g_autofree Result *results = g_new0(Result, space->elements);
    Job job = {spline, lifted, options, .known = sampled->max, results, cancellable};
    if (!kw_normals_of(spline, &job.normals, NULL) ||
        kw_space_element(space, 0).polynomials > MOST_TERMS)
        return NAN;
    kw_parallel_for(space->elements, KW_PIECE_WORK / 8, bound_elements, &job);
    double bound = sampled->max;
    for (const Result *result = results; result < results + space->elements; result++) {
        bound = fmax(bound, fmax(result->bound, result->max));
        // An error of rounding is no better known here.
        if (result->max > sampled->max + ROUNDING) {
            sampled->max = result->max;
            memcpy(sampled->at, result->at, space->directions * sizeof *result->at);
        }
    }
    return bound;
}

#include "core/measure/patch.h"

#include "core/basis/blossom.h"
#include "core/spline/extracted.h"

#include <math.h>

// A descent ends once its next step would be below this part of the distance, or of the patch.
static const double SETTLED = 1e-4;
static const double ROUNDING = 1e-15;

// A step that shrinks the product of the tangents so much has met a pole or a cusp, from which no
// slope leads back. It is shortened.
static const double COLLAPSE = 1e-6;

enum {
    MOST_STEPS = 80
};

// Multiplies `count` entries that are `stride` apart by a square matrix.
static void transform(const double *matrix, int count, size_t stride, KwQuad *line) {
    KwQuad sums[KW_MAX_ORDER];
    for (int i = 0; i < count; i++) {
        sums[i] = (KwQuad){0};
        for (int j = 0; j < count; j++)
            sums[i] += matrix[i * count + j] * line[j * stride];
    }
    for (int i = 0; i < count; i++)
        line[i * stride] = sums[i];
}

static KwPatch tensor_net(const KwSpline *spline, int element, KwQuad **net) {
    const KwSpace *space = spline->space;
    KwPatch patch = {.to = {1, 1}, .order = {1, 1}, .rational = kw_spline_weights(spline)};
    int spans[2] = {0};
    for (int d = 0; d < space->directions; element /= space->knots[d++]->elements) {
        const KwKnots *knots = space->knots[d];
        spans[d] = knots->spans[element % knots->elements];
        patch.from[d] = knots->values[spans[d]];
        patch.to[d] = knots->values[spans[d] + 1];
        patch.order[d] = knots->degree + 1;
    }
    const int *order = patch.order;
    const int first = spans[0] + 1 - order[0] + (spans[1] + 1 - order[1]) * space->size[0];
    *net = g_new0(KwQuad, (size_t)order[0] * order[1]);
    for (int i = 0; i < order[0] * order[1]; i++) {
        double p[3];
        const double weight =
            kw_spline_point(spline, first + i % order[0] + i / order[0] * space->size[0], p);
        if (i == 0)
            patch.origin = (KwQuad){p[0], p[1], p[2], 0};
        (*net)[i] = ((KwQuad){p[0], p[1], p[2], 1} - patch.origin) * weight;
    }
    for (int d = 0; d < space->directions; d++) {
        double matrix[KW_MAX_ORDER * KW_MAX_ORDER];
        kw_knots_bezier(space->knots[d], spans[d], patch.from[d], patch.to[d], order[d] - 1,
                        matrix);
        for (size_t line = 0; line < (size_t)order[1 - d]; line++)
            transform(matrix, order[d], d ? order[0] : 1, *net + line * (d ? 1 : order[0]));
    }
    // Only the ratios of the weights count.
    const double unit = (*net)[0][3];
    for (int i = 0; i < order[0] * order[1]; i++) {
        if (patch.rational)
            (*net)[i] /= unit;
        else
            (*net)[i][3] = 1;
    }
    return patch;
}

KwPatch kw_patch_net(const KwSpline *spline, int element, KwQuad **net) {
    if (spline->space->kind == &KW_KIND_TENSOR)
        return tensor_net(spline, element, net);
    g_autoptr(KwSpline) alone = kw_spline_element_patch(spline, element);
    return tensor_net(alone, 0, net);
}

// From Bézier points to the terms about the middle. Differences come first, which lose least.
static void to_powers(int order, size_t stride, KwQuad *line) {
    KwQuad differences[KW_MAX_ORDER];
    for (int i = 0; i < order; i++)
        differences[i] = line[i * stride];
    double binomial = 1;
    for (int k = 0; k < order; k++) {
        KwQuad means[KW_MAX_ORDER];
        const int degree = order - 1 - k;
        for (int i = 0; i <= degree; i++)
            means[i] = differences[i];
        for (int left = degree; left > 0; left--)
            for (int i = 0; i < left; i++)
                means[i] = (means[i] + means[i + 1]) / 2;
        line[k * stride] = means[0] * binomial;
        binomial = binomial * degree / (k + 1);
        for (int i = 0; i < degree; i++)
            differences[i] = (differences[i + 1] - differences[i]) / 2;
    }
}

KwPatch kw_patch_of(const KwSpline *spline, int element, KwQuad **net) {
    KwPatch patch = kw_patch_net(spline, element, net);
    const int *order = patch.order;
    patch.terms = g_memdup2(*net, sizeof(KwQuad) * order[0] * order[1]);
    for (int d = 0; d < 2; d++)
        for (size_t line = 0; line < (size_t)order[1 - d]; line++)
            to_powers(order[d], d ? order[0] : 1, patch.terms + line * (d ? 1 : order[0]));
    return patch;
}

KW_VECTORISED static void sum_tangents(const KwPatch *patch, const double x[2], KwQuad jet[3]) {
    KwQuad point = {0};
    KwQuad along = {0};
    KwQuad across = {0};
    for (int j = patch->order[1] - 1; j >= 0; j--) {
        const KwQuad *row = patch->terms + (size_t)j * patch->order[0];
        KwQuad value = row[patch->order[0] - 1];
        KwQuad slope = {0};
        for (int i = patch->order[0] - 2; i >= 0; i--) {
            slope = slope * x[0] + value;
            value = value * x[0] + row[i];
        }
        across = across * x[1] + point;
        point = point * x[1] + value;
        along = along * x[1] + slope;
    }
    if (patch->rational) {
        const double inverse = 1 / point[3];
        point *= inverse;
        along = (along - along[3] * point) * inverse;
        across = (across - across[3] * point) * inverse;
    }
    const KwQuad mask = {1, 1, 1, 0};
    jet[0] = point * mask;
    jet[1] = along * mask;
    jet[2] = across * mask;
}

// The compiler would export a vectorised function that is not static.
void kw_patch_tangents(const KwPatch *patch, const double x[2], KwQuad jet[3]) {
    sum_tangents(patch, x, jet);
}

KW_VECTORISED static void expand(const KwPatch *patch, const double centre[2],
                                 const double scale[2], KwQuad *terms) {
    const int *order = patch->order;
    memcpy(terms, patch->terms, sizeof(KwQuad) * order[0] * order[1]);
    for (int d = 0; d < 2; d++) {
        const size_t stride = d ? order[0] : 1;
        for (size_t index = 0; index < (size_t)order[1 - d]; index++) {
            KwQuad *line = terms + index * (d ? 1 : order[0]);
            double power = 1;
            for (int k = 0; k < order[d]; k++) {
                for (int i = order[d] - 2; i >= k; i--)
                    line[i * stride] += centre[d] * line[(i + 1) * stride];
                line[k * stride] *= power;
                power *= scale[d];
            }
        }
    }
}

KwPatch kw_patch_about(const KwPatch *patch, const double centre[2], const double half[2],
                       const KwQuad *origin, KwQuad *room) {
    KwPatch part = {
        .order = {patch->order[0], patch->order[1]}, .rational = patch->rational, .terms = room};
    expand(patch, centre, half, room);
    part.origin = patch->origin + room[0] / room[0][3];
    part.origin[3] = 0;
    if (origin)
        part.origin = *origin;
    const KwQuad move = patch->origin - part.origin;
    for (int i = 0; i < (patch->rational ? patch->order[0] * patch->order[1] : 1); i++)
        room[i] += move * room[i][3];
    return part;
}

// The step of Gauss-Newton that is best within the box.
static void step_within(const double metric[3], const double pull[2], const double least[2],
                        const double most[2], double step[2]) {
    kw_metric_solve(metric, pull, step);
    const double wanted[] = {step[0], step[1]};
    double best = -INFINITY;
    for (size_t d = 0; d < 2; d++) {
        double trial[2];
        trial[d] = CLAMP(wanted[d], least[d], most[d]);
        if (trial[d] == wanted[d])
            continue;
        const double rest = (pull[1 - d] - metric[1] * trial[d]) / metric[2 - 2 * d];
        trial[1 - d] = CLAMP(rest, least[1 - d], most[1 - d]);
        const double gain = trial[0] * (2 * pull[0] - metric[0] * trial[0]) +
                            trial[1] * (2 * pull[1] - metric[2] * trial[1]) -
                            2 * metric[1] * trial[0] * trial[1];
        if (gain > best) {
            best = gain;
            memcpy(step, trial, sizeof trial);
        }
    }
}

// The metric is scaled by how the slope changed over the last step, which stands for the curvature.
double kw_patch_descend(const KwPatch *patch, const double point[3], const double low[2],
                        const double high[2], double x[2]) {
    const KwQuad goal = (KwQuad){point[0], point[1], point[2], 0} - patch->origin;
    double square = INFINITY;
    double step[2] = {0};
    double pull[2] = {0};
    double last_size = 0;
    double length = 0; // the square of that of the step
    for (int i = 0; i < MOST_STEPS; i++) {
        const double next[] = {CLAMP(x[0] + step[0], low[0], high[0]),
                               CLAMP(x[1] + step[1], low[1], high[1])};
        KwQuad jet[3];
        kw_patch_tangents(patch, next, jet);
        const KwQuad offset = goal - jet[0];
        double metric[3];
        kw_metric_of(jet, metric);
        const double size = sqrt(metric[0]) * sqrt(metric[2]);
        const bool collapsed = size < COLLAPSE * last_size;
        if (KW_QUAD_DOT(offset, offset) < square && !collapsed) {
            last_size = size;
            square = KW_QUAD_DOT(offset, offset);
            memcpy(x, next, sizeof next);
            const double before = pull[0] * step[0] + pull[1] * step[1];
            pull[0] = KW_QUAD_DOT(offset, jet[1]);
            pull[1] = KW_QUAD_DOT(offset, jet[2]);
            const double ratio = (before - pull[0] * step[0] - pull[1] * step[1]) / length;
            const double stiffness = length > 0 && length < square ? CLAMP(ratio, 0.05, 20) : 1;
            step_within(metric, (double[]){pull[0] / stiffness, pull[1] / stiffness},
                        (double[]){low[0] - x[0], low[1] - x[1]},
                        (double[]){high[0] - x[0], high[1] - x[1]}, step);
            const KwQuad move = jet[1] * step[0] + jet[2] * step[1];
            length = KW_QUAD_DOT(move, move);
        } else {
            const double share = collapsed ? 0.9 : 0.25;
            step[0] *= share;
            step[1] *= share;
            length *= share * share;
        }
        if (!(length > SETTLED * SETTLED * square + ROUNDING * ROUNDING * KW_QUAD_DOT(goal, goal)))
            break;
    }
    return sqrt(square);
}

#include "core/measure/sampled.h"

#include "core/base/vector.h"
#include "core/spline/quadrature.h"
#include "core/spline/spline-private.h"

#include <string.h>

// Gauss points beyond degree + 1. The leading term of the squared error needs one; three give its
// integral to five digits on eight spans of a sine.
enum {
    USUAL_POINTS = 3,
    DENSE_POINTS = 9
};

// Returns false where the function has no direction.
static bool note_angle(const KwQuadrature *quadrature, int i, const double *fitted,
                       KwFieldError *measured) {
    const size_t width = quadrature->function->width;
    double exact[3] = {0};
    memcpy(exact, quadrature->values + i * width, MIN(width, 3) * sizeof *exact);
    if (kw_dot(exact, exact, 3) == 0)
        return false;
    // An acute angle is less than its tangent, which saves most calls of atan2().
    double product[3];
    kw_cross(exact, fitted, product);
    const double limit = measured->angle * (G_PI / 180) * kw_dot(exact, fitted, 3);
    if (limit > 0 && kw_dot(product, product, 3) <= limit * limit)
        return true;
    const double angle = kw_angle(exact, fitted) * (180 / G_PI);
    if (angle > measured->angle) {
        measured->angle = angle;
        kw_samples_parameters(&quadrature->samples, i, measured->angle_at);
    }
    return true;
}

// Replaces the values by the errors, and returns the largest.
static double compare(const KwQuadrature *quadrature, KwProbe *field, bool angles,
                      KwFieldError *measured) {
    const int width = quadrature->function->width;
    const double *fitted = kw_probe_jet(field, KW_JET_POINTS);
    double largest = 0;
    int worst = 0;
    for (int i = 0; i < quadrature->samples.count; i++, fitted += field->stride) {
        if (angles && !note_angle(quadrature, i, fitted, measured))
            continue;
        double *value = quadrature->values + (size_t)i * width;
        for (int c = 0; c < width; c++)
            value[c] -= fitted[c];
        const double square = kw_dot(value, value, width);
        measured->rms += square * quadrature->weights[i] * quadrature->local->volume;
        if (square > largest) {
            largest = square;
            worst = i;
        }
    }
    if (sqrt(largest) > measured->max) {
        measured->max = sqrt(largest);
        kw_samples_parameters(&quadrature->samples, worst, measured->at);
    }
    return sqrt(largest);
}

static void find_changes(const KwQuadrature *quadrature, double change[KW_MAX_DIRECTIONS]) {
    const int length = quadrature->samples.count * quadrature->function->width;
    for (int d = 0, step = quadrature->function->width; d < KW_MAX_DIRECTIONS; d++) {
        const int block = step * quadrature->nodes.count[d];
        for (int start = 0; start < length; start += block)
            for (int i = start + step; i < start + block; i++)
                change[d] =
                    MAX(change[d], fabs(quadrature->values[i] - quadrature->values[i - step]));
        step = block;
    }
}

bool kw_function_measure(const KwFunction *function, const KwSpline *spline, const KwSpline *field,
                         const KwMeasureOptions *options, KwFieldError *measured,
                         GCancellable *cancellable, GError **error) {
    const KwMeasureOptions chosen = options ? *options : (KwMeasureOptions){0};
    KwQuadratureRule rule = {chosen.dense ? DENSE_POINTS : USUAL_POINTS, true};
    if (chosen.inner_points > 0)
        rule = (KwQuadratureRule){.extra_points = chosen.inner_points};
    g_autoptr(KwQuadrature) quadrature = kw_quadrature_new(function, spline, rule);
    g_autoptr(KwProbe) probe = kw_probe_new(field);
    *measured = (KwFieldError){0};
    for (int d = 0; d < spline->space->directions; d++)
        measured->at[d] = measured->angle_at[d] = kw_knots_start(spline->space->knots[d]);

    double volume = 0;
    for (int e = 0; e < spline->space->elements; e++) {
        if (!kw_quadrature_visit(quadrature, e, cancellable, error))
            return false;
        kw_probe_load(probe, quadrature->local, &quadrature->nodes);
        const double largest = compare(quadrature, probe, chosen.angles, measured);
        volume += quadrature->local->volume;
        if (chosen.elements) {
            chosen.elements[e] = (KwElementError){.max = largest};
            find_changes(quadrature, chosen.elements[e].change);
        }
    }
    measured->rms = sqrt(measured->rms / volume);
    return true;
}

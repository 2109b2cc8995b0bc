#include "core/edit/recognise/fitting.h"

#include "core/base/band.h"
#include "core/base/vector.h"
#include "core/edit/recognise/starts.h"

// Levenberg's damping, as parts of the trace: at first and at least, and the factor that it changes
// by.
static const double LEAST_DAMPING = 1e-13;
static const double DAMPING_FACTOR = 100;

// Least squares have settled once a step gains less than this part.
static const double SETTLED = 0.01;

// A fit whose worst sample takes less than this part of its room gains nothing by being evened out.
static const double AMPLE = 0.02;

enum {
    UNKNOWNS = 8, // a shift, a turn about the centre of the samples, and the sizes
    MOST_STEPS = 30,
    MOST_REFUSALS = 6,
    LAWSON_ROUNDS = 40,
};

// A signed distance, with its derivatives by the point and by the sizes.
typedef struct {
    double value, normal[3], sizes[2];
} Residual;

// `kind` is that of a surface, in the frame of `form`.
static Residual residual_of(KwFormKind kind, const KwForm *form, const double point[3]) {
    double out[3];
    kw_subtract(point, form->origin, out);
    const double height = kw_dot(out, form->axis, 3);
    kw_add_scaled(out, -height, form->axis, 3);
    const double radius = kw_length(out);
    const double *size = form->sizes;
    Residual residual = {radius - size[0], .sizes = {-1}};
    double slope[] = {1, 0}; // by the radius and the height
    if (kind == KW_FORM_PLANE) {
        residual = (Residual){.value = height};
        slope[0] = 0;
        slope[1] = 1;
    } else if (kind == KW_FORM_CONE) {
        slope[0] = cos(size[1]);
        slope[1] = -sin(size[1]);
        residual =
            (Residual){(radius - size[0]) * slope[0] + height * slope[1],
                       .sizes = {-slope[0], (radius - size[0]) * slope[1] - height * slope[0]}};
    } else if (kind != KW_FORM_CYLINDER) {
        const bool torus = kind == KW_FORM_TORUS;
        const double across = torus ? radius - size[0] : radius;
        const double length = kw_length((double[]){across, height, 0});
        slope[0] = across / length;
        slope[1] = height / length;
        residual =
            (Residual){length - size[torus], .sizes = {torus ? -slope[0] : -1, torus ? -1 : 0}};
    }
    kw_add_scaled(residual.normal, radius > 0 ? slope[0] / radius : 0, out, 3);
    kw_add_scaled(residual.normal, slope[1], form->axis, 3);
    return residual;
}

// A circle is where a cylinder meets a plane, and a line is a cylinder without a radius.
static int residuals_of(const KwForm *form, const double point[3], Residual residuals[2]) {
    residuals[0] =
        residual_of(form->kind < KW_FORM_PLANE ? KW_FORM_CYLINDER : form->kind, form, point);
    if (form->kind != KW_FORM_CIRCLE)
        return 1;
    residuals[1] = residual_of(KW_FORM_PLANE, form, point);
    return 2;
}

double kw_form_distance(const KwForm *form, const double point[3], double normal[3]) {
    Residual residuals[2];
    const int count = residuals_of(form, point, residuals);
    memcpy(normal, residuals[0].normal, sizeof residuals[0].normal);
    return count > 1 ? hypot(residuals[0].value, residuals[1].value) : fabs(residuals[0].value);
}

typedef struct {
    const KwFormSamples *samples;
    double *weights; // their sum is 1
    double *excess;  // each distance over its room, for the form that was measured last
} Problem;

// The weighted mean square of the excess. At its least, no form has a smaller largest square.
static double measure(const Problem *problem, const KwForm *form) {
    double sum = 0;
    for (int i = 0; i < problem->samples->count; i++) {
        const KwFormSample *sample = &problem->samples->at[i];
        problem->excess[i] = kw_form_distance(form, sample->point, (double[3]){0}) / sample->room;
        sum += problem->weights[i] * problem->excess[i] * problem->excess[i];
    }
    return sum;
}

static void turn(const double by[3], double vector[3]) {
    double once[3];
    double twice[3];
    kw_cross(by, vector, once);
    kw_cross(by, once, twice);
    const double factor = 1 / (1 + kw_dot(by, by, 3) / 4); // Cayley's, which keeps lengths
    kw_add_scaled(vector, factor, once, 3);
    kw_add_scaled(vector, factor / 2, twice, 3);
}

// Angles are unknown as the lengths that they make over the size of the samples.
static KwForm stepped(const Problem *problem, KwForm form, double damping) {
    const KwFormSamples *samples = problem->samples;
    const double unit = 1 / samples->size;
    const double second = form.kind == KW_FORM_CONE ? unit : 1;
    g_auto(KwBand) band = kw_band_new(UNKNOWNS, UNKNOWNS, false);
    double step[UNKNOWNS] = {0};
    double trace = 0;
    for (int i = 0; i < samples->count; i++) {
        const KwFormSample *sample = &samples->at[i];
        const double scale = samples->at->room / sample->room;
        const double weight = problem->weights[i] * scale * scale;
        Residual residuals[2];
        double arm[3];
        for (int c = 0; c < 3; c++)
            arm[c] = (sample->point[c] - samples->centre[c]) * unit;
        for (int k = residuals_of(&form, sample->point, residuals) - 1; k >= 0; k--) {
            const Residual *r = &residuals[k];
            double terms[UNKNOWNS] = {r->normal[0], r->normal[1], r->normal[2], [6] = -r->sizes[0],
                                      -r->sizes[1] * second};
            kw_cross(arm, r->normal, terms + 3);
            kw_band_add(&band, 0, UNKNOWNS, terms, weight);
            kw_add_scaled(step, weight * r->value, terms, UNKNOWNS);
        }
        trace += weight;
    }
    for (int i = 0; i < UNKNOWNS; i++)
        *kw_band_at(&band, i, i) += damping * trace;
    if (!kw_band_factor(&band))
        return form;
    kw_band_solve(&band, step, 1);
    const double by[] = {step[3] * unit, step[4] * unit, step[5] * unit};
    kw_subtract(form.origin, samples->centre, form.origin);
    turn(by, form.origin);
    turn(by, form.axis);
    kw_normalise(form.axis);
    for (int c = 0; c < 3; c++)
        form.origin[c] += samples->centre[c] + step[c];
    form.sizes[0] += step[6];
    form.sizes[1] += step[7] * second;
    return form;
}

// Returns the mean square. It gives up where the rest of its steps, at the last one's rate, would
// leave that above 1.
static double descend(const Problem *problem, KwForm *form, int steps) {
    double least = measure(problem, form);
    double damping = LEAST_DAMPING;
    for (int refusals = 0; steps > 0 && refusals < MOST_REFUSALS && least > 0;) {
        const KwForm trial = stepped(problem, *form, damping);
        const double square = measure(problem, &trial);
        const double rate = square / least;
        if (rate < 1) {
            *form = trial;
            least = square;
            steps--;
        }
        if (fabs(rate - 1) < SETTLED || (rate < 1 && least * pow(rate, steps) > 1))
            break;
        refusals += !(rate < 1);
        damping =
            rate < 1 ? fmax(damping / DAMPING_FACTOR, LEAST_DAMPING) : damping * DAMPING_FACTOR;
    }
    return least;
}

// Weights and room for the excess, in one array that the caller frees.
static double *pose(const KwFormSamples *samples, Problem *problem) {
    double *numbers = g_new0(double, 2 * (size_t)samples->count);
    for (int i = 0; i < samples->count; i++)
        numbers[i] = 1.0 / samples->count;
    *problem = (Problem){samples, numbers, numbers + samples->count};
    return numbers;
}

bool kw_form_fit(KwFormKind kind, const KwFormSamples *samples, KwForm *form) {
    Problem problem;
    G_GNUC_UNUSED g_autofree double *numbers = pose(samples, &problem);
    KwForm starts[KW_MOST_STARTS];
    const int count = kw_form_starts(kind, samples, starts);
    double least = INFINITY;
    for (int k = 0; k < count && least > AMPLE * AMPLE; k++) {
        const double square = descend(&problem, &starts[k], MOST_STEPS);
        if (square < least) {
            least = square;
            *form = starts[k];
        }
    }
    return least <= 1;
}

void kw_form_fit_worst(const KwFormSamples *samples, KwForm *form) {
    Problem problem;
    G_GNUC_UNUSED g_autofree double *numbers = pose(samples, &problem);
    KwForm trial = *form;
    double least = INFINITY;
    for (int round = 0; round < LAWSON_ROUNDS && least > AMPLE; round++) {
        const double square = descend(&problem, &trial, round == 0 ? MOST_STEPS : 1);
        measure(&problem, &trial);
        double worst = 0;
        double sum = 0;
        for (int i = 0; i < samples->count; i++) {
            worst = fmax(worst, problem.excess[i]);
            sum += problem.weights[i] *= problem.excess[i];
        }
        if (worst < least) {
            least = worst;
            *form = trial;
        }
        if (!(square <= 1))
            break;
        for (int i = 0; i < samples->count; i++)
            problem.weights[i] /= sum;
    }
}

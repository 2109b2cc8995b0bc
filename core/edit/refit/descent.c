#include "core/edit/refit/descent.h"

#include "core/base/vector.h"
#include "core/basis/knots-private.h"
#include "core/edit/refit/equations.h"
#include "core/edit/refit/slide.h"
#include "core/spline/spline-private.h"

// The slip at first, and its least. Far from the shape it is at least the third times the error.
static const double FIRST_SLIP = 0.01, LEAST_SLIP = 1e-6, FAR_SLIP = 1e-4;

// Its factors after a whole step and after a shortened one, and for mending a step.
static const double SLIP_DOWN = 0.2, SLIP_UP = 10, SLIP_MENDING = 30;

// A step that gains nothing is shortened by this factor.
static const double SHORTER = 0.3;

// Beside one sample: what a second difference of the net costs, and any move of a control point.
static const double STIFFNESS = 1e-5;
static const double DAMPING = 1e-2;

// The weight of a turn at a smooth join.
static const double JOINED_TURN = 0.5;

// A turn costs nothing up to this part of its limit.
static const double FREE_TURN = 0.5;

// Below this root mean square the weights follow the errors, which rise from the second part of the
// aim on, and else fade.
static const double NEAR = 0.6;
static const double PRESSING = 0.85;
static const double FADING = 0.8;
static const double LEAST_WEIGHT = 0.05, MOST_WEIGHT = 1e3, MOST_GROWTH = 3;

enum {
    IDLE_NEAR = 3, // steps without promise, after which a descent ends
    IDLE_FAR = 2,
    SHORTENINGS = 2,
    SAMPLE_COST = 1500, // of its evaluations, in multiplications
};

// What a turn counts for. Narrow limits, as at joins, always count, or each step would trade one
// that is passed for another.
static double turn_cost(const KwSample *sample, const KwPlace *place) {
    return sample->joined ? JOINED_TURN * place->errors[1] : fmax(place->errors[1] - FREE_TURN, 0);
}

static void stiffness_of(const KwTarget *target, const KwSpline *spline, double stiffness[2]) {
    stiffness[0] = stiffness[1] = 0;
    for (int d = 0; d < target->directions; d++) {
        // The net bends more the further it reaches beyond the trims.
        const KwKnots *knots = spline->space->knots[d];
        const double kept =
            (target->box[d][1] - target->box[d][0]) / (kw_knots_end(knots) - kw_knots_start(knots));
        stiffness[d] = STIFFNESS * pow(kept, 4) / (target->tolerance * target->tolerance);
    }
}

static double energy_of(const KwTarget *target, const KwRefit *refit) {
    double stiffness[2];
    stiffness_of(target, refit->spline, stiffness);
    double energy = kw_net_bending(refit->spline, stiffness, NULL);
    for (guint i = 0; i < target->samples->len; i++) {
        const KwPlace *place = &refit->places[i];
        const double turn = turn_cost(&g_array_index(target->samples, KwSample, i), place);
        energy += place->weights[0] * place->errors[0] * place->errors[0] +
                  place->weights[1] * turn * turn;
    }
    return energy;
}

static KwRefit settle(KwDescent *descent, const KwSpline *spline, const KwPlace *places) {
    const KwTarget *target = descent->target;
    const guint count = target->samples->len;
    KwRefit refit = {kw_spline_ref(spline), g_memdup2(places, count * sizeof *places),
                     .slip = FIRST_SLIP};
    for (guint i = 0; i < count; i++) {
        const KwSample *sample = &g_array_index(target->samples, KwSample, i);
        KwPlace *place = &refit.places[i];
        const KwTangents shape = kw_sample_slide(spline, sample, place);
        double axis[3];
        kw_axis_of(spline, &shape, axis);
        const double cosine = kw_dot(axis, sample->axis, 3);
        const bool judged = sample->limits[1] < G_PI / 2 && cosine != 0;
        place->errors[0] = kw_distance(shape.point, sample->point) / sample->limits[0];
        place->errors[1] = judged ? kw_distance(axis, sample->axis) / sample->limits[1] : 0;
        if (sample->outside)
            continue;
        refit.flips += judged && cosine < 0;
        refit.max = MAX(refit.max, MAX(place->errors[0], place->errors[1]));
        refit.rms += place->errors[0] * place->errors[0] + pow(turn_cost(sample, place), 2);
    }
    refit.rms = sqrt(refit.rms / count);
    refit.energy = energy_of(target, &refit);
    descent->effort -= (double)count * SAMPLE_COST;
    return refit;
}

// The tangents are to come square to the normal, or that of a curve to come into line.
static void add_turn(KwEquations *equations, const KwSpline *spline, const KwBasisAt *basis,
                     const KwSample *sample, const KwPlace *place, const KwTangents *shape) {
    const bool curve = spline->space->directions == 1;
    const double weight =
        place->weights[1] * pow((sample->joined ? JOINED_TURN : 1) / sample->limits[1], 2);
    double metric[3][3];
    for (int i = 0; i < 9; i++) {
        const double product = sample->axis[i / 3] * sample->axis[i % 3];
        metric[i / 3][i % 3] = weight * (curve ? (i / 3 == i % 3) - product : product);
    }
    const double lean =
        kw_dot(shape->along[0], shape->along[1], 3) / kw_dot(shape->along[0], shape->along[0], 3);
    for (int d = 0; d < 2 - curve; d++) {
        double tangent[3];
        double terms[G_N_ELEMENTS(basis->terms[0])];
        for (int c = 0; c < 3; c++)
            tangent[c] = shape->along[d][c] - d * lean * shape->along[0][c];
        const double length = kw_length(tangent);
        for (int i = 0; i < basis->count; i++)
            terms[i] = (basis->terms[1 + d][i] - d * lean * basis->terms[1][i]) / length;
        for (int c = 0; c < 3; c++)
            tangent[c] *= (sample->joined ? 1 : 1 - FREE_TURN / place->errors[1]) / length;
        kw_equations_add(equations, basis, terms, metric, tangent);
    }
}

// The spline after one step, or NULL. A slip of 1 fits it to the samples where they are.
static KwSpline *step(KwDescent *descent, KwEquations *equations, const KwSpline *spline,
                      const KwPlace *places, double slip) {
    const KwTarget *target = descent->target;
    KwBasisAt basis = {.count = 0};
    for (guint i = 0; i < target->samples->len; i++) {
        const KwSample *sample = &g_array_index(target->samples, KwSample, i);
        const KwTangents shape = kw_tangents_at(spline, places[i].at);
        double tangents[2][3];
        const int count = kw_sample_free_tangents(sample, &places[i], &shape, tangents);
        const double weight = places[i].weights[0] / (sample->limits[0] * sample->limits[0]);
        double metric[3][3];
        double offset[3];
        for (int r = 0; r < 3; r++)
            for (int c = 0; c < 3; c++) {
                metric[r][c] = r == c ? weight : 0;
                for (int k = 0; k < count; k++)
                    metric[r][c] -= weight * (1 - slip) * tangents[k][r] * tangents[k][c];
            }
        kw_subtract(shape.point, sample->point, offset);
        kw_basis_at(spline, places[i].at, shape.point, &basis);
        kw_equations_add(equations, &basis, basis.terms[0], metric, offset);
        if (turn_cost(sample, &places[i]) > 0 && (slip < 1 || sample->joined))
            add_turn(equations, spline, &basis, sample, &places[i], &shape);
    }
    double stiffness[2];
    stiffness_of(target, spline, stiffness);
    kw_net_bending(spline, stiffness, equations);
    descent->effort -=
        kw_equations_cost(equations) + 2.0 * target->samples->len * basis.count * basis.count;
    return kw_equations_solve(equations, spline,
                              DAMPING * MIN(slip, FIRST_SLIP) /
                                  (target->tolerance * target->tolerance));
}

static int owner_of(const KwDescent *descent, const KwSpace *space, int index) {
    const KwTarget *target = descent->target;
    int place[] = {index % space->size[0], index / space->size[0]};
    bool end = true;
    for (int d = 0; d < MIN(space->directions, 2); d++) {
        const KwKnots *knots = space->knots[d];
        const int depth = MIN(place[d], knots->count - 1 - place[d]);
        place[d] = target->rulers[d].closed && !knots->periodic ? place[d] % (knots->count - 1)
                                                                : kw_knots_wrap(knots, place[d]);
        if (knots->periodic
                ? descent->held[d] > 0 && place[d] < knots->degree && space->directions > 1
                : depth < descent->held[d])
            return -1;
        end &= depth == 0 && !knots->periodic;
    }
    for (int d = 0; d < 2 && space->directions > 1; d++)
        if ((place[d] == 0 || place[d] == space->size[d] - 1) &&
            target->rulers[d].poles[place[d] > 0])
            place[1 - d] = 0;
    return end && space->directions == 1 ? -1 : place[1] * space->size[0] + place[0];
}

static KwEquations *equations_for(const KwDescent *descent, const KwSpline *spline) {
    const KwSpace *space = spline->space;
    const KwRuler *rulers = descent->target->rulers;
    g_autofree int *owners = g_new0(int, kw_spline_point_count(spline));
    for (int i = 0; i < kw_spline_point_count(spline); i++) {
        const int owner = owner_of(descent, space, i);
        owners[i] = owner < 0 || owner == i ? owner : owners[owner];
    }
    const int fast =
        space->directions == 2 &&
        (rulers[0].closed != rulers[1].closed ? rulers[1].closed : space->size[1] < space->size[0]);
    return kw_equations_new(space, spline->weights != NULL, owners, fast);
}

KwRefit kw_refit_of(KwDescent *descent, const KwSpline *spline, const KwPlace *places,
                    bool afresh) {
    const guint count = descent->target->samples->len;
    g_autofree KwPlace *eased = g_memdup2(places, count * sizeof *places);
    for (guint i = 0; i < count; i++)
        for (int k = 0; k < 2; k++)
            eased[i].weights[k] = sqrt(eased[i].weights[k]);
    g_autoptr(KwEquations) equations = afresh ? equations_for(descent, spline) : NULL;
    g_autoptr(KwSpline) fitted = afresh ? step(descent, equations, spline, eased, 1) : NULL;
    return settle(descent, fitted ? fitted : spline, eased);
}

void kw_refit_clear(KwRefit *refit) {
    g_clear_pointer(&refit->spline, kw_spline_unref);
    g_clear_pointer(&refit->places, g_free);
}

void kw_refit_replace(KwRefit *refit, KwRefit *next) {
    kw_refit_clear(refit);
    *refit = *next;
    *next = (KwRefit){0};
}

static void reweigh(const KwDescent *descent, KwRefit *refit) {
    for (guint i = 0; i < descent->target->samples->len; i++)
        for (int k = 0; k < 2 && !g_array_index(descent->target->samples, KwSample, i).outside;
             k++) {
            double *weight = &refit->places[i].weights[k];
            const double part = refit->places[i].errors[k] / (PRESSING * descent->aim);
            *weight =
                CLAMP(*weight * CLAMP(part * part, FADING, MOST_GROWTH), LEAST_WEIGHT, MOST_WEIGHT);
        }
    refit->energy = energy_of(descent->target, refit);
}

static KwSpline *between(const KwSpline *from, const KwSpline *to, double part) {
    KwSpline *spline = kw_spline_gather(from, from->space, NULL);
    for (int i = 0; i < 3 * kw_spline_point_count(from); i++)
        spline->points[i] += part * (to->points[i] - from->points[i]);
    for (int i = 0; from->weights && i < kw_spline_point_count(from); i++)
        spline->weights[i] += part * (to->weights[i] - from->weights[i]);
    return spline;
}

static KwRefit advanced(KwDescent *descent, KwEquations *equations, const KwRefit *refit,
                        double slip) {
    g_autoptr(KwSpline) moved = step(descent, equations, refit->spline, refit->places, slip);
    return moved ? settle(descent, moved, refit->places) : (KwRefit){0};
}

bool kw_descend(KwDescent *descent, KwRefit *refit, int steps) {
    g_autoptr(KwEquations) equations =
        refit->max > descent->aim ? equations_for(descent, refit->spline) : NULL;
    double least = refit->max;
    for (int idle = 0; steps > 0 && refit->max > descent->aim && !kw_descent_is_over(descent);
         steps--) {
        const bool near = refit->rms < NEAR * descent->aim;
        if (near)
            reweigh(descent, refit);
        const double slip =
            CLAMP(refit->slip, fmax(LEAST_SLIP, fmin(FAR_SLIP * (refit->rms - 1), 0.1)), 0.5);
        g_auto(KwRefit) next = advanced(descent, equations, refit, slip);
        g_autoptr(KwSpline) far = next.spline ? kw_spline_ref(next.spline) : NULL;
        // A long slide leaves a curved shape, which a second, short one mends.
        if (far && next.energy >= refit->energy) {
            KwRefit mended = advanced(descent, equations, &next, fmin(SLIP_MENDING * slip, 0.5));
            kw_refit_replace(&next, &mended);
        }
        const bool whole = next.spline && next.energy < refit->energy;
        for (int k = 1; far && k <= SHORTENINGS && !(next.spline && next.energy < refit->energy);
             k++) {
            g_autoptr(KwSpline) nearer = between(refit->spline, far, pow(SHORTER, k));
            KwRefit shorter = settle(descent, nearer, refit->places);
            kw_refit_replace(&next, &shorter);
        }
        const double rate = next.rms / refit->rms;
        const bool better = next.spline && next.energy < refit->energy;
        if (better)
            kw_refit_replace(refit, &next);
        refit->slip = (whole ? SLIP_DOWN : SLIP_UP) * slip;
        const bool promising =
            near ? refit->max < 0.97 * least
                 : better && refit->rms * pow(rate, 2 * steps) < NEAR * descent->aim;
        idle = promising ? 0 : idle + 1;
        least = fmin(least, refit->max);
        if (idle >= (near ? IDLE_NEAR : IDLE_FAR))
            break;
    }
    return refit->max <= descent->aim;
}

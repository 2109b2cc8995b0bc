#include "core/edit/recognise/candidate.h"

#include "core/base/band.h"
#include "core/base/vector.h"
#include "core/edit/recognise/fitting.h"
#include "core/edit/recognise/outline.h"
#include "core/edit/recognise/starts.h"
#include "core/measure/closest.h"
#include "core/region/trim-curve.h"
#include "core/spline/spline-private.h"

// In sizes of the subject: no radius is beyond the first. One beyond the second is only believed if
// its arc rises by twice the tolerance, or by a hundred times the distance of the samples.
static const double LARGEST_RADIUS = 1000;
static const double LARGE_RADIUS = 10;
static const double CLEAR_RISE = 100;

// A cone is no cylinder and no plane by this angle, in radians, and a torus has a hole of this part
// of its radius.
static const double LEAST_TAPER = 1e-3;
static const double LEAST_HOLE = 1e-3;

// The sine of a latitude.
static const double NEAR_POLE = 0.95;

// Parts of the size: ends that are closer meet, and no trim is followed more closely.
static const double SAME_POINT = 1e-9;
static const double FINEST_TRIM = 1e-6;

// The part of the gap that a trim may spend, and of their room that the ends of an arc have.
static const double TRIM_SHARE = 0.125;
static const double END_SHARE = 1e-3;

void kw_candidate_clear(KwCandidate *candidate) {
    g_clear_pointer(&candidate->spline, kw_spline_unref);
    g_clear_pointer(&candidate->trims, kw_trims_unref);
    g_clear_pointer(&candidate->joins, kw_joins_unref);
    *candidate = (KwCandidate){0};
}

static void negate(double vector[3]) {
    for (int c = 0; c < 3; c++)
        vector[c] = -vector[c];
}

// Takes its part along the unit vector `other` from `vector`, and gives the rest unit length.
static bool set_across(double vector[3], const double other[3]) {
    kw_add_scaled(vector, -kw_dot(vector, other, 3), other, 3);
    return kw_normalise(vector);
}

static double largest_distance(const KwForm *form, const KwFormSamples *samples, bool *within) {
    double largest = 0;
    *within = true;
    for (int i = 0; i < samples->count; i++) {
        const double distance = kw_form_distance(form, samples->at[i].point, (double[3]){0});
        *within &= distance <= samples->at[i].room;
        largest = fmax(largest, distance);
    }
    return largest;
}

static bool is_plausible(const KwCandidate *candidate, double size, double tolerance) {
    const KwForm *form = &candidate->form;
    const double *sizes = form->sizes;
    const double radius = form->kind == KW_FORM_CONE ? sizes[0] / cos(sizes[1]) : sizes[0];
    const double rise = size * size / (8 * radius);
    if (kw_form_size_count(form->kind) == 0)
        return true;
    if ((form->kind == KW_FORM_CONE &&
         !(sizes[1] > LEAST_TAPER && sizes[1] < G_PI_2 - LEAST_TAPER)) ||
        (form->kind == KW_FORM_TORUS && !(sizes[1] > 0 && sizes[1] < (1 - LEAST_HOLE) * sizes[0])))
        return false;
    return radius > 0 && radius < LARGEST_RADIUS * size &&
           (radius < LARGE_RADIUS * size || rise > 2 * tolerance ||
            rise > CLEAR_RISE * candidate->distance);
}

// Fitting leaves the origin anywhere along the axis, and a cone widening either way.
static void centre_form(KwForm *form, const KwFormSamples *samples) {
    double offset[3];
    kw_subtract(samples->centre, form->origin, offset);
    const double height = kw_dot(offset, form->axis, 3);
    if (form->kind == KW_FORM_PLANE) {
        kw_add_scaled(offset, -height, form->axis, 3);
        kw_add_scaled(form->origin, 1, offset, 3);
    } else if (form->kind == KW_FORM_CYLINDER || form->kind == KW_FORM_CONE) {
        kw_add_scaled(form->origin, height, form->axis, 3);
        form->sizes[0] += height * tan(form->sizes[1]);
        if (form->sizes[1] < 0)
            negate(form->axis);
        form->sizes[1] = fabs(form->sizes[1]);
    }
}

// Sets the side of the normal, and returns whether all normals of the face are near the form's.
static bool orient(KwForm *form, const KwFormSamples *samples, double turn) {
    int counts[3] = {0}; // of those that agree, are opposed, and are neither
    for (const KwFormSample *sample = samples->at; sample < samples->at + samples->count;
         sample++) {
        double normal[3];
        kw_form_distance(form, sample->point, normal);
        const double angle = kw_angle(normal, sample->normal);
        if (kw_length(sample->normal) > 0)
            counts[angle <= turn ? 0 : angle >= G_PI - turn ? 1 : 2]++;
    }
    if (counts[1] > 0 && form->kind == KW_FORM_PLANE)
        negate(form->axis);
    form->opposed = counts[1] > 0 && form->kind != KW_FORM_PLANE;
    return counts[2] == 0 && (counts[0] > 0) != (counts[1] > 0);
}

static KwFoot foot_along(const KwSpline *spline, const KwSpline *trim, double share) {
    const KwKnots *knots = (trim ? trim : spline)->space->knots[0];
    return kw_foot_at(spline, trim,
                      (1 - share) * kw_knots_start(knots) + share * kw_knots_end(knots));
}

// The largest sine of a latitude of the samples, on a sphere with this axis.
static double reach_of(const KwForm *form, const double axis[3], const KwFormSamples *samples) {
    double reach = 0;
    for (int i = 0; i < samples->count; i++) {
        double offset[3];
        kw_subtract(samples->at[i].point, form->origin, offset);
        reach = fmax(reach, fabs(kw_dot(offset, axis, 3)) / form->sizes[0]);
    }
    return reach;
}

// Through a pole of the face, or else as far from the face as can be: the axis of a circle of its
// boundary, or that of an equator through its middle.
static void choose_sphere_axis(KwForm *form, const KwSubject *subject,
                               const KwFormSamples *samples) {
    double middle[3];
    kw_subtract(samples->centre, form->origin, middle);
    double least = INFINITY;
    const guint count = subject->joins->uses->len;
    for (guint k = 0; k < count || (k < 2 * count && least > NEAR_POLE); k++) {
        const KwUse *use = kw_joins_use(subject->joins, k % count);
        const KwFoot start = foot_along(subject->spline, use->trim, 0);
        double sides[2][3];
        double axis[3];
        for (int n = 0; n < 2; n++)
            kw_subtract(foot_along(subject->spline, use->trim, (n + 1) / 3.0).point, start.point,
                        sides[n]);
        if (use->edge)
            kw_cross(k < count ? sides[0] : middle, sides[1], axis);
        else
            kw_subtract(start.point, form->origin, axis);
        const double reach = !kw_normalise(axis) ? INFINITY
                             : use->edge         ? reach_of(form, axis, samples)
                                                 : 0;
        if (reach < least) {
            least = reach;
            memcpy(form->axis, axis, sizeof axis);
        }
    }
}

// That of a plane is along the longest chord of a use, so that a rectangle needs no trims.
static void choose_x(KwForm *form, const KwSubject *subject, double size) {
    kw_frame_about(form->axis, form->x, (double[3]){0});
    double longest = FINEST_TRIM * size;
    for (guint k = 0; form->kind == KW_FORM_PLANE && k < subject->joins->uses->len; k++) {
        const KwSpline *trim = kw_joins_use(subject->joins, k)->trim;
        double chord[3];
        kw_subtract(foot_along(subject->spline, trim, 1).point,
                    foot_along(subject->spline, trim, 0).point, chord);
        const double length = kw_length(chord);
        if (length > longest + FINEST_TRIM * size && set_across(chord, form->axis)) {
            longest = length;
            memcpy(form->x, chord, sizeof chord);
        }
    }
}

static KwTrims *trims_of(const KwJoins *joins, const KwSpline *surface) {
    g_autoptr(GPtrArray) loops = kw_loop_list_new();
    GPtrArray *curves = NULL;
    for (guint k = 0; k < joins->uses->len; k++) {
        const KwUse *use = kw_joins_use(joins, k);
        if (k == 0 || use->loop != use[-1].loop)
            curves = kw_loop_list_add(loops);
        if (kw_spline_size(use->trim) > 0)
            g_ptr_array_add(curves, kw_spline_ref(use->trim));
    }
    g_autoptr(KwTrims) trims = kw_trims_new(loops);
    return trims && !kw_trims_are_trivial(trims, surface) ? g_steal_pointer(&trims) : NULL;
}

// A boundary that nothing holds is straightened by as much as the face is rough.
static KwOutlineSlack slack_of(const KwSubject *subject, double distance, double size) {
    bool held = false;
    for (guint k = 0; k < subject->joins->uses->len; k++)
        held |= kw_use_is_held(subject->brep, kw_joins_use(subject->joins, k));
    const double rough = fmax(2 * distance, FINEST_TRIM * size);
    const double left = sqrt((subject->tolerance - distance) * (subject->tolerance + distance));
    const double curved = fmin(rough, TRIM_SHARE * fmin(subject->gap, left));
    return (KwOutlineSlack){curved, held ? curved : fmin(rough, left / 2), subject->tolerance,
                            fmin(2 * rough, subject->tolerance)};
}

static void build_face(KwCandidate *candidate, const KwSubject *subject,
                       const KwFormSamples *samples, const KwSpline *bordered) {
    KwForm *form = &candidate->form;
    if (!orient(form, samples, subject->turns[0]))
        return;
    if (form->kind == KW_FORM_SPHERE)
        choose_sphere_axis(form, subject, samples);
    choose_x(form, subject, samples->size);
    KwFormChart chart = kw_form_chart_of(form);
    candidate->joins = kw_outline_onto(&chart, bordered, subject->joins,
                                       slack_of(subject, candidate->distance, samples->size));
    candidate->spline = candidate->joins ? kw_form_chart_surface(&chart) : NULL;
    candidate->trims = candidate->spline ? trims_of(candidate->joins, candidate->spline) : NULL;
    *form = kw_form_chart_form(&chart);
}

static bool is_closed(const KwSubject *subject, const KwFormSamples *samples) {
    return subject->closed ||
           kw_distance(samples->at[0].point, samples->at[samples->count - 1].point) <=
               SAME_POINT * samples->size;
}

// Moves a circle that passes near the ends of the samples through them, with x at the first.
static void pass_through_ends(KwForm *form, const KwFormSamples *samples, bool closed) {
    const double *start = samples->at[0].point;
    double chord[3];
    kw_subtract(samples->at[samples->count - 1].point, start, chord);
    kw_subtract(start, form->origin, form->x);
    if (!closed) {
        const double half = kw_length(chord) / 2;
        kw_normalise(chord);
        set_across(form->axis, chord);
        kw_add_scaled(form->x, -half - kw_dot(form->x, chord, 3), chord, 3);
    }
    kw_add_scaled(form->x, -kw_dot(form->x, form->axis, 3), form->axis, 3);
    kw_subtract(start, form->x, form->origin);
    form->sizes[0] = kw_length(form->x);
    kw_normalise(form->x);
}

// The angle through which the samples go round a circle.
static double sweep_of(const KwForm *form, const KwFormSamples *samples, const double y[3]) {
    double sweep = 0;
    for (int i = 1; i < samples->count; i++) {
        double offset[3];
        kw_subtract(samples->at[i].point, form->origin, offset);
        const double angle = atan2(kw_dot(offset, y, 3), kw_dot(offset, form->x, 3));
        sweep = angle + 2 * G_PI * round((sweep - angle) / (2 * G_PI));
    }
    return sweep;
}

static KwSpline *curve_of(const KwForm *form, const KwFormSamples *samples, bool closed) {
    if (form->kind == KW_FORM_LINE) {
        const double length = kw_distance(form->origin, samples->at[samples->count - 1].point);
        return kw_analytic_line(form->origin, form->axis, (KwInterval){0, length, false}, NULL);
    }
    double radii[2][3] = {{0}};
    double y[3];
    kw_cross(form->axis, form->x, y);
    kw_add_scaled(radii[0], form->sizes[0], form->x, 3);
    kw_add_scaled(radii[1], form->sizes[0], y, 3);
    const double sweep = sweep_of(form, samples, y);
    return (closed ? round(sweep / (2 * G_PI)) == 1 : sweep < 2 * G_PI)
               ? kw_analytic_arc(form->origin, radii[0], radii[1],
                                 (KwInterval){0, closed ? 2 * G_PI : sweep, true}, NULL)
               : NULL;
}

// It gets the dimension of the subject, and its ends to the bit.
static void build_curve(KwCandidate *candidate, const KwSubject *subject,
                        const KwFormSamples *samples) {
    const bool closed = is_closed(subject, samples);
    g_autoptr(KwSpline) curve = curve_of(&candidate->form, samples, closed);
    for (int side = 0; curve && side < 2; side++) {
        if (!(kw_angle(foot_along(curve, NULL, side).tangent,
                       foot_along(subject->spline, NULL, side).tangent) <= subject->turns[side]))
            return;
        memcpy(curve->points + (size_t)3 * side * (kw_spline_point_count(curve) - 1),
               samples->at[side && !closed ? samples->count - 1 : 0].point, 3 * sizeof(double));
    }
    if (!curve)
        return;
    candidate->spline =
        subject->spline->dimension == 2 ? kw_curve_planar(curve) : kw_spline_ref(curve);
    const KwJoins *joins = subject->joins;
    if (!joins)
        return;
    candidate->joins = kw_joins_new(joins->body, joins->shell, joins->reversed);
    g_autoptr(KwSpline) whole =
        kw_curve_of_lines((double[]){0, kw_knots_end(curve->space->knots[0])}, 1, 2, NULL);
    for (guint k = 0; k < joins->uses->len; k++) {
        KwUse use = *kw_joins_use(joins, k);
        use.trim = whole;
        kw_joins_add(candidate->joins, use);
    }
}

// A few samples refuse most subjects. `dense` receives the many that the others are fitted to.
static bool fit(const KwSubject *subject, KwForm *form, KwFormSamples *dense) {
    g_auto(KwFormSamples) few = kw_form_samples(subject, false);
    if (few.count == 0 || !(few.size > 0))
        return false;
    if (form->kind == KW_FORM_LINE) {
        bool within = false;
        memcpy(form->origin, few.at[0].point, sizeof form->origin);
        kw_subtract(few.at[few.count - 1].point, form->origin, form->axis);
        if (is_closed(subject, &few) || !kw_normalise(form->axis))
            return false;
        kw_frame_about(form->axis, form->x, (double[3]){0});
        largest_distance(form, &few, &within);
        *dense = within ? kw_form_samples(subject, true) : *dense;
        return within;
    }
    if (!kw_form_fit(form->kind, &few, form))
        return false;
    *dense = kw_form_samples(subject, true);
    if (form->kind == KW_FORM_CIRCLE)
        dense->at[0].room = dense->at[dense->count - 1].room *= END_SHARE;
    kw_form_fit_worst(dense, form);
    if (form->kind == KW_FORM_CIRCLE) {
        dense->at[0].room = dense->at[dense->count - 1].room = subject->tolerance;
        pass_through_ends(form, dense, is_closed(subject, dense));
    }
    centre_form(form, dense);
    return true;
}

KwCandidate kw_candidate_of(const KwSubject *subject, KwFormKind kind, const KwSpline *bordered) {
    KwCandidate candidate = {.form.kind = kind};
    g_auto(KwFormSamples) samples = {0};
    bool within = false;
    if (fit(subject, &candidate.form, &samples))
        candidate.distance = largest_distance(&candidate.form, &samples, &within);
    if (within && is_plausible(&candidate, samples.size, subject->tolerance)) {
        if (kind < KW_FORM_PLANE)
            build_curve(&candidate, subject, &samples);
        else
            build_face(&candidate, subject, &samples, bordered);
    }
    if (!candidate.spline || !kw_form_holds(&candidate.form, candidate.spline))
        kw_candidate_clear(&candidate);
    return candidate;
}

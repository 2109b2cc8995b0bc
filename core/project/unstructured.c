#include "core/project/unstructured.h"

#include "core/base/fail.h"
#include "core/base/vector.h"
#include "core/project/overlay-source.h"
#include "core/project/unstructured-update.h"
#include "core/spline/field.h"

// Weights that differ from 1 by no more have come from weights of 1.
static const double UNIT_WEIGHT = 1e-10;

// Least squares stops at this part of the size.
static const double NEGLIGIBLE = 1e-16;

// The driver works on homogeneous coordinates, the weight last. These are taken from the middle of
// the source, so that they lose no digits to its place.
typedef struct {
    const KwSpline *source;
    KwSpline *centred;
    double *origin;
    const KwSpace *target;
    KwUOverlay *overlay;
    bool *changed;            // for each function of the target: it has no twin
    KwProjection *projection; // that is being fitted
    GCancellable *cancellable;
} Job;

static void clear_job(Job *job) {
    kw_spline_unref(job->centred);
    g_free(job->origin);
    kw_uoverlay_unref(job->overlay);
    g_free(job->changed);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, clear_job)

static Job job_of(const KwSpline *source, const KwSpace *target, GCancellable *cancellable) {
    const size_t width = source->dimension;
    const size_t count = kw_spline_point_count(source);
    Job job = {source,
               kw_spline_gather(source, source->space, NULL),
               g_new0(double, width),
               target,
               kw_space_overlay(source->space, target),
               g_new0(bool, kw_space_function_count(target)),
               .cancellable = cancellable};
    for (size_t i = 0; i < count * width; i++)
        job.origin[i % width] += source->points[i] / (double)count;
    for (size_t i = 0; i < count * width; i++)
        job.centred->points[i] -= job.origin[i % width];
    for (int i = 0; i < kw_space_function_count(target); i++)
        job.changed[i] = job.overlay->twins[i] < 0;
    return job;
}

// Functions without a twin get the middle.
static KwSpline *start_of(const Job *job) {
    const size_t count = kw_space_function_count(job->target);
    const size_t width = job->source->dimension;
    KwSpline *start = kw_spline_take(job->target, (int)width, g_new0(double, count *width),
                                     g_new0(double, count));
    for (size_t i = 0; i < count; i++) {
        const int twin = job->overlay->twins[i];
        memcpy(start->points + i * width,
               twin < 0 ? job->origin : job->source->points + twin * width, width * sizeof(double));
        start->weights[i] = twin < 0 ? 1 : job->source->weights[twin];
    }
    return start;
}

static KwSpline *values_of(const Job *job, const KwSpline *spline) {
    const size_t count = kw_spline_point_count(spline);
    const size_t width = spline->dimension;
    double *values = g_new0(double, count *(width + 1));
    for (size_t i = 0; i < count; i++)
        for (size_t c = 0; c <= width; c++)
            values[i * (width + 1) + c] =
                spline->weights[i] *
                (c < width ? spline->points[i * width + c] - job->origin[c] : 1);
    return kw_spline_take(job->target, (int)width + 1, values, NULL);
}

// The control points that have not `moved` stay to the bit.
static void take_values(const Job *job, const KwSpline *values, const bool *moved,
                        KwSpline *result) {
    const size_t count = kw_spline_point_count(result);
    const size_t width = result->dimension;
    bool unit = true;
    for (size_t i = 0; i < count; i++)
        unit &= fabs(values->points[i * (width + 1) + width] - 1) <= UNIT_WEIGHT;
    // A rough fit does not find that by itself.
    unit |= !kw_spline_weights_vary(job->source) && job->source->weights[0] == 1 &&
            kw_space_ubasis(job->source->space)->unity && kw_space_ubasis(job->target)->unity;
    for (size_t i = 0; i < count; i++) {
        if (!moved[i])
            continue;
        const double *value = values->points + i * (width + 1);
        result->weights[i] = unit ? 1 : value[width];
        for (size_t c = 0; c < width; c++)
            result->points[i * width + c] = value[c] / result->weights[i] + job->origin[c];
    }
}

static bool has_sound_weights(const KwSpline *result) {
    for (int i = 0; i < kw_spline_point_count(result); i++)
        if (!(result->weights[i] > 0))
            return false;
    return kw_spline_in_range(result) && result->space->kind->check(result, NULL);
}

// Returns whether the fit is of any use.
static bool finish(const KwProblem *problem, KwWay way) {
    const Job *job = problem->data;
    KwTSplineFit *fit = &job->projection->fits[way];
    fit->finished = true;
    take_values(job, problem->values[way], fit->unknown, fit->spline);
    const bool sound = kw_spline_weights_vary(fit->spline) ? has_sound_weights(fit->spline)
                                                           : kw_spline_in_range(fit->spline);
    if (!sound)
        g_clear_pointer(&fit->map, g_free);
    if (fit->map)
        kw_deviation_map_update(fit->map, job->source, fit->spline, fit->elements,
                                job->cancellable);
    return sound;
}

static bool judge(const KwProblem *problem, KwWay way, KwScore *score, GError **error) {
    const Job *job = problem->data;
    KwTSplineFit *fit = &job->projection->fits[way];
    *score = fit->score = finish(problem, way)
                              ? kw_tspline_fit_score(fit, job->source, job->cancellable)
                              : (KwScore){.rms = INFINITY};
    return !g_cancellable_set_error_if_cancelled(job->cancellable, error);
}

// As kw_projection_fit().
static bool run_driver(Job *job, KwProjection *projection, double negligible, GError **error) {
    job->projection = projection;
    const KwTSplineFit *fits = projection->fits;
    g_autoptr(KwSpline) averaged = values_of(job, fits[KW_BY_OPERATOR].spline);
    g_autoptr(KwSpline) best = values_of(job, fits[KW_BY_LEAST_SQUARES].spline);
    const KwProblem problem = {kw_overlay_source_new(job->centred, job->overlay, NULL),
                               projection->rules.method,
                               .negligible =
                                   fmax(negligible, NEGLIGIBLE * kw_spline_size(job->source)),
                               {averaged, best},
                               {fits[KW_BY_OPERATOR].unknown, fits[KW_BY_LEAST_SQUARES].unknown},
                               fits[KW_BY_LEAST_SQUARES].elements,
                               judge,
                               job,
                               job->cancellable};
    const bool done = kw_project(&problem, &projection->way, error);
    kw_overlay_source_free(problem.source);
    if (done && !fits[projection->way].finished)
        finish(&problem, projection->way);
    return done && !g_cancellable_set_error_if_cancelled(job->cancellable, error);
}

static bool run_again(const KwRework *rework, KwProjection *projection, double negligible) {
    return run_driver(((const KwUUpdate *)rework->data)->data, projection, negligible, NULL);
}

// The sides of elements on the boundary, as KwSide.
static GArray *boundary_of(const KwUBasis *basis) {
    const KwUMesh *mesh = basis->mesh;
    GArray *sides = g_array_new(false, false, sizeof(KwSide));
    for (int l = 0; l < (int)mesh->links->len; l++) {
        const KwULink *link = kw_ulink(mesh, l);
        if (link->face < 0 || !kw_ulink_is_boundary(mesh, l))
            continue;
        const int along = kw_heading_axis(link->heading);
        const double end = kw_ulink_end(mesh, l)[along];
        KwSide side = {.direction = !along, .side = link->heading == 1 || link->heading == 2};
        for (int e = basis->firsts[link->face]; e < basis->firsts[link->face + 1]; e++) {
            const KwArea *box = &kw_uelement(basis, side.element = e)->box;
            const double middle = kw_area_middle(box, along);
            if ((middle > link->at[along]) != (middle > end) &&
                fabs((side.side ? box->to : box->from)[!along] - link->at[!along]) <= mesh->slack)
                g_array_append_val(sides, side);
        }
    }
    return sides;
}

// The space of the sides, each as an element that is constant across. Marks its functions.
static KwSpace *space_of_sides(const KwSpace *target, const GArray *sides, bool *marks) {
    g_autoptr(GArray) elements = kw_extracted_elements_new();
    for (guint i = 0; i < sides->len; i++) {
        const KwSide *side = &g_array_index(sides, KwSide, i);
        const KwExtractedElement *whole = kw_extracted_at(target, side->element);
        g_autofree double *rows = g_new0(double, (size_t)whole->count *KW_MAX_ORDER);
        const size_t order = kw_side_operator(target, side, rows) + 1;
        KwExtractedElement element = {{(int)order - 1, 1},
                                      0,
                                      g_new0(int, whole->count),
                                      g_new0(double, 2 * order * whole->count)};
        for (size_t a = 0; a < (size_t)whole->count; a++) {
            if (!(kw_dot(rows + a * order, rows + a * order, (int)order) > pow(UNIT_WEIGHT, 2)))
                continue;
            for (size_t k = 0; k < 2; k++)
                memcpy(element.matrix + (2 * (size_t)element.count + k) * order, rows + a * order,
                       order * sizeof *rows);
            marks[element.functions[element.count++] = whole->functions[a]] = true;
        }
        g_array_append_val(elements, element);
    }
    return kw_space_new_extracted(kw_space_function_count(target), elements, NULL);
}

// Where a single function has the end of a side, that is a corner, and stays.
static void hold_corners(const Job *job, const GArray *sides, const KwSpace *space,
                         KwSpline *values, bool *unknown) {
    const KwUOverlay *overlay = job->overlay;
    const size_t width = values->dimension;
    g_autofree double *net = g_new0(double, (size_t)KW_MAX_ORDER *KW_MAX_ORDER *width);
    g_autofree double *zero = g_new0(double, width);
    for (guint i = 0; i < 2 * sides->len; i++) {
        const KwSide *side = &g_array_index(sides, KwSide, i / 2);
        const KwExtractedElement *element = kw_extracted_at(space, (int)i / 2);
        const size_t order = element->degree[0] + 1;
        int corner = -1;
        double sum = 0;
        for (int a = 0; a < element->count; a++) {
            const double value = element->matrix[2 * order * a + i % 2 * (order - 1)];
            corner = fabs(value - 1) <= UNIT_WEIGHT ? element->functions[a] : corner;
            sum += fabs(value);
        }
        corner = sum <= 1 + UNIT_WEIGHT ? corner : -1;
        int ends[2];
        ends[side->direction] = side->side;
        ends[!side->direction] = (int)i % 2;
        for (int k = overlay->firsts[side->element];
             corner >= 0 && unknown[corner] && k < overlay->firsts[side->element + 1]; k++) {
            const KwUCell *cell = kw_ucell(overlay, k);
            if (cell->ranges[1][0][ends[0]] != ends[0] || cell->ranges[1][1][ends[1]] != ends[1])
                continue;
            const size_t degree = kw_extracted_at(job->source->space, cell->elements[0])->degree[0];
            kw_ucell_net(cell, 0, job->centred, (int)degree, zero, (int)width, net);
            memcpy(values->points + corner * width,
                   net + (ends[1] * (degree + 1) + ends[0]) * degree * width, width * sizeof *net);
            unknown[corner] = false;
        }
    }
}

// Fits the boundary from itself alone, by least squares, and takes its functions out of `unknown`.
static bool hold_boundary(const Job *job, KwSpline *start, bool *unknown, GError **error) {
    g_autoptr(GArray) sides = boundary_of(kw_space_ubasis(job->target));
    if (sides->len == 0)
        return true;
    const int count = kw_space_function_count(job->target);
    g_autofree bool *own = g_new0(bool, count);
    g_autoptr(KwSpace) space = space_of_sides(job->target, sides, own);
    for (int i = 0; i < count; i++) {
        unknown[i] &= !own[i];
        own[i] &= job->changed[i];
    }
    g_autoptr(KwSpline) values = values_of(job, start);
    g_autofree bool *moved = g_memdup2(own, count * sizeof(bool));
    hold_corners(job, sides, space, values, own);
    g_autoptr(KwSpline) curve = kw_spline_gather(values, space, NULL);
    const KwProblem problem = {kw_overlay_source_new(job->centred, job->overlay, sides),
                               KW_METHOD_L2, .values = {curve, curve}, .unknown = {own, own},
                               .cancellable = job->cancellable};
    const bool done = kw_project(&problem, &(KwWay){0}, error);
    kw_overlay_source_free(problem.source);
    take_values(job, curve, moved, start);
    return done;
}

// Without fields. It has maps if it is `kept`, or needs them for its choice.
static KwProjection *project(const KwSpline *source, const KwSpace *target,
                             const KwProjectRules *rules, const KwProjection *earlier, bool kept,
                             GCancellable *cancellable, GError **error) {
    g_auto(Job) job = job_of(source, target, cancellable);
    const int count = kw_space_function_count(target);
    g_autofree bool *moving = g_new0(bool, count);
    for (int i = 0; i < count; i++)
        moving[i] = job.changed[i] || rules->method == KW_METHOD_L2;
    g_autofree bool *inner = g_memdup2(moving, count * sizeof(bool));
    g_autoptr(KwSpline) start = start_of(&job);
    // Where a mesh is not suitable, its boundary may not determine the control points that it has.
    if (rules->boundaries[0] == KW_BOUNDARY_KEEP && kw_space_ubasis(target)->unity &&
        !hold_boundary(&job, start, inner, error))
        return NULL;

    g_autoptr(KwProjection) projection = kw_projection_new(source, rules);
    if (!kw_unstructured_update(earlier, &(KwUUpdate){start, inner, run_again, &job}, projection)) {
        g_autoptr(GArray) elements = kw_extracted_under(target, moving);
        kw_projection_begin(projection, start, inner, elements,
                            source->dimension <= 3 && (kept || rules->method != KW_METHOD_L2));
        if (!run_driver(&job, projection, 0, error))
            return NULL;
    }
    const KwSpline *result = kw_projection_result(projection);
    if (kw_spline_weights_vary(result) && !has_sound_weights(result))
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "the weights of this surface vary too quickly for so coarse a mesh");
    return kw_check_result(result, error) ? g_steal_pointer(&projection) : NULL;
}

KwSpline *kw_unstructured_project(const KwSpline *source, const KwSpace *target,
                                  const KwProjectRules *rules, const KwProjection *earlier,
                                  KwProjection **projection, KwProjectReport *report,
                                  GCancellable *cancellable, GError **error) {
    if (rules->boundaries[0] == KW_BOUNDARY_TANGENTS)
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "an unstructured T-spline can keep its boundary, but not the tangents "
                            "across that");
    g_autoptr(KwProjection) done =
        project(source, target, rules, earlier, projection != NULL, cancellable, error);
    if (!done)
        return NULL;
    g_autoptr(KwSpline) result = kw_spline_ref(kw_projection_result(done));
    const bool l2 = done->way == KW_BY_LEAST_SQUARES;
    // On the same rational basis fields are free. Else they must go the way of the weights.
    const bool rational = kw_spline_weights_vary(result) || result->weights[0] != 1;
    const KwProjectRules carrying =
        kw_project_rules(rational && !l2 ? KW_METHOD_BEZIER : rules->method,
                         rational ? rules->boundaries[0] : KW_BOUNDARY_FREE);
    for (int i = 0; i < kw_spline_field_count(source); i++) {
        g_autoptr(KwSpline) field = kw_spline_of_field(source, i);
        g_autoptr(KwProjection) own =
            project(field, target, &carrying, NULL, false, cancellable, error);
        if (!own)
            return NULL;
        KwSpline *carried = kw_projection_result(own);
        for (size_t k = 0; k < (size_t)kw_spline_point_count(result) * field->dimension; k++)
            carried->points[k] *=
                carried->weights[k / field->dimension] / result->weights[k / field->dimension];
        kw_spline_attach_field(result, kw_spline_field(source, i)->name, field->dimension,
                               g_steal_pointer(&carried->points));
    }
    *report = (KwProjectReport){.method = kw_method_reported(rules->method, l2)};
    if (projection && done->fits[done->way].map)
        *projection = g_steal_pointer(&done);
    return g_steal_pointer(&result);
}

#include "core/project/sweep/sweep.h"

#include "core/base/parallel.h"
#include "core/project/driver.h"
#include "core/project/sweep/norm.h"
#include "core/project/sweep/parts.h"
#include "core/project/sweep/reweight.h"
#include "core/spline/field.h"

// With this many control points one candidate keeps all threads busy, and takes half the memory of
// two at once.
enum {
    LARGE = 90000
};

typedef struct {
    KwSpline *spline;
    bool reweighted[KW_MAX_PARTS];
    KwScore scores[KW_MAX_PARTS];
} Candidate;

typedef struct {
    const KwPlan *plan;
    const KwSpline *source;
    const KwSpline *owner; // of a field: the result whose weights it must take
    GCancellable *cancellable;
    KwPart parts[KW_MAX_PARTS];
    int part_count;
    KwNorm *norms[KW_MAX_DIRECTIONS]; // where they suit
    Candidate candidates[KW_WAYS];
} Job;

static void clear_job(Job *job) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_clear_pointer(&job->norms[d], kw_norm_free);
    for (int i = 0; i < KW_WAYS; i++)
        g_clear_pointer(&job->candidates[i].spline, kw_spline_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, clear_job)

// Appends the layers of `part` that need new weights. Returns whether there are any.
static bool find_unsound(const Job *job, const KwPart *part, const KwSpline *result,
                         GArray *unsound) {
    g_autoptr(KwSpline) original = kw_part_of(part, job->source);
    const KwPart whole = {.side = {KW_ALONG, KW_ALONG, KW_ALONG}};
    const double least = KW_LEAST_WEIGHT * kw_part_least_weight(&whole, original);
    KwPart layers[KW_MAX_LAYERS];
    const int count = kw_part_layers(part, layers);
    const guint before = unsound->len;
    for (int i = 0; i < count; i++)
        if (!(kw_part_least_weight(&layers[0], result) > least &&
              kw_part_least_weight(&layers[i], result) > least))
            g_array_append_val(unsound, layers[i]);
    return unsound->len > before;
}

// The result of one fit, with positive weights.
static Candidate fit_candidate(const Job *job, KwFit fit) {
    Candidate candidate = {.spline = kw_plan_run(job->plan, job->source, fit)};
    if (job->owner) {
        g_autoptr(KwSpline) projected = candidate.spline;
        candidate.spline =
            job->plan->lossy && !kw_same_weights(job->owner, projected)
                ? kw_reweight_project(job->plan, job->source, projected, job->owner->weights, fit)
                : kw_spline_ref(projected);
        return candidate;
    }
    g_autoptr(GArray) unsound = g_array_new(false, false, sizeof(KwPart));
    for (int i = 0; job->source->weights && i < job->part_count; i++)
        candidate.reweighted[i] = find_unsound(job, &job->parts[i], candidate.spline, unsound);
    if (unsound->len == 0)
        return candidate;

    g_autofree double *weights = kw_reweight_choose(job->plan, job->source, candidate.spline);
    g_autoptr(KwSpline) positive =
        kw_reweight_project(job->plan, job->source, candidate.spline, weights, fit);
    for (guint i = 0; i < unsound->len; i++)
        kw_part_copy(&g_array_index(unsound, KwPart, i), positive, candidate.spline);
    return candidate;
}

// Both candidates, least squares first since it takes longest, and then a norm for each direction.
static void prepare(KwShare share, gpointer data) {
    Job *job = data;
    for (size_t task = share.from; task < share.to; task++) {
        const size_t d = task - KW_WAYS;
        if (task == 0)
            job->candidates[KW_BY_LEAST_SQUARES] = fit_candidate(job, KW_FIT_LOCAL_L2);
        else if (task == 1)
            job->candidates[KW_BY_OPERATOR] = fit_candidate(job, KW_FIT_AVERAGE);
        else
            job->norms[d] = kw_norm_new(job->source->space->knots[d], job->plan->space->knots[d]);
    }
}

// Each part of each candidate.
static void score(KwShare share, gpointer data) {
    Job *job = data;
    for (size_t task = share.from; task < share.to; task++) {
        const KwPart *part = &job->parts[task / KW_WAYS];
        Candidate *candidate = &job->candidates[task % KW_WAYS];
        g_autoptr(KwSpline) original = kw_part_of(part, job->source);
        g_autoptr(KwSpline) result = kw_part_of(part, candidate->spline);
        const KwNorm *norms[KW_MAX_DIRECTIONS] = {NULL};
        for (int d = 0, count = 0; d < KW_MAX_DIRECTIONS; d++)
            if (part->side[d] == KW_ALONG)
                norms[count++] = job->norms[d];
        const KwL2Estimate estimate =
            norms[0] ? kw_norms_of_difference(norms, original, result) : (KwL2Estimate){0};
        candidate->scores[task / KW_WAYS] =
            kw_score_of(original, result, norms[0] ? &estimate : NULL, job->cancellable);
    }
}

// An edge without error says nothing about what only shapes the surface beside it: its tangent
// layer, and its own weights if it is a pole. These go with the interior.
static void follow_interior(const Job *job, int edge, const Candidate *interior,
                            Candidate *result) {
    g_autoptr(KwSpline) original = kw_part_of(&job->parts[edge], job->source);
    const bool pole =
        kw_spline_size(original) <= KW_RMS_ROUNDING * kw_spline_magnitude(job->source);
    KwPart layers[KW_MAX_LAYERS];
    const int count = kw_part_layers(&job->parts[edge], layers);
    for (int i = pole ? 0 : 1; i < count; i++)
        kw_part_copy(&layers[i], interior->spline, result->spline);
    if (pole)
        result->reweighted[edge] = interior->reweighted[edge];
}

// Fits both ways, and replaces the parts of the paper's operator that least squares fits much
// better; see kw_score_prefers(). Returns whether the interior was replaced.
static bool choose(Job *job, bool only_lossless) {
    // A norm costs as much as measuring one line of control points, so a curve gains nothing.
    const int directions = job->source->space->directions;
    const bool by_norms = directions > 1 && kw_norm_suits(job->source, job->plan->space);

    const size_t points = kw_spline_point_count(job->source);
    const size_t work = points < LARGE ? 50 * points : 0;
    kw_parallel_for(KW_WAYS + (by_norms ? directions : 0), work, prepare, job);
    kw_parallel_for((size_t)KW_WAYS * job->part_count, work, score, job);

    Candidate *bezier = &job->candidates[KW_BY_OPERATOR];
    const Candidate *l2 = &job->candidates[KW_BY_LEAST_SQUARES];
    bool interior = false;
    for (int i = 0; i < job->part_count; i++) {
        if (kw_score_prefers(l2->scores[i], bezier->scores[i], only_lossless)) {
            kw_part_copy(&job->parts[i], l2->spline, bezier->spline);
            bezier->reweighted[i] = l2->reweighted[i];
            interior |= i == 0;
        } else if (interior && bezier->scores[i].flawless && directions == 2) {
            follow_interior(job, i, l2, bezier);
        }
    }
    return interior;
}

// Leaves the result as the first candidate. Returns whether least squares fitted its interior.
static bool run(Job *job, KwMethod method) {
    job->part_count = kw_plan_parts(job->plan, job->parts);
    const bool l2 = method == KW_METHOD_L2;
    if (!l2 && job->part_count > 0)
        return choose(job, method == KW_METHOD_BEZIER);
    job->candidates[KW_BY_OPERATOR] = fit_candidate(job, l2 ? KW_FIT_GLOBAL_L2 : KW_FIT_AVERAGE);
    return l2;
}

// Fields follow without a boundary rule, onto the rational basis that the geometry was given.
static void carry_fields(const KwSpline *source, KwMethod method, KwSpline *result,
                         GCancellable *cancellable) {
    if (kw_spline_field_count(source) == 0)
        return;
    g_autoptr(KwPlan) plan = kw_plan_new_onto(source->space, result->space, NULL, cancellable);
    for (int i = 0; i < kw_spline_field_count(source); i++) {
        g_autoptr(KwSpline) field = kw_spline_of_field(source, i);
        g_auto(Job) job = {
            .plan = plan, .source = field, .owner = result, .cancellable = cancellable};
        run(&job, method);
        kw_spline_attach_field(result, kw_spline_field(source, i)->name, field->dimension,
                               g_steal_pointer(&job.candidates[KW_BY_OPERATOR].spline->points));
    }
}

KwSpline *kw_sweep_project(const KwSpline *source, const KwSpace *target,
                           const KwProjectRules *rules, KwProjectReport *report,
                           GCancellable *cancellable, GError **error) {
    g_autoptr(KwSpline) canonical = kw_spline_canonical(source);
    g_autoptr(KwSpace) space = kw_space_canonical(target);
    g_autoptr(KwPlan) plan = kw_plan_new(canonical->space, space, rules, cancellable);
    if (!kw_plan_check(plan, error))
        return NULL;

    g_auto(Job) job = {.plan = plan, .source = canonical, .cancellable = cancellable};
    const bool l2 = run(&job, rules->method);
    Candidate *result = &job.candidates[KW_BY_OPERATOR];
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    if (canonical->weights)
        kw_parts_keep_collapsed(plan, canonical, result->spline);
    if ((plan->lossy || canonical->weights) && !kw_check_result(result->spline, error))
        return NULL;
    carry_fields(canonical, rules->method, result->spline, cancellable);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;

    *report = (KwProjectReport){!plan->lossy, kw_method_reported(rules->method, l2), false};
    for (int i = 0; i < job.part_count; i++)
        report->reweighted |= result->reweighted[i];
    return g_steal_pointer(&result->spline);
}

#include "core/edit/offset/offset.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/length.h"
#include "core/basis/breaks.h"
#include "core/edit/fields/normal-bound.h"
#include "core/edit/offset/drift.h"
#include "core/edit/offset/weld.h"
#include "core/edit/steps/tmesh.h"
#include "core/edit/steps/umesh.h"
#include "core/project/project.h"
#include "core/spline/unstructured.h"

#include <math.h>

// The sampled error is held to this share of the tolerance, as it may peak between samples.
static const double MARGIN = 0.95;

// A direction is halved where the error varies along it by this share of its strongest variation.
static const double RELEVANT = 0.4;

// Elements with less than this share of the largest error wait for a later round. Their error
// often comes from a neighbour, and goes with that.
static const double URGENT = 0.05;

// Refinement has stalled if so many rounds do not bring the error below this share of its best.
static const double PROGRESS = 0.9;
enum {
    PATIENCE = 6,
    MOST_ADDED_POINTS = 300000,
    LENIENT_ADDED_POINTS = 1500,
};

void kw_offset_free(KwOffset *offset) {
    kw_spline_unref(offset->spline);
    g_clear_pointer(&offset->lifted, kw_spline_unref);
    g_free(offset->units);
    g_free(offset);
}

static bool lift(KwOffset *offset, const KwOffsetOptions *options, KwElementError *elements,
                 GCancellable *cancellable, GError **error) {
    KwNormals normals;
    if (!kw_normals_of(offset->spline, &normals, error))
        return false;
    const KwFunction function = kw_regular_function(&normals);
    g_clear_pointer(&offset->lifted, kw_spline_unref);
    offset->lifted = kw_function_project(&function, offset->spline, &options->projection,
                                         &offset->method, cancellable, error);
    if (!offset->lifted)
        return false;
    kw_weld_vectors(offset->spline, offset->lifted);
    const KwMeasureOptions how = {.dense = elements != NULL, .angles = true, .elements = elements};
    return kw_function_measure(&function, offset->spline, offset->lifted, &how, &offset->error,
                               cancellable, error);
}

static KwLengthText rounded(const KwOffset *offset, double length) {
    return kw_length_text(kw_number_rounded(length, 3), offset->units);
}

static bool refuse_tolerance(const KwOffset *offset, const KwOffsetOptions *options,
                             const char *cause, GError **error) {
    g_autofree char *place = kw_place_text(offset->spline->space, offset->error.at);
    return kw_fail(error, KW_ERROR_REFUSED,
                   "the tolerance %s cannot be met: the error is %s at %s, %s",
                   kw_length_given(options->tolerance, offset->units).text,
                   rounded(offset, offset->error.max * fabs(options->distance)).text, place, cause);
}

// The best that a continuous field can do at a crease is to halve the jump.
static bool check_creases(const KwOffset *offset, const KwOffsetOptions *options, GError **error) {
    const double least = fabs(options->distance) * sin(offset->creases.angle * G_PI / 360);
    if (least <= options->tolerance)
        return true;
    g_autofree char *creases = kw_creases_text(&offset->creases, offset->spline->space);
    const KwUBasis *basis = kw_space_ubasis(offset->spline->space);
    return kw_fail(error, KW_ERROR_REFUSED,
                   "the tolerance %s cannot be met: the exact offset breaks apart at %s, "
                   "so the error is at least %s%s",
                   kw_length_given(options->tolerance, offset->units).text, creases,
                   rounded(offset, least).text,
                   basis && !basis->mesh->smooth ? _("; try the step “caps smooth” first") : "");
}

static GArray *cuts_of(const KwSpace *space, const KwElementError *elements, double limit) {
    for (int e = 0; e < space->elements; e++)
        limit = MAX(limit, URGENT * elements[e].max);
    GArray *cuts = g_array_new(false, false, sizeof(KwCut));
    for (int e = 0; e < space->elements; e++) {
        if (elements[e].max <= limit)
            continue;
        const KwElement element = kw_space_element(space, e);
        const double *change = elements[e].change;
        for (int d = 0; d < MIN(space->directions, 2); d++) {
            const KwKnots *knots = space->knots[d];
            const KwCut cut = {
                d, (element.from[d] + element.to[d]) / 2, {element.from[1 - d], element.to[1 - d]}};
            if (change[d] >= RELEVANT * change[1 - d] &&
                cut.value - element.from[d] >
                    2 * kw_same_knot(kw_knots_start(knots), kw_knots_end(knots)))
                g_array_append_val(cuts, cut);
        }
    }
    return cuts;
}

static KwKnots *cut_knots(const KwKnots *knots, int d, const GArray *cuts) {
    g_autoptr(KwBreaks) breaks = kw_breaks_of(knots);
    g_autofree bool *halved = g_new0(bool, knots->elements);
    for (guint i = 0; i < cuts->len; i++) {
        const KwCut *cut = &g_array_index(cuts, KwCut, i);
        if (cut->direction != d || halved[kw_knots_find(knots, cut->value)])
            continue;
        halved[kw_knots_find(knots, cut->value)] = true;
        kw_breaks_add(breaks, cut->value, 1);
    }
    return kw_breaks_to_knots(breaks);
}

static KwSpace *cut_tensor(const KwSpace *space, const GArray *cuts, GError **error) {
    g_autoptr(KwKnots) u = cut_knots(space->knots[0], 0, cuts);
    g_autoptr(KwKnots) v = space->knots[1] ? cut_knots(space->knots[1], 1, cuts) : NULL;
    return kw_space_new_tensor(space->directions, (KwKnots *[]){u, v}, error);
}

// Halves the elements whose error is above `limit`, in the directions along which it varies. A
// tensor space gains whole knot lines, and a T-spline space only edges. The shape stays, but
// near star points; so such a surface is projected from the `given` one each time.
static bool refine(KwOffset *offset, const KwSpline *given, const KwElementError *elements,
                   double limit, GCancellable *cancellable, GError **error) {
    const KwSpace *space = offset->spline->space;
    g_autoptr(GArray) cuts = cuts_of(space, elements, limit);
    g_autoptr(KwSpace) finer = space->tspline ? kw_space_cut_mesh(space, cuts, cancellable, error)
                               : space->extracted
                                   ? kw_space_cut_umesh(space, cuts, cancellable, error)
                                   : cut_tensor(space, cuts, error);
    KwSpline *refined = finer ? kw_spline_project(space->extracted ? given : offset->spline, finer,
                                                  NULL, NULL, cancellable, error)
                              : NULL;
    if (!refined)
        return false;
    kw_spline_unref(offset->spline);
    offset->spline = refined;
    return true;
}

static void confine_error(KwOffset *offset, double (*region)[2], KwElementError *elements) {
    const KwSpace *space = offset->spline->space;
    double most = 0;
    double middle[KW_MAX_DIRECTIONS] = {0};
    for (int e = 0; e < space->elements; e++) {
        const KwElement element = kw_space_element(space, e);
        if (!kw_element_reaches(space, e, region))
            elements[e].max = 0;
        if (elements[e].max <= most)
            continue;
        most = elements[e].max;
        for (int d = 0; d < space->directions; d++)
            middle[d] = (element.from[d] + element.to[d]) / 2;
    }
    if (most < offset->error.max)
        memcpy(offset->error.at, middle, sizeof middle);
    offset->error.max = most;
}

static bool lift_within(KwOffset *offset, const KwOffsetOptions *options, GCancellable *cancellable,
                        GError **error) {
    const double limit = MARGIN * options->tolerance / fabs(options->distance);
    const int most_points = kw_spline_point_count(offset->spline) +
                            (options->lenient ? LENIENT_ADDED_POINTS : MOST_ADDED_POINTS);
    g_autoptr(KwSpline) given = kw_spline_ref(offset->spline);
    double best = INFINITY;
    for (int stalled = 0;; stalled++) {
        const KwSpace *space = offset->spline->space;
        g_autofree KwElementError *elements = g_new0(KwElementError, space->elements);
        if (!lift(offset, options, elements, cancellable, error))
            return false;
        offset->drifted =
            space->extracted && offset->spline != given &&
            kw_drift_add(given, offset->spline, options->distance, elements, &offset->error);
        if (options->region)
            confine_error(offset, options->region, elements);
        if (offset->error.max <= limit)
            return true;
        if (offset->error.max < PROGRESS * best) {
            best = offset->error.max;
            stalled = 0;
        }
        const char *obstacle = NULL;
        if (space->extracted && !kw_space_ubasis(space))
            obstacle = _("and a surface known only by its elements cannot be refined");
        else if (stalled >= PATIENCE)
            obstacle =
                _("and refining does not lower it; the normal jumps there, or has no more digits");
        else if (kw_space_function_count(space) > most_points)
            obstacle = _("even with very many control points; raise the degree first");
        if (obstacle)
            return options->lenient || refuse_tolerance(offset, options, obstacle, error);
        if (!(options->lenient || check_creases(offset, options, error)) ||
            !refine(offset, given, elements, limit, cancellable, error))
            return false;
    }
}

static void bound(KwOffset *offset, const KwOffsetOptions *options, GCancellable *cancellable) {
    const KwBoundOptions how = {
        options->tolerance > 0 ? options->tolerance / fabs(options->distance) : 0,
        options->tolerance > 0 ? options->region : NULL};
    offset->bound =
        options->bounded && !offset->drifted
            ? kw_normals_bound(offset->spline, offset->lifted, how, &offset->error, cancellable)
            : NAN;
}

static KwOffset *begin_offset(const KwSpline *spline, const KwOffsetOptions *options) {
    KwOffset *offset = g_new0(KwOffset, 1);
    offset->spline = kw_spline_canonical(spline);
    offset->units = g_strdup(options->units);
    return offset;
}

KwOffset *kw_offset_new(const KwSpline *spline, const KwOffsetOptions *options,
                        GCancellable *cancellable, GError **error) {
    g_autoptr(KwOffset) offset = begin_offset(spline, options);
    const bool within = options->tolerance > 0 && options->distance != 0;
    if (!kw_creases_find(offset->spline, &offset->creases, cancellable, error) ||
        !(within ? lift_within(offset, options, cancellable, error)
                 : lift(offset, options, NULL, cancellable, error)) ||
        !kw_bending_find(offset->spline, &offset->bending, cancellable, error))
        return NULL;
    bound(offset, options, cancellable);
    return g_cancellable_set_error_if_cancelled(cancellable, error) ? NULL
                                                                    : g_steal_pointer(&offset);
}

KwOffset *kw_offset_along(const KwSpline *spline, const KwSpline *vectors,
                          const KwOffsetOptions *options, GCancellable *cancellable,
                          GError **error) {
    g_autoptr(KwOffset) offset = begin_offset(spline, options);
    offset->lifted = kw_spline_relabel(vectors, offset->spline->space);
    offset->method = KW_METHOD_L2;
    offset->bending.radius[0] = offset->bending.radius[1] = INFINITY;
    return kw_creases_find(offset->spline, &offset->creases, cancellable, error) &&
                   kw_offset_measure(offset, options, cancellable, error)
               ? g_steal_pointer(&offset)
               : NULL;
}

bool kw_offset_measure(KwOffset *offset, const KwOffsetOptions *options, GCancellable *cancellable,
                       GError **error) {
    if (!kw_normals_measure(offset->spline, offset->lifted, &offset->error, cancellable, error))
        return false;
    bound(offset, options, cancellable);
    return true;
}

KwSpline *kw_offset_at(const KwOffset *offset, double distance, GError **error) {
    const KwSpline *spline = offset->spline;
    g_autoptr(KwSpline) moved = kw_spline_gather(offset->lifted, spline->space, NULL);
    const size_t width = moved->dimension;
    for (int i = 0; i < kw_spline_point_count(spline); i++) {
        double point[3];
        kw_spline_point(spline, i, point);
        for (size_t c = 0; c < MIN(width, 3); c++)
            moved->points[i * width + c] = point[c] + distance * moved->points[i * width + c];
    }
    if (!kw_spline_in_range(moved))
        return kw_fail_null(error, KW_ERROR_REFUSED, "the distance %s is too large",
                            kw_length_given(distance, offset->units).text);
    moved->fields = spline->fields ? g_ptr_array_ref(spline->fields) : NULL;
    return g_steal_pointer(&moved);
}

void kw_offset_warn(const KwOffset *offset, double from, double to, GPtrArray *warnings) {
    const KwSpace *space = offset->spline->space;
    if (offset->creases.count > 0) {
        g_autofree char *creases = kw_creases_text(&offset->creases, space);
        g_ptr_array_add(warnings, g_strdup_printf(_("The offset is bent around %s."), creases));
    }
    const double *radius = offset->bending.radius;
    const double reach[] = {-MIN(from, to), MAX(from, to)};
    const int side = reach[1] / radius[1] > reach[0] / radius[0];
    if (reach[side] <= radius[side])
        return;
    g_autofree char *place = kw_place_text(space, offset->bending.at[side]);
    g_ptr_array_add(
        warnings, g_strdup_printf(_("The distance %s exceeds the radius of curvature, %s at %s, so "
                                    "the result folds over itself there."),
                                  kw_length_given(reach[side], offset->units).text,
                                  rounded(offset, radius[side]).text, place));
}

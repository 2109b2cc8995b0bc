#include "core/edit/fields/creases.h"

#include "core/base/language.h"
#include "core/base/number.h"
#include "core/base/vector.h"
#include "core/edit/fields/normals.h"
#include "core/spline/sides.h"
#include "core/spline/spline-private.h"

#include <string.h>

// A jump of the normal above this many degrees is a crease. CAD systems join faces as tangent
// within a tenth of a degree.
static const double CREASE = 0.1;

// Samples of each span along a knot line, as fractions of it.
static const double ALONG[] = {0.1, 0.5, 0.9};

// Returns whether this is a crease.
static bool note_jump(KwCreases *creases, const double *a, const double *b, const double at[2]) {
    const double angle = kw_angle(a, b) * (180 / G_PI);
    if (angle > CREASE && angle > creases->angle) {
        creases->angle = angle;
        memcpy(creases->at, at, 2 * sizeof *at);
    }
    return angle > CREASE;
}

// Pairs of parameters, just before and at each inner knot and at a periodic seam.
static GArray *pairs_across(const KwKnots *knots) {
    GArray *at = g_array_new(false, false, sizeof(double));
    for (int e = !knots->periodic; e < knots->elements; e++) {
        const double before = kw_knots_border(knots, e > 0 ? e : knots->elements);
        const double pair[] = {nextafter(before, -INFINITY), kw_knots_border(knots, e)};
        g_array_append_vals(at, pair, 2);
    }
    return at;
}

static GArray *samples_along(const KwKnots *knots) {
    GArray *at = g_array_new(false, true, sizeof(double));
    for (int e = 0; knots && e < knots->elements; e++)
        for (size_t k = 0; k < G_N_ELEMENTS(ALONG); k++) {
            const double t = (1 - ALONG[k]) * kw_knots_border(knots, e) +
                             ALONG[k] * kw_knots_border(knots, e + 1);
            g_array_append_val(at, t);
        }
    return knots ? at : g_array_set_size(at, 1);
}

static void search_knots(const KwSpline *spline, const KwFunction *normal, int d,
                         KwCreases *creases, GCancellable *cancellable) {
    g_autoptr(GArray) pairs = pairs_across(spline->space->knots[d]);
    g_autoptr(GArray) along = samples_along(spline->space->knots[1 - d]);
    if (pairs->len == 0)
        return;
    KwLattice lattice = {.count = {1, 1, 1}};
    for (int k = 0; k < 2; k++) {
        lattice.at[k] = (const double *)(k == d ? pairs : along)->data;
        lattice.count[k] = (int)(k == d ? pairs : along)->len;
    }
    g_autofree double *normals = kw_function_sample(normal, spline, &lattice, cancellable);
    const size_t steps[] = {3, 3 * (size_t)lattice.count[0]};
    for (size_t i = 1; i < pairs->len && !g_cancellable_is_cancelled(cancellable); i += 2) {
        bool any = false;
        for (size_t j = 0; j < along->len; j++) {
            const double *after = normals + i * steps[d] + j * steps[1 - d];
            const double at[] = {lattice.at[0][d ? j : i], lattice.at[1][d ? i : j]};
            any |= note_jump(creases, after - steps[d], after, at);
        }
        creases->count += any;
    }
}

static void normal_at(const KwSpline *spline, const double at[2], double normal[3]) {
    double tangents[2][3] = {{0}};
    kw_spline_derivative(spline, at, (const int[]){1, 0}, tangents[0]);
    kw_spline_derivative(spline, at, (const int[]){0, 1}, tangents[1]);
    kw_cross(tangents[0], tangents[1], normal);
}

static void search_sides(const KwSpline *spline, KwCreases *creases) {
    g_autoptr(GArray) sides = kw_sides_find(spline);
    int count = 0;
    for (guint i = 0; i < sides->len; i++) {
        const KwSide *side = &g_array_index(sides, KwSide, i);
        if (!side->shared || side->collapsed)
            continue;
        double normals[2][3];
        normal_at(spline, side->middle, normals[0]);
        normal_at(spline, side->across, normals[1]);
        count += note_jump(creases, normals[0], normals[1], side->middle);
    }
    creases->count = (count + 1) / 2;
}

bool kw_creases_find(const KwSpline *spline, KwCreases *creases, GCancellable *cancellable,
                     GError **error) {
    *creases = (KwCreases){0};
    KwNormals normals;
    if (!kw_normals_of(spline, &normals, error))
        return false;
    normals.width = 3;
    const KwFunction normal = kw_regular_function(&normals);
    if (spline->space->extracted)
        search_sides(spline, creases);
    for (int d = 0; !spline->space->extracted && d < MIN(spline->space->directions, 2); d++)
        search_knots(spline, &normal, d, creases, cancellable);
    return !g_cancellable_set_error_if_cancelled(cancellable, error);
}

char *kw_creases_text(const KwCreases *creases, const KwSpace *space) {
    g_autofree char *place = kw_place_text(space, creases->at);
    const KwNumberText angle = kw_number_rounded(creases->angle, 3);
    return creases->count == 1
               ? g_strdup_printf(_("a crease of %s° at %s"), angle.text, place)
               : g_strdup_printf(kw_plural("%d crease, of up to %s° at %s",
                                           "%d creases, of up to %s° at %s", creases->count),
                                 creases->count, angle.text, place);
}

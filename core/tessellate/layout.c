#include "core/tessellate/layout.h"

#include "core/base/bounds.h"
#include "core/base/vector.h"
#include "core/spline/extracted.h"
#include "core/spline/primitives.h"
#include "core/tessellate/refine.h"
#include "core/tessellate/trims.h"

#include <float.h>
#include <math.h>

// A T-spline whose lines, drawn right across, would make more cells is meshed by elements.
static const double MOST_CROSSED_CELLS = 62500;

// Spans are divided for the values on them while that makes fewer points.
static const double MOST_VALUE_POINTS = 250000;

// See KwMeshGoal. A circle has at least 8 lines. Closing cracks needs flatter ones.
static const double BEND = 1.0 / 8;
static const double BEND_AT_CRACKS = 1.0 / 24;

// The part of the tolerance that the polygons of trims may use.
static const double TRIM_SHARE = 1.0 / 3;

// Relative to a loop, so that small holes stay round: without a tolerance, and with one.
static const double FINE_TRIMS = 1e-4;
static const double COARSE_TRIMS = 1e-2;

bool kw_mesh_needs_elements(const KwMeshSubject *subject) {
    bool needs = kw_space_is_extracted(subject->spline->space);
    for (int i = 0; i < (subject->original ? 2 : 1); i++) {
        const KwSpace *space = (i ? subject->original : subject->spline)->space;
        needs |= kw_space_tmesh_basis(space) &&
                 (double)space->knots[0]->elements * space->knots[1]->elements >
                     MAX(MOST_CROSSED_CELLS, space->elements);
    }
    return needs;
}

double kw_mesh_noise(const KwSpline *spline) {
    return 256 * DBL_EPSILON * kw_spline_magnitude(spline);
}

// The diagonal of the box around the shape. That of the control points can be several times as
// large, and so can a surface before it is trimmed.
static double size_of(const KwMeshSubject *subject) {
    const KwSpace *space = subject->spline->space;
    const KwTrims *trims = subject->trims;
    g_auto(KwMeshLattice) lattice = kw_mesh_lattice_around(space, NULL);
    for (int d = 0; d < space->directions; d++) {
        double *ends = (double *)lattice.at[d]->data;
        if (trims) {
            const double low = fmax(d ? trims->low.v : trims->low.u, ends[0]);
            const double high = fmin(d ? trims->high.v : trims->high.u, ends[1]);
            if (low < high)
                memcpy(ends, (double[]){low, high}, 2 * sizeof *ends);
        }
        const int most =
            kw_space_is_extracted(space) ? G_MAXINT : 4096 >> 4 * (space->directions - 1);
        kw_mesh_lattice_divide(&lattice, d, MIN(most, 2 * space->knots[d]->elements + 15), NULL);
    }
    const KwLattice view = kw_mesh_lattice_view(&lattice);
    g_autofree double *points = kw_spline_sample(subject->spline, &view, KW_SAMPLE_POINTS);
    const KwBounds box = kw_bounds_of(points, kw_grid_count(view.count), 3);
    // Samples can miss a narrow spike.
    return fmax(kw_distance(box.low, box.high), 1e-3 * kw_spline_size(subject->spline));
}

static KwSpline *over_unit_square(const KwSpline *patch) {
    KwKnots *knots[] = {kw_knots_uniform(kw_space_degree(patch->space, 0), 1),
                        kw_knots_uniform(kw_space_degree(patch->space, 1), 1)};
    g_autoptr(KwSpace) space = kw_space_take(2, knots);
    return kw_spline_gather(patch, space, NULL);
}

static KwMeshPatch element_patch(const KwMeshSubject *subject, int index, KwMeshGoal goal) {
    const KwElement element = kw_space_element(subject->spline->space, index);
    double place[2] = {0};
    bool has_place = subject->place != NULL;
    for (int d = 0; has_place && d < 2; d++) {
        place[d] = subject->place[d];
        has_place = place[d] >= element.from[d] && place[d] <= element.to[d];
    }

    g_autoptr(KwSpline) own = kw_spline_element_patch(subject->spline, index);
    const bool extracted = kw_space_is_extracted(subject->spline->space);
    KwMeshPatch patch = {.spline = extracted ? over_unit_square(own) : kw_spline_ref(own),
                         .goal = goal};
    place[0] -= extracted ? index : 0;
    patch.lattice = kw_mesh_lattice_around(patch.spline->space, has_place ? place : NULL);
    return patch;
}

// Errors and fields vary where the shape is flat.
static void divide_for_values(const KwMeshLayout *layout) {
    const KwSpace *space = layout->subject.spline->space;
    double points = 0;
    for (guint i = 0; i < layout->patches->len; i++)
        points += kw_mesh_patch_points(kw_mesh_layout_patch(layout, i));
    if (points * (1 << space->directions) >= MOST_VALUE_POINTS)
        return;
    for (guint i = 0; i < layout->patches->len; i++)
        for (int d = 0; d < space->directions; d++)
            kw_mesh_lattice_divide(&kw_mesh_layout_patch(layout, i)->lattice, d,
                                   kw_space_degree(space, d) / 2 + 1, NULL);
}

static void clear_patch(KwMeshPatch *patch) {
    kw_spline_unref(patch->spline);
    kw_mesh_lattice_clear(&patch->lattice);
}

KwMeshLayout kw_mesh_layout_of(const KwMeshSubject *subject, const KwMeshOptions *options,
                               double most_lines) {
    const KwSpline *spline = subject->spline;
    const double usual = KW_MESH_DEFAULT_TOLERANCE * size_of(subject);
    const bool given = options->tolerance > 0 && !(options->as_usual && usual < options->tolerance);
    KwMeshLayout layout = {.subject = *subject,
                           .kind = options->kind,
                           .tolerance = given ? options->tolerance : usual,
                           .rounding = options->rounding,
                           .patches = g_array_new(false, false, sizeof(KwMeshPatch))};
    g_array_set_clear_func(layout.patches, (GDestroyNotify)clear_patch);
    const double noise = kw_mesh_noise(spline);
    const double reserve = options->rounding + (given ? subject->half_gap : 0);
    KwMeshGoal goal = {.limit = fmax(layout.tolerance - fmin(reserve, layout.tolerance / 2), noise),
                       .bend = kw_space_is_extracted(spline->space) ? BEND_AT_CRACKS : BEND,
                       .slight = fmax(usual, noise),
                       .any_triangle = kw_mesh_needs_elements(subject),
                       .solid = options->kind == KW_MESH_SOLID};
    const KwFlattening flattening = {TRIM_SHARE * goal.limit, given ? COARSE_TRIMS : FINE_TRIMS,
                                     most_lines};
    double reached = 0;
    if (subject->joins && spline->space->directions == 2)
        layout.outline = kw_mesh_flatten_uses(subject->joins, spline, &flattening, &reached);
    if (subject->trims) {
        g_autoptr(KwSpline) surface = kw_mesh_evaluable(spline);
        layout.trims = layout.outline ? kw_mesh_trims_of(layout.outline, subject->joins) : NULL;
        if (!layout.trims)
            layout.trims = kw_mesh_flatten_trims(subject->trims, surface, &flattening, &reached);
        layout.trim_distance = reached;
        layout.coarse_trims = layout.trim_distance > flattening.limit;
        goal.limit -= fmin(layout.trim_distance, flattening.limit);
        if (!kw_space_is_extracted(spline->space))
            goal.trims = layout.trim_grid = kw_trim_grid_new(layout.trims);
    }
    if (kw_mesh_needs_elements(subject)) {
        for (int e = 0; e < spline->space->elements; e++)
            g_array_append_vals(layout.patches, (KwMeshPatch[]){element_patch(subject, e, goal)},
                                1);
    } else {
        const KwMeshPatch whole = {
            .spline = kw_spline_ref(spline), .goal = goal, .lattice = kw_mesh_lattice_of(subject)};
        g_array_append_val(layout.patches, whole);
    }
    if (options->kind == KW_MESH_SOLID)
        divide_for_values(&layout);
    return layout;
}

void kw_mesh_layout_clear(KwMeshLayout *layout) {
    g_array_unref(layout->patches);
    g_clear_pointer(&layout->outline, g_array_unref);
    g_clear_pointer(&layout->trims, kw_trims_unref);
    g_clear_pointer(&layout->trim_grid, kw_trim_grid_free);
    g_clear_pointer(&layout->spare_points, g_rc_box_release);
}

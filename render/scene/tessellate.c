#include "render/scene/tessellate.h"

#include "core/spline/space-internal.h"
#include "core/spline/spline-internal.h"
#include "render/scene/arrows.h"
#include "render/scene/atlas.h"
#include "render/scene/lines.h"
#include "render/scene/quilt.h"
#include "render/scene/sampling.h"

#include <string.h>

// Segments per direction: so many make any single element look smooth, and so few are never cut.
enum {
    SMOOTH_SURFACE = 64,
    SMOOTH_CURVE = 512,
    FEWEST = 4
};

enum {
    HAIRS = 160
};

// Samples per element that meet the peaks of its error.
enum {
    PEAK_SAMPLES = 3
};

// The multiple of its budget that a shape may take in order to show all its knot lines.
static const double OVERDRAFT = 2.5;

// Knot lines that are this many times as dense as those of another direction fade on their own.
enum {
    DENSE = 4
};

// A lattice over one or two directions, and its samples.
typedef struct {
    const KwTicks *rulers[2];
    int size[2];
    KwLayer knot_lines[2];
    KwSampling samples;
    guint32 first; // vertex
} Sheet;

static bool is_joined(const KwTicks *ruler, int index) {
    return index + 1 < (int)ruler->at->len && kw_ticks_kind(ruler, index) != KW_TICK_BEFORE_EDGE;
}

static void add_triangles(const KwDrawable *shape, const Sheet *sheet) {
    const guint32 row = sheet->size[0];
    for (int j = 0; j < sheet->size[1]; j++) {
        for (int i = 0; is_joined(sheet->rulers[1], j) && i < sheet->size[0]; i++) {
            const guint32 a = sheet->first + j * row + i;
            const guint32 corners[] = {a, a + 1, a + row + 1, a, a + row + 1, a + row};
            if (is_joined(sheet->rulers[0], i))
                g_array_append_vals(shape->triangles, corners, G_N_ELEMENTS(corners));
        }
    }
}

static KwUv place_of(const KwDrawable *shape, const Sheet *sheet, int index) {
    const KwVec at = g_array_index(shape->parameters, KwVec, sheet->first + index);
    return (KwUv){at.x, at.y};
}

// The layer for a line of the lattice, or KW_LAYERS where it is none of the shape's. T-meshes and
// trims bring their own lines, and the sides of extracted elements are no edges of the surface.
static KwLayer layer_of(const KwDrawable *shape, KwTickKind kind, bool end, KwLayer knot_lines) {
    const KwSpace *space = kw_spline_space(shape->spline);
    if (kw_space_is_extracted(space))
        return kind == KW_TICK_PLAIN ? KW_LAYERS : KW_LAYER_KNOT_LINES;
    if (end && kind == KW_TICK_EDGE)
        return shape->trims ? KW_LAYERS : KW_LAYER_EDGES;
    return kind == KW_TICK_PLAIN || kind == KW_TICK_BEFORE_EDGE || kw_space_tmesh_basis(space)
               ? KW_LAYERS
               : knot_lines;
}

// The lines on which axis `fixed` of the sheet has a knot.
static void add_lines(const KwDrawable *shape, const Sheet *sheet, int fixed) {
    const int strides[] = {1, sheet->size[0]};
    const int runs = 1 - fixed;
    for (int line = 0; line < sheet->size[fixed]; line++) {
        const KwLayer layer =
            layer_of(shape, kw_ticks_kind(sheet->rulers[fixed], line),
                     line == 0 || line == sheet->size[fixed] - 1, sheet->knot_lines[fixed]);
        for (int i = 0; layer != KW_LAYERS && i < sheet->size[runs]; i++) {
            if (!is_joined(sheet->rulers[runs], i))
                continue;
            const int from = line * strides[fixed] + i * strides[runs];
            const int to = from + strides[runs];
            kw_add_trimmed_stroke(
                shape, layer,
                (const KwUv[]){place_of(shape, sheet, from), place_of(shape, sheet, to)},
                sheet->samples.points[from], sheet->samples.points[to]);
        }
    }
}

// Whether the lattice is too coarse to meet the peaks of the error, which lie between the knots.
static int elements_along(const KwSpace *space, int direction) {
    return kw_knots_element_count(kw_space_knots(space, direction));
}

static bool misses_peaks(const KwDrawable *shape, const KwSpline *original,
                         const KwLattice *lattice) {
    const KwSpace *space = kw_spline_space(shape->spline);
    bool coarse = false;
    for (int d = 0; original && d < kw_space_directions(space); d++)
        coarse |=
            lattice->count[d] > 1 && lattice->count[d] < PEAK_SAMPLES * elements_along(space, d);
    return coarse;
}

static bool is_dense(const KwSpace *space, int direction) {
    bool dense = false;
    for (int d = 0; d < kw_space_directions(space); d++)
        dense |= elements_along(space, direction) > DENSE * elements_along(space, d);
    return dense;
}

static void set_axis(KwLattice *lattice, int direction, const KwTicks *ruler) {
    lattice->at[direction] = &g_array_index(ruler->at, double, 0);
    lattice->count[direction] = (int)ruler->at->len;
}

// A surface is the face `across` its missing third direction.
static void add_face(KwDrawable *shape, const KwSpline *original, const KwTicks *rulers, int across,
                     int side) {
    KwLattice lattice = {0};
    Sheet sheet = {0};
    for (int axis = 0; axis < 2; axis++) {
        const int direction = axis < across ? axis : axis + 1;
        set_axis(&lattice, direction, &rulers[direction]);
        sheet.rulers[axis] = &rulers[direction];
        sheet.size[axis] = lattice.count[direction];
        sheet.knot_lines[axis] = is_dense(kw_spline_space(shape->spline), direction)
                                     ? KW_LAYER_DENSE_LINES
                                     : KW_LAYER_KNOT_LINES;
    }
    if (rulers[across].at) {
        const GArray *at = rulers[across].at;
        lattice.at[across] = &g_array_index(at, double, side ? at->len - 1 : 0);
        lattice.count[across] = 1;
    }
    sheet.samples = kw_sampling_take(shape->spline, original, &lattice, across, side);
    if (misses_peaks(shape, original, &lattice))
        kw_sampling_take_peaks(&sheet.samples, shape->spline, original, &lattice);
    sheet.first = kw_drawable_add_samples(shape, &lattice, &sheet.samples);
    add_triangles(shape, &sheet);
    add_lines(shape, &sheet, 0);
    add_lines(shape, &sheet, 1);
    if (kw_space_tmesh_basis(kw_spline_space(shape->spline)))
        kw_add_tmesh_lines(shape, &(KwLatticePoints){rulers, sheet.samples.points});
    kw_sampling_clear(&sheet.samples);
}

static void add_hair(const KwDrawable *shape, const KwSampling *samples, int index) {
    const KwVec root = kw_vec_sub(samples->points[index], samples->offsets[index]);
    KwStroke *hair = kw_drawable_add_stroke(shape, KW_LAYER_HAIRS, root, samples->points[index]);
    kw_drawable_store_errors(shape, samples, index, hair->errors);
}

static void add_curve(KwDrawable *shape, const KwSpline *original, const KwTicks *ruler) {
    KwLattice lattice = {0};
    set_axis(&lattice, 0, ruler);
    Sheet sheet = {.samples = kw_sampling_take(shape->spline, original, &lattice, 2, true)};
    if (shape->counterpart)
        kw_counterpart_colour(shape->counterpart, (KwShape){shape->spline, NULL}, &lattice,
                              &sheet.samples);
    sheet.first = kw_drawable_add_samples(shape, &lattice, &sheet.samples);

    kw_add_comb(shape, &lattice);

    const KwSampling *samples = &sheet.samples;
    for (int i = 0; i < samples->count; i++) {
        const KwVec *point = samples->points + i;
        if (kw_ticks_kind(ruler, i) != KW_TICK_PLAIN)
            kw_drawable_add_stroke(shape, KW_LAYER_KNOT_DOTS, *point, *point);
        if (samples->offsets && i % (samples->count / HAIRS + 1) == 0)
            add_hair(shape, samples, i);
        if (is_joined(ruler, i)) {
            KwStroke *stroke = kw_drawable_add_stroke(shape, KW_LAYER_CURVE, point[0], point[1]);
            kw_drawable_store_errors(shape, samples, i, stroke->errors);
            g_array_append_vals(shape->segments, ((guint32[]){i, i + 1}), 2);
        }
    }
    kw_sampling_clear(&sheet.samples);
}

// The vertices that are drawn: of a curve, a surface, or the faces of a volume.
static double vertices_for(int directions, const double *segments) {
    const double face = segments[0] * (directions > 1 ? segments[1] : 1);
    return directions == 3 ? 2 * (face + segments[2] * (segments[0] + segments[1])) : face;
}

// Cuts the directions that are not `fixed` down to one common most, which meets the budget.
static void cut_down(int directions, const bool *fixed, int budget, double *segments) {

    double most = 0;
    for (int d = 0; d < directions; d++)
        most = fixed[d] ? most : fmax(most, segments[d]);
    for (int limit = (int)fmin(most, budget);
         limit >= FEWEST && vertices_for(directions, segments) > budget; limit -= 1 + limit / 20)
        for (int d = 0; d < directions; d++)
            segments[d] = fixed[d] ? segments[d] : fmin(segments[d], limit);
}

// Segments per direction: what the knots of both splines ask for, cut down to the budget. A
// direction that is left with nearly one per element gets that, so that every knot line is drawn.
static void choose_segments(const KwSpace *space, const KwSpace *detail, int budget,
                            int *segments) {
    const int directions = kw_space_directions(space);
    if (kw_space_is_extracted(space)) {
        segments[1] = CLAMP((int)sqrt((double)budget / kw_space_element_count(space)) - 1, 1,
                            SMOOTH_SURFACE / 4);
        segments[0] = segments[1] * kw_space_element_count(space);
        return;
    }
    double chosen[KW_MAX_DIRECTIONS] = {0};
    for (int d = 0; d < directions; d++)
        chosen[d] = fmax(fmax(kw_ticks_wanted(kw_space_knots(space, d)),
                              kw_ticks_wanted(kw_space_knots(detail, d))),
                         directions == 1 ? SMOOTH_CURVE : SMOOTH_SURFACE);
    bool fixed[KW_MAX_DIRECTIONS] = {false};
    for (int round = 0; round < 2; round++) {
        cut_down(directions, fixed, budget, chosen);
        double raised[KW_MAX_DIRECTIONS] = {0};
        for (int d = 0; d < directions; d++) {
            const int elements = elements_along(space, d);
            fixed[d] = chosen[d] < elements && elements <= 2 * chosen[d];
            raised[d] = fixed[d] ? elements : chosen[d];
        }
        if (vertices_for(directions, raised) <= OVERDRAFT * budget)
            memcpy(chosen, raised, sizeof raised);
    }
    for (int d = 0; d < directions; d++)
        segments[d] = (int)chosen[d];
}

static void find_trimmed_ranges(const KwTrims *trims, double ranges[][2]) {
    int count = 0;
    const KwLoop *loops = kw_trims_loops(trims, &count);
    KwBox box = KW_BOX_EMPTY;
    for (const KwLoop *loop = loops; count > 0; loop++, count--)
        box = kw_box_with(kw_box_with(box, (KwVec){loop->low.u, loop->low.v, 0}),
                          (KwVec){loop->high.u, loop->high.v, 0});
    ranges[0][0] = box.low.x;
    ranges[0][1] = box.high.x;
    ranges[1][0] = box.low.y;
    ranges[1][1] = box.high.y;
}

static void add_lattices(KwDrawable *shape, const KwSpline *original, int budget) {
    const KwSpace *space = kw_spline_space(shape->spline);
    const int directions = kw_space_directions(space);
    int segments[KW_MAX_DIRECTIONS] = {0};
    // An error has the detail of the original too.
    const KwCounterpart *other = shape->counterpart;
    const KwSpline *detailed = other && !other->is_result ? other->spline : original;
    const KwSpace *detail =
        detailed && kw_space_check_domain(space, kw_spline_space(detailed), NULL)
            ? kw_spline_space(detailed)
            : NULL;
    choose_segments(space, detail ? detail : space, budget, segments);

    KwTicks rulers[KW_MAX_DIRECTIONS] = {{0}};
    double ranges[KW_MAX_DIRECTIONS][2];
    find_trimmed_ranges(shape->trims, ranges);
    shape->line_gap = shape->dense_gap = INFINITY;
    for (int d = 0; d < directions; d++) {
        rulers[d] =
            kw_ticks_new(kw_space_knots(space, d), detail ? kw_space_knots(detail, d) : NULL,
                         shape->trims ? ranges[d] : NULL, segments[d]);
        double *gap = is_dense(space, d) ? &shape->dense_gap : &shape->line_gap;
        *gap = fmin(*gap, shape->size / elements_along(space, d));
    }

    if (kw_space_tmesh_basis(space) || kw_space_is_extracted(space))
        shape->line_gap = shape->size / sqrt(kw_space_element_count(space));

    if (directions == 1)
        add_curve(shape, original, rulers);
    else if (directions == 2)
        add_face(shape, original, rulers, 2, 0);
    for (int face = 0; directions == 3 && face < 6; face++)
        if (!kw_knots_is_periodic(kw_space_knots(space, face / 2)))
            add_face(shape, original, rulers, face / 2, face % 2);

    if (shape->trims)
        kw_apply_trims(shape, rulers);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        kw_ticks_clear(&rulers[d]);
}

static void tessellate(KwDrawable *shape, const KwSpline *original, int budget,
                       const KwDrawable *earlier) {
    const KwSpace *space = kw_spline_space(shape->spline);
    if (kw_space_umesh(space))
        kw_add_quilt(shape, original, budget, earlier);
    else
        add_lattices(shape, original, budget);
    if (shape->counterpart && kw_space_directions(space) > 1)
        kw_drawable_measure(shape, shape->vertices->len < PEAK_SAMPLES * PEAK_SAMPLES *
                                                              (guint)kw_space_element_count(space));
}

KwDrawable *kw_drawable_new(const KwSpline *spline, const KwTrims *trims, const KwSpline *original,
                            int budget) {
    return kw_drawable_new_after((KwShape){spline, trims}, original, NULL, budget);
}

KwDrawable *kw_drawable_new_after(KwShape of, const KwSpline *original, const KwDrawable *earlier,
                                  int budget) {
    KwDrawable *shape = kw_drawable_new_around(of.spline, of.trims);
    shape->has_errors = original != NULL;
    tessellate(shape, original, budget, earlier);
    return shape;
}

KwDrawable *kw_drawable_new_against(KwShape of, const KwCounterpart *counterpart, int budget) {
    KwDrawable *shape = kw_drawable_new_around(of.spline, of.trims);
    shape->counterpart = kw_counterpart_ref(counterpart);
    shape->has_errors = true;
    tessellate(shape, NULL, budget, NULL);
    return shape;
}

KwDrawable *kw_drawable_new_found(const KwFinding *finding, const KwTrims *trims, int budget) {
    KwDrawable *shape = kw_drawable_new_around(finding->spline, trims);
    shape->finding = kw_finding_ref(finding);
    tessellate(shape, NULL, budget, NULL);
    if (finding->field && finding->lens.kind == KW_LENS_NORMALS)
        kw_add_normal_arrows(shape);
    return shape;
}

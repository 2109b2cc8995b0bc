#include "render/scene/arrows.h"

#include "core/edit/fields/curvature.h"
#include "core/spline/spline-internal.h"

// More arrows than this would hide one another; then only some elements get theirs.
enum {
    MOST_ARROWS = 3000,
    TEETH = 200
};

static void add_vector(const KwDrawable *shape, KwLayer layer, KwVec root, KwVec vector) {
    kw_drawable_add_stroke(shape, layer, root, kw_vec_step(root, shape->size, vector));
}

static void add_normal(const KwDrawable *shape, KwLayer layer, const double *root,
                       const double *vector) {
    add_vector(shape, layer, kw_vec_of(root),
               kw_vec_scale(kw_vec_of(vector), shape->finding->reversed ? -1 : 1));
}

// Each element gives the places at its start, and those at its end only where no other follows.
static void add_element(const KwDrawable *shape, int index) {
    const KwFinding *finding = shape->finding;
    const KwSpace *space = kw_spline_space(shape->spline);
    const KwElement element = kw_space_element(space, index);
    const int steps = finding->lens.between + 1;
    double at[2][KW_MOST_BETWEEN + 2] = {{0}};
    KwLattice lattice = {{at[0], at[1]}, {1, 1}};
    for (int d = 0; d < kw_space_directions(space); d++) {
        lattice.count[d] = steps + (element.to[d] == kw_knots_end(kw_space_knots(space, d)));
        for (int i = 0; i < lattice.count[d]; i++)
            at[d][i] = element.from[d] + (element.to[d] - element.from[d]) * i / steps;
    }
    g_autofree double *exact = kw_normals_sample(shape->spline, &lattice, NULL);
    for (int i = 0; i < lattice.count[0] * lattice.count[1]; i++) {
        const double place[] = {at[0][i % lattice.count[0]], at[1][i / lattice.count[0]]};
        double root[3] = {0};
        double lifted[3] = {0};
        if (!kw_trims_contain(shape->trims, (KwUv){place[0], place[1]}))
            continue;
        kw_spline_evaluate(shape->spline, place, root);
        kw_spline_evaluate(finding->field, place, lifted);
        add_normal(shape, KW_LAYER_EXACT_NORMALS, root, exact + (size_t)3 * i);
        add_normal(shape, KW_LAYER_LIFTED_NORMALS, root, lifted);
    }
}

void kw_add_normal_arrows(const KwDrawable *shape) {
    const KwSpace *space = kw_spline_space(shape->spline);
    const int count = kw_spline_point_count(shape->spline);
    for (int i = 0; count <= MOST_ARROWS && i < count; i++) {
        double root[3];
        double vector[3];
        kw_spline_point(shape->spline, i, root);
        kw_spline_point(shape->finding->field, i, vector);
        if (kw_space_wrap(space, i) == i)
            add_normal(shape, KW_LAYER_CONTROL_VECTORS, root, vector);
    }
    const double arrows = kw_space_element_count(space) *
                          pow(shape->finding->lens.between + 1, kw_space_directions(space));
    for (int e = 0; e < kw_space_element_count(space); e += 1 + (int)(arrows / MOST_ARROWS))
        add_element(shape, e);
}

void kw_add_comb(KwDrawable *shape, const KwLattice *lattice) {
    g_autofree double *points = kw_spline_sample(shape->spline, lattice, KW_SAMPLE_POINTS);
    g_autofree double *bends = kw_curve_curvature(shape->spline, lattice);
    g_autoptr(GArray) lengths = g_array_new(false, false, sizeof(double));
    for (size_t i = 0; i < (size_t)lattice->count[0]; i += lattice->count[0] / TEETH + 1) {
        double length = kw_vec_length(kw_vec_of(bends + 3 * i));
        g_array_append_val(lengths, length);
        add_vector(shape, KW_LAYER_COMB, kw_vec_of(points + 3 * i),
                   kw_vec_scale(kw_vec_of(bends + 3 * i), -shape->size));
    }
    shape->comb_peak = kw_usual_peak(lengths);
}

// Simplifying leaves a smooth seam smooth.
#include "core/base/vector.h"
#include "core/basis/breaks.h"
#include "core/document/change.h"
#include "core/spline/primitives.h"
#include "core/spline/sample.h"
#include "tests/simplify/shapes.h"
#include "tests/support/property.h"
#include "tests/support/support.h"

#include <math.h>

enum {
    SPANS = 24,
    PLACES = 50,
};

// The largest angle between the tangents at the two ends of u, in degrees.
static double kink_of(const KwSpline *spline) {
    double most = 0;
    for (int i = 0; i <= PLACES; i++) {
        double tangents[2][3] = {{0}};
        for (int side = 0; side < 2; side++)
            kw_spline_derivative(spline, (const double[]){side, 1.0 * i / PLACES},
                                 (const int[]){1, 0}, tangents[side]);
        most = fmax(most, kw_angle(tangents[0], tangents[1]) * 180 / G_PI);
    }
    return most;
}

// Uniform and cubic, and along v too for a surface.
static KwSpace *space_of(int directions, bool wraps, int seam) {
    g_autoptr(KwBreaks) breaks = kw_breaks_new(3, 0, 1);
    breaks->periodic = wraps;
    for (int i = !wraps; i < SPANS; i++)
        kw_breaks_add(breaks, 1.0 * i / SPANS, i == 0 ? seam : 1);
    g_autoptr(KwKnots) u = kw_breaks_to_knots(breaks);
    g_autoptr(KwSpace) line = uniform_space(1, 3, SPANS / 2);
    return kw_space_new_tensor(directions, (KwKnots *[]){u, line->knots[0]}, NULL);
}

// C2 at its seam, but with knots that would allow a corner there.
static KwSpline *loop_of(GRand *rand, int directions, bool wraps) {
    g_autoptr(KwSpace) smooth = space_of(directions, true, 1);
    g_autoptr(KwSpace) stored = space_of(directions, wraps, 3);
    g_autoptr(KwSpline) wave = wave_on(rand, smooth, g_rand_boolean(rand));
    return project(wave, stored, KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
}

// Changes the speed at which a clamped u starts, which leaves its seam only G1.
static void hasten(KwSpline *spline, double first, double last) {
    const int *size = spline->space->size;
    g_clear_pointer(&spline->weights, g_free);
    for (int j = 0; j < size[1]; j++) {
        double *row = spline->points + (size_t)3 * j * size[0];
        const double *end = row + 3 * (size[0] - 1);
        const double factor = first + (last - first) * j / size[1];
        for (int c = 0; c < 3; c++)
            row[3 + c] = row[c] + factor * (end[c] - end[c - 3]);
    }
}

static KwModel *stepped(const KwModel *model, const char *step) {
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    for (int i = 0; i < kw_model_count(model); i++)
        g_array_append_vals(ids, &kw_model_object(model, i)->id, 1);
    g_autoptr(GError) error = NULL;
    KwModel *next = try_typed(model, ids, step, &error);
    g_assert_no_error(error);
    return next;
}

static KwModel *check_smooth(GRand *rand, const KwModel *model, bool thinned, double slack) {
    const int parts = g_rand_int_range(rand, 20, 500);
    g_autofree char *step = g_strdup_printf("simplify 1/%d%s", parts, thinned ? " tspline" : "");
    note(" %s", step);
    KwModel *next = stepped(model, step);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(next, i);
        check_at_most("kink", kink_of(object->result), 1.5 * kink_of(object->original) + slack);
        check_at_most("bound", measure(object->original, object->result).bound * parts, 1);
        g_assert_cmpint(kw_spline_point_count(object->result), <,
                        kw_spline_point_count(object->original));
    }
    return next;
}

static KwModel *model_of(const KwSpline *spline) {
    KwModel *model = kw_model_new(NULL);
    kw_model_add(model, "loop", spline);
    return model;
}

static void clamped(GRand *rand) {
    const int directions = g_rand_int_range(rand, 1, 3);
    g_autoptr(KwSpline) loop = loop_of(rand, directions, false);
    if (g_rand_boolean(rand))
        hasten(loop, 1.2, 1.2);
    g_autoptr(KwModel) model = model_of(loop);
    g_autoptr(KwModel) light = check_smooth(rand, model, g_rand_boolean(rand), 1e-7);
    g_autoptr(KwModel) later = stepped(light, "subdivide u");
    check_at_most("kink after a later step", kink_of(kw_model_spline(later, 0)), 1e-7);
}

static void uneven_speed(GRand *rand) {
    g_autoptr(KwSpline) loop = loop_of(rand, 2, false);
    hasten(loop, 1.1, 1.1);
    // Only a seam that is straight across stays G1 under a speed that varies along it.
    const int *size = loop->space->size;
    for (int j = 0; j < size[1]; j++) {
        double *row = loop->points + (size_t)3 * j * size[0];
        for (int c = 0; c < 3; c++) {
            row[3 + c] = row[c] + (c == 0) * 0.02 * (2 + sin(j));
            row[3 * (size[0] - 2) + c] = row[c] - (c == 0) * 0.04;
        }
    }
    g_autoptr(KwModel) model = model_of(loop);
    kw_model_unref(check_smooth(rand, model, false, 0.03));
}

// Held tangents do not keep this seam smooth by themselves, so coarse knots along it give a kink.
static void gradual_retreat(void) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(KwSpline) loop = loop_of(rand, 2, false);
    hasten(loop, 1, 1.1);
    g_autoptr(KwModel) model = model_of(loop);
    int least = G_MAXINT;
    for (int parts = 256; parts >= 2; parts /= 2) {
        g_autofree char *step = g_strdup_printf("simplify 1/%d", parts);
        g_autoptr(KwModel) light = stepped(model, step);
        const KwSpline *result = kw_model_spline(light, 0);
        check_at_most("kink", kink_of(result), 1.5 * kink_of(loop) + 0.03);
        check_at_most("bound", measure(loop, result).bound * parts, 1);
        check_at_most("points", kw_spline_point_count(result), 1.5 * least);
        g_assert_cmpint(result->space->size[1], <, loop->space->size[1]);
        least = MIN(least, kw_spline_point_count(result));
    }
}

static void periodic(GRand *rand) {
    g_autoptr(KwSpline) loop = loop_of(rand, g_rand_int_range(rand, 1, 3), true);
    // The third control point lies on the seam. A change of speed there leaves it only G1.
    const bool uneven = g_rand_boolean(rand);
    if (uneven)
        g_clear_pointer(&loop->weights, g_free);
    for (int j = 0; uneven && j < loop->space->size[1]; j++) {
        double *seam = loop->points + (size_t)3 * (j * loop->space->size[0] + 2);
        for (int c = 0; c < 3; c++)
            seam[3 + c] = seam[c] + 1.8 * (seam[c] - seam[c - 3]);
    }
    g_autoptr(KwModel) model = model_of(loop);
    kw_model_unref(check_smooth(rand, model, false, 0.03));
}

static void tspline(GRand *rand) {
    g_autoptr(KwSpline) tube = loop_of(rand, 2, false);
    g_autoptr(KwSpline) mesh =
        apply(tube, "insert v 0.51 from 0.5 to 1", KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwModel) model = model_of(mesh);
    kw_model_unref(check_smooth(rand, model, false, 0.03));
}

static void round_shapes(GRand *rand) {
    static const KwPrimitive SHAPES[] = {KW_PRIMITIVE_CIRCLE, KW_PRIMITIVE_CYLINDER,
                                         KW_PRIMITIVE_TORUS};
    g_autoptr(KwSpline) shape =
        kw_primitive_new(SHAPES[g_rand_int_range(rand, 0, 3)], (const double[]){0, 0, 0}, 1);
    g_autoptr(KwSpline) fine =
        apply(shape, "elevate all;subdivide all;subdivide all", KW_METHOD_AUTO, KW_BOUNDARY_KEEP);
    g_autoptr(KwModel) model = model_of(fine);
    kw_model_unref(check_smooth(rand, model, false, 1e-7));
}

// A curve that is the boundary of a tube stays on it.
static void shared_boundary(GRand *rand) {
    g_autoptr(KwSpline) tube = loop_of(rand, 2, false);
    g_autoptr(KwSpline) boundary = kw_spline_face(tube, 1, 0);
    g_autoptr(KwModel) model = model_of(tube);
    kw_model_add(model, "boundary", boundary);
    g_autoptr(KwModel) light = check_smooth(rand, model, g_rand_boolean(rand), 1e-7);
    g_autoptr(KwSpline) edge = kw_spline_face(kw_model_spline(light, 0), 1, 0);
    check_at_most("opening", measure(edge, kw_model_spline(light, 1)).max, 1e-12);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    add_property("/seams/clamped", clamped, 16);
    add_property("/seams/uneven-speed", uneven_speed, 3);
    g_test_add_func("/seams/gradual-retreat", gradual_retreat);
    add_property("/seams/periodic", periodic, 8);
    add_property("/seams/tspline", tspline, 2);
    add_property("/seams/round-shapes", round_shapes, 9);
    add_property("/seams/shared-rim", shared_boundary, 6);
    return g_test_run();
}

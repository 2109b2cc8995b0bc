#include "core/spline/inversion.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/vector.h"
#include "core/spline/plane.h"
#include "core/spline/probe.h"
#include "core/spline/spline-private.h"

#include <float.h>
#include <string.h>

// A point is on the patch, and the patch in its plane, within this fraction of its size.
static const double ON_PATCH = 1e-7;

// Newton's method has converged when its step is below this fraction of the element.
static const double CONVERGED = 1e-13;

// The box of an element is that of its samples, widened by this share of its diagonal.
static const double BOX_MARGIN = 0.1;

enum {
    BOX_SAMPLES = 7,
    NEWTON_STEPS = 30,
};

// Starts in the element. The middle suffices unless the element is strongly bent.
static const double STARTS[][2] = {{0.5, 0.5}, {0.1, 0.1}, {0.9, 0.1}, {0.1, 0.9}, {0.9, 0.9}};

// The series of a spline on every element, each followed by its origin.
typedef struct {
    KwNet shape;
    int dimension;
    size_t length;
    double *values;
} Pieces;

struct KwInversion {
    Pieces patch, field;
    int axes[2]; // the coordinates in which the plane is widest
    double slack;
    KwBoxes *boxes;
    GArray *found;
    int last;
    double at[2];
    double *sums;
};

static Pieces pieces_for(const KwProbe *probe) {
    Pieces pieces = {probe->net, probe->spline->dimension,
                     kw_net_length(&probe->net) + probe->stride, NULL};
    pieces.shape.values = NULL;
    pieces.values = g_new0(double, pieces.length * probe->spline->space->elements);
    return pieces;
}

static void store(const Pieces *pieces, int element, const KwProbe *probe) {
    double *piece = pieces->values + element * pieces->length;
    const size_t length = kw_net_length(&probe->net);
    memcpy(piece, probe->net.values, length * sizeof *piece);
    memcpy(piece + length, probe->origin, pieces->dimension * sizeof *piece);
}

static KwArea box_of(const KwInversion *inversion, KwProbe *probe) {
    const double *points = kw_probe_jet(probe, KW_JET_POINTS);
    KwArea box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int i = 0; i < probe->count; i++)
        for (int d = 0; d < 2; d++) {
            box.from[d] = MIN(box.from[d], points[3 * i + inversion->axes[d]]);
            box.to[d] = MAX(box.to[d], points[3 * i + inversion->axes[d]]);
        }
    const double margin =
        inversion->slack + BOX_MARGIN * hypot(box.to[0] - box.from[0], box.to[1] - box.from[1]);
    return (KwArea){{box.from[0] - margin, box.from[1] - margin},
                    {box.to[0] + margin, box.to[1] + margin}};
}

static void read_elements(KwInversion *inversion, const KwSpline *patch, const KwSpline *field) {
    g_autoptr(KwLocal) local = kw_local_new(patch->space, false);
    g_autoptr(KwProbe) shape = kw_probe_new(patch);
    g_autoptr(KwProbe) values = kw_probe_new(field);
    g_auto(KwNodes) nodes = {0};
    double at[BOX_SAMPLES];
    for (int i = 0; i < BOX_SAMPLES; i++)
        at[i] = i / (BOX_SAMPLES - 1.0);
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        kw_nodes_set(&nodes, d, local->order[d], at, d < 2 ? BOX_SAMPLES : 1);

    inversion->patch = pieces_for(shape);
    inversion->field = pieces_for(values);
    inversion->sums = g_new0(double, 3 * (size_t)MAX(values->net.width, shape->net.width));
    GArray *boxes = g_array_new(false, false, sizeof(KwArea));
    for (int e = 0; e < patch->space->elements; e++) {
        kw_local_load(local, e);
        kw_probe_load(shape, local, &nodes);
        kw_probe_load(values, local, &nodes);
        store(&inversion->patch, e, shape);
        store(&inversion->field, e, values);
        const KwArea box = box_of(inversion, shape);
        g_array_append_val(boxes, box);
    }
    inversion->boxes = kw_boxes_new(boxes);
}

KwInversion *kw_inversion_new(const KwSpline *patch, const KwSpline *field, GError **error) {
    const double slack =
        ON_PATCH * kw_spline_size(patch) + 4 * DBL_EPSILON * kw_spline_magnitude(patch);
    const KwPlane plane = kw_spline_plane(patch);
    if (patch->space->directions != 2 || plane.width <= slack || plane.height > slack)
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "a field is transferred from a planar surface, and this %s is none",
                            _(kw_directions_noun(patch->space->directions)));
    KwInversion *inversion = g_new(KwInversion, 1);
    *inversion = (KwInversion){.axes = {(plane.up + 1) % 3, (plane.up + 2) % 3},
                               .slack = slack,
                               .found = kw_found_new(),
                               .last = -1};
    read_elements(inversion, patch, field);
    return inversion;
}

void kw_inversion_free(KwInversion *inversion) {
    g_free(inversion->patch.values);
    g_free(inversion->field.values);
    g_free(inversion->sums);
    kw_boxes_free(inversion->boxes);
    g_array_unref(inversion->found);
    g_free(inversion);
}

// Fills `sums` with the value minus the origin and both derivatives, each as wide as the net.
// Returns the origin.
static const double *evaluate(const Pieces *pieces, int element, const double at[2],
                              double *restrict sums) {
    const KwNet *shape = &pieces->shape;
    const int width = shape->width;
    double tables[2][KW_PROBE_ORDERS][KW_MAX_ORDER];
    for (int d = 0; d < 2; d++)
        kw_legendre_at(shape->size[d], at[d], tables[d][0], tables[d][1], tables[d][2]);
    const double *term = pieces->values + element * pieces->length;
    memset(sums, 0, 3 * sizeof *sums * width);
    for (int j = 0; j < shape->size[1]; j++)
        for (int i = 0; i < shape->size[0]; i++, term += width)
            for (int c = 0; c < pieces->dimension || (shape->rational && c < width); c++) {
                sums[c] += tables[0][0][i] * tables[1][0][j] * term[c];
                sums[width + c] += tables[0][1][i] * tables[1][0][j] * term[c];
                sums[2 * width + c] += tables[0][0][i] * tables[1][1][j] * term[c];
            }
    for (int c = 0; shape->rational && c < pieces->dimension; c++) {
        sums[c] /= sums[width - 1];
        for (int k = width; k < 3 * width; k += width)
            sums[k + c] = (sums[k + c] - sums[c] * sums[k + width - 1]) / sums[width - 1];
    }
    return term;
}

// Newton's method from `at`, confined to the element. Returns the distance that remains.
static double descend(const KwInversion *inversion, int element, const double *point,
                      double at[2]) {
    const double *u = inversion->sums + inversion->patch.shape.width;
    const double *v = u + inversion->patch.shape.width;
    const int x = inversion->axes[0];
    const int y = inversion->axes[1];
    double gap[3] = {0};
    for (int step = 0; step < NEWTON_STEPS; step++) {
        const double *origin = evaluate(&inversion->patch, element, at, inversion->sums);
        for (int c = 0; c < 3; c++)
            gap[c] = point[c] - origin[c] - inversion->sums[c];
        const double determinant = u[x] * v[y] - u[y] * v[x];
        if (determinant == 0)
            break;
        const double next[] = {CLAMP(at[0] + (gap[x] * v[y] - gap[y] * v[x]) / determinant, 0, 1),
                               CLAMP(at[1] + (u[x] * gap[y] - u[y] * gap[x]) / determinant, 0, 1)};
        if (!(fabs(next[0] - at[0]) + fabs(next[1] - at[1]) > CONVERGED))
            break;
        memcpy(at, next, sizeof next);
    }
    return sqrt(kw_dot(gap, gap, 3));
}

static bool is_inside(const double at[2]) {
    return at[0] > 0 && at[0] < 1 && at[1] > 0 && at[1] < 1;
}

// A point just beyond an element is within the slack of it, so only a hit inside ends the search.
static bool search(KwInversion *inversion, const double *point) {
    const double x = point[inversion->axes[0]];
    const double y = point[inversion->axes[1]];
    kw_boxes_find(inversion->boxes, &(KwArea){{x, y}, {x, y}}, inversion->found);
    double least = inversion->slack;
    inversion->last = -1;
    for (size_t start = 0; start < G_N_ELEMENTS(STARTS) && inversion->last < 0; start++)
        for (guint i = 0; i < inversion->found->len; i++) {
            double at[] = {STARTS[start][0], STARTS[start][1]};
            const double gap = descend(inversion, kw_found_at(inversion->found, i), point, at);
            if (!(gap <= least))
                continue;
            least = gap;
            inversion->last = kw_found_at(inversion->found, i);
            memcpy(inversion->at, at, sizeof at);
            if (is_inside(at))
                return true;
        }
    return inversion->last >= 0;
}

bool kw_inversion_find(KwInversion *inversion, const double point[3], double *value) {
    const bool near =
        inversion->last >= 0 &&
        descend(inversion, inversion->last, point, inversion->at) <= inversion->slack &&
        is_inside(inversion->at);
    if (!near && !search(inversion, point))
        return false;
    const double *origin =
        evaluate(&inversion->field, inversion->last, inversion->at, inversion->sums);
    for (int c = 0; c < inversion->field.dimension; c++)
        value[c] = origin[c] + inversion->sums[c];
    return true;
}

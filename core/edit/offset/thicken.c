#include "core/edit/offset/thicken.h"

#include "core/base/fail.h"
#include "core/base/vector.h"
#include "core/measure/closed.h"
#include "core/measure/measure-internal.h"
#include "core/spline/boundary-row.h"
#include "core/spline/field.h"
#include "core/spline/primitives.h"
#include "core/spline/sides.h"
#include "core/spline/spline-private.h"
#include "core/spline/transpose.h"

#include <string.h>

// The rows that `picks` names, or the first `count`: those of `first`, then those of `second`.
static double *stacked(const double *first, const double *second, size_t width, const int *picks,
                       size_t count) {
    if (!first)
        return NULL;
    double *both = g_new0(double, 2 * count * width);
    for (size_t i = 0; i < 2 * count; i++) {
        const size_t row = picks ? (size_t)picks[i % count] : i % count;
        memcpy(both + i * width, (i < count ? first : second) + row * width, width * sizeof *both);
    }
    return both;
}

// The spline over `space` that runs straight from control points of one skin to the other's.
static KwSpline *ruled(const KwSpace *space, const KwSpline *from, const KwSpline *to,
                       const int *picks) {
    const size_t count = kw_space_function_count(space) / 2;
    KwSpline *spline = kw_spline_take(
        space, from->dimension, stacked(from->points, to->points, from->dimension, picks, count),
        stacked(from->weights, to->weights, 1, picks, count));
    for (int i = 0; i < kw_spline_field_count(from); i++) {
        const KwField *field = kw_spline_field(from, i);
        kw_spline_attach_field(spline, field->name, field->width,
                               stacked(field->values, field->values, field->width, picks, count));
    }
    return spline;
}

static bool add_part(GArray *parts, const char *role, KwSpline *spline) {
    if (spline)
        g_array_append_vals(parts, &(KwShellPart){role, spline}, 1);
    return spline != NULL;
}

static KwSpline *extrude(KwKnots *const *knots, int directions, const KwSpline *from,
                         const KwSpline *to, const int *picks, GError **error) {
    g_autoptr(KwKnots) across = kw_knots_uniform(1, 1);
    KwKnots *const all[] = {knots[0], directions > 1 ? knots[1] : across, across};
    g_autoptr(KwSpace) space = kw_space_new_tensor(directions + 1, all, error);
    return space ? ruled(space, from, to, picks) : NULL;
}

// Whether the side is one point, or lies on the opposite side.
static bool is_closed(const KwSpline *skin, int direction, int side) {
    g_autoptr(KwSpline) own = kw_spline_face(skin, direction, side);
    return kw_spline_size(own) <= kw_spline_exact_tolerance(skin) ||
           kw_spline_is_closed(skin, direction);
}

// Where a side runs anticlockwise around the surface, a wall from back to front faces outwards.
static bool runs_anticlockwise(int direction, int side) {
    return direction != side;
}

static bool add_boundary_walls(GArray *parts, KwSpline *const skins[2], GError **error) {
    static const char *const ROLES[] = {"wall u0", "wall u1", "wall v0", "wall v1"};
    for (int k = 0; k < 4; k++) {
        if (is_closed(skins[0], k / 2, k % 2) && is_closed(skins[1], k / 2, k % 2))
            continue;
        g_auto(KwBoundaryRow) boundary = kw_boundary_row_of(skins[0]->space, k / 2, k % 2);
        const bool rising = runs_anticlockwise(k / 2, k % 2);
        if (!add_part(parts, ROLES[k],
                      extrude(&boundary.knots, 1, skins[!rising], skins[rising], boundary.layers[0],
                              error)))
            return false;
    }
    return true;
}

// Function i of the surface becomes functions i, on the back, and i + their count, on the front.
static KwExtractedElement wall_on(const KwSpace *space, const KwSide *side) {
    const KwExtractedElement *element = kw_extracted_at(space, side->element);
    g_autofree double *rows = g_new0(double, (size_t)element->count *KW_MAX_ORDER);
    const int degree = kw_side_operator(space, side, rows);
    const size_t order = degree + 1;
    KwExtractedElement wall = {{degree, 1},
                               0,
                               g_new0(int, 2 * (size_t)element->count),
                               g_new0(double, 4 * order * element->count)};
    for (int k = 0; k < 2 * element->count; k++) {
        const int front = k % 2;
        const int layer = front == runs_anticlockwise(side->direction, side->side);
        const double *row = rows + k / 2 * order;
        if (kw_dot(row, row, degree + 1) == 0)
            continue;
        memcpy(wall.matrix + (2 * wall.count + layer) * order, row, order * sizeof *row);
        wall.functions[wall.count++] =
            element->functions[k / 2] + front * kw_space_function_count(space);
    }
    return wall;
}

static void add_skin(GArray *elements, const KwSpace *skin, int first_function) {
    for (int e = 0; e < skin->elements; e++) {
        KwExtractedElement element = *kw_extracted_at(skin, e);
        const size_t length = (size_t)element.count * kw_space_element(skin, e).polynomials;
        element.matrix = g_memdup2(element.matrix, length * sizeof(double));
        element.functions = g_memdup2(element.functions, element.count * sizeof(int));
        for (int a = 0; a < element.count; a++)
            element.functions[a] += first_function;
        g_array_append_val(elements, element);
    }
}

static KwSpline *shell_of_elements(const KwSpline *middle, KwSpline *const skins[2],
                                   GError **error) {
    g_autoptr(KwSpline) turned = kw_spline_transpose(skins[0], error);
    if (!turned)
        return NULL;
    const int count = kw_spline_point_count(middle);
    g_autoptr(GArray) elements = kw_extracted_elements_new();
    add_skin(elements, middle->space, count);
    add_skin(elements, turned->space, 0);
    g_autoptr(GArray) sides = kw_sides_find(middle);
    for (guint i = 0; i < sides->len; i++) {
        const KwSide *side = &g_array_index(sides, KwSide, i);
        if (!side->shared && !side->collapsed) {
            const KwExtractedElement wall = wall_on(middle->space, side);
            g_array_append_val(elements, wall);
        }
    }
    g_autoptr(KwSpace) space = kw_space_new_extracted(2 * count, elements, error);
    return space ? ruled(space, skins[0], skins[1], NULL) : NULL;
}

static void clear_part(gpointer part) {
    kw_spline_unref(((KwShellPart *)part)->spline);
}

GArray *kw_shell_new(const KwOffset *offset, double thickness, KwShellSide side, GError **error) {
    if (!(thickness > 0))
        return kw_fail_null(error, KW_ERROR_REFUSED, "a thickness must be positive");
    g_autoptr(KwSpline) back = kw_offset_at(offset, (kw_shell_front(side) - 1) * thickness, error);
    g_autoptr(KwSpline) front =
        back ? kw_offset_at(offset, kw_shell_front(side) * thickness, error) : NULL;
    if (!front)
        return NULL;

    const KwSpace *space = offset->spline->space;
    KwSpline *const skins[] = {back, front};
    g_autoptr(GArray) parts = g_array_new(false, false, sizeof(KwShellPart));
    g_array_set_clear_func(parts, clear_part);
    bool done = false;
    if (space->extracted)
        done = add_part(parts, NULL, shell_of_elements(offset->spline, skins, error));
    else if (space->tspline)
        done = add_part(parts, "front", kw_spline_ref(front)) &&
               add_part(parts, "back", kw_spline_transpose(back, error)) &&
               add_boundary_walls(parts, skins, error);
    else
        done = add_part(parts, NULL,
                        extrude(space->knots, space->directions, back, front, NULL, error));
    return done ? g_steal_pointer(&parts) : NULL;
}

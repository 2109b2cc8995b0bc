#include "core/spline/uncut.h"

#include "core/base/fail.h"
#include "core/spline/field.h"
#include "core/spline/unstructured.h"
#include "core/umesh/build.h"

// The index of the first repeat of a border of the elements, and their number. At a clamped end
// the outermost is left out.
static int repeats_of(const KwKnots *knots, int border, int *first) {
    const int last = border < knots->elements ? knots->spans[border]
                                              : knots->spans[border - 1] + KW_UMESH_DEGREE;
    if (!knots->periodic && border % knots->elements == 0) {
        *first = last - KW_UMESH_DEGREE + 1;
        return KW_UMESH_DEGREE;
    }
    for (*first = last; kw_knots_at(knots, *first - 1) == knots->values[last];)
        --*first;
    return last - *first + 1;
}

static bool check_knots(const KwKnots *knots, GError **error) {
    bool suits =
        knots->degree == KW_UMESH_DEGREE &&
        (knots->periodic || (kw_knots_is_clamped(knots, 0) && kw_knots_is_clamped(knots, 1)));
    for (int border = 0; suits && border < knots->elements; border++)
        suits = repeats_of(knots, border, &(int){0}) <= KW_UMESH_DEGREE;
    return suits || kw_fail(error, KW_ERROR_REFUSED,
                            "only a continuous cubic surface can stay uncut, with directions that "
                            "are periodic or clamped");
}

// Each vertex has an edge along u and one along v, but at the ends.
static KwUMesh *grid_of(KwKnots *const *knots, const int size[2], int (*links)[2], GError **error) {
    g_autoptr(KwUMesh) mesh = kw_umesh_new(NULL);
    for (int v = 0; v < size[0] * size[1]; v++) {
        const int at[] = {v % size[0], v / size[0]};
        const int next[] = {v - at[0] + (at[0] + 1) % size[0], (v + size[0]) % (size[0] * size[1])};
        g_array_append_vals(mesh->vertices, &(KwUVertex){.link = -1}, 1);
        for (int d = 0; d < 2; d++)
            if (at[d] < knots[d]->elements)
                links[v][d] = kw_umesh_add_edge(
                    mesh, (int[]){v, next[d]},
                    (KwUEdge){kw_knots_border(knots[d], at[d] + 1) -
                                  kw_knots_border(knots[d], at[d]),
                              .multiplicity = repeats_of(knots[!d], at[!d], &(int){0})});
    }
    for (int j = 0; j < knots[1]->elements; j++)
        for (int i = 0; i < knots[0]->elements; i++) {
            const int v = j * size[0] + i;
            const int sides[] = {links[v][0], links[j * size[0] + (i + 1) % size[0]][1],
                                 links[(j + 1) % size[1] * size[0] + i][0] ^ 1, links[v][1] ^ 1};
            const KwUFace place = {
                .box.from = {kw_knots_border(knots[0], i), kw_knots_border(knots[1], j)}};
            if (!kw_umesh_add_face(mesh, sides, (int[]){1, 1, 1, 1}, place, error))
                return NULL;
        }
    return kw_umesh_finish(mesh, error) ? g_steal_pointer(&mesh) : NULL;
}

KwSpline *kw_spline_uncut(const KwSpline *surface, GError **error) {
    if (surface->space->kind != &KW_KIND_TENSOR || surface->space->directions != 2)
        return kw_fail_null(error, KW_ERROR_REFUSED, "only a tensor surface can stay uncut");
    g_autoptr(KwSpline) own = kw_spline_canonical(surface);
    KwKnots *const *knots = own->space->knots;
    if (!check_knots(knots[0], error) || !check_knots(knots[1], error))
        return NULL;
    const int size[] = {knots[0]->elements + !knots[0]->periodic,
                        knots[1]->elements + !knots[1]->periodic};
    g_autofree int(*links)[2] = g_malloc0_n((size_t)size[0] * size[1], sizeof *links);
    g_autoptr(KwUMesh) mesh = grid_of(knots, size, links, error);
    g_autoptr(KwSpace) space = mesh ? kw_space_new_unstructured(mesh, error) : NULL;
    if (!space)
        return NULL;
    const KwUBasis *basis = kw_space_ubasis(space);
    g_autofree int *picks = g_new0(int, basis->count);
    for (int i = 0; i < basis->count; i++) {
        const int v = basis->vertices[i];
        const int link = kw_uvertex(mesh, v)->link;
        const KwBlockPlace member = kw_ubasis_member(basis, i, link);
        int place[KW_MAX_DIRECTIONS] = {0};
        for (int axis = 0; axis < 2; axis++) {
            const int heading = kw_ulink(mesh, link)->heading + axis;
            const int d = kw_heading_axis(heading);
            repeats_of(knots[d], d ? v / size[0] : v % size[0], &place[d]);
            place[d] +=
                (heading & 2 ? member.count[axis] - 1 - member.index[axis] : member.index[axis]) -
                2;
            while (place[d] < 0)
                place[d] += kw_knots_distinct(knots[d]);
        }
        picks[i] = kw_grid_index(own->space->size, place);
    }
    return kw_spline_picked(own, space, picks);
}

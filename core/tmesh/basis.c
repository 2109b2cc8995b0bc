#include "core/tmesh/basis.h"

#include "core/base/arrays.h"
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/base/parallel.h"
#include "core/tmesh/junctions.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool kw_tmesh_check_size(double points, GError **error) {
    return points <= KW_MAX_MESH_POINTS ||
           kw_fail(error, KW_ERROR_REFUSED,
                   "that makes some %.0f control points, and the limit for a T-spline is %d",
                   points, KW_MAX_MESH_POINTS);
}

// The paper's section 2.6.2, Algorithm 2.2, “Construction of the local knot vector”.
void kw_tmesh_local_lines(const KwTMesh *mesh, const KwEntity *anchor, int d, int *lines) {
    const int p = mesh->degree[d];
    KwRun reach = anchor->range[d];
    for (int k = (p + 1) / 2; k >= 0; k--) {
        lines[k] = reach.from;
        lines[p + 1 - k] = reach.to;
        reach.from = kw_tmesh_march(mesh, d, reach.from, -1, k > 0, anchor->range[1 - d]);
        reach.to = kw_tmesh_march(mesh, d, reach.to, 1, k > 0, anchor->range[1 - d]);
    }
}

static bool check_factor(KwTMeshBasis *basis, const KwFactor *factor, int d, GError **error) {
    const int p = factor->degree;
    if (factor->t[0] == kw_factor_end(factor))
        return kw_fail(
            error, KW_ERROR_INVALID,
            "the knot %s in %s is repeated more than %d times along one row of the T-mesh",
            kw_number(factor->t[0]).text, kw_direction_name(d), p + 1);
    basis->has_gaps |=
        factor->t[0] == factor->t[p] && factor->t[0] > kw_tmesh_value(basis->tmesh, d, 0);
    return true;
}

// `factor` is that of the last anchor that started on the same line. The next mostly has the same.
static const KwFactor *find_factor(KwTMeshBasis *basis, const KwEntity *anchor, int d,
                                   const KwFactor **factor, GError **error) {
    const int p = basis->tmesh->degree[d];
    int lines[KW_MAX_ORDER + 1] = {0};
    kw_tmesh_local_lines(basis->tmesh, anchor, d, lines);
    double knots[KW_MAX_ORDER + 1];
    for (int k = 0; k <= p + 1; k++)
        knots[k] = kw_tmesh_value(basis->tmesh, d, lines[k]);
    const KwFactor wanted = {.degree = p, .t = knots};
    if (!*factor || !kw_factor_equal(*factor, &wanted))
        *factor = g_hash_table_lookup(basis->factors[d], &wanted);
    if (*factor)
        return *factor;
    *factor = kw_factor_new(p, knots, basis->factor_counts[d]++);
    g_hash_table_add(basis->factors[d], (KwFactor *)*factor);
    return check_factor(basis, *factor, d, error) ? *factor : NULL;
}

static int compare_anchors(gconstpointer a, gconstpointer b) {
    const KwRun *first = ((const KwEntity *)a)->range;
    const KwRun *second = ((const KwEntity *)b)->range;
    const int d = first[1].from != second[1].from;
    return kw_compare(first[d].from, second[d].from);
}

static bool number_as_given(KwTMeshBasis *basis, const GArray *own, const GArray *given,
                            GError **error) {
    if (given->len != own->len)
        return kw_fail(error, KW_ERROR_INVALID, "the T-mesh has %u anchors, but %u are listed",
                       own->len, given->len);
    if (memcmp(own->data, given->data, own->len * sizeof(KwEntity)) == 0)
        return true;
    basis->numbers = g_new(int, own->len);
    memset(basis->numbers, -1, own->len * sizeof(int));
    for (guint i = 0; i < given->len; i++) {
        const KwEntity *anchor = &g_array_index(given, KwEntity, i);
        const KwEntity *match =
            bsearch(anchor, own->data, own->len, sizeof *anchor, compare_anchors);
        const bool known = match && memcmp(match, anchor, sizeof *anchor) == 0;
        int *number = known ? &basis->numbers[match - &g_array_index(own, KwEntity, 0)] : NULL;
        if (!number || *number >= 0)
            return kw_fail(error, KW_ERROR_INVALID, "anchor %u, [%d, %d, %d, %d], is %s", i,
                           anchor->range[0].from, anchor->range[0].to, anchor->range[1].from,
                           anchor->range[1].to,
                           known ? _("listed twice") : _("no anchor of the T-mesh"));
        *number = (int)i;
    }
    return true;
}

static bool add_functions(KwTMeshBasis *basis, const GArray *given, GError **error) {
    const int *degree = basis->tmesh->degree;
    g_autoptr(GArray) anchors =
        kw_tmesh_entities(basis->tmesh, (const bool[]){degree[0] % 2 == 0, degree[1] % 2 == 0},
                          (const int[]){(degree[0] + 1) / 2, (degree[1] + 1) / 2});
    if (!kw_tmesh_check_size(anchors->len, error) ||
        (given && !number_as_given(basis, anchors, given, error)))
        return false;

    basis->count = (int)anchors->len;
    basis->functions = g_new(KwTMeshFunction, basis->count);
    g_autoptr(GArray) supports =
        g_array_set_size(g_array_new(false, false, sizeof(KwArea)), basis->count);
    g_autofree const KwFactor **by_column = g_new0(const KwFactor *, basis->tmesh->lines[0]->len);
    g_autofree const KwFactor **by_row = g_new0(const KwFactor *, basis->tmesh->lines[1]->len);
    for (int i = 0; i < basis->count; i++) {
        KwTMeshFunction *function = &basis->functions[basis->numbers ? basis->numbers[i] : i];
        function->anchor = g_array_index(anchors, KwEntity, i);
        for (int d = 0; d < 2; d++) {
            const KwFactor **recent = (d ? by_row : by_column) + function->anchor.range[d].from;
            function->factors[d] = find_factor(basis, &function->anchor, d, recent, error);
            if (!function->factors[d])
                return false;
        }
        g_array_index(supports, KwArea, i) = kw_tmesh_function_support(function);
    }
    basis->supports = kw_boxes_new(g_steal_pointer(&supports));
    return true;
}

typedef struct {
    KwTMeshBasis *basis;
    const GArray *anchors;
    bool done;
    GError **error;
} Building;

// The functions and the elements do not depend on each other.
static void build_part(KwShare share, gpointer data) {
    Building *building = data;
    if (share.from == 0)
        building->done = add_functions(building->basis, building->anchors, building->error);
    if (share.to == 2) {
        GArray *cells = kw_tmesh_cells(building->basis->tmesh);
        building->basis->cells = (int)cells->len;
        g_array_unref(cells);
        g_autoptr(KwTMesh) extended = kw_tmesh_extended(building->basis->tmesh);
        building->basis->elements = kw_boxes_new(kw_tmesh_cells(extended));
    }
}

// Of the rows, in indices. There are no more vertices than that.
static double total_length(const KwTMesh *mesh) {
    double length = 0;
    for (int row = 0; row <= kw_tmesh_last(mesh, 1); row++) {
        const GArray *runs = kw_tmesh_runs(mesh, 1, row);
        for (int k = 0; k < kw_runs_count(runs); k++)
            length += kw_runs_at(runs, k).to - kw_runs_at(runs, k).from + 1;
    }
    return length;
}

KwTMeshBasis *kw_tmesh_basis_new(KwTMesh *mesh, const GArray *anchors, GError **error) {
    g_autoptr(KwTMeshBasis) basis = g_new0(KwTMeshBasis, 1);
    basis->tmesh = mesh;
    for (int d = 0; d < 2; d++)
        basis->factors[d] = g_hash_table_new_full(kw_factor_hash, kw_factor_equal,
                                                  (GDestroyNotify)kw_factor_free, NULL);
    if (!kw_tmesh_check(mesh, error))
        return NULL;
    const double length = total_length(mesh);
    Building building = {basis, anchors, false, error};
    // A mesh that may be refused for its size gets no elements before that is known.
    if (length <= KW_MAX_MESH_POINTS)
        kw_parallel_for(2, 40 * (size_t)length, build_part, &building);
    else
        for (size_t part = 0; part < 2 && (part == 0 || building.done); part++)
            build_part((KwShare){0, part, part + 1}, &building);
    return building.done ? g_steal_pointer(&basis) : NULL;
}

void kw_tmesh_basis_free(KwTMeshBasis *basis) {
    kw_tmesh_free(basis->tmesh);
    g_free(basis->functions);
    g_hash_table_unref(basis->factors[0]);
    g_hash_table_unref(basis->factors[1]);
    g_clear_pointer(&basis->elements, kw_boxes_free);
    g_clear_pointer(&basis->supports, kw_boxes_free);
    g_free(basis->numbers);
    g_free(basis);
}

bool kw_tmesh_basis_equal(const KwTMeshBasis *a, const KwTMeshBasis *b) {
    return a == b || (kw_tmesh_equal(a->tmesh, b->tmesh) && !a->numbers == !b->numbers &&
                      (!a->numbers || memcmp(a->numbers, b->numbers, a->count * sizeof(int)) == 0));
}

void kw_tmesh_basis_find(const KwTMeshBasis *basis, const KwArea *area, GArray *found) {
    kw_boxes_find(basis->supports, area, found);
    for (guint i = 0; basis->numbers && i < found->len; i++)
        g_array_index(found, int, i) = basis->numbers[kw_found_at(found, i)];
}

KwArea kw_tmesh_basis_spot(const KwTMeshBasis *basis, const double *at) {
    KwArea spot;
    for (int d = 0; d < 2; d++) {
        const double end = kw_tmesh_value(basis->tmesh, d, kw_tmesh_last(basis->tmesh, d));
        spot.from[d] =
            fmin(fmax(at[d], kw_tmesh_value(basis->tmesh, d, 0)), nextafter(end, -INFINITY));
        spot.to[d] = nextafter(spot.from[d], INFINITY);
    }
    return spot;
}

// For each factor of `basis`, the equal one of `other`, or NULL.
static const KwFactor **match_factors(const KwTMeshBasis *basis, const KwTMeshBasis *other, int d) {
    const KwFactor **matches = g_new0(const KwFactor *, basis->factor_counts[d]);
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, basis->factors[d]);
    for (gpointer factor = NULL; g_hash_table_iter_next(&iterator, &factor, NULL);)
        matches[((const KwFactor *)factor)->number] =
            g_hash_table_lookup(other->factors[d], factor);
    return matches;
}

static bool has_factors(const KwTMeshBasis *basis, int function, const KwFactor *const *factors) {
    return function < basis->count && basis->functions[function].factors[0] == factors[0] &&
           basis->functions[function].factors[1] == factors[1];
}

static int find_function(const KwTMeshBasis *basis, const KwFactor *const *factors, GArray *found) {
    const KwArea spot =
        kw_tmesh_basis_spot(basis, (const double[]){factors[0]->t[0], factors[1]->t[0]});
    kw_tmesh_basis_find(basis, &spot, found);
    for (guint i = 0; i < found->len; i++)
        if (has_factors(basis, kw_found_at(found, i), factors))
            return kw_found_at(found, i);
    return -1;
}

// Related bases list their functions in much the same order, so few have to be searched for.
int *kw_tmesh_basis_twins(const KwTMeshBasis *basis, const KwTMeshBasis *other) {
    g_autofree const KwFactor **u = match_factors(basis, other, 0);
    g_autofree const KwFactor **v = match_factors(basis, other, 1);
    g_autoptr(GArray) found = kw_found_new();
    int *twins = g_new(int, basis->count);
    for (int i = 0, next = 0; i < basis->count; i++) {
        const KwFactor *const *own = basis->functions[i].factors;
        const KwFactor *factors[] = {u[own[0]->number], v[own[1]->number]};
        twins[i] = -1;
        if (factors[0] && factors[1])
            twins[i] =
                has_factors(other, next, factors) ? next : find_function(other, factors, found);
        next = twins[i] < 0 ? next : twins[i] + 1;
    }
    return twins;
}

GArray *kw_tmesh_elements_under(const KwTMeshBasis *basis, const bool *chosen) {
    const int count = kw_boxes_count(basis->elements);
    g_autofree bool *marked = g_new0(bool, count);
    GArray *found = kw_found_new();
    for (int i = 0; i < basis->count; i++) {
        if (!chosen[i])
            continue;
        const KwArea support = kw_tmesh_function_support(&basis->functions[i]);
        kw_boxes_find(basis->elements, &support, found);
        for (guint k = 0; k < found->len; k++)
            marked[kw_found_at(found, k)] = true;
    }
    g_array_set_size(found, 0);
    for (int i = 0; i < count; i++)
        if (marked[i])
            g_array_append_val(found, i);
    return found;
}

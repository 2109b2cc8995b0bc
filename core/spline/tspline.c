// The T-spline kind of space.
#include "core/spline/tspline.h"

#include "core/base/arrays.h"
#include "core/base/simd.h"
#include "core/basis/blossom.h"
#include "core/basis/breaks.h"
#include "core/basis/canonical.h"
#include "core/basis/overlay.h"

#include <math.h>

KwSpace *kw_space_new_tspline(KwTMesh *mesh, const GArray *anchors, GError **error) {
    KwTMeshBasis *basis = kw_tmesh_basis_new(mesh, anchors, error);
    if (!basis)
        return NULL;
    KwSpace *space =
        kw_space_take(2, (KwKnots *[]){kw_tmesh_knots(mesh, 0), kw_tmesh_knots(mesh, 1)});
    space->kind = &KW_KIND_TSPLINE;
    space->tspline = basis;
    space->size[0] = basis->count;
    space->size[1] = 1;
    space->elements = kw_boxes_count(basis->elements);
    return space;
}

static KwKnots *cut_open(const KwKnots *knots, const KwKnots *over) {
    g_autoptr(KwKnots) canonical = kw_knots_canonical(knots, NULL);
    g_autoptr(KwBreaks) breaks =
        kw_breaks_new(knots->degree, kw_knots_start(over), kw_knots_end(over));
    g_autoptr(KwKnots) domain = kw_breaks_to_knots(breaks);
    return kw_knots_common(canonical, domain, 1);
}

KwTMesh *kw_space_tmesh(const KwSpace *space, const KwSpace *over) {
    if (space->tspline)
        return kw_tmesh_copy(space->tspline->tmesh);
    g_autoptr(KwKnots) u =
        cut_open(space->knots[0], (over && space->knots[0]->periodic ? over : space)->knots[0]);
    g_autoptr(KwKnots) v =
        cut_open(space->knots[1], (over && space->knots[1]->periodic ? over : space)->knots[1]);
    return kw_tmesh_new((KwKnots *[]){u, v}, true);
}

KwSpace *kw_space_to_tspline(const KwSpace *space, const KwSpace *over, GError **error) {
    if (space->tspline)
        return kw_space_ref(space);
    // Every edit of a tensor original that has become a T-spline asks for this, more than once.
    const bool lasting = !over || !(space->knots[0]->periodic || space->knots[1]->periodic);
    KwSpace **kept = &((KwSpace *)space)->as_tspline;
    const KwSpace *known = lasting ? g_atomic_pointer_get(kept) : NULL;
    if (known)
        return kw_space_ref(known);
    KwSpace *made = kw_space_new_tspline(kw_space_tmesh(space, over), NULL, error);
    if (made && lasting && g_atomic_pointer_compare_and_exchange(kept, NULL, made))
        kw_space_ref(made);
    return made;
}

// Each knot as often as any function repeats it.
static KwKnots *all_knots(const KwSpace *space, int d) {
    const KwKnots *lines = space->knots[d];
    g_autofree int *repeats = g_new0(int, lines->elements);
    GHashTableIter iterator;
    g_hash_table_iter_init(&iterator, space->tspline->factors[d]);
    for (gpointer key = NULL; g_hash_table_iter_next(&iterator, &key, NULL);) {
        const double *t = ((const KwFactor *)key)->t;
        for (int i = 0, run = 1; i <= lines->degree + 1 && t[i] < kw_knots_end(lines); i++) {
            run = i > 0 && t[i] == t[i - 1] ? run + 1 : 1;
            int *most = &repeats[kw_knots_find(lines, t[i])];
            *most = MAX(*most, run);
        }
    }
    g_autoptr(KwBreaks) breaks =
        kw_breaks_new(lines->degree, kw_knots_start(lines), kw_knots_end(lines));
    for (int i = 1; i < lines->elements; i++)
        kw_breaks_add(breaks, kw_knots_border(lines, i), repeats[i]);
    return kw_breaks_to_knots(breaks);
}

KwSpace *kw_space_to_tensor(const KwSpace *space, GError **error) {
    g_autoptr(KwKnots) u = all_knots(space, 0);
    g_autoptr(KwKnots) v = all_knots(space, 1);
    return kw_space_new_tensor(2, (KwKnots *[]){u, v}, error);
}

static GArray *functions_on(const KwSpace *space, const KwArea *area) {
    GArray *found = kw_found_new();
    kw_tmesh_basis_find(space->tspline, area, found);
    return found;
}

KwElement kw_tspline_element(const KwSpace *space, int index, GArray *found) {
    const KwArea *area = kw_boxes_at(space->tspline->elements, index);
    const int *degree = space->tspline->tmesh->degree;
    kw_tmesh_basis_find(space->tspline, area, found);
    return (KwElement){{area->from[0], area->from[1]},
                       {area->to[0], area->to[1]},
                       {degree[0], degree[1]},
                       (int)found->len,
                       (degree[0] + 1) * (degree[1] + 1)};
}

static KwElement element_at(const KwSpace *space, int index) {
    g_autoptr(GArray) found = kw_found_new();
    return kw_tspline_element(space, index, found);
}

static void list_functions(const KwSpace *space, int index, int *functions) {
    g_autoptr(GArray) found = functions_on(space, kw_boxes_at(space->tspline->elements, index));
    for (guint i = 0; i < found->len; i++)
        functions[i] = kw_found_at(found, i);
}

// What a factor contributes on [from, to]: one number per Bernstein polynomial.
typedef void Part(const KwFactor *factor, double from, double to, double *values);

// For each function of the element the tensor product of its parts: as rows, or else as columns.
static void fill(const KwSpace *space, int index, Part *part, bool rows, double *matrix) {
    const KwArea *area = kw_boxes_at(space->tspline->elements, index);
    g_autoptr(GArray) found = functions_on(space, area);
    const size_t order = space->knots[0]->degree + 1;
    const size_t polynomials = order * (space->knots[1]->degree + 1);
    for (guint a = 0; a < found->len; a++) {
        double values[2][KW_MAX_ORDER];
        for (int d = 0; d < 2; d++)
            part(space->tspline->functions[kw_found_at(found, a)].factors[d], area->from[d],
                 area->to[d], values[d]);
        for (size_t j = 0; j < polynomials; j++)
            matrix[rows ? a * polynomials + j : j * found->len + a] =
                values[0][j % order] * values[1][j / order];
    }
}

static void bezier_part(const KwFactor *factor, double from, double to, double *values) {
    kw_factor_bezier(factor, from, to, factor->degree, values);
}

// The functions are dual-compatible, so the inverse is a product of blossoms here too.
static void blossom_part(const KwFactor *factor, double from, double to, double *values) {
    kw_bernstein_blossom(factor->degree, from, to, factor->t + 1, values);
}

static void extraction(const KwSpace *space, int index, double *matrix) {
    fill(space, index, bezier_part, true, matrix);
}

static void reconstruction(const KwSpace *space, int index, double *matrix) {
    fill(space, index, blossom_part, false, matrix);
}

static void averaging_weights(const KwSpace *space, int index, double *weights) {
    const KwArea *area = kw_boxes_at(space->tspline->elements, index);
    g_autoptr(GArray) found = functions_on(space, area);
    for (guint a = 0; a < found->len; a++) {
        weights[a] = 1;
        for (int d = 0; d < 2; d++)
            weights[a] *=
                (double)kw_factor_share(space->tspline->functions[kw_found_at(found, a)].factors[d],
                                        area->from[d], area->to[d]);
    }
}

static void derive(const KwSpline *spline, const double *at, const int *orders, double sum[4]) {
    const KwSpace *space = spline->space;
    const KwArea spot = kw_tmesh_basis_spot(space->tspline, at);
    g_autoptr(GArray) found = functions_on(space, &spot);
    for (guint i = 0; i < found->len; i++) {
        double factor = 1;
        for (int d = 0; d < 2; d++)
            factor *= kw_factor_derivative(
                space->tspline->functions[kw_found_at(found, i)].factors[d], spot.from[d],
                kw_knots_confine(space->knots[d], at[d]), orders[d]);
        kw_spline_accumulate(spline, kw_found_at(found, i), factor, sum);
    }
}

typedef struct {
    int sample;
    double value;
} Value;

// Where the values of one factor lie among all that are known.
typedef struct {
    guint first, end; // both 0 until they are needed
} Range;

// One direction of a lattice.
typedef struct {
    int count, order;
    double *at, *from;
    bool ascending;
    Range *ranges;  // for each factor
    GArray *values; // Value
} Ticks;

static Ticks ticks_of(const KwSpace *space, const KwLattice *lattice, int d, int along,
                      KwArea *hull) {
    const int count = lattice->count[d];
    Ticks ticks = {count,
                   d == along,
                   g_new0(double, count),
                   g_new0(double, count),
                   true,
                   g_new0(Range, space->tspline->factor_counts[d]),
                   g_array_set_size(g_array_new(false, false, sizeof(Value)), 1)};
    for (int i = 0; i < count; i++) {
        ticks.at[i] = kw_knots_confine(space->knots[d], lattice->at[d][i]);
        const KwArea spot =
            kw_tmesh_basis_spot(space->tspline, (const double[]){ticks.at[i], ticks.at[i]});
        ticks.from[i] = spot.from[d];
        ticks.ascending &= i == 0 || ticks.from[i - 1] <= ticks.from[i];
        hull->from[d] = fmin(hull->from[d], spot.from[d]);
        hull->to[d] = fmax(hull->to[d], spot.to[d]);
    }
    return ticks;
}

static Range find_values(const Ticks *ticks, const KwFactor *factor) {
    const guint first = ticks->values->len;
    const int end = ticks->ascending
                        ? kw_count_below(ticks->from, ticks->count, kw_factor_end(factor))
                        : ticks->count;
    for (int i = ticks->ascending ? kw_count_below(ticks->from, end, factor->t[0]) : 0; i < end;
         i++) {
        Value value = {i, kw_factor_derivative(factor, ticks->from[i], ticks->at[i], ticks->order)};
        if (value.value != 0)
            g_array_append_val(ticks->values, value);
    }
    return ticks->ranges[factor->number] = (Range){first, ticks->values->len};
}

KW_KERNEL Range values_of(const Ticks *ticks, const KwFactor *factor) {
    const Range known = ticks->ranges[factor->number];
    return known.end > 0 ? known : find_values(ticks, factor);
}

// Each function adds itself to the samples of its support, so no sample has to search. The sums
// have three weighted coordinates, then the weight.
KW_VECTORISED static void spread(const KwSpline *spline, const GArray *functions,
                                 const Ticks ticks[2], KwQuad *sums) {
    const size_t width = spline->dimension;
    for (guint k = 0; k < functions->len; k++) {
        const int function = kw_found_at(functions, k);
        const KwFactor *const *factors = spline->space->tspline->functions[function].factors;
        const Range columns = values_of(&ticks[0], factors[0]);
        const Range rows = values_of(&ticks[1], factors[1]);
        const Value *u = (const Value *)ticks[0].values->data;
        const Value *v = (const Value *)ticks[1].values->data;
        const double *in = spline->points + function * width;
        const KwQuad point = (KwQuad){in[0], width > 1 ? in[1] : 0, width > 2 ? in[2] : 0, 1} *
                             (spline->weights ? spline->weights[function] : 1);
        for (guint j = rows.first; j < rows.end; j++) {
            KwQuad *row = sums + (size_t)v[j].sample * ticks[0].count;
            const KwQuad part = point * v[j].value;
            for (guint i = columns.first; i < columns.end; i++)
                row[u[i].sample] += part * u[i].value;
        }
    }
}

static KwNet sample(const KwSpline *spline, const KwLattice *lattice, int along) {
    const KwSpace *space = spline->space;
    KwArea hull = KW_NO_AREA;
    const Ticks ticks[2] = {ticks_of(space, lattice, 0, along, &hull),
                            ticks_of(space, lattice, 1, along, &hull)};
    KwNet net = {.size = {lattice->count[0], lattice->count[1], 1},
                 .width = KW_QUAD,
                 .rational = spline->weights != NULL};
    net.values = g_new0(double, kw_net_length(&net));
    g_autoptr(GArray) found = functions_on(space, &hull);
    spread(spline, found, ticks, (KwQuad *)net.values);
    for (int d = 0; d < 2; d++) {
        g_free(ticks[d].at);
        g_free(ticks[d].from);
        g_free(ticks[d].ranges);
        g_array_unref(ticks[d].values);
    }
    return net;
}

static bool equal(const KwSpace *a, const KwSpace *b) {
    return kw_tmesh_basis_equal(a->tspline, b->tspline);
}

static void clear(KwSpace *space) {
    kw_tmesh_basis_free(space->tspline);
}

const KwSpaceKind KW_KIND_TSPLINE = {
    "tspline", element_at, list_functions, extraction, reconstruction, averaging_weights, derive,
    sample,    equal,      clear,          NULL};

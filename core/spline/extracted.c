#include "core/spline/extracted.h"

#include "core/base/duals.h"
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/basis/bernstein.h"
#include "core/basis/breaks.h"
#include "core/spline/field.h"
#include "core/umesh/overlay.h"

#include <math.h>
#include <string.h>

// An operator counts as singular where less than this fraction of a row is new. Invertible
// ones in files have condition numbers up to 1e5, and entries good to 1e-15.
static const double SINGULAR = 1e-10;

static int polynomials_of(const KwExtractedElement *element) {
    return (element->degree[0] + 1) * (element->degree[1] + 1);
}

static double integral_of(const KwExtractedElement *element, int row) {
    const int polynomials = polynomials_of(element);
    double sum = 0;
    for (int j = 0; j < polynomials; j++)
        sum += element->matrix[row * polynomials + j];
    return sum / polynomials;
}

bool kw_extracted_check_degree(int degree, GError **error) {
    return (degree >= 1 && degree <= KW_MAX_DEGREE) ||
           kw_fail(error, KW_ERROR_INVALID, "degree %d is not supported: it must be from 1 to %d",
                   degree, KW_MAX_DEGREE);
}

static bool check_element(const KwExtractedElement *element, int functions, GError **error) {
    if (!kw_extracted_check_degree(element->degree[0], error) ||
        !kw_extracted_check_degree(element->degree[1], error))
        return false;
    if (element->count < 1)
        return kw_fail(error, KW_ERROR_INVALID, "it has no functions");
    for (int a = 0; a < element->count; a++) {
        if (element->functions[a] < 0 || element->functions[a] >= functions)
            return kw_fail(error, KW_ERROR_INVALID,
                           "it refers to point %d, but there are %d, numbered from 0",
                           element->functions[a], functions);
        if (!isfinite(integral_of(element, a)))
            return kw_fail(error, KW_ERROR_INVALID, "row %d of its operator is not finite", a);
    }
    return true;
}

static KwKnots *separate_pieces(int degree, double from, int count, double length) {
    g_autoptr(KwBreaks) breaks = kw_breaks_new(degree, from, from + count * length);
    for (int i = 1; i < count; i++)
        kw_breaks_add(breaks, from + i * length, degree + 1);
    return kw_breaks_to_knots(breaks);
}

KwSpace *kw_space_new_extracted(int functions, GArray *elements, GError **error) {
    if (elements->len == 0)
        return kw_fail_null(error, KW_ERROR_INVALID, "there are no elements");
    int degree[2] = {1, 1};
    for (guint e = 0; e < elements->len; e++) {
        const KwExtractedElement *element = &g_array_index(elements, KwExtractedElement, e);
        if (!check_element(element, functions, error)) {
            g_prefix_error(error, _("element %u: "), e);
            return NULL;
        }
        degree[0] = MAX(degree[0], element->degree[0]);
        degree[1] = MAX(degree[1], element->degree[1]);
    }
    if (!kw_space_check_size(MAX(functions, (degree[0] + 1.0) * (degree[1] + 1) * elements->len),
                             error))
        return NULL;

    KwSpace *space =
        kw_space_take(2, (KwKnots *[]){separate_pieces(degree[0], 0, (int)elements->len, 1),
                                       separate_pieces(degree[1], 0, 1, 1)});
    space->kind = &KW_KIND_EXTRACTED;
    space->size[0] = functions;
    space->size[1] = 1;
    space->extracted = g_new(KwExtraction, 1);
    *space->extracted =
        (KwExtraction){g_array_ref(elements), .integrals = g_new0(double, functions)};
    for (int e = 0; e < space->elements; e++)
        for (int a = 0; a < kw_extracted_at(space, e)->count; a++)
            space->extracted->integrals[kw_extracted_at(space, e)->functions[a]] +=
                integral_of(kw_extracted_at(space, e), a);
    return space;
}

static void clear(KwSpace *space) {
    g_array_unref(space->extracted->elements);
    g_free(space->extracted->integrals);
    g_clear_pointer(&space->extracted->basis, kw_ubasis_free);
    g_clear_pointer(&space->extracted->overlay, kw_uoverlay_unref);
    g_clear_pointer(&space->extracted->embedded, kw_space_unref);
    g_free(space->extracted->picks);
    g_free(space->extracted);
}

static bool equal(const KwSpace *a, const KwSpace *b) {
    const KwUBasis *bases[] = {a->extracted->basis, b->extracted->basis};
    if (bases[0] || bases[1])
        return bases[0] && bases[1] && kw_umesh_equal(bases[0]->mesh, bases[1]->mesh);
    bool same = a->elements == b->elements && a->size[0] == b->size[0];
    for (int e = 0; same && e < a->elements; e++) {
        const KwExtractedElement *x = kw_extracted_at(a, e);
        const KwExtractedElement *y = kw_extracted_at(b, e);
        same = x->degree[0] == y->degree[0] && x->degree[1] == y->degree[1] &&
               x->count == y->count &&
               memcmp(x->functions, y->functions, x->count * sizeof(int)) == 0;
        for (int i = 0; same && i < x->count * polynomials_of(x); i++)
            same = x->matrix[i] == y->matrix[i];
    }
    return same;
}

static KwElement element_at(const KwSpace *space, int index) {
    const KwExtractedElement *element = kw_extracted_at(space, index);
    return (KwElement){{index, 0},
                       {index + 1, 1},
                       {element->degree[0], element->degree[1]},
                       element->count,
                       polynomials_of(element)};
}

static void list_functions(const KwSpace *space, int index, int *functions) {
    const KwExtractedElement *element = kw_extracted_at(space, index);
    memcpy(functions, element->functions, element->count * sizeof *functions);
}

static void extraction(const KwSpace *space, int index, double *matrix) {
    const KwExtractedElement *element = kw_extracted_at(space, index);
    memcpy(matrix, element->matrix, sizeof *matrix * element->count * polynomials_of(element));
}

static void reconstruction(const KwSpace *space, int index, double *matrix) {
    const KwExtractedElement *element = kw_extracted_at(space, index);
    const size_t n = polynomials_of(element);
    g_autofree double *duals = g_new0(double, n *n + n);
    double *growths = duals + n * n;
    bool regular = (size_t)element->count == n;
    if (regular)
        kw_duals_of_rows(element->matrix, element->count, element->count, SINGULAR, duals, growths);
    for (size_t a = 0; a < n; a++)
        regular &= isfinite(growths[a]);
    for (size_t i = 0; i < n * element->count; i++)
        matrix[i] = regular ? duals[i % n * n + i / n] : NAN;
}

static void averaging_weights(const KwSpace *space, int index, double *weights) {
    const KwExtractedElement *element = kw_extracted_at(space, index);
    for (int a = 0; a < element->count; a++) {
        const double total = space->extracted->integrals[element->functions[a]];
        weights[a] = total != 0 ? integral_of(element, a) / total : 0;
    }
}

// Cᵀ times the homogeneous control points, for an element of any kind of surface.
static KwNet bezier_net(const KwSpline *spline, int index) {
    const KwElement element = kw_space_element(spline->space, index);
    g_autofree int *functions = g_new(int, element.functions);
    g_autofree double *matrix = g_new(double, (size_t)element.functions *element.polynomials);
    kw_space_element_functions(spline->space, index, functions);
    kw_space_extraction(spline->space, index, matrix);

    KwNet net = {.size = {element.degree[0] + 1, element.degree[1] + 1, 1},
                 .width = spline->dimension + (spline->weights != NULL),
                 .rational = spline->weights != NULL};
    net.values = g_new0(double, kw_net_length(&net));
    for (int a = 0; a < element.functions; a++) {
        const double *point = spline->points + (size_t)functions[a] * spline->dimension;
        const double weight = spline->weights ? spline->weights[functions[a]] : 1;
        for (int j = 0; j < element.polynomials; j++)
            for (int c = 0; c < net.width; c++)
                net.values[j * net.width + c] += matrix[a * element.polynomials + j] * weight *
                                                 (c < spline->dimension ? point[c] : 1);
    }
    return net;
}

static KwSpline *bare_patch(const KwSpline *spline, int index) {
    const KwElement element = kw_space_element(spline->space, index);
    KwKnots *knots[2];
    for (int d = 0; d < 2; d++) {
        g_autoptr(KwBreaks) breaks =
            kw_breaks_new(element.degree[d], element.from[d], element.to[d]);
        knots[d] = kw_breaks_to_knots(breaks);
    }
    g_autoptr(KwSpace) space = kw_space_take(2, knots);
    KwNet net = bezier_net(spline, index);
    return kw_net_to_spline(&net, space);
}

KwSpline *kw_spline_element_patch(const KwSpline *spline, int index) {
    KwSpline *patch = bare_patch(spline, index);
    for (int i = 0; i < kw_spline_field_count(spline); i++) {
        g_autoptr(KwSpline) field = kw_spline_of_field(spline, i);
        g_autoptr(KwSpline) piece = bare_patch(field, index);
        kw_spline_attach_field(patch, kw_spline_field(spline, i)->name, field->dimension,
                               g_steal_pointer(&piece->points));
    }
    return patch;
}

// The weight function must be positive on all Bézier points.
static bool check(const KwSpline *spline, GError **error) {
    for (int e = 0; e < spline->space->elements; e++) {
        g_auto(KwNet) net = bezier_net(spline, e);
        for (int j = 0; j < kw_grid_count(net.size); j++)
            if (!(net.values[(j + 1) * net.width - 1] > 0))
                return kw_fail(error, KW_ERROR_INVALID,
                               "element %d has a Bézier point whose weight is not positive", e);
    }
    return true;
}

static void elevate(KwNet *net, int direction, int degree) {
    const int low = net->size[direction] - 1;
    if (low == degree)
        return;
    double rows[KW_MAX_ORDER * KW_MAX_ORDER];
    double columns[KW_MAX_ORDER * KW_MAX_ORDER];
    kw_bernstein_elevation(low, degree, rows);
    for (int i = 0; i < (low + 1) * (degree + 1); i++)
        columns[i] = rows[i % (low + 1) * (degree + 1) + i / (low + 1)];
    const KwNet higher = kw_net_resized(net, direction, degree + 1);
    KwNet lower = *net;
    kw_net_multiply(&lower, direction, columns, degree + 1, higher.values);
    kw_net_replace(net, higher);
}

void kw_bezier_net_elevate(KwNet *net, const int degree[2]) {
    elevate(net, 0, degree[0]);
    elevate(net, 1, degree[1]);
}

KwSpline *kw_extracted_to_strip(const KwSpline *spline) {
    KwKnots *const *knots = spline->space->knots;
    g_autoptr(KwSpace) space = kw_space_new_tensor(2, knots, NULL);
    KwNet strip = {.size = {knots[0]->count, knots[1]->count, 1},
                   .width = spline->dimension + 1,
                   .rational = true};
    strip.values = g_new(double, kw_net_length(&strip));
    for (int e = 0; e < space->elements; e++) {
        g_auto(KwNet) net = bezier_net(spline, e);
        kw_bezier_net_elevate(&net, (const int[]){knots[0]->degree, knots[1]->degree});
        const size_t row = (size_t)net.size[0] * net.width;
        for (size_t j = 0; j < (size_t)net.size[1]; j++)
            memcpy(strip.values + (j * space->elements + e) * row, net.values + j * row,
                   row * sizeof(double));
    }
    return kw_net_to_spline(&strip, space);
}

static void derive(const KwSpline *spline, const double *at, const int *orders, double sum[4]) {
    const KwKnots *knots = spline->space->knots[0];
    g_autoptr(KwSpline) patch =
        bare_patch(spline, kw_knots_find(knots, kw_knots_confine(knots, at[0])));
    KW_KIND_TENSOR.derive(patch, at, orders, sum);
}

static KwNet sample(const KwSpline *spline, const KwLattice *lattice, int along) {
    g_autoptr(KwSpline) strip = kw_extracted_to_strip(spline);
    return KW_KIND_TENSOR.sample(strip, lattice, along);
}

const KwSpaceKind KW_KIND_EXTRACTED = {
    "extracted", element_at, list_functions, extraction, reconstruction, averaging_weights,
    derive,      sample,     equal,          clear,      check};

#include "tests/support/elements.h"

#include "core/basis/bernstein.h"

#include <math.h>
#include <string.h>

typedef struct {
    GArray *points; // three numbers each
    GArray *quads;  // four points each, anticlockwise from outside
} Cage;

static void clear_cage(Cage *cage) {
    g_array_unref(cage->points);
    g_array_unref(cage->quads);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Cage, clear_cage)

static int add_mean(const Cage *cage, const int *corners, int count) {
    double mean[3] = {0};
    for (int i = 0; i < 3 * count; i++)
        mean[i % 3] += g_array_index(cage->points, double, 3 * corners[i / 3] + i % 3) / count;
    return (int)g_array_append_vals(cage->points, mean, 3)->len / 3 - 1;
}

static gpointer edge_key(int from, int to) {
    return GSIZE_TO_POINTER((gsize)from * 1000003 + to);
}

static void quarter(Cage *cage) {
    g_autoptr(GArray) old = cage->quads;
    g_autoptr(GHashTable) middles = g_hash_table_new(NULL, NULL);
    cage->quads = g_array_new(false, false, sizeof(int));
    for (guint q = 0; q < old->len; q += 4) {
        const int *corners = &g_array_index(old, int, q);
        int on[4];
        for (int k = 0; k < 4; k++) {
            const int ends[] = {corners[k], corners[(k + 1) % 4]};
            on[k] = GPOINTER_TO_INT(g_hash_table_lookup(middles, edge_key(ends[1], ends[0])));
            on[k] = on[k] ? on[k] : add_mean(cage, ends, 2);
            g_hash_table_insert(middles, edge_key(ends[0], ends[1]), GINT_TO_POINTER(on[k]));
        }
        const int centre = add_mean(cage, corners, 4);
        for (int k = 0; k < 4; k++)
            g_array_append_vals(cage->quads, (int[]){corners[k], on[k], centre, on[(k + 3) % 4]},
                                4);
    }
}

// A trapezohedron: two points of this valence, and twice that many faces and points of valence 3.
static Cage cage_of(int valence, int levels) {
    Cage cage = {g_array_new(false, false, sizeof(double)), g_array_new(false, false, sizeof(int))};
    const int n = 2 * valence;
    for (int i = 0; i < n; i++) {
        const double angle = i * G_PI / valence;
        g_array_append_vals(cage.points, (double[]){cos(angle), sin(angle), i % 2 ? -0.2 : 0.2}, 3);
        const int next[] = {(i + 1) % n, (i + 2) % n};
        g_array_append_vals(
            cage.quads,
            i % 2 ? (int[]){n + 1, next[1], next[0], i} : (int[]){n, i, next[0], next[1]}, 4);
    }
    g_array_append_vals(cage.points, (double[]){0, 0, 1, 0, 0, -1}, 6);
    for (int i = 0; i < levels; i++)
        quarter(&cage);
    return cage;
}

static void add_term(KwExtractedElement *element, int function, int polynomial, double factor) {
    int a = 0;
    while (a < element->count && element->functions[a] != function)
        a++;
    element->count = MAX(element->count, a + 1);
    element->functions[a] = function;
    element->matrix[16 * a + polynomial] += factor;
}

// The bicubic patches of Loop and Schaefer. A corner is 4 × quad + its place in that.
static GArray *elements_of(const Cage *cage) {
    static const int AT[4][4] = {{0, 1, 4, 5}, {3, 7, 2, 6}, {15, 14, 11, 10}, {12, 8, 13, 9}};
    const int *quads = (const int *)cage->quads->data;
    g_autoptr(GHashTable) corners = g_hash_table_new(NULL, NULL);
    g_autofree int *valences = g_new0(int, cage->points->len);
    for (int c = 0; c < (int)cage->quads->len; c++) {
        g_hash_table_insert(corners, edge_key(quads[c], quads[c / 4 * 4 + (c + 1) % 4]),
                            GINT_TO_POINTER(c));
        valences[quads[c]]++;
    }
    GArray *elements = kw_extracted_elements_new();
    for (int first = 0; first < (int)cage->quads->len; first += 4) {
        KwExtractedElement element = {{3, 3}, 0, g_new0(int, 32), g_new0(double, 32UL * 16)};
        for (int k = 0; k < 4; k++) {
            const int n = valences[quads[first + k]];
            for (int i = 0, c = first + k; i < n; i++) {
                const double shares[] = {1.0 / n, (i == 0 || i == n - 1) / 2.0, (i < 2) / 2.0,
                                         i == 0};
                for (int j = 0; j < 16; j++)
                    add_term(&element, quads[c / 4 * 4 + (c + j) % 4], AT[k][j / 4],
                             shares[j / 4] * (int[]){n, 2, 1, 2}[j % 4] / (n + 5));
                c = GPOINTER_TO_INT(g_hash_table_lookup(
                    corners, edge_key(quads[c], quads[c / 4 * 4 + (c + 3) % 4])));
            }
        }
        g_array_append_val(elements, element);
    }
    return elements;
}

KwSpline *star_surface(int valence, int levels, GRand *rand) {
    g_auto(Cage) cage = cage_of(valence, levels);
    const int count = (int)cage.points->len / 3;
    g_autofree double *weights = g_new0(double, count);
    for (int i = 0; i < count; i++)
        weights[i] = rand ? g_rand_double_range(rand, 0.8, 1.25) : 3;
    g_autoptr(GArray) elements = elements_of(&cage);
    g_autoptr(KwSpace) space = kw_space_new_extracted(count, elements, NULL);
    return kw_spline_new(space, 3, count, (const double *)cage.points->data, weights, NULL);
}

void add_part(GArray *elements, const KwExtractedElement *given, int d, double from, double to,
              int raised) {
    const int size[] = {given->degree[d] + 1, given->degree[!d] + 1};
    const int steps[] = {d ? size[1] : 1, d ? 1 : size[0]};
    const size_t polynomials = (size_t)(size[0] + raised) * (size[1] + raised);
    const KwExtractedElement part = {{size[0] - 1 + raised, size[1] - 1 + raised},
                                     given->count,
                                     g_memdup2(given->functions, given->count * sizeof(int)),
                                     g_new0(double, given->count *polynomials)};
    double matrix[KW_MAX_ORDER * KW_MAX_ORDER];
    kw_bernstein_interval(size[0] - 1, from, to, matrix);
    for (int a = 0; a < given->count; a++) {
        g_auto(KwNet) net = {.size = {size[0], size[1], 1}, .width = 1};
        net.values = g_new0(double, kw_net_length(&net));
        for (int j = 0; j < size[0] * size[1]; j++)
            for (int k = 0; k < size[0]; k++)
                net.values[j] +=
                    matrix[j % size[0] * size[0] + k] *
                    given->matrix[a * size[0] * size[1] + k * steps[0] + j / size[0] * steps[1]];
        kw_bezier_net_elevate(&net, part.degree);
        memcpy(part.matrix + a * polynomials, net.values, polynomials * sizeof(double));
    }
    g_array_append_val(elements, part);
}

KwSpline *with_elements(const KwSpline *spline, GArray *elements) {
    g_autoptr(KwSpace) space =
        kw_space_new_extracted(kw_spline_point_count(spline), elements, NULL);
    return kw_spline_relabel(spline, space);
}

KwSpline *scrambled(GRand *rand, const KwSpline *spline, double cut, double raised) {
    g_autoptr(GArray) elements = kw_extracted_elements_new();
    for (int e = 0; e < spline->space->elements; e++) {
        const int d = g_rand_boolean(rand);
        const double start = g_rand_boolean(rand);
        const double at = g_rand_double(rand) < cut ? g_rand_int_range(rand, 1, 6) / 6.0 : start;
        const int more = g_rand_double(rand) < raised;
        if (at != start)
            add_part(elements, kw_extracted_at(spline->space, e), d, start, at, 0);
        add_part(elements, kw_extracted_at(spline->space, e), d, at, 1 - start, more);
    }
    KwExtractedElement *all = (KwExtractedElement *)elements->data;
    for (int e = 1; e < (int)elements->len; e++) {
        const KwExtractedElement own = all[e];
        const int other = g_rand_int_range(rand, 0, e + 1);
        all[e] = all[other];
        all[other] = own;
    }
    return with_elements(spline, elements);
}

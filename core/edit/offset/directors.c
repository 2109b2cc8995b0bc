// The field V makes ∫ |V − T|² + λ² |∇V|² least over the area, with a penalty on its jumps along
// edges. The target T is first the normal n, and then in each round the last V, moved along n until
// V·n = 1. That mitres creases, and the area makes wrinkles and poles count for nothing.
#include "core/edit/offset/directors.h"

#include "core/base/arrays.h"
#include "core/base/band.h"
#include "core/base/sparse.h"
#include "core/base/vector.h"
#include "core/basis/legendre.h"
#include "core/edit/offset/weld.h"
#include "core/spline/shape-functions.h"

// λ, and the weight of a jump for each length of an edge, in distances of the skins.
static const double SMOOTHING = 0.25, PENALTY = 1000;

// What is trimmed away counts this much, which keeps the equations definite.
static const double TRIMMED_WEIGHT = 1e-4;

// How closely the equations are solved.
static const double NEGLIGIBLE = 1e-5;

// An area below this part of the square of the distance, or the second of the whole, is a speck.
static const double SPECK = 0.05, SPECK_OF_ALL = 1e-7;

// The skins may be uneven on this part of the area, and folded on this part of a speck.
static const double MOST_UNEVEN = 1e-4, MOST_FOLDED = 0.05;

enum {
    ROUNDS = 12,
    FITTING_POINTS = 2, // on an element in each direction, beyond its degree
    CHECKING_POINTS = 7,
    MOST_UNKNOWNS = 30000,
};

// A Gauss point, whose functions are `count` terms from `first` on.
typedef struct {
    double area, normal[3], target[3];
    guint first, count;
} Sample;

typedef struct {
    int unknown;
    double value;
} Term;

typedef struct {
    const KwMitres *mitres;
    const KwFace *faces;
    double range[2], distance;
    int *firsts; // the number of the first unknown of each member, and then their count
    KwShapeFunctions **functions;
    KwSparse *matrix;
    GArray *samples, *terms;
    double (*vectors)[3];

    GArray *reaches; // Reach
    double area, uneven, folded;
} Problem;

typedef struct {
    double value, area, at[3];
    int member;
} Reach;

// A Gauss point of a member, at which its functions have been evaluated.
typedef struct {
    int member;
    const KwShapeFunctions *functions;
    double weight, area; // of the parameters, and in space
    double normal[3];    // outwards
    bool trimmed;
} Place;

static void visit_places(Problem *problem, int member, int extra,
                         void (*visit)(Problem *, const Place *)) {
    const KwMember *face = &problem->mitres->brep->members[member];
    KwShapeFunctions *functions = problem->functions[member];
    const KwSpace *space = kw_spline_space(face->result);
    double nodes[2][KW_MAX_ORDER + CHECKING_POINTS];
    double weights[2][KW_MAX_ORDER + CHECKING_POINTS];
    const int count[] = {kw_space_degree(space, 0) + extra, kw_space_degree(space, 1) + extra};
    for (int d = 0; d < 2; d++)
        kw_legendre_gauss(count[d], nodes[d], weights[d]);
    for (int e = 0; e < kw_space_element_count(space); e++) {
        const KwElement box = kw_space_element(space, e);
        for (int k = 0; k < count[0] * count[1]; k++) {
            const int i[] = {k % count[0], k / count[0]};
            double at[2];
            Place place = {member, functions, .weight = 1};
            for (int d = 0; d < 2; d++) {
                at[d] = box.from[d] + (box.to[d] - box.from[d]) * nodes[d][i[d]];
                place.weight *= (box.to[d] - box.from[d]) * weights[d][i[d]];
            }
            kw_shape_functions_on(functions, e, at);
            kw_cross(functions->along[face->joins->reversed],
                     functions->along[!face->joins->reversed], place.normal);
            place.area = place.weight * kw_length(place.normal);
            place.trimmed = !kw_trims_contain(problem->faces[member].trims, (KwUv){at[0], at[1]});
            if (kw_normalise(place.normal))
                visit(problem, &place);
        }
    }
}

// Adds the products of `rows`, of which each unknown has one with `count` numbers.
static void add_squares(KwSparse *matrix, const int *unknowns, size_t size, const double *rows,
                        int count) {
    g_autofree int *columns = g_new0(int, size);
    g_autofree long double *entries = g_new0(long double, size);
    for (size_t a = 0; a < size; a++) {
        int used = 0;
        for (size_t b = 0; b < size; b++) {
            if (unknowns[b] > unknowns[a])
                continue;
            columns[used] = unknowns[b];
            entries[used++] = kw_dot(rows + a * count, rows + b * count, count);
        }
        kw_sparse_add(matrix, unknowns[a], columns, entries, used);
    }
}

static void add_place(Problem *problem, const Place *place) {
    const KwShapeFunctions *own = place->functions;
    const double share = place->trimmed ? TRIMMED_WEIGHT : 1;
    Sample sample = {share * place->area, .first = problem->terms->len, .count = own->count};
    memcpy(sample.normal, place->normal, sizeof sample.normal);
    g_array_append_val(problem->samples, sample);
    g_autofree int *unknowns = g_new0(int, own->count);
    g_autofree double(*rows)[4] = g_malloc0_n(own->count, sizeof *rows);
    for (int a = 0; a < own->count; a++) {
        unknowns[a] = problem->firsts[place->member] + own->numbers[a];
        g_array_append_vals(problem->terms, &(Term){unknowns[a], own->values[a][0]}, 1);
        rows[a][3] = sqrt(sample.area) * own->values[a][0];
        // The gradient on the surface, turned by a right angle.
        for (int c = 0; c < 3; c++)
            rows[a][c] =
                SMOOTHING * problem->distance * sqrt(sample.area) * place->weight / place->area *
                (own->values[a][1] * own->along[1][c] - own->values[a][2] * own->along[0][c]);
    }
    add_squares(problem->matrix, unknowns, (guint)own->count, *rows, 4);
}

static void add_jumps(const Problem *problem, int join) {
    const KwBrep *brep = problem->mitres->brep;
    const KwMitredEdge *edge = &problem->mitres->edges[join];
    g_autoptr(GArray) unknowns = g_array_new(false, false, sizeof(int));
    g_autoptr(GArray) row = g_array_new(false, false, sizeof(double));
    for (int i = 0; edge->uses[1] && i < edge->count; i++) {
        const double length =
            (edge->lengths[MIN(i + 1, edge->count - 1)] - edge->lengths[MAX(i - 1, 0)]) / 2;
        g_array_set_size(unknowns, 0);
        g_array_set_size(row, 0);
        for (int k = 0; k < 2; k++) {
            const ptrdiff_t member = brep->joins[join].coedges[k].member - brep->members;
            KwShapeFunctions *own = problem->functions[member];
            kw_shape_functions_at(own, edge->uses[k][i].foot.at);
            for (int a = 0; a < own->count; a++) {
                const int unknown = problem->firsts[member] + own->numbers[a];
                const double value =
                    (k ? -1 : 1) * sqrt(PENALTY * problem->distance * length) * own->values[a][0];
                if (fabs(own->values[a][0]) < NEGLIGIBLE * NEGLIGIBLE)
                    continue;
                g_array_append_val(unknowns, unknown);
                g_array_append_val(row, value);
            }
        }
        add_squares(problem->matrix, (const int *)unknowns->data, unknowns->len,
                    (const double *)row->data, 1);
    }
}

// The equations are linear, so each round solves only for the change of the targets.
static void solve_round(const Problem *problem, GCancellable *cancellable) {
    const size_t count = problem->firsts[problem->mitres->brep->member_count];
    g_autofree long double *sides = g_new0(long double, 3 * count);
    for (guint i = 0; i < problem->samples->len; i++) {
        Sample *sample = &g_array_index(problem->samples, Sample, i);
        const Term *terms = &g_array_index(problem->terms, Term, sample->first);
        double target[3] = {0};
        for (guint a = 0; a < sample->count; a++)
            kw_add_scaled(target, terms[a].value, problem->vectors[terms[a].unknown], 3);
        kw_add_scaled(target, 1 - kw_dot(target, sample->normal, 3), sample->normal, 3);
        for (size_t c = 0; c < 3; c++) {
            const double change = sample->area * (target[c] - sample->target[c]);
            for (guint a = 0; a < sample->count; a++)
                sides[c * count + terms[a].unknown] += change * terms[a].value;
            sample->target[c] = target[c];
        }
    }
    kw_sparse_solve(problem->matrix, sides, 3, NEGLIGIBLE, cancellable);
    for (size_t i = 0; i < 3 * count; i++)
        problem->vectors[i % count][i / count] += (double)sides[i];
}

static void check_place(Problem *problem, const Place *place) {
    if (place->trimmed)
        return;
    const KwShapeFunctions *own = place->functions;
    double field[3][3] = {{0}}; // V and its derivatives
    for (int a = 0; a < own->count; a++)
        for (int k = 0; k < 3; k++)
            kw_add_scaled(field[k], own->values[a][k],
                          problem->vectors[problem->firsts[place->member] + own->numbers[a]], 3);
    Reach reach = {kw_dot(field[0], place->normal, 3), place->area, .member = place->member};
    memcpy(reach.at, own->point, sizeof reach.at);
    g_array_append_val(problem->reaches, reach);
    problem->area += place->area;
    problem->uneven += fabs(reach.value - 1) <= KW_EVEN_REACH ? 0 : place->area;
    double before[3];
    kw_cross(own->along[0], own->along[1], before);
    for (int side = 0; side < 2; side++) {
        double along[2][3];
        double after[3];
        memcpy(along, own->along, sizeof along);
        for (int d = 0; d < 2; d++)
            kw_add_scaled(along[d], problem->range[side], field[d + 1], 3);
        kw_cross(along[0], along[1], after);
        // Both tangents turn round beyond the centre of a dome, which keeps the normal.
        const bool sound =
            kw_dot(before, after, 3) > 0 &&
            (kw_dot(along[0], own->along[0], 3) > 0 || kw_dot(along[1], own->along[1], 3) > 0);
        problem->folded += sound ? 0 : place->area;
    }
}

static double speck_of(const Problem *problem) {
    return fmax(SPECK * pow(problem->distance, 2), SPECK_OF_ALL * problem->area);
}

static KwDirectors *directors_of(const Problem *problem) {
    const KwBrep *brep = problem->mitres->brep;
    KwDirectors *directors = g_new(KwDirectors, 1);
    *directors = (KwDirectors){g_ptr_array_new_with_free_func((GDestroyNotify)kw_spline_unref),
                               .uneven = problem->uneven};
    for (int i = 0; i < brep->member_count; i++) {
        const KwSpline *face = brep->members[i].result;
        const size_t count = kw_spline_point_count(face);
        double *points = g_new0(double, 3 * count);
        for (size_t k = 0; k < count; k++)
            kw_add_scaled(points + 3 * k, brep->members[i].joins->reversed ? -1 : 1,
                          problem->vectors[problem->firsts[i] + kw_space_wrap(face->space, (int)k)],
                          3);
        KwSpline *vectors =
            kw_spline_take(face->space, 3, points,
                           face->weights ? g_memdup2(face->weights, count * sizeof(double)) : NULL);
        kw_weld_vectors(face, vectors);
        g_ptr_array_add(directors->vectors, vectors);
    }
    g_array_sort(problem->reaches, kw_ascending);
    for (int side = 1; side >= 0; side--) {
        const Reach *reach = NULL;
        double passed = 0;
        for (guint i = 0; i < problem->reaches->len && passed <= speck_of(problem); i++) {
            reach =
                &g_array_index(problem->reaches, Reach, side ? problem->reaches->len - 1 - i : i);
            passed += reach->area;
            directors->reach[side] = reach->value;
            directors->member = reach->member;
            memcpy(directors->at, reach->at, sizeof directors->at);
        }
    }
    return directors;
}

static KwDirectors *solve(Problem *problem, GCancellable *cancellable) {
    const KwBrep *brep = problem->mitres->brep;
    for (int i = 0; i < brep->member_count && !g_cancellable_is_cancelled(cancellable); i++)
        visit_places(problem, i, FITTING_POINTS, add_place);
    for (int i = 0; i < brep->join_count; i++)
        add_jumps(problem, i);
    // Periodic repeats lie on no element.
    for (int row = 0; row < problem->firsts[brep->member_count]; row++)
        kw_sparse_add(problem->matrix, row, &row, (const long double[]){G_MINDOUBLE}, 1);
    for (int round = 0; round < ROUNDS && !g_cancellable_is_cancelled(cancellable); round++)
        solve_round(problem, cancellable);
    for (int i = 0; i < brep->member_count && !g_cancellable_is_cancelled(cancellable); i++)
        visit_places(problem, i, CHECKING_POINTS, check_place);
    const bool sound = problem->area > 0 && problem->uneven <= MOST_UNEVEN * problem->area &&
                       problem->folded <= MOST_FOLDED * speck_of(problem);
    return sound && !g_cancellable_is_cancelled(cancellable) ? directors_of(problem) : NULL;
}

KwDirectors *kw_directors_new(const KwMitres *mitres, const KwFace *faces, const double range[2],
                              GCancellable *cancellable) {
    const KwBrep *brep = mitres->brep;
    g_autofree int *firsts = g_new0(int, brep->member_count + 1);
    for (int i = 0; i < brep->member_count; i++) {
        firsts[i + 1] = firsts[i] + kw_spline_point_count(brep->members[i].result);
        if (firsts[i + 1] > MOST_UNKNOWNS)
            return NULL;
    }
    g_autoptr(GPtrArray) functions =
        g_ptr_array_new_with_free_func((GDestroyNotify)kw_shape_functions_free);
    for (int i = 0; i < brep->member_count; i++)
        g_ptr_array_add(functions, kw_shape_functions_new(brep->members[i].result));
    g_autoptr(KwSparse) matrix = kw_sparse_new(firsts[brep->member_count]);
    g_autoptr(GArray) samples = g_array_new(false, false, sizeof(Sample));
    g_autoptr(GArray) terms = g_array_new(false, false, sizeof(Term));
    g_autoptr(GArray) reaches = g_array_new(false, false, sizeof(Reach));
    g_autofree double(*vectors)[3] = g_malloc0_n(firsts[brep->member_count], sizeof *vectors);
    return solve(&(Problem){mitres,
                            faces,
                            {range[0], range[1]},
                            fmax(fabs(range[0]), fabs(range[1])),
                            firsts,
                            (KwShapeFunctions **)functions->pdata,
                            matrix,
                            samples,
                            terms,
                            vectors,
                            .reaches = reaches},
                 cancellable);
}

void kw_directors_free(KwDirectors *directors) {
    g_ptr_array_unref(directors->vectors);
    g_free(directors);
}

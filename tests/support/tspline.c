#include "tests/support/tspline.h"

#include "core/base/number.h"
#include "core/edit/step.h"
#include "core/spline/primitives.h"
#include "tests/support/property.h"

#include <math.h>

long double reference_factor(int degree, const double *knots, long double t, double end) {
    long double values[KW_MAX_ORDER + 1] = {0};
    if (t < knots[0] || t > knots[degree + 1])
        return 0;
    for (int i = 0; i <= degree; i++)
        values[i] = t < end ? knots[i] <= t && t < knots[i + 1] : knots[i] < t && t <= knots[i + 1];
    for (int k = 1; k <= degree; k++) {
        for (int i = 0; i + k <= degree; i++) {
            const long double left = (long double)knots[i + k] - knots[i];
            const long double right = (long double)knots[i + k + 1] - knots[i + 1];
            values[i] = (left > 0 ? (t - knots[i]) / left * values[i] : 0) +
                        (right > 0 ? (knots[i + k + 1] - t) / right * values[i + 1] : 0);
        }
    }
    return values[0];
}

long double reference_function(const KwSpace *space, int function, const long double *at) {
    long double value = 1;
    for (int d = 0; d < 2 && value != 0; d++)
        value *= reference_factor(space->knots[d]->degree,
                                  space->tspline->functions[function].factors[d]->t, at[d],
                                  kw_knots_end(space->knots[d]));
    return value;
}

int multiplicity_at(const KwSpace *space, int d, double value, double along) {
    const KwTMesh *mesh = space->tspline->tmesh;
    int count = 0;
    for (int i = 0; i <= kw_tmesh_last(mesh, d); i++) {
        const GArray *runs = kw_tmesh_runs(mesh, d, i);
        for (int k = 0; kw_tmesh_value(mesh, d, i) == value && k < kw_runs_count(runs); k++)
            count += kw_tmesh_value(mesh, 1 - d, kw_runs_at(runs, k).from) < along &&
                     along < kw_tmesh_value(mesh, 1 - d, kw_runs_at(runs, k).to);
    }
    return count;
}

typedef struct {
    const KwTMesh *mesh;
    int size[2];
    bool *edges[2];    // [d][line × size[1 - d] + at]: the edge from `at` to `at` + 1
    bool *extended[2]; // the same for vertices that an extension covers
} Table;

static bool has_edge(const Table *table, int d, int line, int at) {
    return at >= 0 && at < table->size[1 - d] && table->edges[d][line * table->size[1 - d] + at];
}

static bool spans(const Table *table, int d, int line, KwRun run) {
    bool all = has_edge(table, d, line, run.from) ||
               (run.from == run.to && has_edge(table, d, line, run.from - 1));
    for (int at = run.from; at < run.to; at++)
        all = all && has_edge(table, d, line, at);
    return all;
}

static int walk(const Table *table, int d, int from, int way, int count, KwRun run) {
    for (; count > 0 && from + way >= 0 && from + way < table->size[d];
         count -= spans(table, d, from, run))
        from += way;
    return from;
}

static Table table_of(const KwTMesh *mesh) {
    Table table = {mesh, {kw_tmesh_last(mesh, 0) + 1, kw_tmesh_last(mesh, 1) + 1}, {NULL}, {NULL}};
    for (int d = 0; d < 2; d++) {
        table.edges[d] = g_new0(bool, (size_t)table.size[0] * table.size[1]);
        table.extended[d] = g_new0(bool, (size_t)table.size[0] * table.size[1]);
        for (int line = 0; line < table.size[d]; line++) {
            const GArray *runs = kw_tmesh_runs(mesh, d, line);
            for (int k = 0; k < kw_runs_count(runs); k++)
                for (int at = kw_runs_at(runs, k).from; at < kw_runs_at(runs, k).to; at++)
                    table.edges[d][line * table.size[1 - d] + at] = true;
        }
    }
    return table;
}

static void extend(const Table *table, int d, int line, int at) {
    const int way = has_edge(table, d, line, at - 1) - has_edge(table, d, line, at);
    if (way == 0)
        return;
    check_at_most("a line ends in mid-air", !spans(table, 1 - d, at, (KwRun){line - 1, line + 1}),
                  0);
    const int p = table->mesh->degree[1 - d];
    check_at_most("a line ends in the frame", at <= p || at >= table->size[1 - d] - 1 - p, 0);
    const int face = walk(table, 1 - d, at, way, (p + 1) / 2, (KwRun){line, line});
    const int edge = walk(table, 1 - d, at, -way, p / 2, (KwRun){line, line});
    for (int k = MIN(face, edge); k <= MAX(face, edge); k++)
        table->extended[d][line * table->size[1 - d] + k] = true;
}

// Whether an anchor has its lower left corner at (i, j).
static bool starts_anchor(const Table *table, int i, int j) {
    const int *degree = table->mesh->degree;
    const KwRun ranges[] = {{i, i + 1 - degree[0] % 2}, {j, j + 1 - degree[1] % 2}};
    bool inside = true;
    for (int d = 0; d < 2; d++)
        inside = inside && ranges[d].from >= (degree[d] + 1) / 2 &&
                 ranges[d].to < table->size[d] - (degree[d] + 1) / 2;
    return inside && spans(table, 0, i, ranges[1]) && spans(table, 1, j, ranges[0]);
}

static void check_function(const Table *table, const KwTMeshFunction *function) {
    const KwRun *range = function->anchor.range;
    check_at_most("no anchor", !starts_anchor(table, range[0].from, range[1].from), 0);
    for (int d = 0; d < 2; d++) {
        const int p = table->mesh->degree[d];
        int index = walk(table, d, range[d].from, -1, (p + 1) / 2, range[1 - d]);
        for (int k = 0; k <= p + 1; k++, index = walk(table, d, index, 1, 1, range[1 - d]))
            check_at_most("wrong local knot",
                          function->factors[d]->t[k] != kw_tmesh_value(table->mesh, d, index), 0);
    }
}

static void check_elements(const KwSpace *space) {
    long double area = 0;
    for (int e = 0; e < kw_space_element_count(space); e++) {
        const KwElement element = kw_space_element(space, e);
        check_at_most("not (p + 1)(q + 1) functions", element.functions != element.polynomials, 0);
        area += (element.to[0] - element.from[0]) * (element.to[1] - element.from[1]);
        if (e % (kw_space_element_count(space) / 40 + 1) != 0)
            continue;
        const long double at[] = {0.7L * element.from[0] + 0.3L * element.to[0],
                                  0.4L * element.from[1] + 0.6L * element.to[1]};
        long double sum = 0;
        for (int i = 0; i < space->tspline->count; i++)
            sum += reference_function(space, i, at);
        check_at_most("partition of unity", (double)fabsl(sum - 1), 1e-15);
    }
    for (int d = 0; d < 2; d++)
        area /= kw_knots_end(space->knots[d]) - kw_knots_start(space->knots[d]);
    check_at_most("area of the elements", (double)fabsl(area - 1), 1e-13);
}

void assert_suitable(const KwSpace *space) {
    const Table table = table_of(space->tspline->tmesh);
    for (int d = 0; d < 2; d++)
        for (int line = 0; line < table.size[d]; line++)
            for (int at = 1; at + 1 < table.size[1 - d]; at++)
                extend(&table, d, line, at);
    int anchors = 0;
    int clashes = 0;
    for (int i = 0; i < table.size[0]; i++) {
        for (int j = 0; j < table.size[1]; j++) {
            clashes += table.extended[0][i * table.size[1] + j] &&
                       table.extended[1][j * table.size[0] + i];
            anchors += starts_anchor(&table, i, j);
        }
    }
    check_at_most("extensions that meet", clashes, 0);
    check_at_most("wrong number of anchors", anchors != space->tspline->count, 0);
    for (int i = 0; i < space->tspline->count; i += space->tspline->count / 100 + 1)
        check_function(&table, &space->tspline->functions[i]);
    check_elements(space);
    for (int d = 0; d < 2; d++) {
        g_free(table.edges[d]);
        g_free(table.extended[d]);
    }
}

static char *random_range(GRand *rand, const KwKnots *knots, const char *opening) {
    const int first = g_rand_int_range(rand, 0, knots->elements);
    const int end = first + g_rand_int_range(rand, 1, 5);
    return g_strdup_printf(" %s %s to %s", opening, kw_number(kw_knots_border(knots, first)).text,
                           kw_number(kw_knots_border(knots, MIN(end, knots->elements))).text);
}

static char *random_global_step(GRand *rand, const KwSpace *space, int d, bool refining) {
    static const char *const forms[] = {"subdivide %s",  "elevate %s", "roughen %s all",
                                        "merge %s",      "reduce %s",  "smooth %s all",
                                        "rebuild %s 3 5"};
    const bool large = kw_space_function_count(space) > 300 || space->knots[d]->degree > 6;
    const int form = g_rand_int_range(rand, large && !refining ? 3 : 0, refining ? 3 : 7);
    return g_strdup_printf(forms[form],
                           g_rand_int_range(rand, 0, 4) == 0 ? "all" : kw_direction_name(d));
}

char *random_mesh_step(GRand *rand, const KwSpace *space, StepChoice choice) {
    const int d = g_rand_int_range(rand, 0, 2);
    if (choice != ONLY_LOCAL && g_rand_int_range(rand, 0, 6) == 0)
        return random_global_step(rand, space, d, choice == ONLY_REFINING);

    const KwKnots *knots = space->knots[d];
    const char *name = kw_direction_name(d);
    const int element = g_rand_int_range(rand, 0, knots->elements);
    const double from = kw_knots_border(knots, element);
    const double length = kw_knots_border(knots, element + 1) - from;
    const KwNumberText knot = kw_number(from);
    g_autofree char *stretch = g_rand_int_range(rand, 0, 8)
                                   ? random_range(rand, space->knots[1 - d], "from")
                                   : g_strdup("");
    g_autofree char *u = random_range(rand, space->knots[0], "in");
    g_autofree char *v = random_range(rand, space->knots[1], "by");
    switch (g_rand_int_range(rand, 0, choice == ONLY_REFINING ? 5 : 10)) {
    case 0:
    case 1:
        return g_strconcat("insert ", name, " ",
                           kw_number(from + length * g_rand_double_range(rand, 0.3, 0.7)).text,
                           stretch, NULL);
    case 2:
        return g_strconcat("insert ", name, " ", knot.text, stretch, NULL);
    case 3:
        return g_strconcat("roughen ", name, " ", knot.text, stretch, NULL);
    case 4:
        return g_strconcat("subdivide ", g_rand_boolean(rand) ? "all" : name, u, v, NULL);
    case 5:
        return g_strconcat("smooth ", name, " ", knot.text, stretch, NULL);
    case 6:
        return g_strconcat("move ", name, " ", knot.text, " ",
                           kw_number(from + length * g_rand_int_range(rand, -2, 7) / 4).text,
                           stretch, NULL);
    case 7:
        return g_strconcat("merge ", name, u, v, NULL);
    default:
        return g_strconcat("remove ", name, " ", knot.text, stretch, NULL);
    }
}

KwSpace *random_tspline_space(GRand *rand, int p, int q, int steps) {
    g_autoptr(KwSpace) tensor =
        kw_space_take(2, (KwKnots *[]){kw_knots_uniform(p, 5), kw_knots_uniform(q, 4)});
    KwSpace *space = kw_space_apply_step(tensor, "to-tspline", NULL);
    note(" degrees %d %d;", p, q);
    while (steps > 0) {
        g_autofree char *step = random_mesh_step(rand, space, ONLY_LOCAL);
        KwSpace *next = kw_space_apply_step(space, step, NULL);
        if (next) {
            note(" %s;", step);
            kw_space_unref(space);
            space = next;
            steps--;
        }
    }
    return space;
}

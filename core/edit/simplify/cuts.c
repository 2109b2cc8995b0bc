#include "core/edit/simplify/cuts.h"

#include "core/base/arrays.h"
#include "core/spline/spline-private.h"
#include "core/tmesh/junctions.h"

#include <math.h>

// As parts of the tolerance: a cut is not tried above the first cost, and needs no room of its own
// below the second.
static const double HOPELESS = 2;
static const double NEGLIGIBLE = 0.01;

// An error is blamed on the likeliest cut, and on those that are at least this part as likely.
static const double SUSPECT = 0.5;

typedef struct {
    double cost; // about the error that it adds, as a part of the tolerance
    int d, line;
    KwRun run;
    KwRun beside; // the lines on both sides
    KwArea area;  // between those
    bool blamed;
} Cut;

struct KwCutter {
    int d;
    double tolerance;
    bool locked[2]; // the edges at the start and at the end of the lines
    int lines;
    GArray **spared; // runs, for each line
};

KwCutter *kw_cutter_new(const KwTMesh *mesh, int d, double tolerance, guint shared) {
    const int lines = kw_tmesh_last(mesh, d) + 1;
    const guint sides = shared >> 2 * (1 - d);
    KwCutter *cutter = g_new(KwCutter, 1);
    *cutter = (KwCutter){d, tolerance, {sides & 1, sides & 2}, lines, g_new0(GArray *, lines)};
    return cutter;
}

void kw_cutter_free(KwCutter *cutter) {
    for (int i = 0; i < cutter->lines; i++)
        g_clear_pointer(&cutter->spared[i], g_array_unref);
    g_free(cutter->spared);
    g_free(cutter);
}

static Cut *cut_at(const GArray *cuts, guint index) {
    return &g_array_index(cuts, Cut, index);
}

// From the jump of the highest derivative across the edge.
static double cost_of(const Cut *cut, double value, const KwSpline *spline) {
    const int d = cut->d;
    const int degree = spline->space->knots[d]->degree;
    const double ends[2] = {cut->area.from[d], cut->area.to[d]};
    double derivatives[2][3] = {{0}};
    for (int side = 0; side < 2; side++) {
        double at[2];
        at[d] = value + (ends[side] - value) / 16;
        at[1 - d] = (cut->area.from[1 - d] + cut->area.to[1 - d]) / 2;
        kw_spline_derivative(spline, at, (const int[]){d ? 0 : degree, d ? degree : 0},
                             derivatives[side]);
    }
    double cost = 0;
    for (int c = 0; c < 3; c++)
        cost = hypot(cost, derivatives[1][c] - derivatives[0][c]);
    for (int k = 1; k <= degree; k++)
        cost *= sqrt((value - ends[0]) * (ends[1] - value)) / (2 * k);
    return cost;
}

static Cut cut_of(const KwTMesh *mesh, int d, int line, KwRun run) {
    Cut cut = {.d = d, .line = line, .run = run};
    cut.beside = (KwRun){kw_tmesh_march(mesh, d, line, -1, 1, run),
                         kw_tmesh_march(mesh, d, line, 1, 1, run)};
    KwEntity cells;
    cells.range[d] = cut.beside;
    cells.range[1 - d] = run;
    cut.area = kw_tmesh_area(mesh, &cells);
    return cut;
}

static void list_line(const KwCutter *cutter, const KwTMesh *mesh, int line, const KwSpline *spline,
                      GArray *cuts) {
    const int d = cutter->d;
    const KwRun interior = kw_tmesh_interior(mesh, 1 - d);
    for (KwRun run = {0, interior.from - 1}; run.to <= interior.to;) {
        run =
            (KwRun){run.to, kw_tmesh_march(mesh, 1 - d, run.to, 1, 1, (KwRun){line - 1, line + 1})};
        if (!kw_tmesh_covers(mesh, d, line, run) || kw_runs_meet(cutter->spared[line], run) ||
            (cutter->locked[0] && run.from < interior.from) ||
            (cutter->locked[1] && run.to > interior.to))
            continue;
        Cut cut = cut_of(mesh, d, line, run);
        cut.cost = cost_of(&cut, kw_tmesh_value(mesh, d, line), spline) / cutter->tolerance;
        if (cut.cost < HOPELESS)
            g_array_append_val(cuts, cut);
    }
}

// Only the T-junctions of the other direction can object, so without any nothing is checked.
static bool make_cut(KwTMesh *mesh, const Cut *cut, bool check) {
    kw_tmesh_erase(mesh, cut->d, cut->line, cut->run);
    if (!check || kw_tmesh_check(mesh, NULL))
        return true;
    kw_tmesh_draw(mesh, cut->d, cut->line, cut->run);
    return false;
}

static bool needs_checks(const KwTMesh *mesh, int d) {
    g_autoptr(GArray) junctions = kw_tmesh_junctions(mesh, NULL);
    for (guint i = 0; i < junctions->len; i++)
        if (g_array_index(junctions, KwJunction, i).d != d)
            return true;
    return false;
}

// Keeps other cuts off the lines on both sides of `cut`, along it and one index further.
static void claim(GArray **claimed, const Cut *cut) {
    for (int line = cut->beside.from; line <= cut->beside.to; line++)
        if (line != cut->line)
            kw_runs_add(&claimed[line], (KwRun){cut->run.from - 1, cut->run.to + 1});
}

GArray *kw_cutter_choose(const KwCutter *cutter, const KwTMesh *mesh, const KwSpline *spline) {
    g_autoptr(GArray) all = g_array_new(false, false, sizeof(Cut));
    const KwRun interior = kw_tmesh_interior(mesh, cutter->d);
    for (int line = interior.from; line <= interior.to; line++)
        list_line(cutter, mesh, line, spline, all);
    g_array_sort(all, kw_ascending); // by `cost`, their first member

    GArray *cuts = g_array_new(false, false, sizeof(Cut));
    g_autoptr(KwCutter) claims = kw_cutter_new(mesh, cutter->d, 0, 0);
    g_autoptr(KwTMesh) thinner = kw_tmesh_copy(mesh);
    const bool check = needs_checks(mesh, cutter->d);
    for (guint i = 0; i < all->len; i++) {
        const Cut *cut = cut_at(all, i);
        if (kw_runs_meet(claims->spared[cut->line], cut->run) || !make_cut(thinner, cut, check))
            continue;
        g_array_append_vals(cuts, cut, 1);
        if (cut->cost > NEGLIGIBLE)
            claim(claims->spared, cut);
    }
    return cuts;
}

void kw_cutter_spare(KwCutter *cutter, GArray *cuts, bool only_blamed) {
    guint kept = 0;
    for (guint i = 0; i < cuts->len; i++) {
        const Cut cut = *cut_at(cuts, i);
        if (cut.blamed || !only_blamed)
            kw_runs_add(&cutter->spared[cut.line], cut.run);
        else
            *cut_at(cuts, kept++) = cut;
    }
    g_array_set_size(cuts, kept);
}

KwTMesh *kw_cuts_apply(const KwTMesh *mesh, GArray *cuts) {
    KwTMesh *thinner = kw_tmesh_copy(mesh);
    const bool check = cuts->len > 0 && needs_checks(mesh, cut_at(cuts, 0)->d);
    guint kept = 0;
    for (guint i = 0; i < cuts->len; i++)
        if (make_cut(thinner, cut_at(cuts, i), check))
            *cut_at(cuts, kept++) = *cut_at(cuts, i);
    g_array_set_size(cuts, kept);
    return thinner;
}

// Falls with the distance from the cut, in units of its cells.
static double likelihood(const Cut *cut, const double at[2]) {
    double distance = 0;
    for (int d = 0; d < 2; d++) {
        const double length = (cut->area.to[d] - cut->area.from[d]) / (d == cut->d ? 2 : 1);
        const double away = fabs(at[d] - (cut->area.from[d] + cut->area.to[d]) / 2);
        distance += away > 0 ? away / length : 0;
    }
    return (cut->cost + NEGLIGIBLE) / pow(1 + distance, 4);
}

void kw_cuts_blame(GArray *cuts, const double at[2]) {
    double most = 0;
    for (guint i = 0; i < cuts->len; i++)
        most = fmax(most, likelihood(cut_at(cuts, i), at));
    for (guint i = 0; i < cuts->len; i++)
        cut_at(cuts, i)->blamed |= likelihood(cut_at(cuts, i), at) >= SUSPECT * most;
}

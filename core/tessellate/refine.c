#include "core/tessellate/refine.h"

#include "core/base/arrays.h"
#include "core/spline/spline-private.h"
#include "core/tessellate/marking.h"

#include <math.h>

// The inside of a volume is refined up to this many points. The tolerance is about its faces.
static const double MOST_INNER_POINTS = 30000;

// With `more` parameters in each direction.
static double points_with(const KwMeshPatch *patch, const int more[KW_MAX_DIRECTIONS]) {
    double all = 1;
    double inner = patch->goal.solid ? 0 : 1;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const double count = patch->lattice.at[d]->len + more[d];
        all *= count;
        inner *= fmax(count - 2, 0);
    }
    return all - inner;
}

double kw_mesh_patch_points(const KwMeshPatch *patch) {
    return points_with(patch, (int[KW_MAX_DIRECTIONS]){0});
}

static int count_flags(const guint8 *flags, const GArray *at, int mask) {
    int count = 0;
    for (guint i = 0; i + 1 < at->len; i++)
        count += (flags[i] & mask) != 0;
    return count;
}

// Halves the intervals with a flag of `mask`. They and those that still wish it are open then.
static void halve(KwMeshLattice *lattice, int d, guint8 **flags, int mask) {
    const guint count = lattice->at[d]->len;
    g_autofree guint8 *before = *flags;
    g_autofree bool *halved = g_new0(bool, count);
    *flags = g_new0(guint8, 2 * (size_t)count);
    for (guint i = 0, next = 0; i + 1 < count; i++) {
        halved[i] = before[i] & mask;
        for (int half = 0; half <= halved[i]; half++)
            (*flags)[next++] = before[i] & ~KW_INTERVAL_OPEN ? KW_INTERVAL_OPEN : 0;
    }
    kw_mesh_lattice_divide(lattice, d, 2, halved);
}

// Wishes are granted in one direction a round, which often meets those of the others. False if
// nothing was halved.
static bool halve_marked(KwMeshPatch *patch, KwIntervalMarks *marks, double most_points) {
    int wishes[KW_MAX_DIRECTIONS];
    int granted = 0;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        wishes[d] = count_flags(marks->flags[d], patch->lattice.at[d], KW_INTERVAL_WISHED);
        granted = wishes[d] > wishes[granted] ? d : granted;
    }
    int masks[KW_MAX_DIRECTIONS];
    int more[KW_MAX_DIRECTIONS];
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        masks[d] = KW_INTERVAL_NEEDED | (d == granted ? KW_INTERVAL_WISHED : 0);
        more[d] = count_flags(marks->flags[d], patch->lattice.at[d], masks[d]);
    }
    if (more[0] + more[1] + more[2] == 0)
        return false;
    if (points_with(patch, more) > most_points) {
        patch->wanted_points = points_with(patch, more);
        return false;
    }
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        halve(&patch->lattice, d, &marks->flags[d], masks[d]);
    return true;
}

static KwIntervalMarks marks_new(const KwMeshLattice *lattice) {
    KwIntervalMarks marks = {0};
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        marks.flags[d] =
            memset(g_malloc(lattice->at[d]->len), KW_INTERVAL_OPEN, lattice->at[d]->len);
    return marks;
}

static void marks_clear(KwIntervalMarks *marks) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_free(marks->flags[d]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwIntervalMarks, marks_clear)

static void refine_layers(KwMeshPatch *patch, const KwMeshLattice *layers, double most_points,
                          GCancellable *cancellable) {
    g_auto(KwIntervalMarks) marks = marks_new(&patch->lattice);
    patch->wanted_points = 0;
    do {
        marks.unfinished = 0;
        kw_mesh_mark_intervals(patch, layers, &marks, cancellable);
    } while (halve_marked(patch, &marks, most_points));
    patch->unfinished = marks.unfinished;
    patch->unresolved = marks.unresolved;
}

void kw_mesh_patch_refine(KwMeshPatch *patch, GCancellable *cancellable) {
    const KwSpace *space = patch->spline->space;
    if (space->directions == 3 && patch->goal.solid &&
        kw_mesh_patch_points(patch) < MOST_INNER_POINTS) {
        g_auto(KwMeshLattice) all = {{NULL}};
        for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
            all.at[d] = g_array_ref(patch->lattice.at[d]);
        refine_layers(patch, &all, fmin(MOST_INNER_POINTS, patch->most_points), cancellable);
    }
    g_auto(KwMeshLattice) faces = kw_mesh_lattice_around(space, NULL);
    refine_layers(patch, &faces, patch->most_points, cancellable);
}

bool kw_mesh_patch_halve_at(KwMeshPatch *patch, const GArray *places) {
    g_auto(KwIntervalMarks) marks = marks_new(&patch->lattice);
    const KwLattice view = kw_mesh_lattice_view(&patch->lattice);
    for (guint i = 0; i < places->len; i++) {
        const KwUv place = g_array_index(places, KwUv, i);
        const double at[] = {place.u, place.v};
        int cell[2];
        bool inside = true;
        for (int d = 0; d < 2; d++) {
            inside &= at[d] >= view.at[d][0] && at[d] <= view.at[d][view.count[d] - 1];
            cell[d] = kw_count_below(view.at[d] + 1, view.count[d] - 2, at[d]);
        }
        for (int d = 0; inside && d < 2; d++)
            if (kw_mesh_can_halve(patch->lattice.at[d], cell[d]))
                marks.flags[d][cell[d]] |= KW_INTERVAL_NEEDED;
    }
    return halve_marked(patch, &marks, patch->most_points);
}

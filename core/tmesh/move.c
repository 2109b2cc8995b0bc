#include "core/tmesh/move.h"

#include "core/tmesh/repair.h"

static bool lies_beside(const KwTMesh *mesh, int d, int index, const GArray *portions) {
    for (guint i = 0; i < portions->len; i++) {
        const KwPortion *portion = &g_array_index(portions, KwPortion, i);
        const KwStretch there = {d, kw_tmesh_value(mesh, d, index), portion->range};
        if (portion->multiplicity > 0 &&
            kw_runs_meet(kw_tmesh_runs(mesh, d, index), portion->range) &&
            kw_tmesh_multiplicities(mesh, &there).to > 0)
            return true;
    }
    return false;
}

void kw_tmesh_find_room(const KwTMesh *mesh, const KwStretch *stretch, double limits[2]) {
    const int d = stretch->d;
    g_autoptr(GArray) portions = kw_tmesh_portions(mesh, stretch);
    const KwRun group = kw_tmesh_group(mesh, d, stretch->value);
    int below = group.from - 1;
    int above = group.to + 1;
    while (below > 0 && !lies_beside(mesh, d, below, portions))
        below--;
    while (above < kw_tmesh_last(mesh, d) && !lies_beside(mesh, d, above, portions))
        above++;
    limits[0] = kw_tmesh_value(mesh, d, below);
    limits[1] = kw_tmesh_value(mesh, d, above);
}

// Whole lines that pass no other index line only change their value.
static bool slide(KwTMesh *mesh, const KwStretch *stretch, double value) {
    const int d = stretch->d;
    const KwRun group = kw_tmesh_group(mesh, d, stretch->value);
    const double tolerance = kw_tmesh_tolerance(mesh, d);
    bool possible = value > kw_tmesh_value(mesh, d, group.from - 1) + tolerance &&
                    value < kw_tmesh_value(mesh, d, group.to + 1) - tolerance;
    for (int i = group.from; i <= group.to; i++) {
        const KwRun hull = kw_tmesh_line(mesh, d, i)->hull;
        possible =
            possible &&
            kw_tmesh_value(mesh, 1 - d, hull.from) >=
                kw_tmesh_value(mesh, 1 - d, stretch->range.from) &&
            kw_tmesh_value(mesh, 1 - d, hull.to) <= kw_tmesh_value(mesh, 1 - d, stretch->range.to);
    }
    for (int i = group.from; possible && i <= group.to; i++)
        kw_tmesh_line(mesh, d, i)->value = value;
    return possible;
}

// Lays the portions on the line `value`.
static void lay(KwTMesh *mesh, int d, double value, const GArray *portions) {
    for (guint i = 0; i < portions->len; i++) {
        const KwPortion *portion = &g_array_index(portions, KwPortion, i);
        g_autoptr(GArray) there = kw_tmesh_portions(mesh, &(KwStretch){d, value, portion->range});
        for (guint k = 0; portion->multiplicity > 0 && k < there->len; k++) {
            const KwPortion *old = &g_array_index(there, KwPortion, k);
            const int most = MAX(mesh->degree[d], portion->multiplicity);
            kw_tmesh_fill(mesh, &(KwStretch){d, value, old->range},
                          MIN(old->multiplicity + portion->multiplicity, most));
        }
    }
}

bool kw_tmesh_move(KwLineEdit *edit, const KwStretch *stretch, double value) {
    KwTMesh *mesh = edit->mesh;
    const int d = stretch->d;
    const KwRun there = kw_tmesh_group(mesh, d, value);
    if (there.from <= there.to)
        value = kw_tmesh_value(mesh, d, there.to);
    if (ABS(value - stretch->value) <= kw_tmesh_tolerance(mesh, d) || slide(mesh, stretch, value))
        return true;

    const bool vanishes = there.from == 0 || there.to == kw_tmesh_last(mesh, d);
    g_autoptr(GArray) portions = kw_tmesh_portions(mesh, stretch);
    if (!vanishes)
        lay(mesh, d, value, portions);
    kw_tmesh_clear(mesh, stretch);
    edit->moved_to[d] = value;
    kw_tmesh_repair(edit);

    for (guint i = 0; !vanishes && i < portions->len; i++) {
        const KwPortion *portion = &g_array_index(portions, KwPortion, i);
        if (portion->multiplicity > 0 &&
            kw_tmesh_multiplicities(mesh, &(KwStretch){d, value, portion->range}).from == 0)
            return false;
    }
    return true;
}

#include "core/tmesh/repair.h"

enum {
    // With more junctions than this, a move is judged by its neighbourhood alone.
    FEW_JUNCTIONS = 48,
    // The most moves that are tried against each other.
    RIVALS = 12,
    // A conflict weighs as much as so many changed lines.
    CONFLICT_COST = 3,
};

void kw_tmesh_need_present(KwTMesh *mesh) {
    g_autoptr(KwTMesh) extended = kw_tmesh_extended(mesh);
    for (int d = 0; d < 2; d++) {
        for (int i = 0; i <= kw_tmesh_last(mesh, d); i++) {
            GArray **needed = &kw_tmesh_line(mesh, d, i)->runs[KW_NEEDED];
            g_clear_pointer(needed, g_array_unref);
            *needed = kw_runs_copy(kw_tmesh_runs(extended, d, i));
        }
    }
}

static const KwJunction *junction_at(const GArray *junctions, int index) {
    return &g_array_index(junctions, KwJunction, index);
}

// By how many lines the face extension of a junction falls short of what is needed.
static int shortfall(const KwTMesh *mesh, const GArray *junctions, int index) {
    const KwJunction *junction = junction_at(junctions, index);
    const int way = junction->way;
    const GArray *needed = kw_tmesh_line(mesh, junction->d, junction->line)->runs[KW_NEEDED];
    if (!kw_runs_cover(needed, (KwRun){junction->end, junction->end}))
        return 0;
    const KwRun need = kw_runs_at(needed, kw_runs_search(needed, junction->end));
    int goal = way > 0 ? need.to : need.from;

    // A junction that faces this one covers its part of the gap.
    if (index + way >= 0 && index + way < (int)junctions->len) {
        const KwJunction *facing = junction_at(junctions, index + way);
        if (facing->d == junction->d && facing->line == junction->line &&
            (facing->face - goal) * way < 0)
            goal = facing->face;
    }
    int lines = 0;
    for (int at = junction->face; (goal - at) * way > 0; lines++)
        at = kw_tmesh_march(mesh, 1 - junction->d, at, way, 1,
                            (KwRun){junction->line, junction->line});
    return lines;
}

// The junctions of a window, and for each the number of conflicts that it has a part in.
typedef struct {
    GArray *junctions;
    int *conflicts;
    int total;
} Conflicts;

static Conflicts count_conflicts(const KwTMesh *mesh, const KwEntity *window) {
    Conflicts found = {.junctions = kw_tmesh_junctions(mesh, window)};
    found.conflicts = g_new0(int, found.junctions->len + 1);
    for (guint i = 0; i < found.junctions->len; i++)
        found.total += found.conflicts[i] = shortfall(mesh, found.junctions, (int)i);
    g_autoptr(GArray) clashes = kw_junctions_clashes(found.junctions);
    for (guint i = 0; i < clashes->len; i++) {
        found.conflicts[g_array_index(clashes, KwClash, i).first]++;
        found.conflicts[g_array_index(clashes, KwClash, i).second]++;
    }
    found.total += (int)clashes->len;
    return found;
}

static void clear_conflicts(Conflicts *found) {
    g_array_unref(found->junctions);
    g_free(found->conflicts);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Conflicts, clear_conflicts)

// The box of so many lines around a junction, each way.
static KwEntity around(const KwTMesh *mesh, const KwJunction *junction, int times) {
    const int d = junction->d;
    const int centre[] = {d == 0 ? junction->line : junction->end,
                          d == 0 ? junction->end : junction->line};
    KwEntity box;
    for (int k = 0; k < 2; k++) {
        const int lines = times * (mesh->degree[k] + 2);
        const KwRun across = {centre[1 - k], centre[1 - k]};
        box.range[k] = (KwRun){kw_tmesh_march(mesh, k, centre[k], -1, lines, across),
                               kw_tmesh_march(mesh, k, centre[k], 1, lines, across)};
    }
    return box;
}

static bool lies_in(const KwJunction *junction, const KwEntity *box) {
    const KwRun lines = box->range[junction->d];
    const KwRun ends = box->range[1 - junction->d];
    return lines.from <= junction->line && junction->line <= lines.to &&
           ends.from <= junction->end && junction->end <= ends.to;
}

static bool make_move(KwLineEdit *edit, const KwJunction *junction, bool lengthen) {
    if (lengthen)
        return kw_line_edit_lengthen(edit, junction);
    kw_line_edit_retract(edit, junction);
    return true;
}

// The best move of one kind among the junctions in conflict within `inner`; NULL if there is none.
static const KwJunction *best_move(KwLineEdit *edit, const Conflicts *found, const KwEntity *inner,
                                   const KwEntity *window, bool lengthen) {
    const KwJunction *best = NULL;
    int least = G_MAXINT;
    int tried[2] = {0};
    for (int i = 0; i < (int)found->junctions->len; i++) {
        const KwJunction *junction = junction_at(found->junctions, i);
        if (found->conflicts[i] == 0 || (inner && !lies_in(junction, inner)) ||
            tried[junction->d] == RIVALS / 2)
            continue;
        kw_line_edit_begin_trial(edit);
        if (make_move(edit, junction, lengthen)) {
            g_auto(Conflicts) after = count_conflicts(edit->mesh, window);
            const int cost = CONFLICT_COST * after.total + edit->changes;
            best = cost < least ? junction : best;
            least = MIN(cost, least);
            tried[junction->d]++;
        }
        kw_line_edit_end_trial(edit);
    }
    return best;
}

// Makes one move, judged within `window`. Both boxes may be NULL for the whole mesh. Returns false
// where there is no conflict.
static bool improve(KwLineEdit *edit, const KwEntity *inner, const KwEntity *window) {
    g_auto(Conflicts) found = count_conflicts(edit->mesh, window);
    for (int lengthen = edit->grow; found.total > 0 && lengthen >= 0; lengthen--) {
        const KwJunction *best = best_move(edit, &found, inner, window, lengthen);
        if (best)
            return make_move(edit, best, lengthen);
    }
    return false;
}

// One move near each conflict. Returns whether any was made.
static bool sweep(KwLineEdit *edit, const Conflicts *found) {
    bool moved = false;
    for (int i = 0; i < (int)found->junctions->len; i++) {
        if (found->conflicts[i] == 0)
            continue;
        const KwEntity inner = around(edit->mesh, junction_at(found->junctions, i), 1);
        const KwEntity window = around(edit->mesh, junction_at(found->junctions, i), 2);
        moved |= improve(edit, &inner, &window);
    }
    return moved;
}

void kw_tmesh_repair(KwLineEdit *edit) {
    kw_line_edit_settle(edit);
    for (bool moved = true; moved;) {
        g_auto(Conflicts) found = count_conflicts(edit->mesh, NULL);
        moved = found.total > 0 && ((found.junctions->len > FEW_JUNCTIONS && sweep(edit, &found)) ||
                                    improve(edit, NULL, NULL));
    }
}

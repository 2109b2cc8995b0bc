#include "core/body/brep.h"

#include "core/base/vector.h"
#include "core/spline/spline-private.h"

int kw_brep_find(const KwBrep *brep, const KwUse *use) {
    return use->edge ? GPOINTER_TO_INT(
                           g_hash_table_lookup(brep->places, GUINT_TO_POINTER(use->edge->id))) -
                           1
                     : -1;
}

// Lists the edges, with the number of their uses. Returns that of all.
static int count_uses(KwBrep *brep) {
    GArray *joins = g_array_new(false, false, sizeof(KwJoin));
    int total = 0;
    for (const KwMember *member = brep->members; member < brep->members + brep->member_count;
         member++)
        for (guint k = 0; k < member->joins->uses->len; k++) {
            const KwUse *use = kw_joins_use(member->joins, k);
            if (!use->edge)
                continue;
            if (kw_brep_find(brep, use) < 0) {
                g_array_append_vals(joins, &(KwJoin){.edge = use->edge}, 1);
                g_hash_table_insert(brep->places, GUINT_TO_POINTER(use->edge->id),
                                    GUINT_TO_POINTER(joins->len));
            }
            g_array_index(joins, KwJoin, kw_brep_find(brep, use)).count++;
            total++;
        }
    brep->join_count = (int)joins->len;
    brep->joins = (KwJoin *)g_array_free(joins, false);
    return total;
}

KwBrep *kw_brep_new(const KwMember *members, int count) {
    KwBrep *brep = g_new0(KwBrep, 1);
    brep->members = g_new0(KwMember, count + 1);
    for (int i = 0; i < count; i++) {
        if (!members[i].joins)
            continue;
        if (brep->member_count == 0)
            brep->directions = members[i].original->space->directions;
        const KwBody *body = members[i].joins->body;
        brep->body = brep->member_count == 0 || brep->body == body ? body : NULL;
        brep->members[brep->member_count++] = members[i];
    }
    brep->places = g_hash_table_new(NULL, NULL);
    brep->coedge_count = count_uses(brep);
    brep->coedges = g_new0(KwCoedge, brep->coedge_count + 1);
    for (int i = 0, used = 0; i < brep->join_count; i++) {
        brep->joins[i].coedges = brep->coedges + used;
        used += brep->joins[i].count;
        brep->joins[i].count = 0;
    }
    for (const KwMember *member = brep->members; member < brep->members + brep->member_count;
         member++)
        for (guint k = 0; k < member->joins->uses->len; k++) {
            const KwUse *use = kw_joins_use(member->joins, k);
            KwJoin *join = use->edge ? &brep->joins[kw_brep_find(brep, use)] : NULL;
            if (join)
                join->coedges[join->count++] = (KwCoedge){member, use};
        }
    return brep;
}

void kw_brep_free(KwBrep *brep) {
    g_hash_table_unref(brep->places);
    g_free(brep->members);
    g_free(brep->joins);
    g_free(brep->coedges);
    g_free(brep);
}

GPtrArray *kw_breps_new(const KwMember *members, int count) {
    // For each body, the members of each of its copies.
    g_autoptr(GHashTable) copies =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GHashTable) repeats = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (const KwMember *member = members; member < members + count; member++) {
        if (!member->joins)
            continue;
        const guint copy = GPOINTER_TO_UINT(g_hash_table_lookup(repeats, member->joins));
        g_hash_table_insert(repeats, (gpointer)member->joins, GUINT_TO_POINTER(copy + 1));
        GPtrArray *lists = g_hash_table_lookup(copies, member->joins->body);
        if (!lists)
            g_hash_table_insert(copies, member->joins->body, lists = g_ptr_array_new());
        if (copy == lists->len) {
            g_ptr_array_add(groups, g_array_new(false, false, sizeof(KwMember)));
            g_ptr_array_add(lists, groups->pdata[groups->len - 1]);
        }
        g_array_append_vals(lists->pdata[copy], member, 1);
    }
    GPtrArray *breps = g_ptr_array_new_with_free_func((GDestroyNotify)kw_brep_free);
    for (guint i = 0; i < groups->len; i++) {
        const GArray *group = groups->pdata[i];
        g_ptr_array_add(breps, kw_brep_new((const KwMember *)group->data, (int)group->len));
    }
    return breps;
}

static bool has_no_free_end(const KwBrep *brep) {
    g_autoptr(GHashTable) odd = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < 2 * brep->join_count; i++) {
        gpointer vertex = GUINT_TO_POINTER(brep->joins[i / 2].edge->vertices[i % 2]);
        if (!g_hash_table_remove(odd, vertex))
            g_hash_table_add(odd, vertex);
    }
    return g_hash_table_size(odd) == 0;
}

bool kw_brep_is_closed(const KwBrep *brep) {
    if (brep->directions == 3)
        return true;
    if (brep->directions == 1)
        return brep->join_count > 0 && has_no_free_end(brep);
    for (const KwJoin *join = brep->joins; join < brep->joins + brep->join_count; join++) {
        int balance = 0;
        for (int k = 0; k < join->count; k++)
            balance += kw_coedge_is_forward(join->coedges[k]) ? 1 : -1;
        if (balance != 0)
            return false;
    }
    return brep->join_count > 0;
}

double kw_brep_size(const KwBrep *brep) {
    double box[2][3] = {{0}};
    for (int i = 0; i < brep->member_count; i++) {
        double low[3];
        double high[3];
        kw_spline_bounds(brep->members[i].original, low, high);
        for (int c = 0; c < 3; c++) {
            box[0][c] = i ? fmin(box[0][c], low[c]) : low[c];
            box[1][c] = i ? fmax(box[1][c], high[c]) : high[c];
        }
    }
    return kw_distance(box[0], box[1]);
}

bool kw_brep_rests_on_trims(const KwBrep *brep) {
    for (int i = 0; i < brep->join_count; i++)
        if (brep->joins[i].edge->curve)
            return brep->body->sewn > 0;
    return true;
}

#include "core/document/bodies.h"

#include "core/body/sew.h"
#include "core/body/volume.h"
#include "core/spline/spline-private.h"

// Whether the outline of an untrimmed, sewn object is still that of its domain.
static bool keeps_outline(const KwObject *object) {
    if (object->trims || object->joins->body->sewn == 0 || object->joins->uses->len == 0)
        return true;
    double corner[3];
    kw_spline_point(kw_joins_use(object->joins, 0)->trim, 0, corner);
    for (int d = 0; d < object->original->space->directions; d++)
        if (object->original->space->knots[d]->periodic &&
            corner[d] != kw_knots_start(object->original->space->knots[d]))
            return false;
    return true;
}

// The indices of the objects that `marks` has, in an array for each instance.
static GPtrArray *by_instances(const KwModel *model, const bool *marks) {
    g_autoptr(GHashTable) by_instance = g_hash_table_new(NULL, NULL);
    GPtrArray *groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (int i = 0; i < kw_model_count(model); i++) {
        if (!marks[i])
            continue;
        gpointer instance = (gpointer)kw_instance_of(&kw_model_object(model, i)->attributes);
        if (!g_hash_table_contains(by_instance, instance)) {
            g_ptr_array_add(groups, g_array_new(false, false, sizeof(int)));
            g_hash_table_insert(by_instance, instance, groups->pdata[groups->len - 1]);
        }
        g_array_append_val(g_hash_table_lookup(by_instance, instance), i);
    }
    return groups;
}

// Those that are to be sewn.
static GPtrArray *loose_objects(const KwModel *model) {
    g_autoptr(GHashTable) shifted = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        if (object->joins && !keeps_outline(object))
            g_hash_table_add(shifted, object->joins->body);
    }
    g_autofree bool *loose = g_new0(bool, kw_model_count(model) + 1);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        loose[i] = object->joins ? g_hash_table_contains(shifted, object->joins->body)
                                 : !kw_space_is_extracted(object->original->space);
    }
    return by_instances(model, loose);
}

static void sew_group(KwModel *model, const GArray *group, bool cracks) {
    g_autofree KwLoosePiece *pieces = g_new0(KwLoosePiece, group->len);
    for (guint k = 0; k < group->len; k++) {
        const KwObject *object = kw_model_object(model, g_array_index(group, int, k));
        // New uses of the original would have none in the domain of such a result.
        if (kw_object_is_recognised(object)) {
            g_autoptr(KwObject) accepted = kw_object_accepted(object);
            kw_model_put(model, accepted);
            object = accepted;
        }
        pieces[k] = (KwLoosePiece){object->original, object->trims, NULL};
    }
    (cracks ? kw_sew_cracks : kw_sew)(pieces, (int)group->len);
    for (guint k = 0; k < group->len; k++) {
        g_autoptr(KwObject) sewn =
            kw_object_copy(kw_model_object(model, g_array_index(group, int, k)));
        g_clear_pointer(&sewn->joins, kw_joins_unref);
        g_clear_pointer(&sewn->lightened, kw_joins_unref);
        sewn->joins = pieces[k].joins;
        kw_model_put(model, sewn);
    }
}

KwModel *kw_model_sewn(const KwModel *model) {
    g_autoptr(GPtrArray) groups = loose_objects(model);
    KwModel *sewn = groups->len > 0 ? kw_model_copy(model) : kw_model_ref(model);
    for (guint i = 0; i < groups->len; i++)
        sew_group(sewn, groups->pdata[i], false);
    return sewn;
}

// The length of the free edges of `group`; infinite if more than two faces meet in an edge.
static double free_length(const KwModel *model, const GArray *group) {
    g_autofree KwMember *members = g_new0(KwMember, group->len);
    for (guint k = 0; k < group->len; k++) {
        const KwObject *object = kw_model_object(model, g_array_index(group, int, k));
        members[k] = (KwMember){(int)k, object->original, object->original, object->joins, NULL};
    }
    g_autoptr(KwBrep) brep = kw_brep_new(members, (int)group->len);
    double length = 0;
    for (const KwJoin *join = brep->joins; join < brep->joins + brep->join_count; join++) {
        if (join->count > 2)
            return INFINITY;
        if (join->count == 2)
            continue;
        g_auto(KwTrace) trace =
            kw_trace_of(join->coedges->member->original, join->coedges->use->trim);
        length += trace.length;
    }
    return length;
}

// A new body has the side, name and colour that its first face had. Nothing shares its joins yet.
static void inherit(KwModel *sewn, const KwModel *model, const GArray *group) {
    g_autoptr(GHashTable) turned = g_hash_table_new(NULL, NULL);
    for (guint k = 0; k < group->len; k++) {
        const KwJoins *old = kw_model_object(model, g_array_index(group, int, k))->joins;
        KwJoins *joins = kw_model_object(sewn, g_array_index(group, int, k))->joins;
        if (!g_hash_table_contains(turned, joins->body)) {
            g_hash_table_insert(
                turned, joins->body,
                GINT_TO_POINTER(!joins->body->solid && old->reversed != joins->reversed));
            joins->body->name = g_strdup(old->body->name);
            joins->body->colour = old->body->colour;
        }
        joins->reversed ^= g_hash_table_lookup(turned, joins->body) != NULL;
    }
}

KwModel *kw_model_with_cracks_sewn(const KwModel *model, const bool *chosen) {
    g_autofree bool *open = g_new0(bool, kw_model_count(model) + 1);
    g_autoptr(GPtrArray) breps = kw_model_breps(model);
    for (guint k = 0; k < breps->len; k++) {
        const KwBrep *brep = breps->pdata[k];
        bool whole = brep->directions == 2 && !kw_brep_is_closed(brep);
        for (int i = 0; i < brep->member_count; i++)
            whole = whole && chosen[brep->members[i].number];
        for (int i = 0; i < brep->member_count; i++)
            open[brep->members[i].number] = whole;
    }
    g_autoptr(GPtrArray) groups = by_instances(model, open);
    KwModel *best = kw_model_ref(model);
    for (guint i = 0; i < groups->len; i++) {
        const GArray *group = groups->pdata[i];
        if (group->len < 2)
            continue;
        g_autoptr(KwModel) sewn = kw_model_copy(best);
        sew_group(sewn, group, true);
        if (!(free_length(sewn, group) < (1 - KW_CRACK_TOLERANCE) * free_length(best, group)))
            continue;
        inherit(sewn, best, group);
        kw_model_unref(best);
        best = g_steal_pointer(&sewn);
    }
    return best;
}

KwModel *kw_model_finished(const KwModel *model) {
    // Joins are found on the originals, where the faces still meet.
    g_autoptr(KwModel) sewn = kw_model_sewn(model);
    g_autoptr(KwModel) results = kw_model_copy(sewn);
    for (int i = 0; i < kw_model_count(sewn); i++) {
        const KwObject *object = kw_model_object(sewn, i);
        g_autoptr(KwObject) accepted =
            kw_object_is_edited(object) ? kw_object_accepted(object) : kw_object_ref(object);
        kw_model_put(results, accepted);
    }
    return kw_model_sewn(results);
}

KwMember *kw_model_members(const KwModel *model) {
    KwMember *members = g_new0(KwMember, kw_model_count(model) + 1);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        const KwJoins *joins = kw_object_joins(object);
        const bool own = kw_object_is_recognised(object) && joins &&
                         joins->uses->len == object->joins->uses->len;
        members[i] =
            (KwMember){i, object->original, object->result, joins, own ? object->joins : NULL};
    }
    return members;
}

GPtrArray *kw_model_breps(const KwModel *model) {
    g_autofree KwMember *members = kw_model_members(model);
    return kw_breps_new(members, kw_model_count(model));
}

KwBrep *kw_model_brep(const KwModel *model) {
    g_autofree KwMember *members = kw_model_members(model);
    return kw_brep_new(members, kw_model_count(model));
}

bool kw_brep_is_listed(const KwBrep *brep) {
    return brep->member_count > 1 ||
           (brep->directions > 1 && !kw_surface_lacks_area(brep->members->original));
}

const char *kw_brep_given_name(const KwBrep *brep, const KwModel *model) {
    const KwObject *first = kw_model_object(model, brep->members[0].number);
    const KwInstance *instance = kw_instance_of(&first->attributes);
    if (brep->body->name)
        return brep->body->name;
    if (instance && instance->part_name)
        return instance->part_name;
    for (int i = 1; i < brep->member_count; i++)
        if (!g_str_equal(kw_model_name(model, brep->members[i].number), first->name))
            return NULL;
    return first->name;
}

char *kw_brep_name(const KwBrep *brep, const KwModel *model, int index) {
    const char *given = kw_brep_given_name(brep, model);
    return given ? g_strdup(given) : g_strdup_printf("body %d", index + 1);
}

static bool is_within(const KwAttributes *attributes, const char *name) {
    for (int at = attributes->assembly ? attributes->instance : -1; at >= 0;) {
        const KwInstance *instance = kw_assembly_at(attributes->assembly, at);
        if (g_strcmp0(instance->name, name) == 0 || g_strcmp0(instance->part_name, name) == 0)
            return true;
        at = instance->parent;
    }
    return g_strcmp0(attributes->layer, name) == 0;
}

bool kw_model_mark_group(const KwModel *model, const char *name, bool *chosen) {
    bool found = false;
    for (int i = 0; i < kw_model_count(model); i++)
        if (is_within(&kw_model_object(model, i)->attributes, name))
            found = chosen[i] = true;
    g_autoptr(GPtrArray) breps = kw_model_breps(model);
    for (int k = 0, listed = 0; k < (int)breps->len; k++) {
        const KwBrep *brep = breps->pdata[k];
        g_autofree char *own = kw_brep_is_listed(brep) ? kw_brep_name(brep, model, listed++) : NULL;
        for (int i = 0; g_strcmp0(own, name) == 0 && i < brep->member_count; i++)
            found = chosen[brep->members[i].number] = true;
    }
    return found;
}

KwGap kw_model_gap(const KwModel *model, const GArray *ids, double least,
                   GCancellable *cancellable) {
    g_autofree KwMember *members = kw_model_members(model);
    g_autofree bool *chosen = kw_model_marks(model, ids);
    g_autoptr(KwBrep) brep = kw_brep_new(members, kw_model_count(model));
    const KwJoinFit fit = kw_brep_measure_widening(brep, chosen, cancellable);
    if (!(fit.widening > 0 && fit.widening >= least))
        return (KwGap){0};
    return (KwGap){fit.widening,
                   {kw_model_object(model, fit.between[0]->number)->id,
                    kw_model_object(model, fit.between[1]->number)->id},
                   {fit.at[0], fit.at[1], fit.at[2]}};
}

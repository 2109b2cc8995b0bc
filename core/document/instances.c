#include "core/document/instances.h"

#include "core/spline/spline-private.h"

#include <math.h>

static void append_assembly(KwAssembly *all, const KwAssembly *more) {
    const int offset = kw_assembly_count(all);
    for (int i = 0; i < kw_assembly_count(more); i++) {
        KwInstance instance = *kw_assembly_at(more, i);
        instance.parent += instance.parent < 0 ? 0 : offset;
        instance.part += offset;
        kw_assembly_add(all, instance);
    }
    g_autofree char *before = all->unread;
    all->unread = before && more->unread ? g_strjoin(", ", before, more->unread, NULL)
                                         : g_strdup(before ? before : more->unread);
}

KwAssembly *kw_model_assembly(const KwModel *model, int **numbers) {
    KwAssembly *all = kw_assembly_new();
    g_autoptr(GHashTable) offsets = g_hash_table_new(NULL, NULL);
    *numbers = g_new0(int, kw_model_count(model) + 1);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwAttributes *own = &kw_model_object(model, i)->attributes;
        if (own->assembly && !g_hash_table_contains(offsets, own->assembly)) {
            g_hash_table_insert(offsets, own->assembly, GINT_TO_POINTER(kw_assembly_count(all)));
            append_assembly(all, own->assembly);
        }
        (*numbers)[i] =
            kw_instance_of(own)
                ? own->instance + GPOINTER_TO_INT(g_hash_table_lookup(offsets, own->assembly))
                : -1;
    }
    return all;
}

static const KwInstance *part_of(const KwObject *object) {
    const KwInstance *instance = kw_instance_of(&object->attributes);
    return instance ? kw_assembly_at(object->attributes.assembly, instance->part) : NULL;
}

static KwPlacement between(const KwObject *from, const KwObject *to) {
    return kw_assembly_between(from->attributes.assembly, from->attributes.instance,
                               to->attributes.instance);
}

static guint use_count(const KwObject *object) {
    return object->joins ? object->joins->uses->len : 0;
}

// Whether the same work would make the same of two members of one part. Fields do not turn with a
// part, and a scaled one has other errors.
static bool are_alike(const KwObject *a, const KwObject *b) {
    const KwPlacement placement = between(a, b);
    return a->attributes.member == b->attributes.member && use_count(a) == use_count(b) &&
           !a->trims == !b->trims && fabs(kw_placement_scale(&placement)) == 1 &&
           kw_spline_field_count(a->original) + kw_spline_field_count(b->original) == 0 &&
           kw_options_equal(a->options, b->options) && a->steps.count == b->steps.count &&
           kw_steps_shared(a->steps, b->steps) == a->steps.count &&
           kw_spline_is_image(a->original, &placement, b->original) &&
           (!kw_object_is_edited(a) || kw_spline_is_image(a->result, &placement, b->result));
}

// For each instance of a part that has several, the indices of its objects.
static GHashTable *members_by_instance(const KwModel *model) {
    g_autoptr(GHashTable) repeated = g_hash_table_new(NULL, NULL);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        if (part_of(object) != kw_instance_of(&object->attributes))
            g_hash_table_add(repeated, (gpointer)part_of(object));
    }
    GHashTable *members = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        gpointer instance = (gpointer)kw_instance_of(&object->attributes);
        if (!g_hash_table_contains(repeated, part_of(object)))
            continue;
        if (!g_hash_table_contains(members, instance))
            g_hash_table_insert(members, instance, g_array_new(false, false, sizeof(int)));
        g_array_append_val(g_hash_table_lookup(members, instance), i);
    }
    return members;
}

static guint hash_member(gconstpointer object) {
    return g_direct_hash(part_of(object)) + ((const KwObject *)object)->attributes.member;
}

static gboolean same_member(gconstpointer a, gconstpointer b) {
    return part_of(a) == part_of(b) &&
           ((const KwObject *)a)->attributes.member == ((const KwObject *)b)->attributes.member;
}

GArray *kw_model_with_twins(const KwModel *model, const GArray *ids) {
    GArray *all = g_array_copy((GArray *)ids);
    g_autoptr(GHashTable) chosen = g_hash_table_new(hash_member, same_member);
    for (guint i = 0; i < ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
        if (object && part_of(object))
            g_hash_table_add(chosen, (gpointer)object);
    }
    g_autofree bool *marks = kw_model_marks(model, ids);
    for (int i = 0; g_hash_table_size(chosen) > 0 && i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        const KwObject *twin = marks[i] ? NULL : g_hash_table_lookup(chosen, object);
        if (twin && are_alike(twin, object))
            g_array_append_vals(all, &object->id, 1);
    }
    return all;
}

static bool can_follow(const KwModel *model, const bool *marks, const GArray *leader,
                       const GArray *follower) {
    bool alike = leader->len == follower->len;
    for (guint k = 0; alike && k < leader->len; k++) {
        const int a = g_array_index(leader, int, k);
        const int b = g_array_index(follower, int, k);
        alike =
            marks[a] == marks[b] && are_alike(kw_model_object(model, a), kw_model_object(model, b));
    }
    return alike;
}

KwTwins kw_twins_of(const KwModel *model, const GArray *ids) {
    KwTwins twins = {model, g_array_new(false, false, sizeof(guint)),
                     g_new0(int, kw_model_count(model) + 1)};
    for (int i = 0; i < kw_model_count(model); i++)
        twins.leaders[i] = -1;
    g_autofree bool *marks = kw_model_marks(model, ids);
    g_autoptr(GHashTable) members = members_by_instance(model);
    g_autoptr(GHashTable) first_chosen = g_hash_table_new(NULL, NULL); // for each part
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < ids->len; i++) {
        const int index = kw_model_index(model, g_array_index(ids, guint, i));
        const KwObject *object = index < 0 ? NULL : kw_model_object(model, index);
        GArray *own =
            object ? g_hash_table_lookup(members, kw_instance_of(&object->attributes)) : NULL;
        if (own && g_hash_table_add(seen, own)) {
            const GArray *leader = g_hash_table_lookup(first_chosen, part_of(object));
            if (!leader)
                g_hash_table_insert(first_chosen, (gpointer)part_of(object), own);
            const bool follows = leader && can_follow(model, marks, leader, own);
            for (guint k = 0; follows && k < own->len; k++)
                twins.leaders[g_array_index(own, int, k)] = g_array_index(leader, int, k);
        }
        if (!object || twins.leaders[index] < 0)
            g_array_append_val(twins.ids, g_array_index(ids, guint, i));
    }
    return twins;
}

void kw_twins_clear(KwTwins *twins) {
    g_array_unref(twins->ids);
    g_free(twins->leaders);
}

// `own` with the edges and trims that `now` has in place of those of `before`. `placed` has the
// edges made so far.
static KwJoins *follow_edges(const KwJoins *own, const KwJoins *before, const KwJoins *now,
                             const KwPlacement *placement, GHashTable *placed) {
    if (!own || !now || now == before)
        return own ? kw_joins_ref(own) : NULL;
    for (guint k = 0; k < MIN(own->uses->len, now->uses->len); k++) {
        const KwEdge *edge = kw_joins_use(own, k)->edge;
        const KwEdge *version = kw_joins_use(now, k)->edge;
        if (edge && version && version->curve && version != kw_joins_use(before, k)->edge &&
            !g_hash_table_contains(placed, GUINT_TO_POINTER(edge->id))) {
            KwEdge *image =
                kw_edge_with_curve(edge, kw_spline_placed(version->curve, placement), version->gap);
            image->form = kw_form_placed(&version->form, placement);
            g_hash_table_insert(placed, GUINT_TO_POINTER(edge->id), image);
        }
    }
    KwJoins *next = kw_joins_with_edges(own, placed);
    for (guint k = 0; k < MIN(own->uses->len, now->uses->len); k++) {
        KwUse *use = &g_array_index(next->uses, KwUse, k);
        if (kw_joins_use(now, k)->trim == kw_joins_use(before, k)->trim)
            continue;
        kw_spline_unref(use->trim);
        use->trim = kw_spline_ref(kw_joins_use(now, k)->trim);
    }
    return next;
}

static KwObject *follow(const KwObject *own, const KwObject *before, const KwObject *now,
                        GHashTable *edges) {
    const KwPlacement placement = between(before, own);
    g_autoptr(KwSpline) original = now->original == before->original
                                       ? kw_spline_ref(own->original)
                                       : kw_spline_placed(now->original, &placement);
    KwObject *next = kw_object_with_original(own, original);
    g_clear_pointer(&next->joins, kw_joins_unref);
    next->joins = follow_edges(own->joins, before->joins, now->joins, &placement, edges);
    next->options = now->options;
    if (now->trims != before->trims) {
        g_clear_pointer(&next->trims, kw_trims_unref);
        next->trims = now->trims ? kw_trims_ref(now->trims) : NULL;
    }
    if (now->form.kind != before->form.kind)
        next->form = kw_form_placed(&now->form, &placement);
    if (!kw_object_is_edited(now))
        return next;
    if (now->lightened)
        next->lightened = follow_edges(next->joins, now->joins, now->lightened, &placement, edges);
    if (now->result != now->original) {
        kw_spline_unref(next->result);
        next->result = kw_spline_placed(now->result, &placement);
    }
    next->steps = kw_steps_copy(now->steps);
    next->target = now->target ? kw_space_ref(now->target) : NULL;
    next->simplified = !now->simplified ? NULL
                       : now->simplified == now->result
                           ? kw_spline_ref(next->result)
                           : kw_spline_placed(now->simplified, &placement);
    next->recognised = kw_form_placed(&now->recognised, &placement);
    next->recognised_trims = now->recognised_trims ? kw_trims_ref(now->recognised_trims) : NULL;
    next->seam_kept = now->seam_kept;
    next->restraint = now->restraint;
    next->report = now->report;
    next->measured = now->measured;
    next->deviation = now->deviation;
    return next;
}

void kw_twins_follow(const KwTwins *twins, KwModel *next) {
    g_autoptr(GHashTable) edges =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)kw_edge_unref);
    for (int i = 0; i < kw_model_count(twins->model); i++) {
        if (twins->leaders[i] < 0)
            continue;
        const KwObject *own = kw_model_object(twins->model, i);
        const KwObject *before = kw_model_object(twins->model, twins->leaders[i]);
        const KwObject *now = kw_model_find(next, before->id);
        if (!now || now == before)
            continue;
        g_autoptr(KwObject) followed = follow(own, before, now, edges);
        kw_model_put(next, followed);
    }
}

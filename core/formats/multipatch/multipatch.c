#include "core/formats/multipatch/multipatch.h"

#include "core/base/language.h"
#include "core/document/bodies.h"
#include "core/formats/clamp.h"
#include "core/spline/spline-private.h"

typedef struct {
    KwGrouping grouping;
    int patch;
} Entry;

static int by_group(gconstpointer first, gconstpointer second) {
    const KwGrouping *a = &((const Entry *)first)->grouping;
    const KwGrouping *b = &((const Entry *)second)->grouping;
    return a->number != b->number ? a->number - b->number : g_strcmp0(a->name, b->name);
}

static void clear_group(gpointer group) {
    g_array_unref(((KwSideGroup *)group)->sides);
}

static void add_group(GArray *groups, const char *name) {
    const KwSideGroup group = {(int)groups->len + 1, name,
                               g_array_new(false, false, sizeof(KwPatchSide))};
    g_array_append_val(groups, group);
}

// Objects from several files can have one number under several names; those are groups of their
// own.
static GArray *groups_of(const KwMultipatch *multipatch, const KwModel *model, bool subdomains) {
    g_autoptr(GArray) sorted = g_array_new(false, false, sizeof(Entry));
    for (int patch = 0; patch < multipatch->count; patch++) {
        const GArray *own = kw_model_object(model, multipatch->objects[patch])->attributes.groups;
        for (guint k = 0; own && k < own->len; k++)
            if ((g_array_index(own, KwGrouping, k).side < 0) == subdomains)
                g_array_append_vals(sorted, &(Entry){g_array_index(own, KwGrouping, k), patch}, 1);
    }
    g_array_sort(sorted, by_group);
    GArray *groups = g_array_new(false, false, sizeof(KwSideGroup));
    g_array_set_clear_func(groups, clear_group);
    for (guint i = 0; i < sorted->len; i++) {
        const Entry *entry = &g_array_index(sorted, Entry, i);
        while ((int)groups->len + 1 < entry->grouping.number)
            add_group(groups, NULL);
        if (i == 0 || by_group(entry - 1, entry) != 0)
            add_group(groups, entry->grouping.name);
        g_array_append_vals(g_array_index(groups, KwSideGroup, groups->len - 1).sides,
                            &(KwPatchSide){entry->patch, entry->grouping.side}, 1);
    }
    return groups;
}

static GArray *other_sides(const KwMultipatch *multipatch, const KwModel *model) {
    GArray *sides = g_array_new(false, false, sizeof(KwPatchSide));
    for (int patch = 0; patch < multipatch->count; patch++) {
        const GArray *own = kw_model_object(model, multipatch->objects[patch])->attributes.groups;
        for (int side = 0; side < 2 * multipatch->directions; side++) {
            bool taken = kw_side_is_joined(&multipatch->interfaces, (KwPatchSide){patch, side});
            for (guint k = 0; own && k < own->len; k++)
                taken |= g_array_index(own, KwGrouping, k).side == side;
            if (!taken)
                g_array_append_vals(sides, &(KwPatchSide){patch, side}, 1);
        }
    }
    return sides;
}

KwMultipatch kw_multipatch_of(const KwModel *model, int directions) {
    g_autoptr(KwModel) sewn = kw_model_sewn(model);
    g_autofree KwMember *patches = kw_model_members(sewn);
    g_autofree int *slits = g_new0(int, kw_model_count(sewn) + 1);
    KwMultipatch made = {.directions = directions,
                         .objects = g_new0(int, kw_model_count(sewn) + 1),
                         .clamped =
                             g_ptr_array_new_with_free_func((GDestroyNotify)kw_spline_unref)};
    for (int i = 0; i < kw_model_count(sewn); i++) {
        if (patches[i].result->space->directions != directions)
            continue;
        const int patch = made.count++;
        g_ptr_array_add(made.clamped, kw_spline_clamped(patches[i].result));
        patches[patch] = (KwMember){patch, kw_member_home(&patches[i]), made.clamped->pdata[patch],
                                    patches[i].joins, NULL};
        made.objects[patch] = i;
        slits[patch] = kw_model_object(sewn, i)->attributes.slits;
    }
    made.interfaces = kw_interfaces_find(patches, made.count, slits);
    made.boundaries = groups_of(&made, sewn, false);
    made.subdomains = groups_of(&made, sewn, true);
    made.others = other_sides(&made, sewn);
    return made;
}

void kw_multipatch_clear(KwMultipatch *multipatch) {
    g_free(multipatch->objects);
    g_ptr_array_unref(multipatch->clamped);
    kw_interfaces_clear(&multipatch->interfaces);
    g_array_unref(multipatch->boundaries);
    g_array_unref(multipatch->subdomains);
    g_array_unref(multipatch->others);
}

static void warn_of_contact(const KwMultipatch *multipatch, KwContact contact, const char *words,
                            GPtrArray *warnings) {
    const GArray *pairs = multipatch->interfaces.pairs;
    const KwInterface *first = NULL;
    int count = 0;
    for (guint i = 0; i < pairs->len; i++)
        if (g_array_index(pairs, KwInterface, i).contact == contact && count++ == 0)
            first = &g_array_index(pairs, KwInterface, i);
    if (first)
        kw_warn(warnings, words, count, (int)pairs->len, multipatch->objects[first->sides[0].patch],
                multipatch->objects[first->sides[1].patch]);
}

void kw_multipatch_warn(const KwMultipatch *multipatch, GPtrArray *warnings) {
    const KwInterfaces *found = &multipatch->interfaces;
    warn_of_contact(multipatch, KW_CONTACT_OTHER_KNOTS,
                    N_("Patches do not conform at %d of %d interfaces, as between objects %d and "
                       "%d: their knots or degrees differ. A continuous solution needs the same on "
                       "both sides."),
                    warnings);
    warn_of_contact(multipatch, KW_CONTACT_OTHER_POINTS,
                    N_("Patches do not conform at %d of %d interfaces, as between objects %d and "
                       "%d: their control points or weights differ. A continuous solution needs "
                       "the same on both sides."),
                    warnings);
    if (found->junction[0] >= 0)
        kw_warn(warnings,
                "Patches do not conform where they meet along only a part of a side (a "
                "T-junction), as objects %d and %d do. Such sides are written as boundaries, so a "
                "solver does not connect them.",
                multipatch->objects[found->junction[0]], multipatch->objects[found->junction[1]]);
    if (found->branch.patch >= 0)
        kw_warn(warnings,
                "More than two patches meet in one side of object %d. It is written in several "
                "interfaces, which not every solver takes.",
                multipatch->objects[found->branch.patch]);
}

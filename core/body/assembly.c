#include "core/body/assembly.h"

static void clear_instance(gpointer data) {
    KwInstance *instance = data;
    g_free(instance->name);
    g_free(instance->part_name);
}

KwAssembly *kw_assembly_new(void) {
    KwAssembly *assembly = g_atomic_rc_box_new0(KwAssembly);
    assembly->instances = g_array_new(false, false, sizeof(KwInstance));
    g_array_set_clear_func(assembly->instances, clear_instance);
    return assembly;
}

KwAssembly *kw_assembly_ref(const KwAssembly *assembly) {
    return g_atomic_rc_box_acquire((KwAssembly *)assembly);
}

static void finalize(gpointer assembly) {
    g_array_unref(((KwAssembly *)assembly)->instances);
    g_free(((KwAssembly *)assembly)->unread);
}

void kw_assembly_unref(KwAssembly *assembly) {
    g_atomic_rc_box_release_full(assembly, finalize);
}

static char *copy_name(const char *name) {
    return name && *name ? g_strdup(name) : NULL;
}

int kw_assembly_add(KwAssembly *assembly, KwInstance instance) {
    const int index = kw_assembly_count(assembly);
    instance.name = copy_name(instance.name);
    instance.part_name = copy_name(instance.part_name);
    instance.part = instance.part < 0 ? index : instance.part;
    instance.world = instance.parent < 0
                         ? instance.placement
                         : kw_placement_compose(&kw_assembly_at(assembly, instance.parent)->world,
                                                &instance.placement);
    g_array_append_val(assembly->instances, instance);
    return index;
}

KwPlacement kw_assembly_between(const KwAssembly *assembly, int from, int to) {
    const KwPlacement home = kw_placement_inverse(&kw_assembly_at(assembly, from)->world);
    return kw_placement_compose(&kw_assembly_at(assembly, to)->world, &home);
}

void kw_attributes_add_group(KwAttributes *attributes, KwGrouping grouping) {
    if (!attributes->groups)
        attributes->groups = g_array_new(false, false, sizeof(KwGrouping));
    // Groups come in the order of their numbers, so few need be looked at.
    for (guint i = attributes->groups->len; i > 0; i--) {
        const KwGrouping *other = &g_array_index(attributes->groups, KwGrouping, i - 1);
        if (other->number < grouping.number)
            break;
        if (other->side == grouping.side && other->number == grouping.number)
            return;
    }
    g_array_append_val(attributes->groups, grouping);
}

KwAttributes kw_attributes_copy(const KwAttributes *attributes) {
    KwAttributes copy = *attributes;
    copy.assembly = copy.assembly ? kw_assembly_ref(copy.assembly) : NULL;
    copy.groups = copy.groups ? g_array_ref(copy.groups) : NULL;
    return copy;
}

void kw_attributes_clear(KwAttributes *attributes) {
    g_clear_pointer(&attributes->assembly, kw_assembly_unref);
    g_clear_pointer(&attributes->groups, g_array_unref);
}

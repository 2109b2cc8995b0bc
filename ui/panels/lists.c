#include "ui/panels/lists.h"

#include "core/base/language.h"
#include "core/document/derive.h"

GArray *kw_lists_of(const KwModel *model, const GArray *ids) {
    // A fitted curve is known by its name, and is a list itself if its degree is 1.
    g_autoptr(GHashTable) sources = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; i < kw_model_count(model); i++)
        if (kw_is_point_list(kw_model_object(model, i)->result))
            g_hash_table_insert(sources, g_strconcat(kw_model_name(model, i), " fit", NULL),
                                (gpointer)kw_model_object(model, i));

    GArray *lists = g_array_new(false, false, sizeof(guint));
    g_autoptr(GHashTable) found = g_hash_table_new(NULL, NULL);
    for (guint i = 0; g_hash_table_size(sources) > 0 && i < ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
        const KwObject *source = g_hash_table_lookup(sources, object->name);
        const KwObject *list = source ? source : object;
        if (kw_is_point_list(list->result) && g_hash_table_add(found, (gpointer)list))
            g_array_append_vals(lists, &list->id, 1);
    }
    return lists;
}

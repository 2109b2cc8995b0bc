#include "core/formats/gismo/ids.h"

#define NAME_PREFIX "patch id "

// -1 if `text` is NULL or no id.
static int id_in(const char *text) {
    g_autofree char *digits = text ? g_strstrip(g_strdup(text)) : NULL;
    gint64 id = -1;
    return digits && g_ascii_string_to_signed(digits, 10, 0, G_MAXINT, &id, NULL) ? (int)id : -1;
}

// From each id to its place, counted from 1, in a <MultiPatch> that lists just these ids.
static GHashTable *listed_places(const KwXml *node, GHashTable *ids) {
    const KwXml *list =
        g_str_equal(node->name, "MultiPatch") ? kw_xml_child(node, "patches") : NULL;
    if (!list || g_strcmp0(kw_xml_attribute(list, "type"), "id_index") != 0)
        return NULL;
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
    for (KwScanner scanner = kw_scanner_of(list->text->str); !kw_scanner_at_end(&scanner);) {
        g_autofree char *word = kw_scanner_word(&scanner);
        gpointer id = GINT_TO_POINTER(id_in(word));
        if (!g_hash_table_contains(ids, id))
            return NULL;
        g_hash_table_insert(places, id, GUINT_TO_POINTER(g_hash_table_size(places) + 1));
    }
    return g_hash_table_size(places) == g_hash_table_size(ids) ? g_steal_pointer(&places) : NULL;
}

static guint rank_of(const KwGismoPatch *patch, GHashTable *places) {
    if (patch->id < 0)
        return G_MAXUINT;
    return places ? GPOINTER_TO_UINT(g_hash_table_lookup(places, GINT_TO_POINTER(patch->id)))
                  : (guint)patch->id;
}

static int by_rank(gconstpointer a, gconstpointer b, gpointer places) {
    return (rank_of(a, places) > rank_of(b, places)) - (rank_of(a, places) < rank_of(b, places));
}

void kw_gismo_order(GArray *patches) {
    g_autoptr(GHashTable) ids = g_hash_table_new(NULL, NULL);
    const KwXml *root = NULL;
    bool distinct = true;
    for (guint i = 0; i < patches->len; i++) {
        KwGismoPatch *patch = &g_array_index(patches, KwGismoPatch, i);
        // G+Smo looks for ids only among the children of the root.
        patch->id = patch->node->depth == 2 ? id_in(kw_xml_attribute(patch->node, "id")) : -1;
        if (patch->id >= 0) {
            distinct &= g_hash_table_add(ids, GINT_TO_POINTER(patch->id));
            root = patch->node->parent;
        }
    }
    for (guint i = 0; !distinct && i < patches->len; i++)
        g_array_index(patches, KwGismoPatch, i).id = -1;
    g_autoptr(GHashTable) places = NULL;
    for (guint i = 0; root && !places && i < root->children->len; i++)
        places = listed_places(root->children->pdata[i], ids);
    g_array_sort_with_data(patches, by_rank, places);
}

static int id_of_name(const char *name) {
    return g_str_has_prefix(name, NAME_PREFIX) ? id_in(name + strlen(NAME_PREFIX)) : -1;
}

char *kw_gismo_name(const KwGismoPatch *patch, int index, GPtrArray *warnings) {
    const char *label = kw_xml_attribute(patch->node, "label");
    if (patch->id < 0 || patch->id == index)
        return g_strdup(label);
    if (!label || !*label)
        return g_strdup_printf(NAME_PREFIX "%d", patch->id);
    if (id_of_name(label) != patch->id)
        kw_warn(warnings, "Patches with a label do not keep their ids; when saved, they are "
                          "numbered in their order, from 0.");
    return g_strdup(label);
}

static bool claim(GHashTable *taken, int id) {
    return id >= 0 && g_hash_table_add(taken, GINT_TO_POINTER(id));
}

int *kw_gismo_ids(const KwModel *model) {
    const int count = kw_model_count(model);
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    int *ids = g_new0(int, count + 1);
    for (int i = 0; i < count; i++) {
        const int id = id_of_name(kw_model_name(model, i));
        ids[i] = claim(taken, id) ? id : -1;
    }
    for (int i = 0; i < count; i++)
        if (ids[i] < 0 && claim(taken, i))
            ids[i] = i;
    ids[count] = -1;
    for (int i = 0, unused = 0; i <= count; i++)
        for (; ids[i] < 0; unused++)
            ids[i] = claim(taken, unused) ? unused : -1;
    return ids;
}

#include "core/document/model-objects.h"

struct KwModel {
    char *units;
    GPtrArray *objects;
    GHashTable *places; // from the id of an object to its index plus 1
};

KwModel *kw_model_new(const char *units) {
    KwModel *model = g_atomic_rc_box_new0(KwModel);
    model->units = g_strdup(units);
    model->objects = g_ptr_array_new_with_free_func((GDestroyNotify)kw_object_unref);
    model->places = g_hash_table_new(NULL, NULL);
    return model;
}

KwModel *kw_model_copy(const KwModel *model) {
    KwModel *copy = kw_model_new(model->units);
    for (int i = 0; i < kw_model_count(model); i++)
        kw_model_put(copy, kw_model_object(model, i));
    return copy;
}

KwModel *kw_model_ref(const KwModel *model) {
    g_return_val_if_fail(model, NULL);
    return g_atomic_rc_box_acquire((KwModel *)model);
}

static void finalize(gpointer data) {
    KwModel *model = data;
    g_free(model->units);
    g_ptr_array_unref(model->objects);
    g_hash_table_unref(model->places);
}

void kw_model_unref(KwModel *model) {
    g_return_if_fail(model);
    g_atomic_rc_box_release_full(model, finalize);
}

void kw_model_add(KwModel *model, const char *name, const KwSpline *spline) {
    g_return_if_fail(model && name && spline);
    g_autoptr(KwObject) object = kw_object_new(name, spline);
    kw_model_put(model, object);
}

const char *kw_model_units(const KwModel *model) {
    g_return_val_if_fail(model, NULL);
    return model->units;
}

int kw_model_count(const KwModel *model) {
    g_return_val_if_fail(model, 0);
    return (int)model->objects->len;
}

static bool is_object(const KwModel *model, int index) {
    return model && index >= 0 && index < kw_model_count(model);
}

const KwObject *kw_model_object(const KwModel *model, int index) {
    g_assert(is_object(model, index));
    return g_ptr_array_index(model->objects, index);
}

const char *kw_model_name(const KwModel *model, int index) {
    g_return_val_if_fail(is_object(model, index), NULL);
    return kw_model_object(model, index)->name;
}

const KwSpline *kw_model_spline(const KwModel *model, int index) {
    g_return_val_if_fail(is_object(model, index), NULL);
    return kw_model_object(model, index)->result;
}

int kw_model_index(const KwModel *model, guint id) {
    return GPOINTER_TO_INT(g_hash_table_lookup(model->places, GUINT_TO_POINTER(id))) - 1;
}

static void record_place(KwModel *model, int index) {
    g_hash_table_insert(model->places, GUINT_TO_POINTER(kw_model_object(model, index)->id),
                        GINT_TO_POINTER(index + 1));
}

const KwObject *kw_model_find(const KwModel *model, guint id) {
    const int index = kw_model_index(model, id);
    return index < 0 ? NULL : kw_model_object(model, index);
}

bool *kw_model_marks(const KwModel *model, const GArray *ids) {
    bool *marks = g_new0(bool, kw_model_count(model) + 1);
    for (guint i = 0; i < ids->len; i++) {
        const int index = kw_model_index(model, g_array_index(ids, guint, i));
        if (index >= 0)
            marks[index] = true;
    }
    return marks;
}

bool kw_ids_hold(const GArray *ids, guint id) {
    for (guint i = 0; i < ids->len; i++)
        if (g_array_index(ids, guint, i) == id)
            return true;
    return false;
}

void kw_model_put(KwModel *model, const KwObject *object) {
    KwObject *held = kw_object_ref(object);
    const int index = kw_model_index(model, object->id);
    if (index < 0) {
        g_ptr_array_add(model->objects, held);
        record_place(model, kw_model_count(model) - 1);
    } else {
        kw_object_unref(model->objects->pdata[index]);
        model->objects->pdata[index] = held;
    }
}

void kw_model_remove(KwModel *model, guint id) {
    const int index = kw_model_index(model, id);
    if (index < 0)
        return;
    g_hash_table_remove(model->places, GUINT_TO_POINTER(id));
    g_ptr_array_remove_index(model->objects, index);
    for (int i = index; i < kw_model_count(model); i++)
        record_place(model, i);
}

char *kw_model_unused_name(const KwModel *model, const char *stem) {
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    for (int i = 0; i < kw_model_count(model); i++)
        g_hash_table_add(names, kw_model_object(model, i)->name);
    char *name = g_strdup(stem);
    for (int number = 2; g_hash_table_contains(names, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s %d", stem, number);
    }
    return name;
}

// Changes that fit nothing: to originals, to names, and to which objects there are.
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/document/change-private.h"
#include "core/spline/spline-private.h"

#include <string.h>

static KwObject *settle(gconstpointer values, const KwObject *object, KwWork *work G_GNUC_UNUSED,
                        GError **error G_GNUC_UNUSED) {
    const bool *accept = values;
    if (!kw_object_is_edited(object))
        return kw_object_ref(object);
    return *accept ? kw_object_accepted(object) : kw_object_with_original(object, object->original);
}

static const KwChangeKind SETTLE = {.size = sizeof(bool), .edit = settle};

KwChange *kw_change_accept(GArray *ids) {
    return kw_change_new(&SETTLE, ids, _("Accept"), &(bool){true});
}

KwChange *kw_change_revert(GArray *ids) {
    return kw_change_new(&SETTLE, ids, _("Revert"), &(bool){false});
}

typedef struct {
    int index;
    bool together;
    double point[3], weight;
} Point;

static bool same_place(const double a[3], const double b[3]) {
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static KwObject *set_point(gconstpointer values, const KwObject *object, KwWork *work G_GNUC_UNUSED,
                           GError **error) {
    const Point *wanted = values;
    const int count = kw_spline_point_count(object->result);
    double old[3];
    if (wanted->index >= count ||
        (kw_spline_point(object->result, wanted->index, old) == wanted->weight &&
         same_place(old, wanted->point)))
        return kw_object_ref(object);

    g_autoptr(KwSpline) spline =
        kw_spline_with_point(object->result, wanted->index, wanted->point, wanted->weight, error);
    for (int i = 0; spline && wanted->together && i < count; i++) {
        double point[3];
        kw_spline_point(spline, i, point);
        if (same_place(point, old))
            memcpy(spline->points + (size_t)i * spline->dimension, wanted->point,
                   spline->dimension * sizeof(double));
    }
    return spline ? kw_object_with_original(object, spline) : NULL;
}

static bool same_point(gconstpointer first, gconstpointer second) {
    const Point *a = first;
    const Point *b = second;
    return a->index == b->index && a->together == b->together && same_place(a->point, b->point) &&
           a->weight == b->weight;
}

KwChange *kw_change_point(guint id, int index, const double point[3], double weight,
                          bool together) {
    static const KwChangeKind kind = {
        .size = sizeof(Point), .edit = set_point, .equal = same_point};
    g_autoptr(GArray) ids = kw_ids_of(id);
    return kw_change_new(&kind, ids, _("Edit Control Point"),
                         &(Point){index, together, {point[0], point[1], point[2]}, weight});
}

typedef struct {
    char *text;
} Name;

static KwObject *set_name(gconstpointer values, const KwObject *object, KwWork *work G_GNUC_UNUSED,
                          GError **error) {
    const char *name = ((const Name *)values)->text;
    if (*name == '\0')
        return kw_fail_null(error, KW_ERROR_REFUSED, "a name cannot be empty");
    return g_str_equal(object->name, name) ? kw_object_ref(object)
                                           : kw_object_renamed(object, name);
}

static bool same_name(gconstpointer a, gconstpointer b) {
    return g_str_equal(((const Name *)a)->text, ((const Name *)b)->text);
}

static void clear_name(gpointer values) {
    g_free(((Name *)values)->text);
}

KwChange *kw_change_rename(guint id, const char *name) {
    static const KwChangeKind kind = {
        .size = sizeof(Name), .edit = set_name, .equal = same_name, .clear = clear_name};
    g_autoptr(GArray) ids = kw_ids_of(id);
    char *text = g_strdup(name);
    return kw_change_new(&kind, ids, _("Rename"), &(Name){g_strstrip(text)});
}

static KwObject *set_hidden(gconstpointer values, const KwObject *object,
                            KwWork *work G_GNUC_UNUSED, GError **error G_GNUC_UNUSED) {
    const bool *hidden = values;
    if (object->hidden == *hidden)
        return kw_object_ref(object);
    KwObject *copy = kw_object_copy(object);
    copy->hidden = *hidden;
    return copy;
}

KwChange *kw_change_hide(GArray *ids, bool hidden) {
    static const KwChangeKind kind = {.size = sizeof hidden, .edit = set_hidden};
    return kw_change_new(&kind, ids, hidden ? _("Hide") : _("Show"), &hidden);
}

static KwModel *remove_all(gconstpointer values G_GNUC_UNUSED, KwWork *work,
                           GError **error G_GNUC_UNUSED) {
    KwModel *next = kw_model_copy(work->model);
    for (guint i = work->ids->len; i-- > 0;)
        kw_model_remove(next, g_array_index(work->ids, guint, i));
    return next;
}

KwChange *kw_change_delete(GArray *ids) {
    static const KwChangeKind kind = {.begin = remove_all};
    return kw_change_new(&kind, ids, _("Delete"), NULL);
}

typedef struct {
    KwObject *object;
} Addition;

static KwModel *add(gconstpointer values, KwWork *work, GError **error G_GNUC_UNUSED) {
    KwModel *next = kw_model_copy(work->model);
    kw_model_put_named_anew(next, ((const Addition *)values)->object);
    return next;
}

static void clear_addition(gpointer values) {
    kw_object_unref(((Addition *)values)->object);
}

KwChange *kw_change_add(const KwObject *object) {
    static const KwChangeKind kind = {
        .size = sizeof(Addition), .begin = add, .clear = clear_addition};
    g_autofree char *label = g_strdup_printf(_("Add %s"), object->name);
    g_autoptr(GArray) ids = kw_ids_of(object->id);
    return kw_change_new(&kind, ids, label, &(Addition){kw_object_ref(object)});
}

// Changes that fit nothing: to originals, to names, and to which objects there are.
#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/document/change-private.h"
#include "core/document/neighbours.h"
#include "core/spline/spline-private.h"

#include <string.h>

static KwObject *settle(gconstpointer values, const KwObject *object, KwWork *work G_GNUC_UNUSED,
                        GError **error G_GNUC_UNUSED) {
    const bool *accept = values;
    if (!kw_object_is_edited(object))
        return kw_object_ref(object);
    return *accept ? kw_object_accepted(object) : kw_object_with_original(object, object->original);
}

static const KwChangeKind SETTLE = {
    .size = sizeof(bool), .for_parts = true, .tells_joins = true, .edit = settle};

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

// The first of the chosen objects, whose point is meant; NULL if nothing would change.
static const KwObject *owner_of(const Point *wanted, const KwWork *work) {
    const KwObject *object = kw_model_find(work->model, g_array_index(work->chosen, guint, 0));
    double old[3];
    if (!object || wanted->index >= kw_spline_point_count(object->result) ||
        (kw_spline_point(object->result, wanted->index, old) == wanted->weight &&
         same_place(old, wanted->point)))
        return NULL;
    return object;
}

static GHashTable *carry_point(gconstpointer values, const KwWork *work) {
    const Point *wanted = values;
    return wanted->together && owner_of(wanted, work)
               ? kw_carry_point(work->model, work->ids, wanted->index)
               : NULL;
}

// What `wanted` means for the same point in a neighbour, or in another instance.
static Point point_in(const KwObject *object, int index, const KwObject *owner, Point wanted) {
    double from[3];
    double own[3];
    const double factor = wanted.weight / kw_spline_point(owner->result, wanted.index, from);
    if (kw_instance_of(&object->attributes) != kw_instance_of(&owner->attributes)) {
        const KwPlacement placement = kw_assembly_between(
            owner->attributes.assembly, owner->attributes.instance, object->attributes.instance);
        kw_place_point(&placement, from);
        kw_place_point(&placement, wanted.point);
    }
    wanted.index = index;
    wanted.weight = factor * kw_spline_point(object->result, index, own);
    for (int c = 0; c < 3; c++)
        wanted.point[c] += own[c] - from[c]; // as far apart as they were
    return wanted;
}

static KwObject *set_point(gconstpointer values, const KwObject *object, KwWork *work,
                           GError **error) {
    const Point *given = values;
    const KwObject *owner = owner_of(given, work);
    if (!owner)
        return kw_object_ref(object);
    const GArray *carried = kw_work_carried(work, object);
    const int index = carried ? g_array_index(carried, int, 0) : given->index;
    const Point wanted = object == owner ? *given : point_in(object, index, owner, *given);

    double old[3];
    kw_spline_point(object->result, index, old);
    g_autoptr(KwSpline) spline =
        kw_spline_with_point(object->result, index, wanted.point, wanted.weight, error);
    for (int i = 0; spline && wanted.together && i < kw_spline_point_count(spline); i++) {
        double point[3];
        kw_spline_point(spline, i, point);
        if (same_place(point, old))
            memcpy(spline->points + (size_t)i * spline->dimension, wanted.point,
                   spline->dimension * sizeof(double));
    }
    if (!spline)
        return NULL;
    return kw_object_with_result(object, spline);
}

static bool same_point(gconstpointer first, gconstpointer second) {
    const Point *a = first;
    const Point *b = second;
    return a->index == b->index && a->together == b->together && same_place(a->point, b->point) &&
           a->weight == b->weight;
}

KwChange *kw_change_point(guint id, int index, const double point[3], double weight,
                          bool together) {
    static const KwChangeKind kind = {.size = sizeof(Point),
                                      .for_parts = true,
                                      .tells_joins = true,
                                      .carry = carry_point,
                                      .edit = set_point,
                                      .equal = same_point};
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

#include "core/operations/contents.h"

#include "core/base/fail.h"
#include "core/document/model-objects.h"
#include "core/spline/space-internal.h"

static bool is_object(const KwModel *model, int index) {
    return model && index >= 0 && index < kw_model_count(model);
}

void kw_model_add_from(KwModel *model, const KwModel *from, int index) {
    g_return_if_fail(model && is_object(from, index));
    g_autoptr(KwObject) copy = kw_object_copy(kw_model_object(from, index));
    // With the id of its source, it would take the place of any version of that.
    g_autoptr(KwObject) fresh = kw_object_new(copy->name, copy->result);
    copy->id = fresh->id;
    kw_model_put(model, copy);
}

static void put_around_trims(KwModel *model, const KwObject *object) {
    g_autoptr(KwObject) around = kw_object_around_trims(object);
    kw_model_put(model, around);
}

bool kw_model_set_spline(KwModel *model, int index, const KwSpline *spline, GError **error) {
    g_return_val_if_fail(is_object(model, index) && spline, false);
    const KwObject *old = kw_model_object(model, index);
    if (kw_object_trims(old) &&
        !kw_space_check_domain(kw_spline_space(old->result), kw_spline_space(spline), error))
        return false;
    g_autoptr(KwObject) object = kw_object_with_result(old, spline);
    if (!kw_space_check_domain(kw_spline_space(old->result), kw_spline_space(spline), NULL))
        g_clear_pointer(&object->joins, kw_joins_unref);
    put_around_trims(model, object);
    return true;
}

GPtrArray *kw_model_trims(const KwModel *model, int index) {
    g_return_val_if_fail(is_object(model, index), NULL);
    int count = 0;
    const KwLoop *loops = kw_trims_loops(kw_object_trims(kw_model_object(model, index)), &count);
    GPtrArray *list = kw_loop_list_new();
    for (int i = 0; i < count; i++) {
        GPtrArray *curves = kw_loop_list_add(list);
        for (guint k = 0; k < loops[i].curves->len; k++)
            g_ptr_array_add(curves, kw_spline_ref(loops[i].curves->pdata[k]));
    }
    return list;
}

bool kw_model_set_trims(KwModel *model, int index, const GPtrArray *loops, GError **error) {
    g_return_val_if_fail(is_object(model, index), false);
    for (guint i = 0; loops && i < loops->len; i++) {
        const GPtrArray *curves = loops->pdata[i];
        g_return_val_if_fail(curves, false);
        for (guint k = 0; k < curves->len; k++) {
            const KwSpline *curve = curves->pdata[k];
            g_return_val_if_fail(curve, false);
            if (kw_space_directions(kw_spline_space(curve)) != 1 || kw_spline_dimension(curve) != 2)
                return kw_fail(error, KW_ERROR_INVALID,
                               "trim loop %u: entry %u is no curve with 2 coordinates", i, k);
        }
    }
    // The trims are those of the result, which mean nothing on an original with another domain.
    const KwObject *old = kw_model_object(model, index);
    g_autoptr(KwObject) object =
        kw_object_is_recognised(old) ? kw_object_accepted(old) : kw_object_copy(old);
    g_clear_pointer(&object->trims, kw_trims_unref);
    g_clear_pointer(&object->joins, kw_joins_unref);
    g_clear_pointer(&object->lightened, kw_joins_unref);
    object->trims = loops ? kw_trims_new(loops) : NULL;
    if (object->trims && kw_space_directions(kw_spline_space(object->result)) != 2)
        return kw_fail(error, KW_ERROR_INVALID, "only a surface can have “trims”");
    put_around_trims(model, object);
    return true;
}

#include "core/formats/spaces.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/project/convert.h"
#include "core/spline/extracted.h"
#include "core/spline/spline-private.h"

static bool add_nurbs(KwModel *model, const KwObject *object, GError **error) {
    g_autoptr(KwSpline) tensor = kw_spline_to_tensor(object->result, error);
    if (!tensor) {
        g_prefix_error(error, _("%s cannot be converted to NURBS: "), object->name);
        return false;
    }
    g_autoptr(KwObject) converted = kw_object_with_original(object, tensor);
    kw_model_put(model, converted);
    return true;
}

static bool add_patches(KwModel *model, const KwObject *object, GError **error) {
    if (object->trims)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "%s is trimmed across its elements, which cannot be written as patches",
                       object->name);
    for (int e = 0; e < object->result->space->elements; e++) {
        g_autoptr(KwSpline) patch = kw_spline_element_patch(object->result, e);
        // An operator can take weights out of the range in which the file would open again.
        if (!kw_spline_check(patch, error)) {
            g_prefix_error(error, _("element %d of %s cannot be written as a patch: "), e,
                           object->name);
            return false;
        }
        g_autofree char *name = g_strdup_printf("%s, element %d", object->name, e);
        kw_model_add(model, name, patch);
    }
    return true;
}

KwModel *kw_format_convert_spaces(const KwFormat *format, const KwModel *model, const KwIo *io,
                                  GError **error) {
    if (format->complete || format->holds & KW_HOLDS_ANY_SPACE)
        return kw_model_ref(model);
    g_autoptr(KwModel) converted = kw_model_new(kw_model_units(model));
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        bool added = true;
        if (kw_space_tmesh_basis(object->result->space)) {
            added = add_nurbs(converted, object, error);
            kw_warn(io->warnings,
                    "A .%s file holds no T-splines; they are converted exactly to NURBS.",
                    format->extension);
        } else if (kw_space_is_extracted(object->result->space)) {
            added = add_patches(converted, object, error);
            kw_warn(io->warnings,
                    "A .%s file holds no extracted surfaces; each element is written as a Bézier "
                    "patch.",
                    format->extension);
        } else {
            kw_model_put(converted, object);
        }
        if (!added || g_cancellable_set_error_if_cancelled(io->cancellable, error))
            return NULL;
    }
    return g_steal_pointer(&converted);
}

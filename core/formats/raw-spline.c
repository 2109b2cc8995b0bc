#include "core/formats/raw-spline.h"
#include "core/base/language.h"
#include "core/spline/spline-private.h"

char *kw_default_name(const KwSpline *spline, int index) {
    return g_strdup_printf("%s %d", kw_directions_noun(kw_space_directions(spline->space)),
                           index + 1);
}

KwObject *kw_model_add_read(KwModel *model, const char *name, const KwSpline *spline,
                            const GPtrArray *loops) {
    g_autofree char *fallback = kw_default_name(spline, kw_model_count(model));
    g_autoptr(KwObject) object = kw_object_new(name && *name ? name : fallback, spline);
    g_autoptr(KwTrims) trims = loops ? kw_trims_new(loops) : NULL;
    if (trims && !kw_trims_are_trivial(trims, spline))
        object->trims = g_steal_pointer(&trims);
    kw_model_put(model, object);
    return object;
}

bool kw_blame_line(int line, GError **error) {
    g_prefix_error(error, _("line %d: "), line);
    return false;
}

#include "core/formats/draft.h"
#include "core/base/language.h"
#include "core/spline/spline-private.h"

void kw_draft_clear(KwDraft *draft) {
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++)
        g_free(draft->knots[d]);
    g_free(draft->points);
    g_free(draft->weights);
    *draft = (KwDraft){0};
}

void kw_draft_divide(KwDraft *draft) {
    for (size_t i = 0; i < (size_t)draft->count * draft->dimension; i++)
        draft->points[i] /= draft->weights[i / draft->dimension];
}

KwSpline *kw_draft_finish(const KwDraft *draft, GError **error) {
    g_autoptr(GPtrArray) knots = g_ptr_array_new_with_free_func((GDestroyNotify)kw_knots_unref);
    for (int d = 0; d < draft->directions; d++) {
        KwKnots *next =
            kw_knots_new(draft->degree[d], draft->knots[d], draft->length[d], false, error);
        if (!next) {
            g_prefix_error(error, _("direction %s: "), kw_direction_name(d));
            return NULL;
        }
        g_ptr_array_add(knots, next);
    }
    bool rational = false;
    for (int i = 0; draft->weights && i < draft->count; i++)
        rational |= draft->weights[i] != 1;
    g_autoptr(KwSpace) space =
        kw_space_new_tensor(draft->directions, (KwKnots *const *)knots->pdata, error);
    return space ? kw_spline_new(space, draft->dimension, draft->count, draft->points,
                                 rational ? draft->weights : NULL, error)
                 : NULL;
}

char *kw_default_name(const KwSpline *spline, int index) {
    return g_strdup_printf("%s %d", kw_directions_noun(kw_space_directions(spline->space)),
                           index + 1);
}

void kw_model_add_read(KwModel *model, const char *name, const KwSpline *spline,
                       const GPtrArray *loops) {
    g_autofree char *fallback = kw_default_name(spline, kw_model_count(model));
    g_autoptr(KwObject) object = kw_object_new(name && *name ? name : fallback, spline);
    g_autoptr(KwTrims) trims = loops ? kw_trims_new(loops) : NULL;
    if (trims && !kw_trims_are_trivial(trims, spline))
        object->trims = g_steal_pointer(&trims);
    kw_model_put(model, object);
}

bool kw_blame_line(int line, GError **error) {
    g_prefix_error(error, _("line %d: "), line);
    return false;
}

#include "core/formats/faults.h"

#include "core/formats/format.h"

enum {
    MOST_NAMED = 10
};

GPtrArray *kw_faults_new(void) {
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free);
}

static gboolean same_words(gconstpointer a, gconstpointer b) {
    return g_str_equal(((const GError *)a)->message, ((const GError *)b)->message);
}

void kw_faults_add(GPtrArray *faults, GError **fault) {
    if (faults->len <= MOST_NAMED &&
        !g_ptr_array_find_with_equal_func(faults, *fault, same_words, NULL))
        g_ptr_array_add(faults, g_steal_pointer(fault));
    g_clear_error(fault);
}

bool kw_faults_report(const GPtrArray *faults, const KwModel *model, GPtrArray *warnings,
                      GError **error) {
    if (faults->len > 0 && kw_model_count(model) == 0) {
        g_propagate_error(error, g_error_copy(faults->pdata[0]));
        return false;
    }
    for (guint i = 0; i < MIN(faults->len, MOST_NAMED); i++)
        kw_warn(warnings, "An object could not be read and is left out (%s).",
                ((const GError *)faults->pdata[i])->message);
    if (faults->len > MOST_NAMED)
        kw_warn(warnings, "More objects than these %d could not be read.", MOST_NAMED);
    return true;
}

#include "core/formats/skipped.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/format.h"

// A file of another kind can have a new word on every line.
enum {
    MOST_KINDS = 30,
    LONGEST_KIND = 120,
    MOST_FAULTS = 10
};

struct KwSkipped {
    char *kinds[MOST_KINDS];
    int counts[MOST_KINDS + 1];      // the last is for all other kinds
    GError *faults[MOST_FAULTS + 1]; // the last only shows that there are more
};

KwSkipped *kw_skipped_new(void) {
    return g_new0(KwSkipped, 1);
}

void kw_skipped_free(KwSkipped *skipped) {
    for (int i = 0; i < MOST_KINDS; i++)
        g_free(skipped->kinds[i]);
    for (int i = 0; i <= MOST_FAULTS; i++)
        g_clear_error(&skipped->faults[i]);
    g_free(skipped);
}

void kw_skipped_add(KwSkipped *skipped, const char *kind) {
    g_autofree char *shown = g_utf8_make_valid(kind, (gssize)strnlen(kind, LONGEST_KIND));
    int i = 0;
    while (i < MOST_KINDS && skipped->kinds[i] && !g_str_equal(skipped->kinds[i], shown))
        i++;
    if (i < MOST_KINDS && !skipped->kinds[i])
        skipped->kinds[i] = g_steal_pointer(&shown);
    skipped->counts[i]++;
}

void kw_skipped_add_fault(KwSkipped *skipped, GError **fault) {
    GError **faults = skipped->faults;
    int i = 0;
    while (i < MOST_FAULTS && faults[i] && !g_str_equal(faults[i]->message, (*fault)->message))
        i++;
    if (!faults[i])
        faults[i] = g_steal_pointer(fault);
    g_clear_error(fault);
}

KwModel *kw_skipped_report(const KwSkipped *skipped, const KwModel *model, GPtrArray *warnings,
                           GError **error) {
    if (kw_model_count(model) == 0 && skipped->faults[0]) {
        g_propagate_error(error, g_error_copy(skipped->faults[0]));
        return NULL;
    }
    for (int i = 0; i < MOST_FAULTS && skipped->faults[i]; i++)
        kw_warn(warnings, "An object could not be read and is left out (%s).",
                skipped->faults[i]->message);
    if (skipped->faults[MOST_FAULTS])
        kw_warn(warnings, "More objects than these %d could not be read.", MOST_FAULTS);

    g_autoptr(GString) list = g_string_new(NULL);
    for (int i = 0; i <= MOST_KINDS && skipped->counts[i] > 0; i++)
        g_string_append_printf(list, "%s%d × %s", i ? ", " : "", skipped->counts[i],
                               i < MOST_KINDS ? skipped->kinds[i] : _("others"));
    if (kw_model_count(model) == 0 && list->len == 0)
        return kw_fail_null(error, KW_ERROR_UNSUPPORTED, "the file has no spline that can be read");
    if (kw_model_count(model) == 0)
        return kw_fail_null(error, KW_ERROR_UNSUPPORTED,
                            "the file has no spline that can be read, only %s", list->str);
    if (list->len > 0)
        kw_warn(warnings, "Not read: %s.", list->str);
    return kw_model_ref(model);
}

#include "core/formats/cad/order.h"

#include "core/formats/raw-spline.h"

static const char OPENING[] = "Knotwork object numbers:";

char *kw_cad_order_remark(const GArray *order) {
    const int *all = (const int *)order->data;
    GString *remark = g_string_new(OPENING);
    int runs = 0;
    for (guint first = 0, end = 1; first < order->len; first = end++, runs++) {
        while (end < order->len && all[end] == all[end - 1] + 1)
            end++;
        g_string_append_printf(remark, " %d-%d", all[first], all[end - 1]);
    }
    return g_string_free(g_string_append_c(remark, '.'), runs < 2);
}

// For each number, the place in the file of the object that has it. NULL unless all have one.
static int *places_in(const char *runs, int count) {
    g_autofree int *places = g_new0(int, count + 1);
    g_autofree bool *taken = g_new0(bool, count + 1);
    int next = 0;
    for (char *end = (char *)runs; *end != '.';) {
        const gint64 first = g_ascii_strtoll(end, &end, 10);
        const gint64 last = *end == '-' ? g_ascii_strtoll(end + 1, &end, 10) : -1;
        if (first < 0 || last < first || last >= count)
            return NULL;
        for (gint64 number = first; number <= last; number++) {
            if (taken[number])
                return NULL;
            taken[number] = true;
            places[number] = next++;
        }
    }
    return next == count ? g_steal_pointer(&places) : NULL;
}

KwModel *kw_cad_order_restored(KwModel *model, const char *header) {
    g_autoptr(GString) line = g_string_new(header);
    g_string_replace(line, "\n", "", 0);
    const char *remark = model ? strstr(line->str, OPENING) : NULL;
    g_autofree int *places =
        remark ? places_in(remark + strlen(OPENING), kw_model_count(model)) : NULL;
    if (!places)
        return model;
    g_autoptr(KwModel) given = model;
    KwModel *ordered = kw_model_new(kw_model_units(given));
    for (int i = 0; i < kw_model_count(given); i++) {
        const KwObject *object = kw_model_object(given, places[i]);
        g_autofree char *before = kw_default_name(object->result, places[i]);
        g_autofree char *now = kw_default_name(object->result, i);
        g_autoptr(KwObject) named =
            kw_object_renamed(object, g_str_equal(object->name, before) ? now : object->name);
        kw_model_put(ordered, named);
    }
    return ordered;
}

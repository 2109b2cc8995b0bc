#include "core/formats/points/points.h"

#include "core/base/fail.h"
#include "core/formats/file.h"
#include "core/formats/format.h"
#include "core/formats/points/labels.h"
#include "core/formats/points/margins.h"
#include "core/formats/points/scan.h"
#include "core/formats/points/spelling.h"
#include "core/formats/text/text.h"

#include <string.h>

static void free_list(KwPoints *points) {
    g_free(points->name);
    g_free(points->points);
    g_free(points);
}

// The two sides of an airfoil become one loop from the trailing edge.
static KwPoints *list_of(const KwListedCurve *curve, const KwUnit *unit, GPtrArray *warnings) {
    const KwSpan span = curve->span;
    KwPoints *list = g_new0(KwPoints, 1);
    list->units = unit ? unit->name : NULL;
    list->dimension = span.points->layout->dimension;
    list->count = curve->mirrored ? 2 * span.count : span.count;
    list->points = g_new(double, (size_t)list->dimension * list->count);
    for (int i = 0; i < list->count; i++) {
        const int index = i < curve->first_side ? curve->first_side - 1 - i : i % span.count;
        const KwListedPoint *point = &span.points[index];
        const double at[] = {point->x, i < span.count ? point->y : 0 - point->y, point->z};
        memcpy(list->points + (size_t)list->dimension * i, at, list->dimension * sizeof *at);
    }
    if (curve->mirrored)
        kw_warn(warnings, "The airfoil is marked as symmetric, so its side is mirrored.");
    else if (curve->first_side > 0)
        kw_warn(warnings, "The two sides of the airfoil are joined at its leading edge.");
    return list;
}

// Several curves go by their titles if each has its own, and else by the file's name and a number.
static void name_lists(GPtrArray *lists, const GArray *curves, const char *path) {
    g_autofree char *stem = g_filename_display_basename(path);
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    g_autoptr(GHashTable) titles = g_hash_table_new(g_str_hash, g_str_equal);
    bool titled = lists->len > 1;
    for (guint i = 0; titled && i < lists->len; i++) {
        KwPoints *list = lists->pdata[i];
        list->name = kw_margins_title(&g_array_index(curves, KwListedCurve, i));
        titled = list->name && g_hash_table_add(titles, list->name);
    }
    for (guint i = 0; !titled && i < lists->len; i++) {
        KwPoints *list = lists->pdata[i];
        g_free(list->name);
        list->name = lists->len > 1 ? g_strdup_printf("%s %u", stem, i + 1) : g_strdup(stem);
    }
}

static bool check_lengths(const GArray *curves, GError **error) {
    for (guint i = 0; curves->len > 1 && i < curves->len; i++) {
        const KwSpan span = g_array_index(curves, KwListedCurve, i).span;
        if (span.count < 2)
            return kw_fail(error, KW_ERROR_SYNTAX, "the curve at line %d has only one point",
                           span.points->row->line);
    }
    return true;
}

static GPtrArray *read_lists(const char *text, const char *path, GPtrArray *warnings,
                             GError **error) {
    g_auto(KwTable) table = kw_table_of(text);
    g_autoptr(GPtrArray) layouts = g_ptr_array_new_with_free_func((GDestroyNotify)kw_layout_free);
    g_autoptr(GArray) points = kw_scan_table(&table, layouts, warnings, error);
    if (!points)
        return NULL;
    const KwSpan all = {(KwListedPoint *)points->data, (int)points->len};
    kw_labels_find(all, layouts->len > 1, warnings);
    g_autoptr(GArray) curves = kw_elements_find(all, warnings, error);
    const KwUnit *unit = NULL;
    if (!curves || !kw_margins_check(&table, curves, warnings, error) ||
        !check_lengths(curves, error) || !kw_spelling_check(curves, &unit, error))
        return NULL;
    GPtrArray *lists = g_ptr_array_new_with_free_func((GDestroyNotify)free_list);
    for (guint i = 0; i < curves->len; i++)
        g_ptr_array_add(lists, list_of(&g_array_index(curves, KwListedCurve, i), unit, warnings));
    name_lists(lists, curves, path);
    return lists;
}

int kw_points_count(const char *text) {
    g_autoptr(GPtrArray) lists = read_lists(text, "", NULL, NULL);
    int count = 0;
    for (guint i = 0; lists && i < lists->len; i++)
        count += ((const KwPoints *)lists->pdata[i])->count;
    return count;
}

GPtrArray *kw_points_load(const char *path, GPtrArray *warnings, GError **error) {
    gsize length = 0;
    char *bytes = kw_file_load(path, &length, error);
    g_autofree char *text = bytes ? kw_text_decode_as(bytes, length, NULL, NULL, error) : NULL;
    GPtrArray *lists = text ? read_lists(text, path, warnings, error) : NULL;
    if (!lists)
        kw_name_file(path, error);
    return lists;
}

#include "core/formats/kw/extracted.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/kw/umesh.h"
#include "core/spline/extracted.h"

#include <math.h>

static int *read_whole_numbers(const json_t *entry, const char *key, int *count, GError **error) {
    json_t *list = NULL;
    if (!kw_json_member(entry, key, JSON_ARRAY, true, &list, error))
        return NULL;
    g_autofree double *values = kw_json_numbers(list, key, count, error);
    g_autofree int *numbers = values ? g_new0(int, *count + 2) : NULL;
    for (int i = 0; values && i < *count; i++) {
        if (values[i] != floor(values[i]) || fabs(values[i]) > KW_MAX_POINTS)
            return kw_fail_null(error, KW_ERROR_SYNTAX, "“%s” must hold whole numbers", key);
        numbers[i] = (int)values[i];
    }
    return g_steal_pointer(&numbers);
}

static bool read_element(const json_t *entry, KwExtractedElement *element, GError **error) {
    int directions = 0;
    int rows = 0;
    int columns = 0;
    json_t *list = NULL;
    g_autofree int *degrees = read_whole_numbers(entry, "degrees", &directions, error);
    element->functions =
        degrees ? read_whole_numbers(entry, "functions", &element->count, error) : NULL;
    if (!element->functions || !kw_json_member(entry, "operator", JSON_ARRAY, true, &list, error))
        return false;
    element->matrix = kw_json_rows(list, _("row"), &rows, &columns, error);
    if (!element->matrix)
        return false;
    if (directions != 2 || rows != element->count ||
        columns != (degrees[0] + 1.0) * (degrees[1] + 1))
        return kw_fail(error, KW_ERROR_INVALID,
                       "it needs two degrees, and an operator with a row for each function and a "
                       "column for each Bernstein polynomial");
    element->degree[0] = degrees[0];
    element->degree[1] = degrees[1];
    return true;
}

static bool read_embedded(const json_t *object, const KwSpace *space, GError **error) {
    KwExtraction *own = space->extracted;
    own->embedded = kw_native_read_umesh(object, error);
    int count = 0;
    g_autofree double *picks =
        own->embedded ? kw_json_numbers(json_object_get(object, "picks"), "“picks”", &count, error)
                      : NULL;
    if (!picks)
        return false;
    own->picks = g_new0(int, count + 1);
    bool valid = count == kw_space_function_count(own->embedded);
    for (int i = 0; valid && i < count; i++) {
        valid = picks[i] >= 0 && picks[i] < kw_space_function_count(space);
        own->picks[i] = valid ? (int)picks[i] : 0;
    }
    return valid || kw_fail(error, KW_ERROR_INVALID,
                            "“picks” must name a point for each function of “mesh”");
}

KwSpace *kw_native_read_extracted(const json_t *object, GError **error) {
    json_t *entries = NULL;
    if (!kw_json_member(object, "elements", JSON_ARRAY, true, &entries, error))
        return NULL;
    g_autoptr(GArray) elements =
        g_array_set_size(kw_extracted_elements_new(), (guint)json_array_size(entries));
    for (guint e = 0; e < elements->len; e++) {
        if (!read_element(json_array_get(entries, e),
                          &g_array_index(elements, KwExtractedElement, e), error)) {
            g_prefix_error(error, _("element %u: "), e);
            return NULL;
        }
    }
    g_autoptr(KwSpace) space =
        kw_space_new_extracted(kw_json_length(json_object_get(object, "points")), elements, error);
    return space && (!json_object_get(object, "mesh") || read_embedded(object, space, error))
               ? g_steal_pointer(&space)
               : NULL;
}

void kw_native_write_extracted(GString *text, int indent, const KwSpace *space) {
    g_string_append_printf(text, ",\n%*s\"elements\": [", indent, "");
    for (int e = 0; e < space->elements; e++) {
        const KwExtractedElement *element = kw_extracted_at(space, e);
        const int columns = (element->degree[0] + 1) * (element->degree[1] + 1);
        g_string_append_printf(text, "%s\n%*s{\"degrees\": [%d, %d], \"functions\": [",
                               e > 0 ? "," : "", indent + 1, "", element->degree[0],
                               element->degree[1]);
        for (int a = 0; a < element->count; a++)
            g_string_append_printf(text, "%s%d", a > 0 ? ", " : "", element->functions[a]);
        g_string_append(text, "], \"operator\": [");
        for (int a = 0; a < element->count; a++) {
            g_string_append(text, a > 0 ? ", " : "");
            kw_json_write_numbers(text, element->matrix + (size_t)a * columns, columns);
        }
        g_string_append(text, "]}");
    }
    g_string_append_c(text, ']');
    const KwExtraction *own = space->extracted;
    if (!own->embedded)
        return;
    kw_native_write_umesh(text, indent, own->embedded);
    g_string_append_printf(text, ",\n%*s\"picks\": [", indent, "");
    for (int i = 0; i < kw_space_function_count(own->embedded); i++)
        g_string_append_printf(text, i ? ", %d" : "%d", own->picks[i]);
    g_string_append_c(text, ']');
}

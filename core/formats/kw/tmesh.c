#include "core/formats/kw/tmesh.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/basis/knots-internal.h"
#include "core/spline/index-mesh.h"

#include <math.h>

// A list of lists of `width` indices. The caller frees the array.
static int *read_indices(const json_t *list, const char *what, int width, int *count,
                         GError **error) {
    int found = 0;
    g_autofree double *values = kw_json_rows(list, what, count, &found, error);
    if (!values)
        return NULL;
    if (*count > 0 && found != width)
        return kw_fail_null(error, KW_ERROR_SYNTAX, "each %s must be a list of %d indices", what,
                            width);
    g_autofree int *indices = g_new0(int, (size_t)*count *width + 1);
    for (size_t i = 0; i < (size_t)*count * width; i++) {
        if (values[i] != floor(values[i]) || values[i] < 0 || values[i] > KW_MAX_POINTS)
            return kw_fail_null(error, KW_ERROR_SYNTAX,
                                "%s %zu has an index that is not a whole number from 0 on", what,
                                i / width);
        indices[i] = (int)values[i];
    }
    return g_steal_pointer(&indices);
}

static bool read_lines(const json_t *object, int d, GArray *lines, GError **error) {
    json_t *list = NULL;
    int count = 0;
    if (!kw_json_member(object, kw_direction_name(d), JSON_ARRAY, false, &list, error))
        return false;
    g_autofree int *indices =
        read_indices(list, d == 0 ? _("u line") : _("v line"), 3, &count, error);
    for (size_t i = 0; indices && i < (size_t)3 * count; i += 3)
        g_array_append_vals(lines, &(KwIndexLine){d, indices[i], indices[i + 1], indices[i + 2]},
                            1);
    return indices != NULL;
}

KwSpace *kw_native_read_mesh(const json_t *object, KwKnots *const knots[2], GError **error) {
    json_t *both = NULL;
    json_t *list = NULL;
    g_autoptr(GArray) lines = g_array_new(false, false, sizeof(KwIndexLine));
    if (!kw_json_member(object, "lines", JSON_OBJECT, true, &both, error) ||
        !kw_json_member(object, "anchors", JSON_ARRAY, true, &list, error) ||
        !read_lines(both, 0, lines, error) || !read_lines(both, 1, lines, error))
        return NULL;

    int count = 0;
    g_autofree int *indices = read_indices(list, "anchor", 4, &count, error);
    if (!indices)
        return NULL;
    g_autofree KwAnchor *anchors = g_new0(KwAnchor, count + 1);
    for (int i = 0; i < count; i++) {
        const int *at = indices + (size_t)4 * i;
        anchors[i] = (KwAnchor){{at[0], at[2]}, {at[1], at[3]}};
    }
    return kw_space_new_tmesh(knots, (KwIndexLine *)lines->data, (int)lines->len, anchors, count,
                              error);
}

static void write_lines(GString *text, const GArray *lines, int d) {
    const char *separator = "";
    g_string_append_printf(text, "\"%s\": [", kw_direction_name(d));
    for (guint i = 0; i < lines->len; i++) {
        const KwIndexLine *line = &g_array_index(lines, KwIndexLine, i);
        if (line->direction != d)
            continue;
        g_string_append_printf(text, "%s[%d, %d, %d]", separator, line->index, line->from,
                               line->to);
        separator = ", ";
    }
    g_string_append_c(text, ']');
}

void kw_native_write_mesh(GString *text, int indent, const KwSpace *space) {
    g_autoptr(GArray) lines = kw_space_tmesh_lines(space);
    g_autoptr(GArray) anchors = kw_space_tmesh_anchors(space);
    for (int d = 0; d < 2; d++) {
        g_string_append_printf(text, ",\n%*s%s", indent + d, "", d == 0 ? "\"lines\": {" : "");
        write_lines(text, lines, d);
    }
    g_string_append_printf(text, "},\n%*s\"anchors\": [", indent, "");
    for (guint i = 0; i < anchors->len; i++) {
        const KwAnchor *at = &g_array_index(anchors, KwAnchor, i);
        g_string_append(text, i > 0 ? ", " : "");
        kw_json_write_numbers(text, (double[]){at->from[0], at->to[0], at->from[1], at->to[1]}, 4);
    }
    g_string_append_c(text, ']');
}

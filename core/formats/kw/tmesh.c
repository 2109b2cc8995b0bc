#include "core/formats/kw/tmesh.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/spline/tspline.h"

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

static bool add_line(KwTMesh *mesh, int d, const int *line, GError **error) {
    const KwRun run = {line[1], line[2]};
    const KwRun across = kw_tmesh_interior(mesh, 1 - d);
    const int last = kw_tmesh_last(mesh, 1 - d);
    const char *fault = NULL;
    if (line[0] > kw_tmesh_last(mesh, d) || run.to > last)
        fault = _("leaves the index space");
    else if (run.from >= run.to)
        fault = _("does not run from a lower index to a higher one");
    else if (run.to < across.from || run.from > across.to)
        fault = _("lies within the boundary");
    else if ((run.from > 0 && run.from < across.from) || (run.to < last && run.to > across.to))
        fault = _("reaches the boundary, but does not run through all its lines");
    if (fault)
        return kw_fail(error, KW_ERROR_INVALID, "the %s line [%d, %d, %d] %s", kw_direction_name(d),
                       line[0], run.from, run.to, fault);
    kw_tmesh_draw(mesh, d, line[0], run);
    return true;
}

static bool read_lines(const json_t *lines, KwTMesh *mesh, int d, GError **error) {
    json_t *list = NULL;
    int count = 0;
    if (!kw_json_member(lines, kw_direction_name(d), JSON_ARRAY, false, &list, error))
        return false;
    g_autofree int *indices =
        read_indices(list, d == 0 ? _("u line") : _("v line"), 3, &count, error);
    for (int i = 0; indices && i < count; i++)
        if (!add_line(mesh, d, indices + (size_t)3 * i, error))
            return false;
    return indices != NULL;
}

static bool check_open(const KwKnots *knots, int d, GError **error) {
    const int p = knots->degree;
    const double *t = knots->values;
    if (knots->periodic || t[0] != t[p] || t[p] == t[p + 1] ||
        t[knots->count] != t[knots->count + p] || t[knots->count] == t[knots->count - 1])
        return kw_fail(error, KW_ERROR_INVALID,
                       "direction %s: the knots of a T-spline must be open, with each end repeated "
                       "exactly %d times",
                       kw_direction_name(d), p + 1);
    return true;
}

KwSpace *kw_native_read_mesh(const json_t *object, KwKnots *const knots[2], GError **error) {
    json_t *lines = NULL;
    json_t *list = NULL;
    if (!check_open(knots[0], 0, error) || !check_open(knots[1], 1, error) ||
        !kw_json_member(object, "lines", JSON_OBJECT, true, &lines, error) ||
        !kw_json_member(object, "anchors", JSON_ARRAY, true, &list, error))
        return NULL;
    g_autoptr(KwTMesh) mesh = kw_tmesh_new(knots, false);
    if (!read_lines(lines, mesh, 0, error) || !read_lines(lines, mesh, 1, error))
        return NULL;

    int count = 0;
    g_autofree int *indices = read_indices(list, "anchor", 4, &count, error);
    if (!indices)
        return NULL;
    g_autoptr(GArray) anchors = g_array_sized_new(false, false, sizeof(KwEntity), count);
    for (const int *at = indices; at < indices + (size_t)4 * count; at += 4) {
        KwEntity anchor = {{{at[0], at[1]}, {at[2], at[3]}}};
        g_array_append_val(anchors, anchor);
    }
    return kw_space_new_tspline(g_steal_pointer(&mesh), anchors, error);
}

static void write_lines(GString *text, const KwTMesh *mesh, int d) {
    const KwRun interior = kw_tmesh_interior(mesh, d);
    const char *separator = "";
    g_string_append_printf(text, "\"%s\": [", kw_direction_name(d));
    for (int i = interior.from; i <= interior.to; i++) {
        const GArray *runs = kw_tmesh_runs(mesh, d, i);
        for (int k = 0; k < kw_runs_count(runs); k++, separator = ", ")
            g_string_append_printf(text, "%s[%d, %d, %d]", separator, i, kw_runs_at(runs, k).from,
                                   kw_runs_at(runs, k).to);
    }
    g_string_append_c(text, ']');
}

void kw_native_write_mesh(GString *text, int indent, const KwSpace *space) {
    const KwTMeshBasis *basis = space->tspline;
    for (int d = 0; d < 2; d++) {
        g_string_append_printf(text, ",\n%*s%s", indent + d, "", d == 0 ? "\"lines\": {" : "");
        write_lines(text, basis->tmesh, d);
    }
    g_string_append_printf(text, "},\n%*s\"anchors\": [", indent, "");
    for (int i = 0; i < basis->count; i++) {
        const KwRun *range = basis->functions[i].anchor.range;
        g_string_append(text, i > 0 ? ", " : "");
        kw_json_write_numbers(
            text, (double[]){range[0].from, range[0].to, range[1].from, range[1].to}, 4);
    }
    g_string_append_c(text, ']');
}

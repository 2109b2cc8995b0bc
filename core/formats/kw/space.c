#include "core/formats/kw/space.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/kw/extracted.h"
#include "core/formats/kw/tmesh.h"
#include "core/formats/kw/umesh.h"
#include "core/spline/space-private.h"

#include <math.h>

static KwKnots *read_knots(const json_t *degree, const json_t *list, const json_t *periodic,
                           GError **error) {
    const double value = json_number_value(degree);
    if (!json_is_number(degree) || value != floor(value) || fabs(value) > G_MAXINT)
        return kw_fail_null(error, KW_ERROR_SYNTAX,
                            "the degree must be a whole number from 1 to %d", KW_MAX_DEGREE);
    if (periodic && !json_is_boolean(periodic))
        return kw_fail_null(error, KW_ERROR_SYNTAX, "“periodic” must hold true or false");
    int length = 0;
    g_autofree double *values = kw_json_numbers(list, _("the knots"), &length, error);
    return values ? kw_knots_new((int)value, values, length, json_is_true(periodic), error) : NULL;
}

KwSpace *kw_native_read_space(const json_t *object, GError **error) {
    json_t *kind = NULL;
    json_t *degrees = NULL;
    json_t *lists = NULL;
    json_t *periodic = NULL;
    if (g_strcmp0(json_string_value(json_object_get(object, "kind")), "extracted") == 0)
        return kw_native_read_extracted(object, error);
    if (g_strcmp0(json_string_value(json_object_get(object, "kind")), "unstructured-tspline") == 0)
        return kw_native_read_umesh(object, error);
    if (!kw_json_member(object, "kind", JSON_STRING, true, &kind, error) ||
        !kw_json_member(object, "degrees", JSON_ARRAY, true, &degrees, error) ||
        !kw_json_member(object, "knots", JSON_ARRAY, true, &lists, error) ||
        !kw_json_member(object, "periodic", JSON_ARRAY, false, &periodic, error))
        return NULL;
    const bool mesh = g_str_equal(json_string_value(kind), "tspline");
    if (!mesh && !g_str_equal(json_string_value(kind), "tensor"))
        return kw_fail_null(error, KW_ERROR_UNSUPPORTED,
                            "the kind “%s” is not supported by this release, only “tensor”, "
                            "“tspline”, “unstructured-tspline” and “extracted”",
                            json_string_value(kind));

    const int directions = kw_json_length(degrees);
    if (directions < 1 || directions > KW_MAX_DIRECTIONS)
        return kw_fail_null(error, KW_ERROR_INVALID,
                            "there are %d degrees, but a spline has 1 to 3", directions);
    if (mesh && directions != 2)
        return kw_fail_null(error, KW_ERROR_INVALID, "a T-spline has 2 degrees, not %d",
                            directions);
    if (kw_json_length(lists) != directions || (periodic && kw_json_length(periodic) != directions))
        return kw_fail_null(error, KW_ERROR_INVALID,
                            "“%s” must have as many entries as “degrees”, which has %d",
                            kw_json_length(lists) != directions ? "knots" : "periodic", directions);

    g_autoptr(GPtrArray) knots = g_ptr_array_new_with_free_func((GDestroyNotify)kw_knots_unref);
    for (int d = 0; d < directions; d++) {
        KwKnots *next = read_knots(json_array_get(degrees, d), json_array_get(lists, d),
                                   json_array_get(periodic, d), error);
        if (!next) {
            g_prefix_error(error, _("direction %s: "), kw_direction_name(d));
            return NULL;
        }
        g_ptr_array_add(knots, next);
    }
    if (mesh)
        return kw_native_read_mesh(object, (KwKnots *const *)knots->pdata, error);
    return kw_space_new_tensor(directions, (KwKnots *const *)knots->pdata, error);
}

void kw_native_write_space(GString *text, int indent, const KwSpace *space) {
    if (kw_space_is_extracted(space)) {
        g_string_append_printf(text, "\"kind\": \"%s\"", kw_space_kind(space));
        (space->extracted->basis ? kw_native_write_umesh : kw_native_write_extracted)(text, indent,
                                                                                      space);
        return;
    }
    g_autoptr(GString) degrees = g_string_new(NULL);
    g_autoptr(GString) periodic = g_string_new(NULL);
    bool any_periodic = false;
    for (int d = 0; d < space->directions; d++) {
        const KwKnots *knots = space->knots[d];
        g_string_append_printf(degrees, "%s%d", d ? ", " : "", knots->degree);
        g_string_append_printf(periodic, "%s%s", d ? ", " : "", knots->periodic ? "true" : "false");
        any_periodic |= knots->periodic;
    }
    g_string_append_printf(text, "\"kind\": \"%s\", \"degrees\": [%s]", kw_space_kind(space),
                           degrees->str);
    if (any_periodic)
        g_string_append_printf(text, ", \"periodic\": [%s]", periodic->str);

    g_string_append_printf(text, ",\n%*s\"knots\": ", indent, "");
    for (int d = 0; d < space->directions; d++) {
        int length = 0;
        const double *values = kw_knots_values(space->knots[d], &length);
        g_string_append_printf(text, "%s\n%*s", d ? "," : "[", indent + 1, "");
        kw_json_write_numbers(text, values, length);
    }
    g_string_append_c(text, ']');
    if (kw_space_tmesh_basis(space))
        kw_native_write_mesh(text, indent, space);
}

#include "core/project/options.h"

#include "core/base/fail.h"
#include "core/base/language.h"

enum {
    CHOICES = 3
};
static const char *const METHODS[CHOICES] = {"auto", "bezier", "l2"};
static const char *const BOUNDARIES[CHOICES] = {"keep", "free", "tangents"};

static int find(const char *const *names, const char *name, const char *what, GError **error) {
    for (int i = 0; i < CHOICES; i++)
        if (g_str_equal(names[i], name))
            return i;
    g_set_error(error, KW_ERROR, KW_ERROR_SYNTAX, _("“%s” is not a %s: use %s, %s or %s"), name,
                what, names[0], names[1], names[2]);
    return -1;
}

const char *kw_method_name(KwMethod method) {
    g_return_val_if_fail((unsigned)method < CHOICES, NULL);
    return METHODS[method];
}

bool kw_method_parse(const char *name, KwMethod *method, GError **error) {
    g_return_val_if_fail(name && method, false);
    const int index = find(METHODS, name, _("method"), error);
    if (index >= 0)
        *method = (KwMethod)index;
    return index >= 0;
}

const char *kw_boundary_name(KwBoundary boundary) {
    g_return_val_if_fail((unsigned)boundary < CHOICES, NULL);
    return BOUNDARIES[boundary];
}

bool kw_boundary_parse(const char *name, KwBoundary *boundary, GError **error) {
    g_return_val_if_fail(name && boundary, false);
    const int index = find(BOUNDARIES, name, _("boundary rule"), error);
    if (index >= 0)
        *boundary = (KwBoundary)index;
    return index >= 0;
}

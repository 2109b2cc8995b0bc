#include "core/spline/field.h"

#include "core/spline/spline-private.h"

int kw_spline_field_count(const KwSpline *spline) {
    g_return_val_if_fail(spline, 0);
    return spline->fields ? (int)spline->fields->len : 0;
}

const KwField *kw_spline_field(const KwSpline *spline, int index) {
    return g_ptr_array_index(spline->fields, index);
}

static void free_field(gpointer data) {
    KwField *field = data;
    g_free(field->name);
    g_free(field->values);
    g_free(field);
}

void kw_spline_attach_field(KwSpline *spline, const char *name, int width, double *values) {
    if (!spline->fields)
        spline->fields = g_ptr_array_new_with_free_func(free_field);
    KwField *field = g_new(KwField, 1);
    field->name = g_strdup(name);
    field->width = width;
    field->values = values;
    g_ptr_array_add(spline->fields, field);
}

KwSpline *kw_spline_of_field(const KwSpline *spline, int index) {
    const KwField *field = kw_spline_field(spline, index);
    const size_t bytes = kw_spline_point_count(spline) * sizeof(double);
    return kw_spline_take(spline->space, field->width,
                          g_memdup2(field->values, bytes * field->width),
                          g_memdup2(spline->weights, bytes));
}

int kw_spline_find_field(const KwSpline *spline, const char *name) {
    for (int i = 0; i < kw_spline_field_count(spline); i++)
        if (g_str_equal(kw_spline_field(spline, i)->name, name))
            return i;
    return -1;
}

KwSpline *kw_spline_with_field(const KwSpline *spline, const char *name, const KwSpline *field) {
    KwSpline *copy = kw_spline_gather(spline, spline->space, NULL);
    const size_t bytes = kw_spline_point_count(spline) * sizeof(double);
    for (int i = 0; i < kw_spline_field_count(spline); i++) {
        const KwField *old = kw_spline_field(spline, i);
        if (!g_str_equal(old->name, name))
            kw_spline_attach_field(copy, old->name, old->width,
                                   g_memdup2(old->values, bytes * old->width));
    }
    kw_spline_attach_field(copy, name, field->dimension,
                           g_memdup2(field->points, bytes * field->dimension));
    return copy;
}

const char *kw_spline_field_name(const KwSpline *spline, int index) {
    g_return_val_if_fail(spline && index >= 0 && index < kw_spline_field_count(spline), NULL);
    return kw_spline_field(spline, index)->name;
}

const double *kw_spline_field_values(const KwSpline *spline, int index, int *width) {
    g_return_val_if_fail(spline && index >= 0 && index < kw_spline_field_count(spline), NULL);
    if (width)
        *width = kw_spline_field(spline, index)->width;
    return kw_spline_field(spline, index)->values;
}

KwSpline *kw_spline_with_field_values(const KwSpline *spline, const char *name, int width,
                                      const double *values, GError **error) {
    g_return_val_if_fail(spline && kw_is_field_name(name) && width > 0 && values, NULL);
    const size_t bytes = kw_spline_point_count(spline) * sizeof(double);
    g_autoptr(KwSpline) field = kw_spline_take(
        spline->space, width, g_memdup2(values, bytes * width), g_memdup2(spline->weights, bytes));
    return kw_spline_check(field, error) ? kw_spline_with_field(spline, name, field) : NULL;
}

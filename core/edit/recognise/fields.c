#include "core/edit/recognise/fields.h"

#include "core/measure/locator.h"
#include "core/project/function-project.h"
#include "core/spline/field.h"
#include "core/spline/spline-private.h"

// Gauss points beyond the usual, since one element takes the place of many.
enum {
    EXTRA_POINTS = 10
};

typedef struct {
    const KwSpline *source;
    const KwLocator *locator;
    const KwField *field;
} Lookup;

// A field may be wider than a point, so it is evaluated a number at a time.
static void evaluate(const KwSamples *samples, double *values, gpointer data) {
    const Lookup *lookup = data;
    const KwSpline *source = lookup->source;
    const size_t width = lookup->field->width;
    const size_t count = kw_spline_point_count(source);
    g_autofree KwFoot *feet = g_new0(KwFoot, samples->count);
    for (size_t i = 0; i < (size_t)samples->count; i++)
        feet[i] = kw_locator_foot(lookup->locator, kw_samples_points(samples) + 3 * i, NULL);
    for (size_t c = 0; c < width; c++) {
        double *numbers = g_new0(double, count);
        for (size_t i = 0; i < count; i++)
            numbers[i] = lookup->field->values[i * width + c];
        g_autoptr(KwSpline) component = kw_spline_take(
            source->space, 1, numbers, g_memdup2(source->weights, count * sizeof *numbers));
        for (size_t i = 0; i < (size_t)samples->count; i++)
            kw_spline_evaluate(component, feet[i].at, values + i * width + c);
    }
}

KwSpline *kw_fields_onto_shape(const KwSpline *source, const KwSpline *spline) {
    const int count = kw_spline_field_count(source);
    g_autoptr(KwLocator) locator = count > 0 ? kw_locator_new((KwShape){source, NULL}) : NULL;
    KwSpline *carrier = kw_spline_ref(spline);
    for (int i = 0; carrier && i < count; i++) {
        Lookup lookup = {source, locator, kw_spline_field(source, i)};
        g_autoptr(KwSpline) field = kw_function_project(
            &(KwFunction){lookup.field->width, evaluate, &lookup}, spline,
            &(KwFunctionOptions){.method = KW_METHOD_L2, .extra_points = EXTRA_POINTS}, NULL, NULL,
            NULL);
        g_autoptr(KwSpline) before = carrier;
        carrier = field ? kw_spline_with_field(before, lookup.field->name, field) : NULL;
    }
    return carrier;
}

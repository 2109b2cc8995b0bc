#include "core/edit/fields/transfer.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/spline/inversion.h"
#include "core/spline/spline-private.h"

#include <string.h>

struct KwLookup {
    KwInversion *inversion;
    int width;
    gint64 samples, outside;
};

KwLookup *kw_lookup_new(const KwSpline *patch, const KwSpline *field, GError **error) {
    KwInversion *inversion = kw_inversion_new(patch, field, error);
    if (!inversion)
        return NULL;
    KwLookup *lookup = g_new(KwLookup, 1);
    *lookup = (KwLookup){.inversion = inversion, .width = field->dimension};
    return lookup;
}

void kw_lookup_free(KwLookup *lookup) {
    kw_inversion_free(lookup->inversion);
    g_free(lookup);
}

static void evaluate(const KwSamples *samples, double *values, gpointer data) {
    KwLookup *lookup = data;
    const double *point = kw_samples_points(samples);
    memset(values, 0, sizeof *values * samples->count * lookup->width);
    for (int i = 0; i < samples->count; i++, point += samples->probe->stride)
        lookup->outside +=
            !kw_inversion_find(lookup->inversion, point, values + (size_t)i * lookup->width);
    lookup->samples += samples->count;
}

KwFunction kw_lookup_function(KwLookup *lookup) {
    return (KwFunction){lookup->width, evaluate, lookup};
}

double kw_lookup_outside(const KwLookup *lookup) {
    return (double)lookup->outside / (double)MAX(lookup->samples, 1);
}

KwSpline *kw_lookup_project(KwLookup *lookup, const KwSpline *target,
                            const KwFunctionOptions *options, KwMethod *method,
                            GCancellable *cancellable, GError **error) {
    if (target->space->directions != 2)
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "a field is transferred onto a surface, not a %s",
                            _(kw_directions_noun(target->space->directions)));
    const KwFunction function = kw_lookup_function(lookup);
    lookup->samples = lookup->outside = 0;
    g_autoptr(KwSpline) field =
        kw_function_project(&function, target, options, method, cancellable, error);
    if (field && lookup->outside == lookup->samples)
        return kw_fail_null(error, KW_ERROR_REFUSED,
                            "the two patches do not overlap, or lie in different planes");
    return g_steal_pointer(&field);
}

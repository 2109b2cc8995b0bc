#include "core/formats/meshes/writing.h"

#include "core/base/digits.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/spline/spline-internal.h"
#include "core/tessellate/misses.h"

#include <float.h>
#include <math.h>

enum {
    FEWEST_DIGITS = 12,
    SPARE_DIGITS = 7, // beyond those that the tolerance needs
};

GArray *kw_model_mesh_plan(const KwModel *model, KwMeshOptions options, const KwIo *io,
                           GError **error) {
    const int count = kw_model_count(model);
    g_autofree KwMeshSubject *subjects = g_new(KwMeshSubject, count);
    for (int i = 0; i < count; i++) {
        const KwObject *object = kw_model_object(model, i);
        const bool has_error = kw_object_is_edited(object) && object->measured;
        subjects[i] = (KwMeshSubject){object->result, object->trims, object->original,
                                      has_error ? object->deviation.at : NULL};
    }
    options.tolerance = io->mesh_tolerance;
    options.as_usual = io->mesh_as_usual;
    return kw_mesh_plan(subjects, count, &options, io->cancellable, error);
}

void kw_mesh_warn(const KwModel *model, const GArray *plan, double rounding, const KwIo *io) {
    static const struct {
        double (*distance)(const KwMeshLayout *layout);
        const char *words;
    } CAUSES[] = {
        {kw_mesh_miss_unfinished,
         N_("The mesh of %s lies up to %s from the shape, more than the tolerance of "
            "%s: a finer mesh would pass the limit on its size.")},
        {kw_mesh_miss_unresolved,
         N_("The mesh of %s lies up to %s from the shape, more than the tolerance of "
            "%s: the shape jumps at a knot, or turns too abruptly to be followed.")},
        {kw_mesh_miss_noise,
         N_("The mesh of %s lies up to %s from the shape, more than the tolerance of %s: "
            "its coordinates have too few digits to come closer.")},
    };
    const char *units = kw_model_units(model);
    for (size_t k = 0; io->warnings && k < G_N_ELEMENTS(CAUSES); k++) {
        int worst = -1;
        double largest = 0;
        for (guint i = 0; i < plan->len; i++) {
            const KwMeshLayout *layout = kw_mesh_plan_layout(plan, i);
            const double distance = CAUSES[k].distance(layout);
            if (distance > largest && distance + rounding > layout->tolerance) {
                largest = distance;
                worst = (int)i;
            }
        }
        if (worst >= 0)
            kw_warn(io->warnings, CAUSES[k].words, kw_model_name(model, worst),
                    kw_length_text(kw_number_rounded_up(largest + rounding, 2), units).text,
                    kw_length_text(
                        kw_number_rounded(kw_mesh_plan_layout(plan, worst)->tolerance, 3), units)
                        .text);
    }
}

int kw_mesh_digits(const GArray *plan) {
    double needed = 0;
    for (guint i = 0; i < plan->len; i++) {
        const KwMeshLayout *layout = kw_mesh_plan_layout(plan, i);
        if (layout->tolerance > 0)
            needed = fmax(needed,
                          log10(kw_spline_magnitude(layout->subject.spline) / layout->tolerance));
    }
    return (int)CLAMP(ceil(needed) + SPARE_DIGITS, FEWEST_DIGITS, DBL_DECIMAL_DIG);
}

void kw_mesh_print(GString *text, const double *values, int count, int digits) {
    for (int i = 0; i < count; i++) {
        kw_digits_append_rounded(text, values[i], digits);
        g_string_append_c(text, i + 1 < count ? ' ' : '\n');
    }
}

#include "core/formats/meshes/writing.h"

#include "core/base/digits.h"
#include "core/base/language.h"
#include "core/base/number.h"
#include "core/document/bodies.h"
#include "core/spline/spline-private.h"
#include "core/tessellate/misses.h"
#include "core/tessellate/neighbours.h"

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
        const int directions = object->result->space->directions;
        const bool has_triangles =
            directions == 2 || (directions == 3 && options.kind == KW_MESH_SKIN);
        const bool has_error = kw_object_is_edited(object) && object->measured;
        subjects[i] =
            (KwMeshSubject){.spline = object->result,
                            .trims = kw_object_trims(object),
                            .original = kw_object_is_recognised(object) ? NULL : object->original,
                            .place = has_error ? object->deviation.at : NULL,
                            .joins = has_triangles ? kw_object_joins(object) : NULL};
    }
    kw_mesh_study_neighbours(subjects, count, io->mesh_tolerance > 0);
    options.tolerance = io->mesh_tolerance;
    options.as_usual = io->mesh_as_usual;
    return kw_mesh_plan(subjects, count, &options, io->cancellable, error);
}

static void warn_of_miss(const KwModel *model, int object, const char *words, double distance,
                         double tolerance, const KwIo *io) {
    const char *units = kw_model_units(model);
    kw_warn(io->warnings, words, kw_model_name(model, object),
            kw_length_text(kw_number_rounded_up(distance, 2), units).text,
            kw_length_text(kw_number_rounded(tolerance, 3), units).text);
}

// Without a given tolerance, the gaps of a body are judged by its size and not by that of a face.
static void warn_of_gaps(const KwModel *model, const GArray *plan, double rounding,
                         const KwIo *io) {
    g_autoptr(GPtrArray) breps = kw_model_breps(model);
    int worst = -1;
    double largest = 0;
    double missed = 0;
    for (guint k = 0; k < breps->len; k++) {
        const KwBrep *brep = breps->pdata[k];
        const double tolerance = io->mesh_tolerance > 0
                                     ? io->mesh_tolerance
                                     : KW_MESH_DEFAULT_TOLERANCE * kw_brep_size(brep);
        for (int i = 0; i < brep->member_count; i++) {
            const int number = brep->members[i].number;
            const KwMeshLayout *layout = kw_mesh_plan_layout(plan, number);
            const double distance = kw_mesh_miss_gap(layout, tolerance);
            if (distance > fmax(largest, tolerance) &&
                layout->shift + layout->filled > kw_mesh_noise(layout->subject.spline)) {
                worst = number;
                largest = distance;
                missed = tolerance;
            }
        }
    }
    if (worst >= 0)
        warn_of_miss(model, worst,
                     N_("The mesh of %s lies up to %s from the shape, more than the tolerance of "
                        "%s: it closes a gap between faces."),
                     largest + rounding, missed, io);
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
            warn_of_miss(model, worst, CAUSES[k].words, largest + rounding,
                         kw_mesh_plan_layout(plan, worst)->tolerance, io);
    }
    warn_of_gaps(model, plan, rounding, io);
}

// The objects keep their originals, for the errors.
static KwModel *with_joins_of_results(const KwModel *model) {
    g_autoptr(KwModel) finished = kw_model_finished(model);
    KwModel *joined = kw_model_copy(model);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwJoins *joins = kw_object_joins(kw_model_object(finished, i));
        if (!joins || joins == kw_object_joins(kw_model_object(model, i)))
            continue;
        g_autoptr(KwObject) object = kw_object_copy(kw_model_object(model, i));
        g_clear_pointer(&object->lightened, kw_joins_unref);
        object->lightened = kw_joins_ref(joins);
        kw_model_put(joined, object);
    }
    return joined;
}

bool kw_model_mesh(KwModelMesh *mesh, const KwModel *model, KwMeshOptions options, const KwIo *io,
                   GError **error) {
    mesh->model = with_joins_of_results(model);
    mesh->plan = kw_model_mesh_plan(mesh->model, options, io, error);
    if (!mesh->plan)
        return false;
    mesh->welded = kw_mesh_weld(mesh->plan, io->cancellable);
    return !g_cancellable_set_error_if_cancelled(io->cancellable, error);
}

void kw_model_mesh_clear(KwModelMesh *mesh) {
    kw_welded_clear(&mesh->welded);
    g_clear_pointer(&mesh->plan, g_array_unref);
    g_clear_pointer(&mesh->model, kw_model_unref);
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

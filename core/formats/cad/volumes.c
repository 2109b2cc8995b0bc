#include "core/formats/cad/volumes.h"

#include "core/base/fail.h"
#include "core/base/vector.h"
#include "core/document/bodies.h"
#include "core/edit/simplify/profile.h"
#include "core/measure/closed.h"
#include "core/spline/function.h"
#include "core/spline/sample.h"
#include "core/spline/spline-private.h"

// The Jacobian counts as zero below this part of its largest.
static const double FLAT = 1e-4;

// So does a side, beside the square of the size.
static const double NO_AREA = 1e-10;

enum {
    TICKS_EACH = 4,
    TICKS = 64,
};

// Sets the least and the largest Jacobian on a lattice, with their places. That of a surface is a
// length.
static void sample_jacobian(const KwSpline *spline, double range[2],
                            double at[2][KW_MAX_DIRECTIONS]) {
    const int directions = spline->space->directions;
    g_autoptr(GPtrArray) ticks = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    KwLattice lattice = {.count = {1, 1, 1}};
    double cell = 1;
    for (int d = 0; d < directions; d++) {
        const KwKnots *knots = spline->space->knots[d];
        GArray *own = kw_profile_ticks(knots, TICKS_EACH, TICKS);
        g_ptr_array_add(ticks, own);
        lattice.at[d] = (const double *)own->data;
        lattice.count[d] = (int)own->len;
        cell *= kw_knots_end(knots) - kw_knots_start(knots);
    }
    g_autofree double *u = kw_spline_sample(spline, &lattice, 0);
    g_autofree double *v = kw_spline_sample(spline, &lattice, 1);
    g_autofree double *w = directions == 3 ? kw_spline_sample(spline, &lattice, 2) : NULL;
    range[0] = range[1] = 0;
    for (size_t i = 0; i < (size_t)lattice.count[0] * lattice.count[1] * lattice.count[2]; i++) {
        double normal[3];
        kw_cross(u + 3 * i, v + 3 * i, normal);
        const double jacobian = cell * (w ? kw_dot(normal, w + 3 * i, 3) : kw_length(normal));
        const int side = jacobian > 0;
        if (fabs(jacobian) <= fabs(range[side]))
            continue;
        range[side] = jacobian;
        int place[KW_MAX_DIRECTIONS];
        kw_grid_place(lattice.count, (int)i, place);
        for (int d = 0; d < directions; d++)
            at[side][d] = lattice.at[d][place[d]];
    }
}

static bool check_volume(const KwObject *object, int index, GError **error) {
    double range[2];
    double at[2][KW_MAX_DIRECTIONS] = {{0}};
    sample_jacobian(object->result, range, at);
    const int rare = range[1] < -range[0];
    if (range[!rare] == 0)
        return kw_fail(error, KW_ERROR_REFUSED, "object %d (%s) is flat, and so no solid", index,
                       object->name);
    g_autofree char *place = kw_place_text(object->result->space, at[rare]);
    return fabs(range[rare]) <= FLAT * fabs(range[!rare]) ||
           kw_fail(error, KW_ERROR_REFUSED,
                   "object %d (%s) folds over itself at %s, and so is no solid", index,
                   object->name, place);
}

// They are sewn apart from all else, so that volumes which touch stay solids of their own.
static void add_faces(KwModel *model, const KwObject *volume) {
    g_autoptr(KwModel) faces = kw_model_new(kw_model_units(model));
    for (int k = 0; k < 6; k++) {
        g_autoptr(KwSpline) side = kw_spline_face(volume->result, k / 2, k % 2);
        double range[2];
        sample_jacobian(side, range, (double[2][KW_MAX_DIRECTIONS]){{0}});
        if (kw_spline_is_closed(volume->result, k / 2) ||
            range[1] <= NO_AREA * pow(kw_spline_size(volume->result), 2))
            continue;
        g_autoptr(KwObject) face = kw_object_new(volume->name, side);
        face->hidden = volume->hidden;
        face->attributes =
            (KwAttributes){.layer = volume->attributes.layer, .colour = volume->attributes.colour};
        kw_model_put(faces, face);
    }
    g_autoptr(KwModel) sewn = kw_model_sewn(faces);
    for (int i = 0; i < kw_model_count(sewn); i++)
        kw_model_put(model, kw_model_object(sewn, i));
}

KwModel *kw_cad_bounded(const KwModel *model, GError **error) {
    g_autoptr(KwModel) bounded = kw_model_new(kw_model_units(model));
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        if (object->result->space->directions < 3)
            kw_model_put(bounded, object);
        else if (check_volume(object, i, error))
            add_faces(bounded, object);
        else
            return NULL;
    }
    return g_steal_pointer(&bounded);
}

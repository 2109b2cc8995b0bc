#include "core/formats/iga/embedded.h"

#include "core/base/number.h"
#include "core/base/vector.h"
#include "core/formats/format.h"
#include "core/formats/tsm/unstructured.h"
#include "core/measure/locator.h"
#include "core/spline/unstructured.h"

// Parts of the size that are no difference.
static const double SAME = 1e-9;

enum {
    MOST_ELEMENTS = 500, // that are compared, at four places each
};

static double sampled_distance(const KwSpline *surface, const KwSpline *other) {
    g_autoptr(KwSpline) strip = kw_extracted_to_strip(other);
    g_autoptr(KwLocator) locator = kw_locator_new((KwShape){strip, NULL});
    const int count = surface->space->elements;
    double most = 0;
    for (int e = 0; e < count; e += 1 + count / MOST_ELEMENTS)
        for (int k = 0; k < 4; k++) {
            double point[3];
            kw_spline_evaluate(surface, (double[]){e + (k % 2 ? 0.9 : 0.1), k < 2 ? 0.1 : 0.9},
                               point);
            most = fmax(most, kw_locator_foot(locator, point, NULL).distance);
        }
    return most;
}

bool kw_iga_embed(const KwSpline *surface, const char *text, GPtrArray *warnings) {
    g_autoptr(KwSkipped) skipped = kw_skipped_new();
    g_auto(KwTsm) tsm = {0};
    g_autoptr(GArray) grips = kw_found_new();
    g_autoptr(KwSpline) own = kw_tsm_read(&tsm, text, skipped, NULL)
                                  ? kw_tsm_unstructured(&tsm, grips, NULL, NULL)
                                  : NULL;
    const double same = SAME * kw_spline_size(surface);
    for (guint i = 0; own && i < grips->len; i++) {
        const size_t grip = kw_found_at(grips, i);
        if (grip >= (size_t)kw_spline_point_count(surface) ||
            kw_distance(surface->points + 3 * grip, own->points + 3 * (size_t)i) > same)
            return false;
    }
    if (!own)
        return false;
    surface->space->extracted->embedded = kw_space_ref(own->space);
    surface->space->extracted->picks = g_memdup2(grips->data, grips->len * sizeof(int));
    const double distance = warnings ? sampled_distance(surface, own) : 0;
    if (distance > same)
        kw_warn(
            warnings,
            "The elements of this file lie up to %s from the surface of its T-mesh, which is the "
            "one that “to-tspline” gives.",
            kw_number_rounded(distance, 2).text);
    return true;
}

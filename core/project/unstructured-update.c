#include "core/project/unstructured-update.h"

#include "core/spline/unstructured.h"

#include <string.h>

// So few control points are fitted sooner than two meshes are compared.
enum {
    FEW_POINTS = 200
};

typedef struct {
    KwUUpdate given;
    const bool *renewed; // for each function: it is new, or held in another place
} Update;

// Marks the inner functions of the elements under those that are marked. Returns whether any is
// new. With `coupled` only of elements that do not determine their control points, as in caps:
// there the operator leaves some to least squares.
static bool grow(const KwUUpdate *update, bool coupled, bool *marks) {
    const KwSpace *space = update->start->space;
    g_autoptr(GArray) elements = kw_extracted_under(space, marks);
    bool any = false;
    for (guint k = 0; k < elements->len; k++) {
        const KwExtractedElement *element = kw_extracted_at(space, kw_found_at(elements, k));
        if (coupled && element->count == (element->degree[0] + 1) * (element->degree[1] + 1))
            continue;
        for (int a = 0; a < element->count; a++) {
            const int function = element->functions[a];
            any |= update->inner[function] && !marks[function];
            marks[function] |= update->inner[function];
        }
    }
    return any;
}

static void widen(const KwRework *rework, int growths, bool *inside, KwTSplineFit *fit) {
    const Update *update = rework->data;
    const int count = kw_spline_point_count(rework->start);
    memcpy(fit->unknown, update->renewed, count * sizeof(bool));
    for (bool grown = true; grown && growths-- > 0;)
        grown = grow(&update->given, false, fit->unknown);
    memcpy(inside, fit->unknown, count * sizeof(bool));
    for (bool grown = grow(&update->given, false, fit->unknown); grown;)
        grown = grow(&update->given, true, fit->unknown);
    g_array_unref(fit->elements);
    fit->elements = kw_extracted_under(rework->start->space, fit->unknown);
    for (int i = 0; i < count; i++)
        fit->unknown[i] &= update->given.inner[i];
}

bool kw_unstructured_update(const KwProjection *earlier, const KwUUpdate *update,
                            KwProjection *next) {
    const KwUBasis *basis = kw_space_ubasis(update->start->space);
    int unknowns = 0;
    for (int i = 0; i < basis->count; i++)
        unknowns += update->inner[i];
    if (unknowns < FEW_POINTS || !kw_projection_serves(earlier, next->source, &next->rules))
        return false;
    const KwSpline *old = kw_projection_result(earlier);
    if (kw_space_ubasis(old->space)->unity != basis->unity)
        return false;
    g_autoptr(KwUOverlay) overlay = kw_uoverlay_new(kw_space_ubasis(old->space), basis);
    g_autofree bool *renewed = g_new0(bool, basis->count);
    g_autofree bool *held = g_new0(bool, basis->count);
    const double negligible = kw_rework_negligible(next->source);
    const double size = kw_spline_size(old);
    int changes = 0;
    for (int i = 0; i < basis->count; i++) {
        const int twin = overlay->twins[i];
        held[i] = twin >= 0 && !update->inner[i] &&
                  kw_rework_move(update->start, i, old, twin, size) > negligible;
        changes += renewed[i] = twin < 0 || held[i];
    }
    const KwRework rework = {earlier, overlay->twins, overlay->same, update->start,
                             held,    widen,          update->fit,   &(Update){*update, renewed}};
    return changes <= KW_MOST_CHANGED * unknowns && kw_rework(&rework, next);
}

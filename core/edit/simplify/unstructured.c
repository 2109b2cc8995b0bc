// The mesh is merged as a whole, again and again. From each of those meshes that is too coarse, and
// from the atlas, lines of the original are then put back where the error is too large.
#include "core/edit/simplify/unstructured.h"

#include "core/edit/steps/umesh.h"
#include "core/measure/measure-internal.h"
#include "core/project/measure.h"
#include "core/spline/unstructured.h"
#include "core/umesh/halving.h"
#include "core/umesh/repair.h"

// Faces with less than this share of the largest error wait for a later round.
static const double URGENT = 0.25;

enum {
    MOST_ROUNDS = 30,
    MOST_STARTS = 3, // of the merged meshes, the finest that are too coarse
};

typedef struct {
    KwSimplifyPatch *patch;
    double tolerance;
    GCancellable *cancellable;
} Search;

static bool is_lighter(const Search *search, const KwSpace *space) {
    return space && !g_cancellable_is_cancelled(search->cancellable) &&
           kw_space_function_count(space) < kw_spline_point_count(search->patch->result);
}

// Returns whether it is good enough, and then keeps it. `map`, unless NULL, receives the errors.
static bool try_space(const Search *search, const KwSpace *space, KwElementDeviation *map) {
    KwSimplifyPatch *patch = search->patch;
    const KwProjectOptions options = kw_simplify_options(patch->options);
    KwProjectReport report;
    KwDeviation deviation;
    g_autoptr(KwSpline) result =
        kw_spline_project(patch->original, space, &options, &report, search->cancellable, NULL);
    if (!result ||
        !kw_spline_measure(patch->original, result, &deviation, search->cancellable, NULL))
        return false;
    if (deviation.bound > search->tolerance) {
        g_autoptr(GArray) all = kw_found_new();
        for (int e = 0; map && e < space->elements; e++)
            g_array_append_val(all, e);
        if (map)
            kw_deviation_map_update(map, patch->original, result, all, search->cancellable);
        return false;
    }
    kw_spline_unref(patch->result);
    patch->result = g_steal_pointer(&result);
    patch->report = report;
    patch->deviation = deviation;
    return true;
}

// Of the borders of the original's elements inside the face of an element, those nearest to its
// middle, as shares of the face. Returns whether there is any.
static bool find_lines(const KwUOverlay *overlay, const KwUBasis *basis, int face,
                       double shares[2]) {
    const KwArea *whole = &kw_uface(basis->mesh, face)->box;
    for (int i = overlay->firsts[basis->firsts[face]]; i < overlay->firsts[basis->firsts[face + 1]];
         i++) {
        const KwUCell *cell = kw_ucell(overlay, i);
        const KwArea *box = &kw_uelement(basis, cell->elements[1])->box;
        for (int d = 0; d < 2; d++) {
            const double way =
                box->from[d] - whole->from[d] + cell->ranges[1][d][0] * (box->to[d] - box->from[d]);
            const double share = way / (whole->to[d] - whole->from[d]);
            const bool border = cell->ranges[0][d][0] == 0 || cell->ranges[0][d][0] == 1;
            if (border && way > basis->mesh->slack && fabs(share - 0.5) < fabs(shares[d] - 0.5))
                shares[d] = share;
        }
    }
    return shares[0] > 0 || shares[1] > 0;
}

// Where an element is as fine as the original already, its error comes from its neighbours.
static KwSpace *refined(const Search *search, const KwSpace *space, const KwElementDeviation *map) {
    const KwUBasis *basis = kw_space_ubasis(space);
    g_autoptr(KwUOverlay) overlay = kw_space_overlay(search->patch->original->space, space);
    g_autofree double(*shares)[2] = g_malloc0_n(basis->mesh->faces->len, sizeof *shares);
    g_autofree bool *blamed = g_new0(bool, basis->count);
    double limit = search->tolerance;
    for (int e = 0; e < space->elements; e++)
        limit = MAX(limit, URGENT * map[e].bound);
    bool any = false;
    for (int pass = 0; pass < 2; pass++)
        for (int e = 0; e < space->elements; e++) {
            const KwExtractedElement *element = kw_extracted_at(space, e);
            const int face = kw_uelement(basis, e)->face;
            bool wanted = pass == 0 && map[e].bound > limit;
            for (int a = 0; pass == 1 && a < element->count; a++)
                wanted |= blamed[element->functions[a]];
            const bool found = wanted && find_lines(overlay, basis, face, shares[face]);
            for (int a = 0; pass == 0 && wanted && !found && a < element->count; a++)
                blamed[element->functions[a]] = true;
            any |= found;
        }
    if (!any)
        return NULL;
    g_autoptr(KwUMesh) mesh = kw_umesh_copy(basis->mesh);
    kw_umesh_divide(mesh, (const double(*)[2])shares);
    return kw_umesh_repair(mesh, false, search->cancellable, NULL)
               ? kw_space_with_umesh(space, mesh, NULL)
               : NULL;
}

static void grow_from(const Search *search, const KwSpace *start) {
    KwSpace *space = kw_space_ref(start);
    for (int round = 0; round < MOST_ROUNDS && is_lighter(search, space); round++) {
        g_autoptr(KwSpace) last = space;
        g_autofree KwElementDeviation *map = g_new0(KwElementDeviation, last->elements);
        space = try_space(search, last, map) ? NULL : refined(search, last, map);
    }
    g_clear_pointer(&space, kw_space_unref);
}

// With the caps of the original.
static KwSpace *space_of_atlas(const KwUMesh *own) {
    g_autoptr(KwUMesh) mesh = kw_umesh_copy(own->atlas);
    kw_umesh_keep_cage(mesh, own->atlas);
    mesh->smooth = own->smooth;
    return kw_space_new_unstructured(mesh, NULL);
}

void kw_simplify_unstructured(KwSimplifyPatch *patch, double tolerance, bool brief,
                              GCancellable *cancellable) {
    const Search search = {patch, tolerance, cancellable};
    const KwStep merge = {.kind = KW_STEP_MERGE, .direction = KW_ALL_DIRECTIONS};
    const KwUMesh *mesh = kw_space_ubasis(patch->original->space)->mesh;
    g_autoptr(GPtrArray) starts = g_ptr_array_new_with_free_func((GDestroyNotify)kw_space_unref);
    g_autoptr(KwSpace) space = kw_space_ref(patch->original->space);
    while (starts->len < (brief ? 1 : MOST_STARTS) && !g_cancellable_is_cancelled(cancellable)) {
        g_autoptr(KwSpace) finer = space;
        space = kw_step_apply_to_umesh(&merge, finer, cancellable, NULL);
        if (!space || kw_space_function_count(space) >= kw_space_function_count(finer))
            break;
        if (starts->len > 0 || !try_space(&search, space, NULL))
            g_ptr_array_add(starts, kw_space_ref(space));
    }
    g_autoptr(KwSpace) atlas = mesh->atlas ? space_of_atlas(mesh) : NULL;
    if (is_lighter(&search, atlas) && !try_space(&search, atlas, NULL))
        g_ptr_array_insert(starts, 0, g_steal_pointer(&atlas));
    for (guint i = 0; !brief && i < starts->len; i++)
        grow_from(&search, starts->pdata[i]);
}

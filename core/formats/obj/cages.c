#include "core/formats/obj/cages.h"

#include "core/base/fail.h"
#include "core/formats/format.h"
#include "core/formats/raw-spline.h"
#include "core/spline/cage.h"

// With more faces, of which most are triangles, polygons are facets of a shape and no cage.
enum {
    MOST_TRIANGLES = 1000
};

static void clear_cage(gpointer data) {
    const KwObjCage *cage = data;
    g_free(cage->name);
    g_array_unref(cage->polygons.sizes);
    g_array_unref(cage->polygons.corners);
}

GArray *kw_obj_cages_new(void) {
    GArray *cages = g_array_new(false, false, sizeof(KwObjCage));
    g_array_set_clear_func(cages, clear_cage);
    return cages;
}

void kw_obj_cages_begin(GArray *cages, char *name) {
    g_array_append_vals(cages, &(KwObjCage){name, {kw_found_new(), kw_found_new(), NULL, NULL}}, 1);
}

bool kw_obj_cages_add(GArray *cages, const GArray *corners) {
    if (cages->len == 0)
        kw_obj_cages_begin(cages, NULL);
    const KwPolygons *polygons = &g_array_index(cages, KwObjCage, cages->len - 1).polygons;
    const guint first = polygons->corners->len;
    bool simple = corners->len <= KW_MOST_SPOKES / 2;
    for (guint k = 0; simple && k < corners->len; k++) {
        const int point = kw_found_at(corners, k);
        if (point == kw_found_at(corners, (k + 1) % corners->len))
            continue;
        for (guint i = first; i < polygons->corners->len; i++)
            simple &= kw_found_at(polygons->corners, i) != point;
        g_array_append_val(polygons->corners, point);
    }
    const int size = (int)(polygons->corners->len - first);
    if (!simple || size < 3) {
        g_array_set_size(polygons->corners, first);
        return false;
    }
    g_array_append_val(polygons->sizes, size);
    return true;
}

static bool check_cage(const KwPolygons *polygons, GError **error) {
    guint triangles = 0;
    for (guint f = 0; f < polygons->sizes->len; f++)
        triangles += kw_found_at(polygons->sizes, f) == 3;
    return triangles <= MOST_TRIANGLES || 2 * triangles < polygons->sizes->len ||
           kw_fail(error, KW_ERROR_UNSUPPORTED,
                   "a mesh of %u triangles is no cage of a subdivision surface; export the cage "
                   "itself, with its quads",
                   triangles);
}

bool kw_obj_cages_finish(const GArray *cages, const double (*points)[4], KwModel *model,
                         GPtrArray *warnings, GError **error) {
    int cuts = 0;
    const int before = kw_model_count(model);
    for (guint i = 0; i < cages->len; i++) {
        const KwObjCage *cage = &g_array_index(cages, KwObjCage, i);
        if (cage->polygons.sizes->len == 0)
            continue;
        int own = 0;
        g_autoptr(KwSpline) spline =
            check_cage(&cage->polygons, error)
                ? kw_cage_spline(&(KwCage){cage->polygons, points, true}, &own, error)
                : NULL;
        if (!spline)
            return false;
        kw_model_add_read(model, cage->name, spline, NULL);
        cuts += own;
    }
    if (kw_model_count(model) > before)
        kw_warn(warnings, "The polygons are read as the cage of a smooth T-spline.");
    if (cuts > 0)
        kw_warn(warnings,
                "The cage is cut open along %d of its edges, where more than two faces meet or it "
                "has only one side.",
                cuts);
    return true;
}

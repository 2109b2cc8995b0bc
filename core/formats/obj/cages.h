// The polygons of an OBJ file, as cages of T-splines.
#pragma once

#include "core/document/model.h"
#include "core/umesh/cage.h"

// The faces of one object.
typedef struct {
    char *name; // or NULL
    KwPolygons polygons;
} KwObjCage;

// An empty array of KwObjCage that frees them.
GArray *kw_obj_cages_new(void);

// Starts another. Takes `name`.
void kw_obj_cages_begin(GArray *cages, char *name);

// Adds to the last, which is started if need be. Repeats of a point in a row are left out. Returns
// false if fewer than three are left, or a point comes twice.
bool kw_obj_cages_add(GArray *cages, const GArray *corners);

// `points` has three coordinates and a weight for each.
bool kw_obj_cages_finish(const GArray *cages, const double (*points)[4], KwModel *model,
                         GPtrArray *warnings, GError **error);

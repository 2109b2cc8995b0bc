// The patches from which the mesh of one spline is made.
#pragma once

#include "core/tessellate/patch.h"

// The tolerance where none is asked for, relative to the size of the object.
static const double KW_MESH_DEFAULT_TOLERANCE = 2e-4;

typedef enum {
    KW_MESH_SOLID, // a volume is hexahedra, and there are points enough to show values on
    KW_MESH_SKIN,  // a volume is the triangles of its six faces, less those of a closed seam
} KwMeshKind;

typedef struct {
    KwMeshKind kind;
    double tolerance;   // in model units; 0 for the default
    double rounding;    // how far the numbers of the file may move a point
    bool as_usual;      // facets also lie no further than without a tolerance
    double most_points; // that refining may add to all subjects; 0 for the default
} KwMeshOptions;

typedef struct {
    KwMeshSubject subject;
    KwMeshKind kind;
    double tolerance, rounding;

    // One KwMeshPatch, or one for each element where kw_mesh_needs_elements(). Those of an
    // extracted surface are over the unit square.
    GArray *patches;
    GArray *outline; // the KwOutlineLine of the uses of a surface with joins; or NULL

    KwTrims *trims; // as polygons, or NULL
    KwTrimGrid *trim_grid;
    double trim_distance; // of the polygons from the trims
    bool coarse_trims;    // that is more than their share of the tolerance
    double strays;        // what is left of kw_mesh_find_strays()
    double *spare_points; // for repairing those; a GRcBox that the layouts of a plan share

    double shift;  // how far kw_mesh_weld() has moved its border
    double filled; // the width of the largest hole that it has filled
} KwMeshLayout;

// Whether `subject` is a surface for which one lattice would not do: the elements of an extracted
// surface are no neighbours, and the lines of a T-mesh can be too many to cross.
bool kw_mesh_needs_elements(const KwMeshSubject *subject);

// The patches are not yet refined. `most_lines` is for each loop of trims.
KwMeshLayout kw_mesh_layout_of(const KwMeshSubject *subject, const KwMeshOptions *options,
                               double most_lines);
void kw_mesh_layout_clear(KwMeshLayout *layout);

static inline KwMeshPatch *kw_mesh_layout_patch(const KwMeshLayout *layout, guint index) {
    return &g_array_index(layout->patches, KwMeshPatch, index);
}

// Distances below this are the noise of evaluating `spline`.
double kw_mesh_noise(const KwSpline *spline);

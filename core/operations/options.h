// How an operation is carried out. Each names the options that it heeds, and ignores the others.
// Threads may share options that none of them sets.
#pragma once

#include "core/edit/offset/shell-side.h"
#include "core/edit/outline/corners.h"
#include "core/measure/measure.h"
#include "core/project/options.h"

G_BEGIN_DECLS

typedef struct KwOptions KwOptions;

// What steps do with an object's history: its original and the steps that lead to its shape.
typedef enum {
    // As in the window: they join it, and the original is projected once onto the last space. An
    // object that has steps keeps its method and boundary. Simplifying replaces the steps.
    KW_HISTORY_EXTEND,
    // The shape becomes the original, and they become its only steps.
    KW_HISTORY_RESTART,
    // As on the command line: they start from the shape, and the result has no history.
    KW_HISTORY_NONE,
} KwHistory;

// With the defaults, for which NULL stands too: all objects, 0, false, and the first value of each
// enumeration.
KW_API KwOptions *kw_options_new(void);
KW_API void kw_options_free(KwOptions *options);

// Adds to the chosen objects, which until the first call are all. `object` is a number from 0, or
// else the name of objects, bodies, parts or layers. An operation refuses a choice that its model
// lacks.
KW_API void kw_options_choose(KwOptions *options, const char *object);

// How splines and fields are projected. The boundary is for splines, the averaging for fields.
KW_API void kw_options_set_method(KwOptions *options, KwMethod method);
KW_API void kw_options_set_boundary(KwOptions *options, KwBoundary boundary);
KW_API void kw_options_set_averaging(KwOptions *options, KwAveraging averaging);

KW_API void kw_options_set_history(KwOptions *options, KwHistory history);

// How simplifying and comparing measure.
KW_API void kw_options_set_metric(KwOptions *options, KwMetric metric);

// Whether simplifying by shape leaves splines as splines where a plane, a circle or another
// analytic form would do.
KW_API void kw_options_set_keep_splines(KwOptions *options, bool keep);

// Whether simplifying makes T-splines of the surfaces that are not periodic.
KW_API void kw_options_set_tspline(KwOptions *options, bool tspline);

// How far simplifying may leave an edge from its faces, unless it lay further already, and by how
// many degrees it may open a smooth join. Both are finite. 0 means a quarter of the tolerance, and
// 1°.
KW_API void kw_options_set_gap(KwOptions *options, double gap);
KW_API void kw_options_set_angle(KwOptions *options, double degrees);

// Whether a report has the volumes of closed bodies, which take about as long as reading them.
KW_API void kw_options_set_volumes(KwOptions *options, bool volumes);

// Whether normals, offsets and shells take the other side for the front.
KW_API void kw_options_set_flip(KwOptions *options, bool flip);

// Where the thickness of a shell lies.
KW_API void kw_options_set_side(KwOptions *options, KwShellSide side);

// Of the offsets of outlines.
KW_API void kw_options_set_corners(KwOptions *options, KwCorners corners);

// Of fitted curves, up to KW_MAX_DEGREE. 0 means 3.
KW_API void kw_options_set_degree(KwOptions *options, int degree);

// How far the facets of a mesh file may lie from the shape: finite, and 0 for no demand.
KW_API void kw_options_set_mesh_tolerance(KwOptions *options, double tolerance);

// Whether the result is meant for a mesh file. Without a mesh tolerance, offsets and shells then
// leave the facets a quarter of their own, if they can.
KW_API void kw_options_set_faceted(KwOptions *options, bool faceted);

// Whether a shell is meant to be one solid of faces, as for CAD or printing, even where it could be
// a volume for each surface. With `faceted`, a surface alone still gives a volume.
KW_API void kw_options_set_solid(KwOptions *options, bool solid);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwOptions, kw_options_free)

G_END_DECLS

// Plane curves and their parts on a graph, as on a blackboard.
#pragma once

#include "core/tmesh/tmesh.h"
#include "render/plot/chart.h"
#include "render/plot/graph.h"

typedef enum {
    KW_ROUND,
    KW_SQUARE
} KwMarkShape;

// Writes a heading at the top of `rect`, and returns what is left below it.
KwRect kw_sketch_panel(const KwCanvas *canvas, KwRect rect, const char *heading);

// Around the control points of a curve.
KwGraph kw_sketch_frame(KwRect rect, const KwSpline *curve);

void kw_sketch_curve(const KwCanvas *canvas, const KwGraph *graph, const KwSpline *curve,
                     KwPen pen);

// A line through `count` points of two coordinates.
void kw_sketch_polygon(const KwCanvas *canvas, const KwGraph *graph, const double *points,
                       int count, KwPen pen);
void kw_sketch_mark(const KwCanvas *canvas, KwVec pixel, KwMarkShape shape, KwColour colour);

// The curve with a tick at each knot, and its control points in the colours of their functions.
void kw_sketch_spline(const KwCanvas *canvas, const KwGraph *graph, const KwSpline *curve);

// A slice of a pie, between two fractions of the turn.
void kw_sketch_slice(const KwCanvas *canvas, KwVec pixel, double from, double to, KwColour colour);

// Between two pixels.
void kw_sketch_arrow(const KwCanvas *canvas, KwVec from, KwVec to, KwPen pen);

// The parameter view's strip over [0, 1], with its ruler, filling `rect`. Knots that differ from
// `original` are marked. The graph's y runs from 0 to 1 too.
KwGraph kw_sketch_basis(const KwCanvas *canvas, KwRect rect, const KwKnots *knots,
                        const KwKnots *original);

// Shades the graph between two values of x.
void kw_sketch_band(const KwCanvas *canvas, const KwGraph *graph, const double interval[2],
                    KwColour colour);

// A square matrix in brackets, in fractions where they are simple. Its rows, or else its columns,
// are marked in the colours of the functions from `first` on, and the others as Bézier points.
void kw_sketch_matrix(const KwCanvas *canvas, KwRect rect, const double *matrix, int order,
                      int first, bool by_rows);

// A T-mesh in index space, with its extensions and a ring wherever two of them meet. If `space`,
// which is its space, is not NULL: also the anchors, and the local knots of `function`. The
// graph's coordinates are indices.
KwGraph kw_sketch_tmesh(const KwCanvas *canvas, KwRect rect, const KwTMesh *mesh,
                        const KwSpace *space, int function);

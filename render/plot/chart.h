// The pattern of the parameter view, and the way from its pixels to parameters.
//
// Each direction has a strip with its basis functions, standing on a ruler with its knots. The
// field above the strip of u holds the error: a graph for a curve, else a map over u and v.
#pragma once

#include "render/plot/pattern.h"

// The part of each direction's domain that is in view, as fractions of it.
typedef struct {
    double from[KW_MAX_DIRECTIONS], to[KW_MAX_DIRECTIONS];
} KwZoom;

#define KW_ZOOM_ALL ((KwZoom){{0, 0, 0}, {1, 1, 1}})

typedef struct {
    double from, to; // the parameters in view
    // In index space, the values of the index lines, else NULL. What is in view is then measured in
    // indices.
    const KwKnots *lines;
    double low, high;
    double start, end;   // their pixels along the axis
    bool upright;        // it runs up instead of to the right
    double base, height; // across the axis: the strip's foot, and the signed way to its top
    double reach;        // across the axis: where its knot lines end
} KwAxis;

typedef struct {
    int directions;
    KwAxis axes[KW_MAX_DIRECTIONS];
    KwRect field;
    // Instead of axes, for an unstructured T-mesh; else NULL. See pattern.h.
    const KwUMesh *mesh;
    KwFocus focus;
} KwChart;

// Pixels that the marks and labels of a ruler take.
enum {
    KW_RULER_DEPTH = 36,
    KW_UPRIGHT_RULER_DEPTH = 66,
    KW_KEY_DEPTH = 24, // the line of words below an unfolded mesh
};

// Only a T-mesh has an index space. `space` must outlive the chart.
KwChart kw_chart_new(const KwSpace *space, bool index_space, const KwZoom *zoom, double width,
                     double height);

double kw_axis_pixel(const KwAxis *axis, double t);
double kw_axis_parameter(const KwAxis *axis, double pixel);

// In index space: the first and the last line with the value `t`, if there is any, and a line's
// pixel.
bool kw_axis_lines_at(const KwAxis *axis, double t, int range[2]);
double kw_axis_line_pixel(const KwAxis *axis, double index);

// The middle of the pixel, and not so far out of view that cairo overflows.
static inline double kw_chart_crisp(double pixel) {
    return floor(fmin(fmax(pixel, -1e5), 1e5)) + 0.5;
}

// The pixel at `along` and `across` the axis.
KwVec kw_axis_point(const KwAxis *axis, double along, double across);

// The box from `near` to `far` across the axis, and `margin` longer than it at both ends.
KwRect kw_axis_band(const KwAxis *axis, double near, double far, double margin);

// The place at a pixel. On a strip or ruler only its direction has `pixels`; with `anywhere`, all
// have. The others are at `fallback`. Returns false where the pixel is on nothing.
bool kw_chart_hit(const KwChart *chart, double x, double y, bool anywhere, const double *fallback,
                  KwHit *hit);

// Magnifies the directions at the pixel about it, or moves them with the pointer.
void kw_chart_zoom(const KwChart *chart, double x, double y, double factor, KwZoom *zoom);
void kw_chart_pan(const KwChart *chart, double x, double y, double dx, double dy, KwZoom *zoom);

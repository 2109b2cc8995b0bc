// A spline as triangles and strokes, for drawing and picking. Reference counted. It can be built on
// any thread, but only one thread may ask for its layers.
//
// Positions are single precision, relative to the shape's centre and in units of its size, and so
// are its errors.
#pragma once

#include "core/region/trims.h"
#include "render/colour.h"
#include "render/scene/counterpart.h"
#include "render/scene/finding.h"

typedef struct {
    float position[3];
    float normal[3];
    float errors[KW_ERROR_KINDS];
} KwVertex;

// A line segment, or a dot where `along` is zero.
typedef struct {
    float from[3];
    float along[3];
    float errors[KW_ERROR_KINDS];
    guint8 fill[4], border[4];
} KwStroke;

typedef enum {
    KW_LAYER_CURVE,
    KW_LAYER_EDGES,
    KW_LAYER_KNOT_LINES,
    KW_LAYER_DENSE_LINES, // those of a direction that has many more than another
    KW_LAYER_REPEATS,     // knot lines of a T-mesh that are repeated
    KW_LAYER_EXTENSIONS,
    KW_LAYER_KNOT_DOTS, // the knots of a curve, or T-junctions
    KW_LAYER_STARS,
    KW_LAYER_HAIRS, // from the original curve to this one
    KW_LAYER_COMB,
    KW_LAYER_CONTROL_VECTORS,
    KW_LAYER_EXACT_NORMALS,
    KW_LAYER_LIFTED_NORMALS,
    KW_LAYER_NET_LINES,
    KW_LAYER_NET_POINTS,
    KW_LAYER_BEZIER_LINES,
    KW_LAYER_BEZIER_POINTS,
    KW_LAYERS,
} KwLayer;

typedef struct {
    KwSpline *spline;
    KwTrims *trims;             // or NULL
    KwFinding *finding;         // which gives the colours instead of an error, or NULL
    KwCounterpart *counterpart; // of errors by shape, or NULL
    bool has_errors;            // in either metric
    KwBox box;                  // around the control points
    KwVec centre;
    double size;               // the diagonal of the control points, or 1 if they coincide
    double line_gap;           // typical distance between knot lines, in model units
    double dense_gap;          // the same for the dense ones
    double normal_peak;        // the largest sampled error along the normal, in model units
    double comb_peak;          // of a curve, the curvature that few samples exceed
    double cap_jump;           // see kw_cap_jump()
    GArray *vertices;          // KwVertex
    GArray *parameters;        // KwVec for each vertex
    GArray *triangles;         // guint32, three each
    GArray *segments;          // guint32, two each: a curve
    GArray *grids;             // KwElementGrid, for an unstructured T-spline; else NULL
    GArray *layers[KW_LAYERS]; // read them with kw_drawable_layer()
} KwDrawable;

// The magnitude that few of these doubles exceed, since a curvature can be infinite. Sorts them.
double kw_usual_peak(GArray *values);

// With nothing in it yet: around a spline, or in the place of another. tessellate.h fills shapes.
KwDrawable *kw_drawable_new_around(const KwSpline *spline, const KwTrims *trims);
KwDrawable *kw_drawable_new_like(const KwDrawable *shape);
KwDrawable *kw_drawable_ref(const KwDrawable *shape);
void kw_drawable_unref(KwDrawable *shape);

// Appends a vertex for each sample, and returns the first. A finding gives them its colours.
guint32 kw_drawable_add_samples(KwDrawable *shape, const KwLattice *lattice, KwSampling *samples);

// In its own units, if the samples have errors.
void kw_drawable_store_errors(const KwDrawable *shape, const KwSampling *samples, int index,
                              float *errors);

// Gives a vertex the errors of a sample, unless its own are larger.
void kw_drawable_raise_error(KwDrawable *shape, guint32 vertex, const KwSampling *samples,
                             int index);

// Gives the corners of its triangles their errors by shape. Where they are too `coarse` to meet
// the peaks, a corner takes the error in the middle of its triangle if that is larger.
void kw_drawable_measure(KwDrawable *shape, bool coarse);

// Between model coordinates and the shape's own.
KwVec kw_drawable_to_model(const KwDrawable *shape, const float position[3]);
void kw_drawable_from_model(const KwDrawable *shape, KwVec point, float position[3]);

// Appends a stroke between two points of the model to `layer`.
KwStroke *kw_drawable_add_stroke(const KwDrawable *shape, KwLayer layer, KwVec from, KwVec to);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwDrawable, kw_drawable_unref)

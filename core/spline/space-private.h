#pragma once

#include "core/basis/knots-private.h"
#include "core/spline/space-internal.h"

typedef struct KwSpline KwSpline;
typedef struct KwLattice KwLattice;
typedef struct KwNet KwNet;

// What a kind of space provides. Each kind has a file of its own.
typedef struct {
    const char *name;

    // As the functions of space.h, with the index checked.
    KwElement (*element)(const KwSpace *space, int index);
    void (*functions)(const KwSpace *space, int index, int *functions);
    void (*extraction)(const KwSpace *space, int index, double *matrix);
    void (*reconstruction)(const KwSpace *space, int index, double *matrix);
    void (*weights)(const KwSpace *space, int index, double *weights);

    // A derivative of the homogeneous spline, through kw_spline_accumulate() into a sum of zero.
    void (*derive)(const KwSpline *spline, const double *at, const int *orders, double sum[4]);

    // kw_spline_sample() in homogeneous coordinates. The net may be wider than they need.
    KwNet (*sample)(const KwSpline *spline, const KwLattice *lattice, int along);

    bool (*equal)(const KwSpace *a, const KwSpace *b);
    void (*clear)(KwSpace *space); // what only this kind has; may be NULL

    // Refuses control points that only this kind cannot take; may be NULL.
    bool (*check)(const KwSpline *spline, GError **error);
} KwSpaceKind;

extern const KwSpaceKind KW_KIND_TENSOR;
extern const KwSpaceKind KW_KIND_TSPLINE;
extern const KwSpaceKind KW_KIND_EXTRACTED;

typedef struct {
    GArray *elements;
    double *integrals; // of each function

    struct KwUBasis *basis;     // of an unstructured T-spline, else NULL
    struct KwUOverlay *overlay; // the last that was asked for with that as the target, or NULL

    // The unstructured space of a mesh that has come with the elements, or NULL; and for each of
    // its functions the one here that has the same control point.
    KwSpace *embedded;
    int *picks;
} KwExtraction;

struct KwSpace {
    const KwSpaceKind *kind;
    int directions;
    int elements;
    KwTMeshBasis *tspline;   // of a T-spline space, else NULL
    KwExtraction *extracted; // of a space known only by its elements, else NULL
    KwSpace *as_tspline;     // of a tensor surface, once kw_space_to_tspline() has been asked
    KwKnots *knots[KW_MAX_DIRECTIONS];
    int size[KW_MAX_DIRECTIONS]; // of the grid of functions, 1 where it has no direction
};

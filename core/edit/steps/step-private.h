#pragma once

#include "core/basis/breaks.h"
#include "core/edit/step.h"

typedef enum {
    KW_STEP_INSERT,
    KW_STEP_REMOVE,
    KW_STEP_SUBDIVIDE,
    KW_STEP_MERGE,
    KW_STEP_ELEVATE,
    KW_STEP_REDUCE,
    KW_STEP_ROUGHEN,
    KW_STEP_SMOOTH,
    KW_STEP_MOVE,
    KW_STEP_REBUILD,
    KW_STEP_TO_TSPLINE,
    KW_STEP_TO_TENSOR,
    KW_STEP_KINDS,
} KwStepKind;

enum {
    KW_ALL_DIRECTIONS = -1
};

typedef struct {
    KwStepKind kind;
    int direction; // or KW_ALL_DIRECTIONS
    double knot;
    bool all_knots;     // instead of `knot`
    double destination; // of a move
    int degree;         // by how much it changes, or what it is rebuilt with
    int spans;          // of a rebuild
    bool local;         // the step applies to a part of a surface only
    double stretch[2];
    double region[2][2]; // instead, for a subdivision or a merge
} KwStep;

// In lower case. The caller frees the list.
GStrv kw_step_words(const char *text);

bool kw_step_parse(const char *text, KwStep *step, GError **error);

// Text that parses back to the same step. The caller frees it.
char *kw_step_to_text(const KwStep *step);

// A step that names a knot takes the nearest within this fraction of the domain.
#define KW_NEAR_KNOT 1e-6

// The value that a step on one knot means: an interior knot, or for an insertion any value inside.
bool kw_step_find_knot(const KwStep *step, const KwKnots *knots, double *value, GError **error);

// Any step but a change of kind, on a T-spline space.
KwSpace *kw_step_apply_to_mesh(const KwStep *step, const KwSpace *space, GError **error);

// Applies a step to the knots of one direction. After a refusal `breaks` is of no further use.
bool kw_step_edit(const KwStep *step, int direction, KwBreaks *breaks, GError **error);

// At least how many functions `knots` has after being subdivided so many times.
double kw_step_subdivided_count(const KwKnots *knots, int times);

// An edge at `value` in `direction`, over a stretch of the other parameter.
typedef struct {
    int direction;
    double value, stretch[2];
} KwCut;

// A T-spline space that holds `space` and has all `cuts`, an array of KwCut. The mesh is repaired
// once for all of them.
KwSpace *kw_space_cut_mesh(const KwSpace *space, const GArray *cuts, GError **error);

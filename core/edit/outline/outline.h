// Offsets of chained plane curves, with corners, holes, and loops cut away. docs/outlines.md has
// the rules and the method.
#pragma once

#include "core/edit/outline/contour.h"
#include "core/edit/outline/corners.h"
#include "core/measure/sampled.h"

typedef struct {
    double distance;  // to the left; not 0
    double tolerance; // 0 for a thousandth of that
    KwCorners corners;
    const char *units; // for messages; may be NULL
    GCancellable *cancellable;
} KwOutlineOptions;

// A stretch of an offset that stems from one curve, and runs as that does.
typedef struct {
    int number; // of the link
    KwSpline *curve;
    KwFieldError error; // its places are parameters of the link's curve
} KwOutlinePart;

typedef struct {
    GArray *links; // head to tail
    bool closed;
    double normal[3]; // of its plane; left is as seen from there

    // What offsetting finds.
    double distance;  // to its own left, which for a hole is up to the outline around it
    double tolerance; // the one that is chosen for it if it is or has a hole; else 0
    bool plain;       // it is one smooth curve with nothing to cut, which kw_offset_at() serves
    GArray *parts;    // none if it is plain
    int paths;        // the separate paths that it has a share in; 0 if it vanishes
    int merged;       // an earlier outline that shares one of them, or -1
    int blunted;      // mitres that were cut off
} KwCurveChain;

// Without links.
KwCurveChain kw_curve_chain_new(void);
void kw_curve_chain_clear(KwCurveChain *outline);

// Offsets the outlines with the indices `group`: one that is open, or closed ones that lie in the
// plane of the first.
bool kw_outlines_offset(KwCurveChain *outlines, const GArray *group,
                        const KwOutlineOptions *options, GError **error);

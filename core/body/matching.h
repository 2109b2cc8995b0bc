// The first half of sewing: which stretches of the boundaries of splines are one edge.
#pragma once

#include "core/body/joins.h"
#include "core/measure/closest.h"
#include "core/region/trims.h"

// The widest gap that is sewn, as a part of the diagonal of all that is sewn together.
#define KW_SEWING_TOLERANCE 1e-4

// The same for a crack: a gap between two faces that is shut at one end or both.
#define KW_CRACK_TOLERANCE 1e-3

typedef struct {
    const KwSpline *spline;
    const KwTrims *trims; // or NULL
    KwJoins *joins;       // receives them; none for a surface that is known only by its elements
} KwLoosePiece;

// A stretch of the boundary of one piece, which becomes a use.
typedef struct KwLooseEdge KwLooseEdge;
struct KwLooseEdge {
    int piece, loop;
    KwSpline *trim;
    KwTrace trace;
    KwLooseEdge *next; // along the piece's boundary, loop after loop
    bool collapsed;
    bool aloof; // its face has no area, and would only get between those that have

    KwLooseEdge *leader; // the first of those that are one edge; itself if it is that
    bool reversed;       // against the leader
    int followers;       // of a leader
    int number;          // for the caller to use
};

typedef struct {
    const KwLoosePiece *pieces;
    int count;
    double size;          // of all pieces
    double *sizes;        // of each
    KwLooseEdge **firsts; // of each, or NULL
    GPtrArray *all;
} KwMatching;

// `pieces` must outlive them.
KwMatching kw_matching_of(const KwLoosePiece *pieces, int count, bool cracks);
void kw_matching_clear(KwMatching *matching);

// The part of a size, such as KW_SEWING_TOLERANCE, as a distance between two pieces. It is less
// where both are small beside the whole.
double kw_matching_reach(const KwMatching *matching, double part, int a, int b);

static inline const double *kw_stretch_end(const KwLooseEdge *stretch, int side) {
    return stretch->trace.points[side ? stretch->trace.count - 1 : 0];
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwMatching, kw_matching_clear)

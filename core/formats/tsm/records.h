// The records of a .tsm file: a mesh of half-edges, called links, and its control points, called
// grips. Entities are numbered by their order in the file, in which deleted ones keep their slots.
#pragma once

#include "core/base/fail.h"
#include "core/formats/skipped.h"

enum {
    KW_TSM_DEGREE = 3,
    KW_TSM_HEADINGS = 4, // anticlockwise from east, which is +u
    KW_TSM_OUTSIDE = -1, // as the face of a link
};

// Each entity begins with the `line` that gives it, which is 0 where it is deleted.
typedef struct {
    int line;
    int previous, next, opposite;
    int vertex; // where it starts
    int face, edge;
    int flag; // the angle at its start, on its left, is 1 + flag right angles
} KwTsmLink;

typedef struct {
    int line;
    double interval;
    bool creased;
} KwTsmEdge;

typedef struct {
    int line;
    int link, heading; // of that link, in the vertex's own frame
    bool creased;
    int grip;
    // Its further grips, anticlockwise from east in that frame in steps of 45°; -1 for none.
    int around[2 * KW_TSM_HEADINGS];
} KwTsmVertex;

typedef struct {
    int line;
    double point[4]; // homogeneous
} KwTsmGrip;

typedef struct {
    GArray *links, *edges, *vertices, *grips;
    const char *units;
    bool subdivision; // creases and boundaries need no further grips
    bool smooth_caps;
    bool star_grips; // a vertex has further grips that are not read
    int odd_grips;   // the line of a grip record that no regular vertex can have, or 0
} KwTsm;

// Every index of the result names a live entity, and the links agree with one another. Clear it
// even if this fails.
bool kw_tsm_read(KwTsm *tsm, const char *text, KwSkipped *skipped, GError **error);
void kw_tsm_clear(KwTsm *tsm);

static inline const KwTsmLink *kw_tsm_link(const KwTsm *tsm, int index) {
    return &g_array_index(tsm->links, KwTsmLink, index);
}

static inline KwTsmVertex *kw_tsm_vertex(const KwTsm *tsm, int index) {
    return &g_array_index(tsm->vertices, KwTsmVertex, index);
}

static inline const KwTsmEdge *kw_tsm_edge_of(const KwTsm *tsm, int link) {
    return &g_array_index(tsm->edges, KwTsmEdge, kw_tsm_link(tsm, link)->edge);
}

// Refuses a sound mesh that is no T-spline in our sense, for a reason that completes "it …".
static inline bool kw_tsm_refuse(GError **error, int line, const char *reason) {
    return kw_fail(error, KW_ERROR_UNSUPPORTED,
                   "line %d: this T-mesh cannot be edited, because it %s; export it as .iga to "
                   "open the surface",
                   line, reason);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwTsm, kw_tsm_clear)

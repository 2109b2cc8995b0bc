// A T-mesh in index space (the paper's section 2.6.1, “The T-mesh”).
//
// Each direction d has index lines 0 to last, each with a knot value. A line of direction d has
// constant d; it is present on some runs of the other direction's indices. The degree + 1 lines at
// each end are complete and form the frame, and a run that reaches the frame passes through it.
#pragma once

#include "core/basis/knots.h"
#include "core/tmesh/runs.h"

// What a line holds. The last two are constraints that an edit sets for the repair.
typedef enum {
    KW_PRESENT,
    KW_NEEDED, // must be covered by the line or its face extensions
    KW_BANNED, // must not be drawn
    KW_RUN_SETS,
} KwRunSet;

typedef struct {
    double value;
    KwRun hull;    // of what is present, to pass quickly over lines that are elsewhere
    bool unbroken; // that is one run
    GArray *runs[KW_RUN_SETS];
} KwLine;

typedef struct {
    int degree[2];
    GArray *lines[2];
} KwTMesh;

// A vertex, an edge or a cell: a closed range of indices in each direction.
typedef struct {
    KwRun range[2];
} KwEntity;

// With only the frame, or with every line complete. The knots must be clamped.
KwTMesh *kw_tmesh_new(KwKnots *const knots[2], bool complete);

// Without the constraints.
KwTMesh *kw_tmesh_copy(const KwTMesh *mesh);
void kw_tmesh_free(KwTMesh *mesh);
bool kw_tmesh_equal(const KwTMesh *a, const KwTMesh *b);

static inline int kw_tmesh_last(const KwTMesh *mesh, int d) {
    return (int)mesh->lines[d]->len - 1;
}

static inline KwLine *kw_tmesh_line(const KwTMesh *mesh, int d, int index) {
    return &g_array_index(mesh->lines[d], KwLine, index);
}

static inline double kw_tmesh_value(const KwTMesh *mesh, int d, int index) {
    return kw_tmesh_line(mesh, d, index)->value;
}

static inline const GArray *kw_tmesh_runs(const KwTMesh *mesh, int d, int index) {
    return kw_tmesh_line(mesh, d, index)->runs[KW_PRESENT];
}

// The lines between the frames; `to` is less than `from` if there are none.
static inline KwRun kw_tmesh_interior(const KwTMesh *mesh, int d) {
    const KwRun lines = {mesh->degree[d] + 1, kw_tmesh_last(mesh, d) - mesh->degree[d] - 1};
    return lines;
}

// The values of all index lines of a direction.
KwKnots *kw_tmesh_knots(const KwTMesh *mesh, int d);

static inline bool kw_tmesh_covers(const KwTMesh *mesh, int d, int index, KwRun run) {
    const KwLine *line = kw_tmesh_line(mesh, d, index);
    return line->hull.from <= run.from && run.to <= line->hull.to &&
           (line->unbroken || kw_runs_cover(line->runs[KW_PRESENT], run));
}

// The `count`th line of direction d beyond `index`, going up (way 1) or down (-1), among those that
// cover `across`. The outermost line if there are too few.
static inline int kw_tmesh_march(const KwTMesh *mesh, int d, int index, int way, int count,
                                 KwRun across) {
    const int end = way > 0 ? kw_tmesh_last(mesh, d) : 0;
    while (count > 0 && index != end) {
        index += way;
        count -= kw_tmesh_covers(mesh, d, index, across);
    }
    return index;
}

// Takes `runs` as all that is present of a line.
void kw_tmesh_set_runs(KwTMesh *mesh, int d, int index, GArray *runs);

// `run` taken through the frame where it reaches it.
KwRun kw_tmesh_through_frame(const KwTMesh *mesh, int d, KwRun run);

// Both pass through the frame, and leave other lines as they are, even if they then end in mid-air.
void kw_tmesh_draw(KwTMesh *mesh, int d, int index, KwRun run);
void kw_tmesh_erase(KwTMesh *mesh, int d, int index, KwRun run);

// Inserts empty lines with these ascending values, each after the lines that have its value; a line
// with the value of an end goes inside that frame.
void kw_tmesh_insert_lines(KwTMesh *mesh, int d, const double *values, int count);

// Lowers the degree by dropping one line from each end of the frame.
void kw_tmesh_thin_frame(KwTMesh *mesh, int d);

// Drops the empty lines, and the constraints.
void kw_tmesh_compact(KwTMesh *mesh);

// The KwEntity that are `wide` in each direction, within `margin` of the outermost lines, by rows.
GArray *kw_tmesh_entities(const KwTMesh *mesh, const bool wide[2], const int margin[2]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwTMesh, kw_tmesh_free)

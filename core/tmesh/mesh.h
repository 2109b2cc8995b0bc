// A T-mesh in index space.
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
    KwRun hull; // of what is present, to pass quickly over lines that are elsewhere
    GArray *runs[KW_RUN_SETS];
} KwLine;

typedef struct {
    int degree[2];
    GArray *lines[2];
} KwMesh;

// A vertex, an edge or a cell: a closed range of indices in each direction.
typedef struct {
    KwRun range[2];
} KwEntity;

// With only the frame, or with every line complete. The knots must be clamped.
KwMesh *kw_mesh_new(KwKnots *const knots[2], bool complete);

// Without the constraints.
KwMesh *kw_mesh_copy(const KwMesh *mesh);
void kw_mesh_free(KwMesh *mesh);
bool kw_mesh_equal(const KwMesh *a, const KwMesh *b);

static inline int kw_mesh_last(const KwMesh *mesh, int d) {
    return (int)mesh->lines[d]->len - 1;
}

static inline KwLine *kw_mesh_line(const KwMesh *mesh, int d, int index) {
    return &g_array_index(mesh->lines[d], KwLine, index);
}

static inline double kw_mesh_value(const KwMesh *mesh, int d, int index) {
    return kw_mesh_line(mesh, d, index)->value;
}

static inline const GArray *kw_mesh_runs(const KwMesh *mesh, int d, int index) {
    return kw_mesh_line(mesh, d, index)->runs[KW_PRESENT];
}

// The lines between the frames; `to` is less than `from` if there are none.
static inline KwRun kw_mesh_interior(const KwMesh *mesh, int d) {
    return (KwRun){mesh->degree[d] + 1, kw_mesh_last(mesh, d) - mesh->degree[d] - 1};
}

// The values of all index lines of a direction.
KwKnots *kw_mesh_knots(const KwMesh *mesh, int d);

static inline bool kw_mesh_covers(const KwMesh *mesh, int d, int index, KwRun run) {
    const KwLine *line = kw_mesh_line(mesh, d, index);
    return line->hull.from <= run.from && run.to <= line->hull.to &&
           (line->runs[KW_PRESENT]->len == 1 || kw_runs_cover(line->runs[KW_PRESENT], run));
}

// The `count`th line of direction d beyond `index`, going up (way 1) or down (-1), among those that
// cover `across`. The outermost line if there are too few.
int kw_mesh_march(const KwMesh *mesh, int d, int index, int way, int count, KwRun across);

// Takes `runs` as all that is present of a line.
void kw_mesh_set_runs(KwMesh *mesh, int d, int index, GArray *runs);

// `run` taken through the frame where it reaches it.
KwRun kw_mesh_through_frame(const KwMesh *mesh, int d, KwRun run);

// Both pass through the frame, and leave other lines as they are, even if they then end in mid-air.
void kw_mesh_draw(KwMesh *mesh, int d, int index, KwRun run);
void kw_mesh_erase(KwMesh *mesh, int d, int index, KwRun run);

// Inserts empty lines with these ascending values, each after the lines that have its value; a line
// with the value of an end goes inside that frame.
void kw_mesh_insert_lines(KwMesh *mesh, int d, const double *values, int count);

// Lowers the degree by dropping one line from each end of the frame.
void kw_mesh_thin_frame(KwMesh *mesh, int d);

// Drops the empty lines, and the constraints.
void kw_mesh_compact(KwMesh *mesh);

// The KwEntity that are `wide` in each direction, within `margin` of the outermost lines, by rows.
GArray *kw_mesh_entities(const KwMesh *mesh, const bool wide[2], const int margin[2]);

// The KwEntity of the cells that have an area in parameter space.
GArray *kw_mesh_cells(const KwMesh *mesh);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwMesh, kw_mesh_free)

// Lays the mesh of a .tsm file out in the parameter plane, from its knot intervals.
#pragma once

#include "core/formats/tsm/records.h"
#include "core/tmesh/runs.h"

typedef struct {
    int link;
    int d, way;   // it runs along direction d, up (1) or down (-1)
    double step;  // its knot interval, with that sign
    int from, to; // places in the sheet's `nodes`
    int wraps;    // 1 where it passes the seam upwards, -1 downwards, else 0
} KwTsmStroke;

typedef struct {
    const KwTsmVertex *vertex;
    int turn; // right angles from its own frame to that of the sheet
    double at[2];
    int knot[2]; // places in the sheet's `knots`

    // Its block, from kw_tsm_find_blocks().
    int index[2];   // of its main grip, in the sheet's `lines`
    KwRun given[2]; // the offsets from there at which the file has grips
    KwRun reach[2]; // the same, with those that a subdivision crease implies
} KwTsmNode;

// A connected part of the mesh, which fills a rectangle.
typedef struct {
    const KwTsm *tsm;
    GArray *nodes;    // of KwTsmNode
    GArray *strokes;  // of KwTsmStroke, one for each link
    GArray *knots[2]; // of double: distinct, ascending from 0, and less than the period
    GArray *lines[2]; // of double, for each index line; from kw_tsm_find_blocks()
    double period[2]; // 0 unless that direction is closed
} KwTsmSheet;

// An array of KwTsmSheet, which frees their arrays. Refuses star points and other outlines.
GArray *kw_tsm_lay_out(const KwTsm *tsm, GError **error);

static inline KwTsmNode *kw_tsm_node(const KwTsmSheet *sheet, int index) {
    return &g_array_index(sheet->nodes, KwTsmNode, index);
}

static inline KwTsmStroke *kw_tsm_stroke(const KwTsmSheet *sheet, guint index) {
    return &g_array_index(sheet->strokes, KwTsmStroke, index);
}

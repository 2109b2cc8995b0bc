// Lays the mesh of a .tsm file out in the parameter plane, from its knot intervals.
#pragma once

#include "core/formats/tsm/records.h"

typedef struct {
    int link;
    int d, way;   // it runs along direction d, up (1) or down (-1)
    int from, to; // places in the sheet's `nodes`
    int wraps;    // 1 where it passes the seam upwards, -1 downwards, else 0
} KwTsmStroke;

typedef struct {
    int vertex;
    int turn;    // right angles from its own frame to that of the sheet
    int knot[2]; // places in the sheet's `knots`
} KwTsmNode;

// A connected part of the mesh, which fills a rectangle.
typedef struct {
    GArray *nodes;    // of KwTsmNode
    GArray *strokes;  // of KwTsmStroke, one for each link
    GArray *knots[2]; // of double: distinct, ascending from 0, and less than the period
    double period[2]; // 0 unless that direction is closed
} KwTsmSheet;

// An array of KwTsmSheet, which frees their arrays. Refuses star points and other outlines.
GArray *kw_tsm_lay_out(const KwTsm *tsm, GError **error);

static inline const KwTsmNode *kw_tsm_node(const KwTsmSheet *sheet, int index) {
    return &g_array_index(sheet->nodes, KwTsmNode, index);
}

static inline const KwTsmStroke *kw_tsm_stroke(const KwTsmSheet *sheet, guint index) {
    return &g_array_index(sheet->strokes, KwTsmStroke, index);
}

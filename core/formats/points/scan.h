// Sorts the rows of a table into points and the rest.
#pragma once

#include "core/formats/points/layout.h"

typedef enum {
    KW_ROW_POINT,
    KW_ROW_BRACKETED,   // a point such as "1.0 (0.0022)", from a printed table of ordinates
    KW_ROW_PLACEHOLDER, // "1.0 ......", from the same
    KW_ROW_COMMENT,
    KW_ROW_HEADER,    // or a row of units
    KW_ROW_SEPARATOR, // "999 999"
    KW_ROW_TEXT,
    KW_ROW_SUSPECT, // words and numbers: a title, or a point with a fault
    KW_ROW_NUMBERS, // no point, though it has no words where the coordinates should be
} KwLineKind;

typedef struct {
    double x, y, z; // z is 0 in the plane
    const KwRow *row;
    const KwLayout *layout;
    const char *label; // the cell that tells its curve, or NULL
} KwListedPoint;

typedef struct {
    KwTable table;
    GPtrArray *layouts;
    KwLineKind *kinds; // of each row
    GArray *points;    // of KwListedPoint; at least one
} KwScan;

// `scan` starts as zeros, and is to be cleared even after a failure.
bool kw_scan_text(KwScan *scan, const char *text, GPtrArray *warnings, GError **error);
void kw_scan_clear(KwScan *scan);

static inline KwLineKind kw_scan_kind(const KwScan *scan, const KwRow *row) {
    return scan->kinds[row - kw_table_row(&scan->table, 0)];
}

// Fails with the reason why the row is no point.
bool kw_scan_refuse(const KwLayout *layout, const KwRow *row, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwScan, kw_scan_clear)

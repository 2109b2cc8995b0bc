#include "core/formats/points/gap.h"

#include "core/formats/points/cell.h"

static KwListGap gap_of(KwLineKind kind, const KwRow *row) {
    switch (kind) {
    case KW_ROW_COMMENT:
        return KW_GAP_LINE;
    case KW_ROW_HEADER:
        return KW_GAP_HEADER;
    case KW_ROW_SEPARATOR:
        return KW_GAP_SEPARATOR;
    case KW_ROW_TEXT:
        return KW_GAP_TEXT;
    case KW_ROW_SUSPECT:
    case KW_ROW_NUMBERS:
        return KW_GAP_NUMBERS;
    default:
        return row->after_empty_row ? KW_GAP_EMPTY_ROW : KW_GAP_NONE;
    }
}

KwListGap kw_gap_before(const KwScan *scan, const KwListedPoint *point) {
    KwListGap gap = KW_GAP_NONE;
    int blank_lines = 0;
    for (const KwRow *row = point[-1].row + 1; row <= point->row; row++) {
        const KwListGap own = gap_of(kw_scan_kind(scan, row), row);
        gap = MAX(gap, own);
        blank_lines += row->blank_lines;
    }
    // A row that may be a faulty point is checked all the same.
    if (gap != KW_GAP_NUMBERS && g_strcmp0(point[-1].label, point->label) != 0)
        return KW_GAP_LABEL;
    if (blank_lines == 0 || gap > KW_GAP_LINE)
        return gap;
    return blank_lines > 1 || gap == KW_GAP_LINE ? KW_GAP_WIDE : KW_GAP_LINE;
}

int kw_gap_find(const KwScan *scan, KwSpan span, int start, KwListGap least) {
    int end = start + 1;
    while (end < span.count && kw_gap_before(scan, &span.points[end]) < least)
        end++;
    return end;
}

const KwRow *kw_gap_start(const KwScan *scan, const KwListedPoint *point) {
    return point == (const KwListedPoint *)scan->points->data ? kw_table_row(&scan->table, 0)
                                                              : point[-1].row + 1;
}

int kw_gap_count(const KwRow *row) {
    return row->filled == 1 && !row->comment ? kw_cell_count(row->cells[row->width - 1]) : -1;
}

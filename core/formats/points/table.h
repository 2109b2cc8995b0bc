// Rows of cells, as spreadsheets and people save them.
#pragma once

#include "core/base/api.h"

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
    const char *text; // without a comment mark before it
    GStrv cells;      // without quotes, the space around them, a remark, and empty cells at the end
    int line;         // from 1
    int width, filled, numbers; // how many cells there are, are not empty, and are numbers
    int blank_lines;            // just before it
    bool after_empty_row;       // a spreadsheet's, which has separators
    bool comment;
    KwLineKind kind; // once the table is scanned
} KwRow;

typedef struct {
    char *text;        // which the rows point into
    KwRow *rows, *end; // without empty ones
    char separator;    // ';', '\t', '|', ',', or ' ' for any run of white space
} KwTable;

// The separator is the one that splits most lines into two or more numbers.
KwTable kw_table_of(const char *text);
void kw_table_clear(KwTable *table);

// Whether it may be a point with a fault.
static inline bool kw_row_is_doubtful(const KwRow *row) {
    return row->kind == KW_ROW_SUSPECT || row->kind == KW_ROW_NUMBERS;
}

// Empty where the row is too short.
static inline const char *kw_row_cell(const KwRow *row, int column) {
    return column < row->width ? row->cells[column] : "";
}

// The column of the cell that has `place` filled ones before it, or the row's width.
int kw_row_column(const KwRow *row, int place);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwTable, kw_table_clear)

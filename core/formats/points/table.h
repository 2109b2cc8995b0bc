// Rows of cells, as spreadsheets and people save them.
#pragma once

#include "core/base/api.h"

typedef struct {
    const char *text; // without a comment mark before it
    GStrv cells;      // without quotes, the space around them, a remark, and empty cells at the end
    int line;         // from 1
    int width, filled, numbers; // how many cells there are, are not empty, and are numbers
    int blank_lines;            // just before it
    bool after_empty_row;       // a spreadsheet's, which has separators
    bool comment;
} KwRow;

typedef struct {
    char *text;     // which the rows point into
    GArray *rows;   // of KwRow, without empty ones
    char separator; // ';', '\t', '|', ',', or ' ' for any run of white space
} KwTable;

// The separator is the one that splits most lines into two or more numbers.
KwTable kw_table_of(const char *text);
void kw_table_clear(KwTable *table);

static inline const KwRow *kw_table_row(const KwTable *table, int index) {
    return &g_array_index(table->rows, KwRow, index);
}

// Empty where the row is too short.
static inline const char *kw_row_cell(const KwRow *row, int column) {
    return column < row->width ? row->cells[column] : "";
}

// The column of the cell that has `place` filled ones before it, or the row's width.
int kw_row_column(const KwRow *row, int place);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwTable, kw_table_clear)

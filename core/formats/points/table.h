// Rows of cells, as spreadsheets and people save them.
#pragma once

#include "core/base/api.h"

typedef struct {
    int line;    // from 1
    GStrv cells; // without quotes, the space around them, and empty cells at the end
} KwRow;

typedef struct {
    GArray *rows;   // of KwRow, without empty ones and comments
    char separator; // ';', '\t', '|', ',', or ' ' for any run of white space
} KwTable;

// The separator is the one that splits most lines into two or more numbers.
KwTable kw_table_of(const char *text);
void kw_table_clear(KwTable *table);

// Reads a cell with a decimal point or a decimal comma.
bool kw_cell_number(const char *cell, double *value);

// How many of the cells are numbers.
int kw_cells_count_numbers(char *const *cells);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwTable, kw_table_clear)

// What knotwork-cli says, in UTF-8.
#pragma once

#include <knotwork.h>

// To standard output.
bool kw_print_text(const char *text, GError **error);

// One line to standard error, under the program's name.
void kw_print_message(const char *format, ...) G_GNUC_PRINTF(1, 2);

// Appends rows, each a GStrv of up to 16 cells, in columns.
void kw_print_table(GString *text, const GPtrArray *rows);

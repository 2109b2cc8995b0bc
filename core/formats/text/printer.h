// Numbers for text files, exact and the same in every locale.
#pragma once

#include "core/basis/knots.h"

void kw_print_number(GString *text, double value, char after);
void kw_print_line(GString *text, const double *values, int count);

// `count` lines of `width` numbers.
void kw_print_rows(GString *text, const double *values, int count, int width);

// One line.
void kw_print_knots(GString *text, const KwKnots *knots);

// `name` with each control character turned into a space. The caller frees it.
char *kw_name_on_one_line(const char *name);

// Typed formulas in x, y, z and u, v, w, as functions on a spline.
#pragma once

#include "core/spline/function.h"

typedef struct KwFormula KwFormula;

// Commas separate the components of a vector. Numbers have a decimal point in every locale.
// A refusal quotes the formula around the fault, with a mark under that. `position`, if not NULL,
// receives the place of that in characters from 0.
KwFormula *kw_formula_new(const char *text, int *position, GError **error);
void kw_formula_free(KwFormula *formula);

// Valid while the formula lives. Threads that share it take turns.
KwFunction kw_formula_function(KwFormula *formula);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwFormula, kw_formula_free)

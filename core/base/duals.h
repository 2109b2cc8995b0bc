// Reconstruction for an operator of any shape and rank.
#pragma once

// `rows` and `duals` are count × length. Row a of `duals` gives coefficient a of the combination of
// the rows that is nearest to a vector. `growths[a]` is the sum of its magnitudes, or infinite
// where row a takes part in a linear dependence, so that its coefficient is not determined. A row
// depends on the earlier ones where less than the fraction `dependent` of it is new.
void kw_duals_of_rows(const double *rows, int count, int length, double dependent, double *duals,
                      double *growths);

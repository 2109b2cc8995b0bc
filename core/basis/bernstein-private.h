#pragma once

#include "core/basis/bernstein.h"

// As kw_bernstein_values(), unchecked and of any degree, such as that of a product.
void kw_bernstein_fill(int degree, double t, double *values);

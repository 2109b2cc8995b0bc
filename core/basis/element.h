// A Bézier element of a surface, given by its functions and their extraction operator.
#pragma once

#include "core/base/api.h"

typedef struct {
    int degree[2];
    int count; // of functions, which may be more or fewer than its polynomials
    int *functions;
    double *matrix; // C, count × polynomials
} KwExtractedElement;

// An empty array of KwExtractedElement, which frees their arrays.
GArray *kw_extracted_elements_new(void);

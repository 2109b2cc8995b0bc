// From blends to Bézier elements: each face is cut at the knots of those on it.
#pragma once

#include "core/umesh/blends.h"
#include "core/umesh/renewal.h"

// Sets the elements and their operators, with the caps that are stale still open.
void kw_ubasis_extract(KwUBasis *basis, const KwBlends *blends, const KwRenewal *renewal);

// The rows of an operator, while they are summed up.
typedef struct {
    size_t width;
    int count, capacity;
    int *functions;
    double *matrix;
} KwRows;

KwRows kw_rows_of(size_t width);
void kw_rows_clear(KwRows *rows);

// Adds a multiple of `row` to that of a function.
void kw_rows_add(KwRows *rows, KwTerm term, const double *row);

// Puts copies in the place of those of `element`, and starts afresh.
void kw_rows_store(KwRows *rows, KwExtractedElement *element);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwRows, kw_rows_clear)

// Writes Bézier nets of a T-spline on boxes that each lie within one element.
#pragma once

#include "core/base/simd.h"
#include "core/spline/tspline.h"

typedef struct KwPieceReader KwPieceReader;

// `spline` must outlive it. `shape` gives the size, width and rationality of the nets. The
// width is the least multiple of KW_QUAD that has room for a weight after the coordinates.
KwPieceReader *kw_piece_reader_new(const KwSpline *spline, const KwNet *shape);
void kw_piece_reader_free(KwPieceReader *reader);

// The net on `area` of the spline minus `origin`, which may be NULL. It is valid until the next
// call. `element` holds the area, and is searched once for all calls in a row with that pointer.
KwNet kw_piece_reader_read(KwPieceReader *reader, const KwArea *element, const KwArea *area,
                           const double *origin);

// The same, from a control point near the area, which is stored in `origin`.
KwNet kw_piece_reader_read_near(KwPieceReader *reader, const KwArea *element, const KwArea *area,
                                double origin[3]);

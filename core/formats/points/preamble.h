// The lines before a curve that say how to read it, some of which look like points.
#pragma once

#include "core/formats/points/span.h"

typedef struct {
    KwSpan span;    // in the order of the file
    int first_side; // the points of an airfoil's side that is to be reversed, or 0
    bool mirrored;  // the file has only that side, of a symmetric airfoil
    bool airfoil;
} KwListedCurve;

// The curve in `span`, without Lednicer's counts or a title or note of two numbers. The counts, or
// OpenVSP's lines above the span, say where the sides of an airfoil part.
KwListedCurve kw_preamble_read(KwSpan span, GPtrArray *warnings);

// The span without the lines of two numbers and words that follow a whole airfoil after a gap.
KwSpan kw_preamble_cut_note(KwSpan span, GPtrArray *warnings);

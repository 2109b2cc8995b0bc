// The uncut offsets of contours to both sides, as closed polylines. They wind clockwise around a
// point once for each separate stretch of a contour that is within the distance of it, so the true
// offset is where their winding number leaves zero. (Guibas, Ramshaw and Stolfi's convolution.)
#pragma once

#include "core/edit/outline/contour.h"
#include "core/edit/outline/corners.h"

// A mitre is cut off at this multiple of the distance from its corner, as in PostScript.
#define KW_MITRE_LIMIT 10

typedef struct {
    KwXy start;
    int next;    // the chord at whose start it ends
    int run;     // what it stands for; -1 where it only closes a gap
    bool folded; // it runs against that
    double t[2];
} KwOffsetChord;

typedef struct {
    double distance; // positive
    double sag;      // how far chords may stray
    double size;     // of all contours and their offsets
    KwCorners corners;

    GArray *runs;      // one for each side of each segment and corner
    GArray *chords;    // loop after loop
    GPtrArray *joints; // the segments that stand for corners
} KwConvolution;

// For one whose first four members are set.
void kw_convolution_init(KwConvolution *convolution);
void kw_convolution_clear(KwConvolution *convolution);

// Adds the contour of an outline, which moves to its left (`side` 1) or its right (-1), and must
// outlive the convolution. Returns the number of mitres that were cut off.
int kw_convolution_add(KwConvolution *convolution, const KwContour *contour, int outline, int side);

static inline const KwOffsetChord *kw_convolution_chord(const KwConvolution *convolution,
                                                        int index) {
    return &g_array_index(convolution->chords, KwOffsetChord, index);
}

// NULL if the chord has none.
static inline const KwOffsetRun *kw_chord_run(const KwConvolution *convolution,
                                              const KwOffsetChord *chord) {
    return chord->run < 0 ? NULL : &g_array_index(convolution->runs, KwOffsetRun, chord->run);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwConvolution, kw_convolution_clear)

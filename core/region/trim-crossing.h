// Where trim loops cross or touch each other and themselves. Which meet is decided on their
// polylines; the places are then found on the curves. Coordinates are scaled so that the domain of
// the surface is the unit square.
#pragma once

#include "core/region/trims.h"

// Lines this close coincide. It is above the rounding of single precision, and no round number,
// such as files have for gaps.
#define KW_TRIM_NEAR 3.3e-7

typedef struct {
    int chord;
    double share; // of the way along it
    double t;     // on its curve
} KwTrimCut;

typedef struct {
    const KwLoop *loop;
    KwUv origin, size; // of the domain
    GArray *chords;    // KwTrimChord, head to tail, each longer than KW_TRIM_NEAR
    GArray *cuts;      // in order along the loop
    KwUv low, high;
} KwTrack;

// Without cuts. `loop` must outlive it.
KwTrack kw_track_of(const KwLoop *loop, KwUv low, KwUv high);
void kw_track_clear(KwTrack *track);

// Cuts each track wherever one meets it. Refuses loops that do so too often.
bool kw_tracks_cut(KwTrack *tracks, int count, GError **error);

// Any index from 0 is valid, and wraps around.
static inline const KwTrimChord *kw_track_chord(const KwTrack *track, int index) {
    return &g_array_index(track->chords, KwTrimChord, index % track->chords->len);
}

static inline KwUv kw_chord_at(const KwTrimChord *chord, double share) {
    return kw_uv_between(chord->ends[0], chord->ends[1], share);
}

double kw_uv_distance(KwUv a, KwUv b);

// Whether two lines cross, and if so at which share of each.
bool kw_lines_cross(const KwUv a[2], const KwUv b[2], double shares[2]);

// Changing the multiplicity of a knot along a stretch of its line. The mesh needs repair
// afterwards.
#pragma once

#include "core/tmesh/tmesh.h"

typedef struct {
    int d;
    double value;
    KwRun range; // of the other direction's indices
} KwStretch;

// A part of a stretch on which the same lines are present.
typedef struct {
    KwRun range;
    int multiplicity;
    bool has_length; // in parameter space
} KwPortion;

// Values closer than this are one knot.
double kw_tmesh_tolerance(const KwTMesh *mesh, int d);

// The lines with the knot `value`. Where there are none, `to` is `from` - 1.
KwRun kw_tmesh_group(const KwTMesh *mesh, int d, double value);

// The least range of indices of direction d that reaches from `from` to `to`, where a value within
// `slack` of a knot counts as that knot.
KwRun kw_tmesh_range(const KwTMesh *mesh, int d, double from, double to, double slack);

GArray *kw_tmesh_portions(const KwTMesh *mesh, const KwStretch *stretch);

// The least and the largest multiplicity on the portions that have a length.
KwRun kw_tmesh_multiplicities(const KwTMesh *mesh, const KwStretch *stretch);

// Adds lines until the multiplicity is at least `least` throughout.
void kw_tmesh_fill(KwTMesh *mesh, const KwStretch *stretch, int least);

// One more where the knot is present, as far as `most`; or one fewer, as far as `least`. What is
// taken away is banned. Both return whether anything changed.
bool kw_tmesh_raise(KwTMesh *mesh, const KwStretch *stretch, int most);
bool kw_tmesh_lower(KwTMesh *mesh, const KwStretch *stretch, int least);

// Takes the knot away with all its repeats.
bool kw_tmesh_clear(KwTMesh *mesh, const KwStretch *stretch);

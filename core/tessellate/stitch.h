// Gives neighbouring surfaces the same vertices along the sides that they share.
#pragma once

#include "core/tessellate/lattice.h"

typedef struct {
    const KwSpline *surface;
    KwMeshLattice *lattice;
} KwMeshSheet;

// Adds parameters to the lattices of the KwMeshSheet `sheets`. Two are neighbours where a whole
// side of each has the same points, within `same` times its length, at the same or at reversed
// parameters, as the skins and walls of a shell do.
void kw_mesh_stitch(const GArray *sheets, double same);

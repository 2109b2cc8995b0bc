// How the sources of a mesh's vertices are numbered. mesh.h has what samples and prints them.
#pragma once

#include "core/formats/meshes/mesh.h"

// The number of a point of a hollow lattice, in the first pair of faces that has it.
guint32 kw_mesh_hollow_number(const int *size, const int *place);

// How many sources there are before trims add theirs.
guint kw_mesh_given_count(const KwMesh *mesh);

// Of a surface. `given` is that count.
KwUv kw_mesh_parameters_of(const KwMesh *mesh, guint given, guint source);

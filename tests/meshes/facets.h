// What the tests of meshes share.
#pragma once

#include "tests/formats/samples.h"

// The shell of the first object of a file under tests/data, as skins and walls.
KwModel *shell_of(const char *name, double thickness);
KwModel *shell_around(const KwSpline *surface, double thickness);

KwModel *model_of(const KwSpline *spline);

// Writes a scratch file. Returns the warnings about its mesh, valid until the test ends.
const char *save_mesh(const KwModel *model, const char *name, double tolerance);

// Nine doubles for each triangle of a scratch STL file, binary or text.
GArray *read_stl(const char *name);

// Positive if the triangles face outwards.
double enclosed_volume(const GArray *triangles);

// Every edge is run through once in each sense.
void assert_closed(const GArray *triangles);

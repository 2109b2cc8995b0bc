// What the tests of formats share.
#pragma once

#include "core/formats/formats-internal.h"
#include "core/tessellate/mesh.h"
#include "tests/support/support.h"

// The name that sample_plate() has, which every format must treat as text.
#define AWKWARD_NAME "Bézier <a> & \"b\" 'c', #1; 𝛼"

// The area that the trims of sample_plate() leave.
#define PLATE_AREA (7.5 - G_PI / 4)

// In inches: the flat plate (u, v, 0) over [0, 4] × [0, 2], less a corner and a round hole.
KwModel *sample_plate(void);

// Points the core to the converter of this build. False if there is none.
bool use_converter(void);

// Saves to a scratch file and loads that. Nothing may be refused.
KwModel *through_file(const KwModel *model, const char *name);

// The warnings of loading or saving, joined by line ends. Valid until the test ends.
const char *load_warnings(const char *path);
const char *save_warnings(const KwModel *model, const char *name);

void assert_load_refused(const char *path, const char *words);
void assert_save_refused(const KwModel *model, const char *name, const char *words);

// At the default tolerance.
KwMesh mesh_of(const KwObject *object);

// Of the mesh that is exported for a surface.
double mesh_area(const KwObject *object);

// `expected` has three coordinates.
void assert_point(const KwSpline *spline, double u, double v, const char *expected);

// Changes that work something out from the results of objects. All lift and project by
// KW_METHOD_AUTO, as the window shows it.
#pragma once

#include "core/document/change.h"
#include "core/edit/offset/shell-side.h"

// Accept, and store the control vectors of the normals, or the projected formula under `name`.
KwChange *kw_change_store_normals(GArray *ids, bool flipped);
KwChange *kw_change_store_formula(GArray *ids, const char *name, const char *formula);

// Add new objects: the closed shell of each result, or its offset along the normal.
KwChange *kw_change_add_shell(GArray *ids, double thickness, KwShellSide side);
KwChange *kw_change_add_offset(GArray *ids, double distance);

// Whether a spline is a list of three or more points joined by lines.
bool kw_is_point_list(const KwSpline *spline);

// Adds a curve through the points of each such object, or replaces the one that was fitted before.
KwChange *kw_change_fit(GArray *ids, double tolerance, int degree);

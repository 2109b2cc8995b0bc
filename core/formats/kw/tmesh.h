// The members "lines" and "anchors" of a T-spline in a .kw file.
#pragma once

#include "core/formats/text/json.h"
#include "core/spline/space.h"

KwSpace *kw_native_read_mesh(const json_t *object, KwKnots *const knots[2], GError **error);

// Each member is preceded by a comma.
void kw_native_write_mesh(GString *text, int indent, const KwSpace *space);

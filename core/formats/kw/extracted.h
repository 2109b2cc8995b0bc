// The member "elements" of an extracted spline in a .kw file.
#pragma once

#include "core/formats/text/json.h"
#include "core/spline/space.h"

KwSpace *kw_native_read_extracted(const json_t *object, GError **error);

// The member is preceded by a comma.
void kw_native_write_extracted(GString *text, int indent, const KwSpace *space);

// The members of an object in a .kw file that describe its space.
#pragma once

#include "core/formats/text/json.h"
#include "core/spline/space.h"

KwSpace *kw_native_read_space(const json_t *object, GError **error);

// From "kind" on, without a comma before or after.
void kw_native_write_space(GString *text, int indent, const KwSpace *space);

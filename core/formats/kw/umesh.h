// The member "mesh" of an unstructured T-spline in a .kw file.
#pragma once

#include "core/formats/text/json.h"
#include "core/spline/space.h"

KwSpace *kw_native_read_umesh(const json_t *object, GError **error);

// The members are preceded by a comma.
void kw_native_write_umesh(GString *text, int indent, const KwSpace *space);

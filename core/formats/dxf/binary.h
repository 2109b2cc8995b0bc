// Binary DXF has the groups of the text form, so it is read by way of that.
#pragma once

#include "core/base/api.h"

bool kw_dxf_is_binary(const char *bytes, gsize length);

// The same drawing as a text file, still in its own encoding. `bytes` end in a NUL.
GString *kw_dxf_binary_to_text(const char *bytes, gsize length, GError **error);

// The encoding of a DXF file, and the escapes for letters that it lacks.
#pragma once

#include "core/base/api.h"

// Whether it begins as a text DXF file does. It may be in any encoding that extends ASCII.
bool kw_dxf_is_text(const char *text);

// As KwFormat's `declared_encoding`.
char *kw_dxf_declared_encoding(const char *bytes, gsize length);

// `text` with letters for each \U+XXXX and \M+NXXXX. The caller frees it.
char *kw_dxf_unescape(const char *text);

// Text files as people save them.
#pragma once

#include "core/base/api.h"

// Takes the bytes from kw_file_load(), and gives UTF-8 with LF line ends. UTF-8, UTF-16 and UTF-32
// are recognised with or without a byte-order mark; anything else is read as Windows-1252, with a
// warning. The caller frees it.
char *kw_text_decode(char *bytes, gsize length, GPtrArray *warnings, GError **error);

// Whether the start of `text` matches. Its time does not depend on the length of the rest.
bool kw_text_begins_like(const char *text, const char *pattern, GRegexCompileFlags flags);

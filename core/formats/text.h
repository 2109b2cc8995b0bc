// Text files as people save them. Errors do not name the file until kw_name_file() does.
#pragma once

#include "core/base/api.h"

// The bytes of a file, with a zero beyond `length`. The caller frees them.
char *kw_file_load(const char *path, gsize *length, GError **error);

// Takes those bytes, and gives UTF-8 with LF line ends. UTF-8, UTF-16 and UTF-32 are recognised
// with or without a byte-order mark; anything else is read as Windows-1252, with a warning. The
// caller frees it.
char *kw_text_decode(char *bytes, gsize length, GPtrArray *warnings, GError **error);

// Replaces the file, or the one that it links to, whole or not at all, and keeps its permissions.
bool kw_text_save(const char *path, const GString *text, GError **error);

// Puts the file's name before a message, and mends any character that a quotation has cut in two.
void kw_name_file(const char *path, GError **error);

// Whole files, to and from memory. Errors do not name the file until kw_name_file() does.
#pragma once

#include "core/base/api.h"

// The bytes of a file, with a zero beyond `length`. The caller frees them.
char *kw_file_load(const char *path, gsize *length, GError **error);

// Replaces the file, or the one that it links to, whole or not at all, and keeps who may use it:
// see kw_file_copy_access(). On success the contents and the name are on the disk.
bool kw_file_save(const char *path, const char *bytes, gsize length, GError **error);

// Puts the file's name before a message, and repairs any character that a quotation has cut in two.
void kw_name_file(const char *path, GError **error);

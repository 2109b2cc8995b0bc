// Hands who may use a file, and its other attributes, on to the file that replaces it.
#pragma once

#include <glib/gstdio.h>

// Gives the open `file` the permissions and the ACL of the file at `path`, whose status is `old`,
// and where that is permitted its owner, group and extended attributes. A group that takes the
// place of the old one gets no more than everyone had. Returns 0 or the number of an error.
int kw_file_copy_access(int file, const char *path, const GStatBuf *old);

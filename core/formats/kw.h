// The native .kw format; docs/formats.md describes it.
#pragma once

#include "core/formats/format.h"

enum {
    KW_FILE_VERSION = 1
};

KwModel *kw_native_read(const char *text, GPtrArray *warnings, GError **error);

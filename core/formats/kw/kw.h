// The native .kw format; docs/formats.md describes it.
#pragma once

#include "core/formats/format.h"

enum {
    KW_FILE_VERSION = 1
};

KwModel *kw_native_read(const char *text, const KwIo *io, GError **error);

// Appends the model to `text`.
void kw_native_write(const KwModel *model, GString *text);

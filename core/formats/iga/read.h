// The readers of the two dialects of .iga.
#pragma once

#include "core/formats/format.h"

bool kw_iga_is_text(const char *text);
KwModel *kw_iga_read_text(const char *text, const KwIo *io, GError **error);

bool kw_iga_is_binary(const char *bytes, gsize length);
KwModel *kw_iga_read_binary(const char *bytes, gsize length, const KwIo *io, GError **error);

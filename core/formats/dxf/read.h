#pragma once

#include "core/formats/format.h"

KwModel *kw_dxf_read(const char *text, const KwIo *io, GError **error);
KwModel *kw_dxf_read_binary(const char *bytes, gsize length, const KwIo *io, GError **error);

#pragma once

#include "core/formats/format.h"

KwModel *kw_dxf_read(const char *text, const KwIo *io, GError **error);

#pragma once

#include "core/formats/format.h"

KwModel *kw_geopdes_read(const char *text, const KwIo *io, GError **error);

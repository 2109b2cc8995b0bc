#pragma once

#include "core/formats/format.h"

KwModel *kw_g2_read(const char *text, const KwIo *io, GError **error);

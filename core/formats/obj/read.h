#pragma once

#include "core/formats/format.h"

KwModel *kw_obj_read(const char *text, const KwIo *io, GError **error);

#pragma once

#include "core/formats/format.h"

bool kw_obj_has_splines(const char *text);
KwModel *kw_obj_read(const char *text, const KwIo *io, GError **error);

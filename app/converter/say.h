#pragma once

#include "core/formats/cad/converter.h"

// One line to standard error, after KW_CONVERTER_WARNING or KW_CONVERTER_ERROR.
void kw_cad_say(const char *prefix, const char *message);

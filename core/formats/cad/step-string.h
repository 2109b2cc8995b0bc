// The strings of ISO 10303-21.
#pragma once

#include "core/base/api.h"

// Reads the string whose opening apostrophe `*text` points to, and moves past it. Gives UTF-8,
// which the caller frees. A backslash that begins no valid escape stands for itself.
char *kw_step_string(const char **text);

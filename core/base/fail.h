#pragma once

#include "core/base/error.h"

// Sets a KW_ERROR and yields false or NULL, so that a refusal is one statement.
#define kw_fail(error, code, ...) (g_set_error(error, KW_ERROR, code, __VA_ARGS__), false)
#define kw_fail_null(error, code, ...) (g_set_error(error, KW_ERROR, code, __VA_ARGS__), NULL)

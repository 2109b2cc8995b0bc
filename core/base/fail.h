#pragma once

#include "core/base/error.h"

// As g_set_error() in KW_ERROR. The format is translated, and needs no mark for that.
void kw_error_set(GError **error, int code, const char *format, ...) G_GNUC_PRINTF(3, 4);

// The same, yielding false or NULL, so that a refusal is one statement.
#define kw_fail(error, code, ...) (kw_error_set(error, code, __VA_ARGS__), false)
#define kw_fail_null(error, code, ...) (kw_error_set(error, code, __VA_ARGS__), NULL)

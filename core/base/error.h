#pragma once

#include "core/base/api.h"

G_BEGIN_DECLS

// Messages in this domain name their cause and can be shown to people as they are.
#define KW_ERROR (kw_error_quark())

typedef enum {
    KW_ERROR_INVALID,     // the data describe no spline
    KW_ERROR_SYNTAX,      // a step or a file cannot be parsed
    KW_ERROR_REFUSED,     // the request is well formed, but does not apply to this spline
    KW_ERROR_UNSUPPORTED, // a format, version or kind of object that this release does not know
} KwError;

// For KW_ERROR.
KW_API GQuark kw_error_quark(void);

G_END_DECLS

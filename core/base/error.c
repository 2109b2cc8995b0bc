#include "core/base/error.h"

G_DEFINE_QUARK(kw - error - quark, kw_error)

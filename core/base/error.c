#include "core/base/error.h"

G_DEFINE_QUARK(knotwork_error, kw_error)

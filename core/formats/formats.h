// Models to and from files; docs/formats.md describes them.
//
// `warnings`, if not NULL, receives one newly allocated sentence for each kind of thing that is
// left out. Errors name the file, the place and the cause.
#pragma once

#include "core/document/model.h"

G_BEGIN_DECLS

// Goes by the content, and by the extension where that says nothing.
KW_API KwModel *kw_model_load(const char *path, GPtrArray *warnings, GError **error);

// The lists of a CSV or airfoil file, as a polygon each; docs/point-lists.md describes them.
KW_API KwModel *kw_model_load_points(const char *path, GPtrArray *warnings, GError **error);

// Goes by the extension. The file is replaced whole or not at all.
KW_API bool kw_model_save(const KwModel *model, const char *path, GPtrArray *warnings,
                          GError **error);

G_END_DECLS

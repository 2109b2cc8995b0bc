// What the C++ half of the converter does for the C half. No exception leaves these.
#pragma once

#include "core/document/model.h"

G_BEGIN_DECLS

typedef enum {
    KW_CAD_IGES,
    KW_CAD_STEP
} KwCadKind;

KwModel *kw_cad_read(KwCadKind kind, const char *path, GPtrArray *warnings, GError **error);
// As IGES, for a model of kw_cad_model().
bool kw_cad_write(const KwModel *model, GString *text, GPtrArray *warnings, GError **error);

G_END_DECLS

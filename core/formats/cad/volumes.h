// Volumes, for formats that hold solids by their faces.
#pragma once

#include "core/document/model-objects.h"

// `model` with each volume as the faces that bound it. One that folds over itself is refused.
KwModel *kw_cad_bounded(const KwModel *model, GError **error);

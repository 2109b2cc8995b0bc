// Writing STEP, as AP214. docs/bodies.md says why Open CASCADE does not.
#pragma once

#include "core/base/units.h"
#include "core/formats/format.h"

// The model's unit, or with a warning millimetres.
const KwUnit *kw_cad_unit(const KwModel *model, GPtrArray *warnings);

// Appends the file for a model of kw_cad_model(). `order` may be NULL, or an array of int that
// receives the index of each object in the order of the file.
bool kw_step_write(const KwModel *model, const KwUnit *unit, GString *text, GArray *order,
                   const KwIo *io, GError **error);

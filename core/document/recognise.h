// Splines that become planes, cylinders, lines, circles and the like; see docs/forms.md.
#pragma once

#include "core/document/model-objects.h"

// For a sewn model that is not yet shared, whose `ids` have just been simplified to `goal`: gives
// them and their edges analytic forms, where the goal and their joins allow.
void kw_model_recognise(KwModel *model, const GArray *ids, KwSimplifyGoal goal,
                        GCancellable *cancellable);

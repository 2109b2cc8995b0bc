// The space that steps lead to. None of them may simplify, which needs the shape.
#pragma once

#include "core/edit/step.h"
#include "core/edit/steps/step.h"

// As kw_space_apply_step() and kw_space_apply_steps(), for steps that are no text.
KwSpace *kw_step_apply(const KwStep *step, const KwSpace *space, GError **error);
KwSpace *kw_steps_apply(KwSteps steps, const KwSpace *space, GCancellable *cancellable,
                        GError **error);

// Steps: changes of a spline space, each written as one line of text such as "insert u 0.5".
// docs/steps.md lists them.
#pragma once

#include "core/spline/space.h"

G_BEGIN_DECLS

// The space after `step`. A refusal says why, without repeating the step. “simplify” is
// refused: it depends on the shape.
KW_API KwSpace *kw_space_apply_step(const KwSpace *space, const char *step, GError **error);

// The space after all `steps`, a list that ends with NULL. A refusal names its step.
KW_API KwSpace *kw_space_apply_steps(const KwSpace *space, const char *const *steps,
                                     GError **error);

G_END_DECLS

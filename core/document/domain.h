// The domain of a trimmed surface. A periodic domain starts at a knot, and so shifts when a step
// takes that knot away. Trims cannot follow it, because the original shares them. So the surface is
// laid out over a period that holds the trims, and whatever reads the two needs no special case.
//
// `home` is the space of the original. Without trims, nothing here has any effect.
#pragma once

#include "core/edit/steps/step.h"
#include "core/region/trims.h"

// As kw_step_apply() and kw_steps_apply(), but a periodic direction is cut open where that leaves
// the trims whole.
KwSpace *kw_domain_apply_step(const KwSpace *space, const KwStep *step, const KwTrims *trims,
                              const KwSpace *home, GError **error);
KwSpace *kw_domain_apply_steps(const KwSpace *space, KwSteps steps, const KwTrims *trims,
                               const KwSpace *home, GCancellable *cancellable, GError **error);

// The same surface over a domain of which the trims keep what they keep of `home`. That starts at
// one of its knots if any will do, and else at a knot added at the seam of `home`. Refused for a
// surface that has been cut open through the trims.
KwSpline *kw_domain_follow(const KwSpline *surface, const KwTrims *trims, const KwSpace *home,
                           GError **error);

// The same surface over a period that holds the trims, where these lie across its seam.
KwSpline *kw_domain_enclose(const KwSpline *surface, const KwTrims *trims);

// The shape of a curve, of a surface, or of a volume by its six faces, within a budget.
#pragma once

#include "render/scene/drawable.h"

// `original`, unless NULL, gives the errors. `budget` is roughly the most vertices to spend.
KwDrawable *kw_drawable_new(const KwSpline *spline, const KwTrims *trims, const KwSpline *original,
                            int budget);

// The same, more quickly where it can take parts from `earlier`: a shape whose errors are against
// the same original, or are left out as zero.
KwDrawable *kw_drawable_new_after(KwShape of, const KwSpline *original, const KwDrawable *earlier,
                                  int budget);

// With the errors by shape.
KwDrawable *kw_drawable_new_against(KwShape of, const KwCounterpart *counterpart, int budget);

KwDrawable *kw_drawable_new_found(const KwFinding *finding, const KwTrims *trims, int budget);

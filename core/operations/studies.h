// The paper's numerical experiments.
#pragma once

#include "core/operations/report.h"

G_BEGIN_DECLS

// Runs the study `name` into `report`, and refuses an unknown one. `cancellable` may be NULL.
//
// "sine" and "cylinder" project a function onto ever finer spaces. They have an entry for each
// KW_FIGURE_DEGREE, and within that for each number of KW_FIGURE_SPANS. Its KW_FIGURE_RMS_BY_METHOD
// has the errors of Bézier projection, of least squares, and of averaging with equal weights.
//
// "cone" carries a hill round on a square. It has an entry for the start and one for each
// projection, with the least and the largest value as KW_FIGURE_RANGE. The first and the last also
// have KW_FIGURE_SAMPLES: the values on a square grid, with x running fastest.
KW_API bool kw_study(const char *name, KwReport *report, GCancellable *cancellable, GError **error);

G_END_DECLS

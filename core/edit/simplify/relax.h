// Moving the simple knots of a layout to where they leave the least error.
#pragma once

#include "core/edit/simplify/trial.h"

// Stops once the error in the watched lanes is within 1, or seems unable to get there, and returns
// it. `errors` receives that of each row, as in kw_trial_estimate().
double kw_relax(const KwProfile *profile, KwBreaks **layout, double *errors, KwEffort *effort);

// Fitting a spline to a shape instead of to its parameters. The result has the domain, the trims
// and the fields of the shape. docs/simplify.md has the method.
#pragma once

#include "core/edit/refit/target.h"

// Whether a spline, in the model's coordinates, will do.
typedef bool KwRefitCheck(const KwSpline *spline, gpointer data);

// The lightest spline that is found to meet `target`, which is that of `shape`, and to pass
// `check`. NULL if none is lighter than `rival`, which is near the shape at equal parameters.
// `effort` is in multiplications.
KwSpline *kw_refit_lightest(const KwTarget *target, KwShape shape, const KwSpline *rival,
                            double effort, KwRefitCheck *check, gpointer data,
                            GCancellable *cancellable);

// `start`, which is near `shape` and has its domain, moved nearer where that is cheap. Its sides
// stay.
KwSpline *kw_refit_inside(KwShape shape, const KwSpline *start, double tolerance,
                          GCancellable *cancellable);

// Whether `spline`, outside the trims of `shape`, comes back to what they keep, where the shape
// stays away. A program that looks for an edge on the whole surface could then find it there.
bool kw_refit_turns_back(KwShape shape, const KwSpline *spline, double tolerance);

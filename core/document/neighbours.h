// What an edit of some objects asks of their neighbours, so that conforming joins stay so. Analytic
// shapes are never asked. Each answer is a table from the id of an object to a GArray.
#pragma once

#include "core/document/bodies.h"

// A step along one direction of an object, in that object's parameters.
typedef struct {
    KwStep step;
    bool mirrored; // the direction runs against that for which the step was meant
} KwCarriedStep;

// KwCarriedStep for `ids`, an array of guint, and for all that the chains of joins reach. Empty for
// a local step or a conversion, which belong to one surface.
GHashTable *kw_carry_step(const KwModel *model, const GArray *ids, const KwStep *step);

// The steps that do `carried` to `object`. Where that is just `given`, the step that was carried,
// they are that one.
KwSteps kw_carried_steps(const GArray *carried, const KwObject *object, const KwStep *given);

// Whether two steps along a direction with these knots differ by rounding at most.
bool kw_steps_alike(const KwStep *a, const KwStep *b, const KwKnots *knots);

// For control point `index` of the results of `ids`: the index, an int, of that point in each of
// them and in each object that shares it, on a conforming edge or in a corner.
GHashTable *kw_carry_point(const KwModel *model, const GArray *ids, int index);

// A goal as an entry of a history: "simplify T" or "simplify T tspline".
#pragma once

#include "core/edit/simplify/simplify.h"

// Whether `text`, which may be NULL, is meant as such an entry, well formed or not.
bool kw_simplify_is_entry(const char *text);

// As it is typed: T may have a unit, and is converted to the model's `units`, which may be NULL.
bool kw_simplify_entry_read(const char *text, const char *units, KwSimplifyGoal *goal,
                            GError **error);

// As a history holds it: T is a bare number.
bool kw_simplify_entry_parse(const char *text, KwSimplifyGoal *goal, GError **error);

// The caller frees it.
char *kw_simplify_entry_text(KwSimplifyGoal goal);

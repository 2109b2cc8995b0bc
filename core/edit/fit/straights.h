// Which chords of an outline are straights. docs/fitting.md has the rules in words.
#pragma once

#include "core/edit/fit/outline.h"

void kw_outline_find_straights(const KwOutline *outline);

// Assertions about the lists that a text is read as.
#pragma once

#include "core/formats/points/points.h"
#include "tests/support/support.h"

typedef struct {
    const char *text;    // of the file "a.csv"
    const char *lists;   // as "name (unit): x,y x,y | name: x,y x,y"
    const char *warning; // words of one, or NULL if there must be none
} ListCase;

void assert_lists(const ListCase *cases, size_t count);

// Each case is a text and words of its refusal.
void assert_lists_refused(const char *const (*cases)[2], size_t count);

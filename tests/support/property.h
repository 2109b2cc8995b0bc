// Seeded random properties. Round n of a property always draws the same numbers.
// KNOTWORK_ROUNDS=20 runs twenty times as many rounds, and KNOTWORK_ROUND=n only that one.
#pragma once

#include <glib.h>

typedef void Property(GRand *rand);
void add_property(const char *path, Property *property, int rounds);

// Adds to the description of this round, which a failure prints.
void note(const char *format, ...) G_GNUC_PRINTF(1, 2);

// Fails the test unless value <= limit. A property prints the largest value of each name.
void check_at_most(const char *name, double value, double limit);

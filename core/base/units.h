// Units of length, by the names that models use.
#pragma once

#include "core/base/api.h"

typedef struct {
    const char *name;
    double millimetres;
    const char *iges; // its name there, or NULL if IGES has no flag for it
    int dxf;          // its $INSUNITS, or 0 if DXF cannot state it
    const char *step; // its name there, or NULL for the metre with an SI prefix
} KwUnit;

// NULL where there is none. `name` may be NULL, in any case, or spelled out as in "inches".
const KwUnit *kw_unit_named(const char *name);
const KwUnit *kw_unit_of_size(double millimetres);
const KwUnit *kw_unit_of_dxf(int code);

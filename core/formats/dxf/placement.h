// Where an INSERT puts a block.
#pragma once

#include "core/formats/dxf/records.h"

// From the coordinates of a block to those around it.
typedef struct KwDxfPlacement {
    double base[3], scale[3], shift[3], angle, origin[3], axes[3][3];
    double counts[2], steps[2]; // of the columns and rows of copies
    const char *name;
    int depth;
    const struct KwDxfPlacement *outer;
} KwDxfPlacement;

// Fills in what the two records state. `shift`, `name`, `depth` and `outer` are the caller's.
bool kw_dxf_placement_read(const KwDxfRecord *insert, const KwDxfRecord *block, KwDxfPlacement *p,
                           GError **error);

// Takes a point through `placement`, which may be NULL, and through all those around it.
void kw_dxf_place(const KwDxfPlacement *placement, double *point);

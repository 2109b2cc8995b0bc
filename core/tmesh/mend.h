// Changes to single lines that keep a mesh a partition, and that can be taken back.
#pragma once

#include "core/tmesh/junctions.h"

typedef struct {
    KwTMesh *mesh;
    bool grow; // a line that ends in mid-air is lengthened where it may be, instead of retracted
    // The value to which a line has been moved, in its direction, else NaN. Ends go there first.
    double moved_to[2];
    GArray *journal; // while a trial runs
    int changes;     // lines lengthened or retracted so far
} KwMender;

// Gives every run an end on a line that passes through it.
void kw_mender_settle(KwMender *mender);

// By one cell. Lengthening returns false, and does nothing, where that is banned. What is retracted
// becomes banned, and the lines that ended on it are mended.
bool kw_mender_lengthen(KwMender *mender, const KwJunction *junction);
void kw_mender_retract(KwMender *mender, const KwJunction *junction);

// Everything between the two is undone by the second.
void kw_mender_begin_trial(KwMender *mender);
void kw_mender_end_trial(KwMender *mender);

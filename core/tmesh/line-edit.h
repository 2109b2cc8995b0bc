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
} KwLineEdit;

// Gives every run an end on a line that passes through it.
void kw_line_edit_settle(KwLineEdit *edit);

// By one cell. Lengthening returns false, and does nothing, where that is banned. What is retracted
// becomes banned, and the lines that ended on it are repaired.
bool kw_line_edit_lengthen(KwLineEdit *edit, const KwJunction *junction);
void kw_line_edit_retract(KwLineEdit *edit, const KwJunction *junction);

// Everything between the two is undone by the second.
void kw_line_edit_begin_trial(KwLineEdit *edit);
void kw_line_edit_end_trial(KwLineEdit *edit);

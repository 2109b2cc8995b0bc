// Dragging over the cells of a surface with a local tool: along a line, or out to a box.
#pragma once

#include "ui/tools/offer.h"

typedef struct {
    KwHit start;
    bool aimed; // at an edge, where the drag began
    KwAim aim;
} KwSweep;

// As a tool's `grab`, with a KwSweep as its state. A press without a drag is a click.
guint kw_sweep_grab(KwToolContext *context, const KwPointer *pointer);

// The direction in which the pointer has gone further, in pixels.
int kw_sweep_direction(const KwSweep *sweep, const KwPointer *pointer);

// Offers `kind` on the box of cells from the start to the pointer, if that has gone far enough both
// ways. Returns whether it has.
bool kw_sweep_offer_box(KwToolContext *context, const KwPointer *pointer, KwStepKind kind);

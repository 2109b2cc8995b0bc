// Colours and layers as entities of STEP.
#pragma once

#include "core/document/bodies.h"
#include "core/formats/cad/step-text.h"

typedef struct {
    KwStepText *step;
    GString *styled;   // the list of styled items
    GPtrArray *layers; // their names, in the order of first use
    GHashTable *items; // from such a name to the list of its items
} KwStepStyles;

KwStepStyles kw_step_styles_of(KwStepText *step);

// `item` is the entity of the body or curve, and `faces` has that of each member.
void kw_step_style_body(KwStepStyles *styles, const KwModel *model, const KwBrep *brep, int item,
                        const int *faces);
void kw_step_style_curve(KwStepStyles *styles, const KwObject *object, int item);

// Adds the entities that list them, and frees `styles`.
void kw_step_styles_finish(KwStepStyles *styles, int context);

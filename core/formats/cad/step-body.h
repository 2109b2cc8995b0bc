// A body of surfaces as entities of STEP.
#pragma once

#include "core/document/bodies.h"
#include "core/formats/cad/step-geometry.h"

typedef struct {
    int item; // a solid or a surface model; or a set with the surface of a face that has no edge
    enum {
        KW_STEP_SOLID,
        KW_STEP_SHEET,
        KW_STEP_SET,
        KW_STEP_ITEM_KINDS
    } kind;
    int *faces;    // for each member; the caller frees the array
    GArray *order; // of int: the members as they are written; the caller frees that too
    double gap;    // the largest distance of an edge from a face
} KwStepBody;

// `name` is that of the body, or NULL. A face that is called `inherited` is not named.
KwStepBody kw_step_body(const KwStepFrame *frame, const KwModel *model, const KwBrep *brep,
                        const char *name, const char *inherited);

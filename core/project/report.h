// How a projection went.
#pragma once

#include "core/project/options.h"

G_BEGIN_DECLS

typedef struct {
    // The target holds every spline of the source's space, so the shape is the same.
    bool nested;
    // What fitted the interior: KW_METHOD_BEZIER or KW_METHOD_L2.
    KwMethod method;
    // Projecting the weights left some of them not positive, so others were chosen.
    bool reweighted;
} KwProjectReport;

G_END_DECLS

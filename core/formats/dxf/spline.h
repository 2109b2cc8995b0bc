// The SPLINE entity of DXF.
#pragma once

#include "core/formats/dxf/records.h"
#include "core/spline/spline.h"

// From its control points, or where it has none through its fit points, with a warning.
KwSpline *kw_dxf_spline(const KwDxfRecord *record, GPtrArray *warnings, GError **error);

// How far apart the ends of `spline` lie although its record says that it is closed, or 0.
double kw_dxf_spline_gap(const KwDxfRecord *record, const KwSpline *spline);

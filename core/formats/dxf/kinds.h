// The entities of DXF that are not read, by the names that a drawing program shows.
#pragma once

// Translated, or `type` itself where it is not known. NULL for a part of another entity, and for
// what is no part of the drawing.
const char *kw_dxf_kind(const char *type);

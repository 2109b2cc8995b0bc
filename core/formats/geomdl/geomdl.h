// The JSON of geomdl (NURBS-Python).
#pragma once

#include "core/formats/format.h"

KwModel *kw_geomdl_read(const char *text, const KwIo *io, GError **error);

// The file's points run fastest in v, then in u, then in w. This is the place there of point
// `index`.
static inline int kw_geomdl_place(const int size[KW_MAX_DIRECTIONS], int index) {
    const int layer = size[0] * size[1];
    return index / layer * layer + index % size[0] * size[1] + index % layer / size[0];
}

// Such as "_u", to end the keys of one direction.
static inline const char *kw_geomdl_suffix(int directions, int direction) {
    return directions == 1 ? "" : (const char *[]){"_u", "_v", "_w"}[direction];
}

// From outlines and holes that may overlap, as some formats have them, to the loops of trims.h.
#pragma once

#include "core/region/trims.h"

// A region is what any of its outlines encloses and none of its holes does.
typedef struct {
    KwLoop loop;
    int region;
} KwBorder;

// An empty list of KwBorder, which owns them.
GArray *kw_border_list_new(void);

// Appends the loop through `curves`, unless there are none.
void kw_border_list_add(GArray *borders, const GPtrArray *curves, bool hole, int region);

// Appends the outline of a box.
void kw_border_list_add_box(GArray *borders, KwUv low, KwUv high, int region);

// The loops, for kw_trims_new(), around all regions together within the box from `low` to `high`.
// They are made of exact parts of the given curves, and a loop that nothing crosses stays as it is.
// Refused if nothing is left.
GPtrArray *kw_borders_combine(const GArray *borders, KwUv low, KwUv high, GError **error);

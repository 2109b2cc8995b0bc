// A CAD file lists its faces body by body. Where that is not the order of the objects, a remark in
// its header records theirs, so that they keep their numbers when Knotwork reads it.
#pragma once

#include "core/document/model-objects.h"

// `order` has the index of each object in the order of the file. NULL if those ascend. The caller
// frees the remark, which has no other characters than letters, digits, spaces and ":-.".
char *kw_cad_order_remark(const GArray *order);

// Takes `model`, which may be NULL, and gives it in the order that a remark in `header` states for
// as many objects. Line ends in the remark are passed over.
KwModel *kw_cad_order_restored(KwModel *model, const char *header);

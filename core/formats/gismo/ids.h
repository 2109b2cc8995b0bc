// Other files of a G+Smo simulation refer to patches by their ids, so these have to stay. An object
// has no id; its place in the model stands for that, or else a name such as "patch id 7".
#pragma once

#include "core/formats/format.h"
#include "core/formats/text/xml.h"

typedef struct {
    const KwXml *node;
    int id; // -1 for none
} KwGismoPatch;

// Gives each of `patches` its id, and puts them in the order of a <MultiPatch> that lists them all,
// or else of their ids.
void kw_gismo_order(GArray *patches);

// The name for the object that `patch` becomes at `index`, or NULL. The caller frees it.
char *kw_gismo_name(const KwGismoPatch *patch, int index, GPtrArray *warnings);

// A different id for each object, and then one more for their <MultiPatch>. The caller frees them.
int *kw_gismo_ids(const KwModel *model);

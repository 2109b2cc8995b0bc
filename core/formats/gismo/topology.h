// The interfaces and boundaries in a <MultiPatch>.
#pragma once

#include "core/formats/multipatch/stated.h"
#include "core/formats/skipped.h"
#include "core/formats/text/xml.h"

// Those of all <MultiPatch> elements in `parent`. `objects` leads from the id of a geometry to the
// index of its object plus 1. A faulty list is left out with a warning.
void kw_gismo_read_topology(const KwXml *parent, GHashTable *objects, KwStated *stated,
                            KwSkipped *skipped, GPtrArray *warnings);

// `ids` has one for each object of the model, and `own_id` is that of the element.
void kw_gismo_write_topology(GString *text, const KwMultipatch *multipatch, const int *ids,
                             int own_id, GPtrArray *warnings);

// The bodies of a model.
#pragma once

#include "core/body/edges.h"
#include "core/document/model-objects.h"

// The model in which every object that can have joins has them; itself if that is so. Those without
// are sewn to each other within their part. A sewn body is sewn again if the domain of one of its
// originals has shifted, as a periodic one can.
KwModel *kw_model_sewn(const KwModel *model);

// The same with all results accepted.
KwModel *kw_model_finished(const KwModel *model);

// A sewn model in which the open bodies of faces that `chosen` marks wholly are sewn anew, also
// across cracks, where that shuts more of their edges. Files often state only some joins of a hull.
KwModel *kw_model_with_cracks_sewn(const KwModel *model, const bool *chosen);

// Each object as a member whose number is its index. The caller frees the array.
KwMember *kw_model_members(const KwModel *model);

// A KwBrep for each body, or one of all its joins. They borrow from `model`.
GPtrArray *kw_model_breps(const KwModel *model);
KwBrep *kw_model_brep(const KwModel *model);

// Whether people would call it a body: a curve alone is none, nor a surface without area.
bool kw_brep_is_listed(const KwBrep *brep);

// Its own name, or that of its part, or that which its objects have in common; else NULL.
const char *kw_brep_given_name(const KwBrep *brep, const KwModel *model);

// That, or else one like "body 2" for the listed body with this index. The caller frees it.
char *kw_brep_name(const KwBrep *brep, const KwModel *model, int index);

// Sets the entry of `chosen` for each object in a body, part, instance or layer called `name`.
// Returns whether there is any.
bool kw_model_mark_group(const KwModel *model, const char *name, bool *chosen);

// The largest gap that edits have opened between objects.
typedef struct {
    double width; // in model units; 0 if there is none, and then the rest means nothing
    guint ids[2]; // of the objects, which are one where a seam has opened
    double at[3]; // on the result of the first
} KwGap;

// At the joins of `ids`, an array of guint: by how much the results are further apart than the
// originals. It is sampled, and so not a bound. Widths below `least` count as none. Meaningless
// once cancelled.
KwGap kw_model_gap(const KwModel *model, const GArray *ids, double least,
                   GCancellable *cancellable);

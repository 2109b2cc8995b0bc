// The faces of a body, offset, and extended or cut back so that they meet again. It has the edges
// and vertices of the body. docs/fields.md has the method.
#pragma once

#include "core/edit/offset/directors.h"
#include "core/edit/offset/offset.h"

typedef struct {
    KwOffset *offset; // NULL at the distance 0
    KwSpline *surface;
    KwTrims *trims; // or NULL
    KwForm form;
    GError *error;
} KwSkinFace;

// Where a skin cannot be made, as a part of its distance.
typedef struct {
    double part; // at which it still could, roughly; 1 if there is no fault
    int member;
    double at[3]; // on the body
} KwSkinFault;

typedef struct {
    const KwMitres *mitres;
    const KwFace *given;          // for each member
    const KwDirectors *directors; // or NULL
    KwOffsetOptions options;
    KwSkinFace *faces;     // likewise
    KwFoot *corners;       // as in the mitres
    KwSpline **trims;      // of the use that starts at each
    double (**rails)[3];   // for each edge, the points that its places have gone to
    double gap, gap_at[3]; // the most by which its faces are further apart than those of the body
    KwSkinFault fault;     // an edge that has shrunk to nothing
} KwSkin;

// `options.distance` is outwards. Along `directors`, which may be NULL, the faces keep their spaces
// and trims. It borrows these, `mitres` and `faces`. A refusal sets `blamed` to a member.
KwSkin *kw_skin_new(const KwMitres *mitres, const KwFace *faces, const KwDirectors *directors,
                    const KwOffsetOptions *options, int *blamed, GCancellable *cancellable,
                    GError **error);
void kw_skin_free(KwSkin *skin);

// How closely its edges are followed.
double kw_skin_slack(const KwSkin *skin);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwSkin, kw_skin_free)

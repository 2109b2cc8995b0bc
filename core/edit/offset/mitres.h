// Where the edges and vertices of a body go, to first order, when its faces move outwards by 1.
#pragma once

#include "core/body/brep.h"
#include "core/measure/closest.h"
#include "core/region/trims.h"

// A face of the body.
typedef struct {
    const KwTrims *trims; // or NULL
    KwForm form;
} KwFace;

// A place on one face, and the way that it slides in the parameters of that.
typedef struct {
    KwFoot foot; // its normal points outwards, and is that of a place nearby at a pole
    double slide[2];
} KwMitre;

// Places along an edge, from its first vertex to its second.
typedef struct {
    int count;
    double *lengths;  // from the start
    KwMitre *uses[2]; // the second is NULL on a free edge
    double angle;     // the largest between its faces, in radians
    double gap;       // and the largest distance
} KwMitredEdge;

// The start of a use.
typedef struct {
    int member;
    guint vertex; // 0 if it is not known
    KwMitre mitre;
    bool pole;
} KwCorner;

typedef struct {
    const KwBrep *brep;
    KwMitredEdge *edges; // for each join
    GArray *corners;     // for each use of each member
    int *firsts;         // for each member, the number of its first corner
    GPtrArray *vertices; // each a GArray with the numbers of its corners
} KwMitres;

// Of the results of a body of faces, which must outlive them. Refuses an edge of three faces or
// more.
KwMitres *kw_mitres_new(const KwBrep *brep, GError **error);
void kw_mitres_free(KwMitres *mitres);

// The number of the corner at the start of a use (side 0) or at its end.
int kw_mitres_corner(const KwMitres *mitres, KwCoedge coedge, int side);

// The point that is nearest to the planes through `feet`, and where those say little to the feet.
void kw_planes_meet(const KwFoot *feet, int count, double point[3]);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwMitres, kw_mitres_free)

// How whole sides of patches lie on each other: the ends of curves, the edges of surfaces and the
// faces of volumes.
#pragma once

#include "core/body/brep.h"

typedef struct {
    int patch;
    int side; // twice its direction, plus 1 at the end of that
} KwPatchSide;

typedef enum {
    KW_CONTACT_CONFORMS,
    KW_CONTACT_OTHER_KNOTS,  // or another degree
    KW_CONTACT_OTHER_POINTS, // or other weights, with the same knots
} KwContact;

typedef struct {
    KwPatchSide sides[2];
    // For each direction of the first patch, that of the second and whether they run against each
    // other. The direction across the side is continued into the second patch.
    int directions[KW_MAX_DIRECTIONS];
    bool reversed[KW_MAX_DIRECTIONS];
    KwContact contact;
} KwInterface;

// Two sides that have the same edges, oriented as fits their originals best. The results must be
// clamped tensor splines.
KwInterface kw_interface_between(const KwMember *patches, KwPatchSide a, KwPatchSide b);

// Whether a side of a volume has an area.
bool kw_side_has_area(const KwSpline *volume, int side);

// Of a few places inside the surface `own`, how many are within `reach` of `other`.
enum {
    KW_CONTACT_PLACES = 5
};
int kw_places_in_contact(const KwSpline *own, const KwSpline *other, double reach);

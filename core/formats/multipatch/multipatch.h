// A model as the domain of a solver: patches with their interfaces, boundaries and subdomains.
#pragma once

#include "core/body/interfaces.h"
#include "core/formats/format.h"

// A boundary or a subdomain.
typedef struct {
    int number;
    const char *name; // or NULL
    GArray *sides;    // of KwPatchSide; in a subdomain only their patches count
} KwSideGroup;

typedef struct {
    int directions, count;
    int *objects;       // for each patch, its index in the model
    GPtrArray *clamped; // for each, its result with clamped knots
    KwInterfaces interfaces;
    // Of KwSideGroup. A number that has lost its members is still there, so that others keep
    // theirs.
    GArray *boundaries, *subdomains;
    GArray *others; // of KwPatchSide: the free sides that are in no boundary
} KwMultipatch;

// The patches are the objects with this many directions, whose results must be tensor splines.
KwMultipatch kw_multipatch_of(const KwModel *model, int directions);
void kw_multipatch_clear(KwMultipatch *multipatch);

// Of the places where patches meet without conforming.
void kw_multipatch_warn(const KwMultipatch *multipatch, GPtrArray *warnings);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwMultipatch, kw_multipatch_clear)

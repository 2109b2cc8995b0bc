// The trims of a surface: closed loops of curves in its parameters. A point belongs to the surface
// if it lies inside an odd number of loops. Immutable, reference counted and safe to share between
// threads.
#pragma once

#include "core/region/trim-loop.h"

typedef struct {
    KwLoop *loops; // each outer loop before its holes
    int count;
    KwUv low, high; // around all
} KwTrims;

// An empty list that owns its lists of curves.
GPtrArray *kw_loop_list_new(void);

// Appends an empty loop to `loops`, which own it.
GPtrArray *kw_loop_list_add(GPtrArray *loops);

// Appends the outline of a box.
void kw_loop_list_add_box(GPtrArray *loops, KwUv low, KwUv high);

// From lists of curves, whose first two coordinates are u and v. Curves and loops may come in any
// order and direction, and gaps are bridged by lines. NULL if there is no curve.
KwTrims *kw_trims_new(const GPtrArray *loops);
KwTrims *kw_trims_ref(const KwTrims *trims);
void kw_trims_unref(KwTrims *trims);

// The loops as parameter polylines, owned by `trims`. `trims` may be NULL, which has none.
const KwLoop *kw_trims_loops(const KwTrims *trims, int *count);

// The number of loops that are not holes.
int kw_trims_region_count(const KwTrims *trims);

// Whether a region lies in the hole of another. `trims` may be NULL.
bool kw_trims_have_region_in_hole(const KwTrims *trims);

// Whether the surface has the point `at`. NULL has every point.
bool kw_trims_contain(const KwTrims *trims, KwUv at);

// Whether they only outline the domain of `surface`, and so take nothing away.
bool kw_trims_are_trivial(const KwTrims *trims, const KwSpline *surface);

// The corners of the domain of a surface.
void kw_surface_domain(const KwSpline *surface, KwUv *low, KwUv *high);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwTrims, kw_trims_unref)

// What the programs may ask of a space beyond space.h. Not installed.
#pragma once

#include "core/basis/knots-internal.h"
#include "core/spline/space.h"
#include "core/tmesh/basis.h"

// The T-mesh of a T-spline space with its functions, owned by the space; else NULL.
const KwTMeshBasis *kw_space_tmesh_basis(const KwSpace *space);

// Whether it is known only by its elements; see extracted.h.
bool kw_space_is_extracted(const KwSpace *space);

// The KW_MAX_DIRECTIONS sizes of the grid of functions, 1 where it has no direction.
const int *kw_space_grid(const KwSpace *space);

// Takes over the references to `knots`, whose product must be within KW_MAX_POINTS.
KwSpace *kw_space_take(int directions, KwKnots *const *knots);

// Refuses a count of control points above KW_MAX_POINTS.
bool kw_space_check_size(double points, GError **error);

// Refuses spaces over different domains; see kw_knots_share_domain().
bool kw_space_check_domain(const KwSpace *a, const KwSpace *b, GError **error);

// Refuses a space that is known only by its elements.
bool kw_space_check_knots(const KwSpace *space, GError **error);

// See kw_knots_canonical().
KwSpace *kw_space_canonical(const KwSpace *space);

// The first function that shares its control point with `function`.
int kw_space_wrap(const KwSpace *space, int function);

// "curve", "surface" or "volume".
const char *kw_directions_noun(int directions);

// Between a number and its place in a grid with u running fastest.
static inline void kw_grid_place(const int size[KW_MAX_DIRECTIONS], int index,
                                 int place[KW_MAX_DIRECTIONS]) {
    place[0] = index % size[0];
    place[1] = index / size[0] % size[1];
    place[2] = index / size[0] / size[1];
}

static inline int kw_grid_index(const int size[KW_MAX_DIRECTIONS],
                                const int place[KW_MAX_DIRECTIONS]) {
    return place[0] + size[0] * (place[1] + size[1] * place[2]);
}

static inline int kw_grid_count(const int size[KW_MAX_DIRECTIONS]) {
    return size[0] * size[1] * size[2];
}

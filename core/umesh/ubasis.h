// The functions and the Bézier elements of an unstructured T-mesh. basis.h makes them.
#pragma once

#include "core/basis/element.h"
#include "core/umesh/umesh.h"

// An element, in the coordinates of its face. Its own u and v run as those do.
typedef struct {
    int face;
    KwArea box;
} KwUElement;

typedef struct KwUBasis {
    KwUMesh *mesh;
    guint serial;      // unique in the process
    int count;         // of functions
    int *vertices;     // for each function, the one that it belongs to
    guint8 *slots;     // and its place in the block of that; see kw_ubasis_member()
    GArray *elements;  // KwUElement, face after face, and within one by rows
    int *firsts;       // for each face its first element, and then their count
    GArray *operators; // KwExtractedElement, likewise; bases share their matrices
    bool unity;        // the functions sum to 1
} KwUBasis;

static inline const KwUElement *kw_uelement(const KwUBasis *basis, int element) {
    return &g_array_index(basis->elements, KwUElement, element);
}

static inline double kw_uelement_area(const KwUBasis *basis, int element) {
    const KwArea *box = &kw_uelement(basis, element)->box;
    return (box->to[0] - box->from[0]) * (box->to[1] - box->from[1]);
}

static inline KwExtractedElement *kw_uoperator(const KwUBasis *basis, int element) {
    return &g_array_index(basis->operators, KwExtractedElement, element);
}

// So many operators without rows.
GArray *kw_uoperators_new(guint count);

// Gives one a matrix of its own with `length` numbers: the first `kept` of the old one, and zeros.
void kw_uoperator_resize(KwExtractedElement *element, size_t length, size_t kept);

// The element of a face that has `at`, or is nearest to it. Of several, that which lies in the
// quadrant anticlockwise from `heading`.
int kw_ubasis_element_at(const KwUBasis *basis, int face, const double at[2], int heading);

// Where repeated knots cross a vertex, it has a block of functions: so many along a link that
// leaves it, and so many to the left of that.
typedef struct {
    int count[2], index[2];
} KwBlockPlace;

KwBlockPlace kw_ubasis_member(const KwUBasis *basis, int function, int link);

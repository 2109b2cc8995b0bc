// A surface that is known by its Bézier elements, sampled one element at a time.
#pragma once

#include "render/scene/sampling.h"

#include <float.h>

// As kw_sampling_take(), in a time that does not depend on the elements that are left out. On an
// unstructured T-mesh the errors are taken at equal places of the atlas.
KwSampling kw_elements_sample(const KwSpline *spline, const KwSpline *original,
                              const KwLattice *lattice);

// A lattice of `cells` × `cells` squares on each of some elements, side by side.
typedef struct {
    KwLattice lattice;
    double *at; // of both directions
} KwElementLattice;

// The parameter u of an element after so many of its squares. Its end is just before the next.
static inline double kw_element_tick(int element, double squares, int cells) {
    return squares < cells ? element + squares / cells : (element + 1) * (1 - DBL_EPSILON);
}

// `elements` is an array of int. It has the corners of the squares, or else their `middles`.
KwElementLattice kw_element_lattice(const GArray *elements, int cells, bool middles);
void kw_element_lattice_clear(KwElementLattice *lattice);

// The largest sampled angle between the normals on the two sides of an edge at a cap, creases
// aside, in degrees. NaN unless it is an unstructured T-spline that has caps.
double kw_cap_jump(const KwSpline *spline);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwElementLattice, kw_element_lattice_clear)

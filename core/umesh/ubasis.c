#include "core/umesh/ubasis.h"

static void clear_operator(gpointer data) {
    KwExtractedElement *element = data;
    g_free(element->functions);
    g_clear_pointer(&element->matrix, g_atomic_rc_box_release);
}

GArray *kw_uoperators_new(guint count) {
    GArray *operators = g_array_new(false, true, sizeof(KwExtractedElement));
    g_array_set_clear_func(operators, clear_operator);
    return g_array_set_size(operators, count);
}

void kw_uoperator_resize(KwExtractedElement *element, size_t length, size_t kept) {
    double *matrix = g_atomic_rc_box_alloc0((length + 1) * sizeof *matrix);
    if (kept > 0)
        memcpy(matrix, element->matrix, kept * sizeof *matrix);
    g_clear_pointer(&element->matrix, g_atomic_rc_box_release);
    element->matrix = matrix;
}

int kw_ubasis_element_at(const KwUBasis *basis, int face, const double at[2], int heading) {
    const double nudge = 2 * basis->mesh->slack;
    const double inside[] = {at[0] + nudge * kw_heading_sign(heading + 1),
                             at[1] + nudge * kw_heading_sign(heading)};
    int best = basis->firsts[face];
    double least = INFINITY;
    for (int e = best; e < basis->firsts[face + 1]; e++) {
        const KwArea *box = &kw_uelement(basis, e)->box;
        double off = 0;
        for (int d = 0; d < 2; d++)
            off += MAX(0, MAX(box->from[d] - inside[d], inside[d] - box->to[d]));
        best = off < least ? e : best;
        least = MIN(off, least);
    }
    return best;
}

KwBlockPlace kw_ubasis_member(const KwUBasis *basis, int function, int link) {
    const KwUVertex *vertex = kw_uvertex_of(basis->mesh, link);
    KwBlockPlace place = {{1, 1}, {0, 0}};
    for (int axis = 0; !vertex->capped && axis < 2; axis++) {
        const int heading = kw_ulink(basis->mesh, link)->spoke + axis;
        const int index =
            basis->slots[function] / (heading % 2 ? KW_UMESH_DEGREE : 1) % KW_UMESH_DEGREE;
        place.count[axis] = vertex->multiplicity[(heading + 1) % 2];
        place.index[axis] = heading & 2 ? place.count[axis] - 1 - index : index;
    }
    return place;
}

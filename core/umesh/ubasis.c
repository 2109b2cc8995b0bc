#include "core/umesh/ubasis.h"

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

#include "core/umesh/basis.h"

#include "core/umesh/blends.h"
#include "core/umesh/caps.h"
#include "core/umesh/elements.h"

// An entry of an operator below this is rounding, and so is a sum this close to 1.
static const double NEGLIGIBLE = 1e-15, UNITY = 1e-12;

// Each function of the mesh is a combination of those of its cage.
static void apply_stencils(const KwUMesh *mesh, const int *owners, KwExtractedElement *element) {
    const size_t width = (size_t)(element->degree[0] + 1) * (element->degree[1] + 1);
    g_auto(KwRows) rows = kw_rows_of(width);
    for (int a = 0; a < element->count; a++) {
        const GArray *stencil = mesh->stencils->pdata[owners[element->functions[a]]];
        for (guint k = 0; k < stencil->len; k++)
            kw_rows_add(&rows, g_array_index(stencil, KwTerm, k), element->matrix + a * width);
    }
    kw_rows_store(&rows, element);
}

// Drops rows of zeros. Returns whether the columns sum to 1.
static bool finish_operator(KwExtractedElement *element) {
    const size_t width = (size_t)(element->degree[0] + 1) * (element->degree[1] + 1);
    double sums[(KW_UMESH_DEGREE + 3) * (KW_UMESH_DEGREE + 3)] = {0};
    int kept = 0;
    for (int a = 0; a < element->count; a++) {
        const double *row = element->matrix + a * width;
        double size = 0;
        for (size_t k = 0; k < width; k++) {
            sums[k] += row[k];
            size += fabs(row[k]);
        }
        if (size > NEGLIGIBLE && kept++ < a) {
            element->functions[kept - 1] = element->functions[a];
            memcpy(element->matrix + (kept - 1) * width, row, width * sizeof *row);
        }
    }
    element->count = kept;
    bool unity = true;
    for (size_t k = 0; k < width; k++)
        unity &= fabs(sums[k] - 1) <= UNITY;
    return unity;
}

KwUBasis *kw_ubasis_new(const KwUMesh *mesh, const KwUBasis *earlier) {
    static gint last_serial;
    g_auto(KwRenewal) renewal = kw_renewal_of(mesh, earlier && earlier->unity ? earlier : NULL);
    g_auto(KwBlends) blends = kw_blends_of(mesh, renewal.needed);
    const int *owners = (const int *)blends.owners->data;
    KwUBasis *basis = g_new(KwUBasis, 1);
    *basis = (KwUBasis){kw_umesh_ref(mesh),
                        g_atomic_int_add(&last_serial, 1) + 1,
                        mesh->stencils ? mesh->cage_count : (int)blends.owners->len,
                        g_memdup2(owners, blends.owners->len * sizeof(int)),
                        g_steal_pointer(&blends.slots),
                        .unity = true};
    kw_ubasis_extract(basis, &blends, &renewal);
    kw_caps_close(basis, &renewal, blends.own);
    if (mesh->smooth)
        kw_caps_smooth(basis, &renewal);
    for (int e = 0; e < (int)basis->operators->len; e++) {
        if (!renewal.stale[kw_uelement(basis, e)->face])
            continue;
        if (mesh->stencils)
            apply_stencils(mesh, owners, kw_uoperator(basis, e));
        basis->unity &= finish_operator(kw_uoperator(basis, e));
    }
    return basis;
}

void kw_ubasis_free(KwUBasis *basis) {
    kw_umesh_unref(basis->mesh);
    g_free(basis->vertices);
    g_free(basis->slots);
    g_array_unref(basis->elements);
    g_free(basis->firsts);
    g_array_unref(basis->operators);
    g_free(basis);
}

GArray *kw_ubasis_net(const KwUBasis *basis) {
    const KwUMesh *mesh = basis->mesh;
    if (!mesh->stencils)
        return kw_blends_net(mesh);
    // The edges of a cage are halved.
    GArray *lines = kw_found_new();
    g_autofree int *ends = g_new0(int, mesh->vertices->len);
    for (int l = 0; l < (int)mesh->links->len; l++) {
        const int own = kw_ulink(mesh, l)->vertex;
        int *other = &ends[kw_ulink(mesh, l ^ 1)->vertex];
        if (own<mesh->cage_count && * other> 0)
            g_array_append_vals(lines, (int[]){own, *other - 1}, 2);
        *other = own < mesh->cage_count ? own + 1 : *other;
    }
    return lines;
}

#include "core/spline/transpose.h"

#include "core/spline/extracted.h"
#include "core/spline/spline-private.h"
#include "core/spline/tspline.h"

static KwSpace *transpose_mesh(const KwTMeshBasis *basis, GError **error) {
    KwTMesh *mesh = kw_tmesh_copy(basis->tmesh);
    *mesh = (KwTMesh){{mesh->degree[1], mesh->degree[0]}, {mesh->lines[1], mesh->lines[0]}};
    g_autoptr(GArray) anchors = g_array_new(false, false, sizeof(KwEntity));
    for (int i = 0; i < basis->count; i++) {
        const KwRun *range = basis->functions[i].anchor.range;
        const KwEntity anchor = {{range[1], range[0]}};
        g_array_append_val(anchors, anchor);
    }
    return kw_space_new_tspline(mesh, anchors, error);
}

static KwSpace *transpose_elements(const KwSpace *space, GError **error) {
    g_autoptr(GArray) elements = kw_extracted_elements_new();
    for (int e = 0; e < space->elements; e++) {
        const KwExtractedElement *old = kw_extracted_at(space, e);
        const size_t columns = old->degree[0] + 1;
        const size_t rows = old->degree[1] + 1;
        const size_t length = old->count * columns * rows;
        const KwExtractedElement element = {{old->degree[1], old->degree[0]},
                                            old->count,
                                            g_memdup2(old->functions, old->count * sizeof(int)),
                                            g_new0(double, length)};
        for (size_t k = 0; k < length; k++) {
            const size_t j = k % (columns * rows);
            element.matrix[k - j + j % columns * rows + j / columns] = old->matrix[k];
        }
        g_array_append_val(elements, element);
    }
    return kw_space_new_extracted(kw_space_function_count(space), elements, error);
}

KwSpline *kw_spline_transpose(const KwSpline *surface, GError **error) {
    g_return_val_if_fail(surface->space->tspline || surface->space->extracted, NULL);
    g_autoptr(KwSpace) space = surface->space->tspline
                                   ? transpose_mesh(surface->space->tspline, error)
                                   : transpose_elements(surface->space, error);
    return space ? kw_spline_relabel(surface, space) : NULL;
}

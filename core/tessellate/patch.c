#include "core/tessellate/patch.h"

#include <math.h>

void kw_mesh_patch_clear(KwMeshPatch *patch) {
    kw_spline_unref(patch->spline);
    kw_mesh_lattice_clear(&patch->lattice);
}

double kw_mesh_patch_points_with(const KwMeshPatch *patch, const int more[KW_MAX_DIRECTIONS]) {
    double all = 1;
    double inner = patch->goal.solid ? 0 : 1;
    for (int d = 0; d < KW_MAX_DIRECTIONS; d++) {
        const double count = patch->lattice.at[d]->len + more[d];
        all *= count;
        inner *= fmax(count - 2, 0);
    }
    return all - inner;
}

double kw_mesh_patch_points(const KwMeshPatch *patch) {
    return kw_mesh_patch_points_with(patch, (int[KW_MAX_DIRECTIONS]){0});
}

#include "core/edit/steps/umesh.h"

#include "core/base/fail.h"
#include "core/edit/steps/tmesh.h"
#include "core/edit/steps/umesh-lines.h"
#include "core/spline/unstructured.h"
#include "core/umesh/edit.h"
#include "core/umesh/halving.h"
#include "core/umesh/repair.h"
#include "core/umesh/unfold.h"

// The faces in the box of a step, as they unfold around its patch.
static bool unfold_region(const KwStep *step, KwUnfolding *faces, KwArea *box, GError **error) {
    const KwUMesh *mesh = faces->mesh;
    const KwArea *patch = &kw_uface(mesh->atlas, step->patch)->box;
    for (int d = 0; d < 2; d++) {
        box->from[d] = MIN(step->region[d][0], step->region[d][1]);
        box->to[d] = MAX(step->region[d][0], step->region[d][1]);
    }
    const KwArea common = kw_areas_common(box, patch);
    KwMotion motion;
    const int face =
        kw_areas_overlap(box, patch)
            ? kw_umesh_locate(mesh, step->patch,
                              (double[]){kw_area_middle(&common, 0), kw_area_middle(&common, 1)},
                              &motion)
            : -1;
    if (face < 0)
        return kw_fail(error, KW_ERROR_REFUSED, "the box does not overlap patch %d", step->patch);
    kw_unfold(faces, face, motion, box, KW_UNFOLD_ONCE);
    return true;
}

static bool acts_on(const KwStep *step, int direction) {
    return step->direction == KW_ALL_DIRECTIONS || step->direction == direction;
}

static bool subdivide(const KwStep *step, KwUMesh *mesh, GError **error) {
    if (!step->local) {
        if (mesh->faces->len > KW_MAX_UMESH_FACES / 4)
            return kw_fail(error, KW_ERROR_REFUSED, "the mesh would have more than %d faces",
                           KW_MAX_UMESH_FACES);
        kw_umesh_divide(mesh, NULL);
        return true;
    }
    g_auto(KwUnfolding) faces = kw_unfolding_of(mesh);
    g_autofree double(*shares)[2] = g_malloc0_n(mesh->faces->len, sizeof *shares);
    KwArea box;
    if (!unfold_region(step, &faces, &box, error))
        return false;
    bool any = false;
    for (guint i = 0; i < faces.faces->len; i++) {
        const KwUnfolded *face = kw_unfolded_at(&faces, i);
        const double middle[] = {kw_area_middle(&face->box, 0), kw_area_middle(&face->box, 1)};
        for (int d = 0; d < 2 && kw_area_holds(&box, middle); d++)
            shares[face->face][kw_heading_axis(d + face->motion.turn)] = 0.5 * acts_on(step, d);
        any |= kw_area_holds(&box, middle);
    }
    kw_umesh_divide(mesh, (const double(*)[2])shares);
    return any || kw_fail(error, KW_ERROR_REFUSED, "no face has its middle in that box");
}

// The edges that lie in the box, and not on its border.
static bool mark_inside(const KwStep *step, const KwUMesh *mesh, bool *inside, GError **error) {
    g_auto(KwUnfolding) faces = kw_unfolding_of(mesh);
    KwArea box;
    if (!unfold_region(step, &faces, &box, error))
        return false;
    box = kw_area_grown(box, -mesh->slack);
    for (guint i = 0; i < faces.faces->len; i++) {
        const KwUnfolded *face = kw_unfolded_at(&faces, i);
        for (int l = kw_uface(mesh, face->face)->link; l >= 0; l = kw_ulink_after(mesh, l)) {
            const KwULink *link = kw_ulink(mesh, l);
            double middle[2];
            for (int d = 0; d < 2; d++)
                middle[d] = (link->at[d] + kw_ulink_end(mesh, l)[d]) / 2;
            kw_motion_apply(face->motion, middle, middle);
            inside[l / 2] |= kw_area_holds(&box, middle) &&
                             acts_on(step, !kw_heading_axis(link->heading + face->motion.turn));
        }
    }
    return true;
}

static bool merge(const KwStep *step, KwUMesh *mesh, GError **error) {
    g_autofree bool *allowed = step->local ? g_new0(bool, mesh->edges->len) : NULL;
    if (allowed && !mark_inside(step, mesh, allowed, error))
        return false;
    kw_umesh_doom_alternate(mesh, allowed);
    kw_umesh_remove_doomed(mesh);
    return true;
}

static bool change_all_knots(const KwStep *step, KwUMesh *mesh) {
    const int change = step->kind == KW_STEP_ROUGHEN ? 1 : -1;
    for (int l = 0; l < (int)mesh->links->len; l += 2)
        kw_umesh_set_multiplicity(
            mesh, l, CLAMP(kw_uedge_of(mesh, l)->multiplicity + change, 1, KW_UMESH_DEGREE));
    return true;
}

static bool check_step(const KwStep *step, const KwUMesh *mesh, GError **error) {
    const int patches = (int)kw_umesh_atlas(mesh)->faces->len;
    const bool whole = step->kind == KW_STEP_SUBDIVIDE || step->kind == KW_STEP_MERGE
                           ? !step->local
                           : step->all_knots || step->kind == KW_STEP_CAPS;
    if (step->kind == KW_STEP_ELEVATE || step->kind == KW_STEP_REDUCE ||
        step->kind == KW_STEP_REBUILD)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "an unstructured T-spline is always cubic; “to-tensor” makes faces of it "
                       "that can take any degree");
    if (whole)
        return (step->direction == KW_ALL_DIRECTIONS && !step->local && !step->on_patch) ||
               kw_fail(error, KW_ERROR_REFUSED,
                       "an unstructured T-spline has u and v only on a patch; take “all” for the "
                       "whole of it, or name a line or a box with “on PATCH”");
    if (!step->on_patch && patches > 1)
        return kw_fail(error, KW_ERROR_REFUSED,
                       "an unstructured T-spline has u and v only on a patch; add “on PATCH”, from "
                       "0 to %d",
                       patches - 1);
    return step->patch < patches ||
           kw_fail(error, KW_ERROR_REFUSED, "there is no patch %d; they are numbered from 0 to %d",
                   step->patch, patches - 1);
}

KwSpace *kw_step_apply_to_umesh(const KwStep *step, const KwSpace *space, GCancellable *cancellable,
                                GError **error) {
    const KwUMesh *given = kw_space_ubasis(space)->mesh;
    if (!check_step(step, given, error))
        return NULL;
    const KwStepKind kind = step->kind;
    const bool refines =
        kind == KW_STEP_INSERT || kind == KW_STEP_SUBDIVIDE || kind == KW_STEP_ROUGHEN;
    g_autoptr(KwUMesh) mesh =
        refines ? kw_umesh_begin_refining(kw_space_ubasis(space)) : kw_umesh_copy(given);
    const KwUMesh *atlas = mesh->atlas;
    if (kind == KW_STEP_CAPS) {
        mesh->smooth = step->smooth;
        kw_umesh_keep_cage(mesh, given);
        return kw_space_with_umesh(space, mesh, error);
    }
    // The mesh of a cage with other faces than quads is its subdivision.
    if (!step->local && kind == KW_STEP_MERGE && atlas->stencils &&
        kw_umesh_same_lines(mesh, atlas))
        kw_umesh_keep_cage(mesh, atlas);
    if (mesh->stencils || (!step->local && kind == KW_STEP_SUBDIVIDE && given->stencils))
        return kw_space_with_umesh(space, mesh, error);

    const bool edited = kind == KW_STEP_SUBDIVIDE ? subdivide(step, mesh, error)
                        : kind == KW_STEP_MERGE   ? merge(step, mesh, error)
                        : step->all_knots         ? change_all_knots(step, mesh)
                                                  : kw_step_edit_line(step, mesh, error);
    if (!edited)
        return NULL;
    if (kw_umesh_same_lines(mesh, given))
        return kw_space_ref(space);
    return kw_umesh_repair(mesh, refines, cancellable, error)
               ? kw_space_with_umesh(space, mesh, error)
               : NULL;
}

KwSpace *kw_space_cut_umesh(const KwSpace *space, const GArray *cuts, GCancellable *cancellable,
                            GError **error) {
    const KwUBasis *basis = kw_space_ubasis(space);
    g_autoptr(KwUMesh) mesh = kw_umesh_begin_refining(basis);
    g_autofree double(*shares)[2] = g_malloc0_n(mesh->faces->len, sizeof *shares);
    for (guint i = 0; i < cuts->len; i++) {
        const KwCut *cut = &g_array_index(cuts, KwCut, i);
        const int element = (int)(cut->direction ? cut->stretch[0] : cut->value);
        shares[kw_uelement(basis, element)->face][cut->direction] = 0.5;
    }
    kw_umesh_divide(mesh, (const double(*)[2])shares);
    return kw_umesh_repair(mesh, true, cancellable, error) ? kw_space_with_umesh(space, mesh, error)
                                                           : NULL;
}

#include "core/document/volume-shells.h"

#include "core/base/language.h"
#include "core/body/conformity.h"
#include "core/edit/offset/weld.h"
#include "core/spline/spline-private.h"

static bool is_creased(const KwMitres *mitres) {
    for (int i = 0; i < mitres->brep->join_count; i++)
        if (mitres->edges[i].angle > KW_WELDED_ANGLE)
            return true;
    return false;
}

bool kw_face_group_suits_volumes(const KwFaceGroup *group, const KwMitres *mitres,
                                 const KwTask *task) {
    for (int i = 0; i < kw_model_count(group->faces); i++) {
        const KwObject *face = kw_model_object(group->faces, i);
        if (face->trims || face->result->space->kind != &KW_KIND_TENSOR)
            return false;
    }
    for (int i = 0; i < mitres->brep->join_count; i++) {
        const KwCoedge *coedges = mitres->brep->joins[i].coedges;
        if (mitres->edges[i].angle > KW_WELDED_ANGLE &&
            (task->tolerance > 0 || !kw_coedges_conform(coedges[0], coedges[1], true, &(bool){0})))
            return false;
    }
    return true;
}

// Without a tolerance the faces keep their spaces, and so can share their vectors.
static bool weld(const KwMitres *mitres, const GPtrArray *offsets, KwMadeFace *faces, double reach,
                 GError **error) {
    g_autofree KwSpline **vectors = g_new0(KwSpline *, offsets->len + 1);
    for (guint i = 0; i < offsets->len; i++)
        vectors[i] = ((KwOffset *)offsets->pdata[i])->lifted;
    kw_weld_joins(mitres, vectors, is_creased(mitres));
    for (guint i = 0; i < offsets->len; i++) {
        KwTask *task = &faces[i].task;
        if (!kw_offset_measure(offsets->pdata[i], &(KwOffsetOptions){.bounded = task->measures},
                               task->cancellable, error))
            return false;
        kw_task_note_offset(task, offsets->pdata[i], reach);
    }
    if (is_creased(mitres))
        kw_task_warn(&faces->task, "%s",
                     _("The volumes are mitred at the creases. Their error includes the slide "
                       "along the skins that this takes."));
    return true;
}

bool kw_face_group_add_volumes(const KwFaceGroup *group, const KwMitres *mitres, const KwTask *task,
                               double thickness, GArray *made, GError **error) {
    const int count = kw_model_count(group->faces);
    g_autoptr(GPtrArray) offsets = g_ptr_array_new_with_free_func((GDestroyNotify)kw_offset_free);
    g_autofree KwMadeFace *faces = g_new0(KwMadeFace, count + 1);
    g_autofree KwShellSide *sides = g_new0(KwShellSide, count + 1);
    for (int i = 0; i < count; i++) {
        const KwObject *face = kw_model_object(group->faces, i);
        const guint told = task->warnings ? task->warnings->len : 0;
        faces[i] = (KwMadeFace){NULL, g_array_index(group->numbers, int, i), *task};
        faces[i].task.flipped ^= kw_object_is_reversed(face);
        // Vectors that are still to be welded get their bound after that.
        faces[i].task.measures = task->measures && task->tolerance > 0;
        KwOffset *offset =
            kw_task_prepare_shell(&faces[i].task, face->result, thickness, &sides[i], error);
        faces[i].task.measures = task->measures;
        if (!offset) {
            g_prefix_error(error, "%s: ", face->name);
            return false;
        }
        g_ptr_array_add(offsets, offset);
        kw_task_name_warnings(task, told, face->name);
    }
    if (task->tolerance == 0 &&
        !weld(mitres, offsets, faces, task->side == KW_SHELL_BOTH ? thickness / 2 : thickness,
              error))
        return false;
    for (int i = 0; i < count; i++) {
        const KwObject *face = kw_model_object(group->faces, i);
        g_autoptr(GArray) parts = kw_shell_new(offsets->pdata[i], thickness, sides[i], error);
        if (!parts)
            return false;
        faces[i].object = kw_object_new(face->name, g_array_index(parts, KwShellPart, 0).spline);
        faces[i].object->id = face->id;
        faces[i].object->hidden = face->hidden;
        g_array_append_val(made, faces[i]);
    }
    return true;
}

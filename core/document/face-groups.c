#include "core/document/face-groups.h"

#include "core/base/language.h"
#include "core/base/number.h"
#include "core/document/bodies.h"
#include "core/edit/offset/weld.h"
#include "core/spline/spline-private.h"

static void clear_group(gpointer data) {
    const KwFaceGroup *group = data;
    kw_model_unref(group->faces);
    g_array_unref(group->numbers);
}

static bool is_face(const KwObject *object) {
    return object->result->space->directions == 2 && !object->result->space->extracted &&
           kw_object_joins(object) && kw_object_joins(object)->uses->len > 0 &&
           kw_normals_of(object->result, &(KwNormals){0}, NULL);
}

GArray *kw_model_face_groups(const KwModel *given, bool *chosen, KwLoneFaces lone) {
    g_autoptr(KwModel) model = kw_model_with_cracks_sewn(given, chosen);
    g_autofree KwMember *members = kw_model_members(model);
    for (int i = 0; i < kw_model_count(model); i++)
        if (!chosen[i] || !is_face(kw_model_object(model, i)))
            members[i].joins = NULL;
    g_autoptr(GPtrArray) breps = kw_breps_new(members, kw_model_count(model));
    GArray *groups = g_array_new(false, false, sizeof(KwFaceGroup));
    g_array_set_clear_func(groups, clear_group);
    for (guint k = 0; k < breps->len; k++) {
        const KwBrep *brep = breps->pdata[k];
        const bool trimmed = kw_object_trims(kw_model_object(model, brep->members->number)) != NULL;
        if (brep->member_count == 1 && lone < (trimmed ? KW_LONE_TRIMMED : KW_LONE_ALL))
            continue;
        const KwFaceGroup group = {kw_model_new(kw_model_units(model)),
                                   g_array_new(false, false, sizeof(int))};
        for (int i = 0; i < brep->member_count; i++) {
            g_autoptr(KwObject) face =
                kw_object_accepted(kw_model_object(model, brep->members[i].number));
            kw_model_put(group.faces, face);
            g_array_append_val(group.numbers, brep->members[i].number);
            chosen[brep->members[i].number] = false;
        }
        g_array_append_val(groups, group);
    }
    return groups;
}

static void warn_of_creases(const KwMitres *mitres, const KwTask *task) {
    const KwMitredEdge *sharpest = NULL;
    int count = 0;
    for (int i = 0; i < mitres->brep->join_count; i++) {
        const KwMitredEdge *edge = &mitres->edges[i];
        count += edge->angle > KW_WELDED_ANGLE;
        sharpest = !sharpest || edge->angle > sharpest->angle ? edge : sharpest;
    }
    if (count == 0 || !sharpest)
        return;
    g_autofree char *place = kw_point_text(sharpest->uses[0][sharpest->count / 2].foot.point);
    kw_task_warn(
        task,
        kw_plural(
            "The normal jumps at %d edge between faces, by up to %s°, at the edge through %s.",
            "The normal jumps at %d edges between faces, by up to %s°, at the edge through %s.",
            count),
        count, kw_number_rounded(sharpest->angle * 180 / G_PI, 3).text, place);
}

static void clear_made(gpointer data) {
    kw_object_unref(((KwMadeFace *)data)->object);
}

GArray *kw_made_faces_new(void) {
    GArray *made = g_array_new(false, false, sizeof(KwMadeFace));
    g_array_set_clear_func(made, clear_made);
    return made;
}

static bool store_normals(const KwObject *face, KwSpline *lifted, KwMadeFace *made,
                          GError **error) {
    const guint told = made->task.warnings ? made->task.warnings->len : 0;
    made->task.flipped ^= kw_object_is_reversed(face);
    g_autoptr(KwSpline) spline = kw_task_store_normals(&made->task, face->result, lifted, error);
    kw_task_name_warnings(&made->task, told, face->name);
    made->object = spline ? kw_object_with_result(face, spline) : NULL;
    return spline != NULL;
}

static bool lift_group(const KwFaceGroup *group, const KwTask *task, GArray *made, GError **error) {
    const int count = kw_model_count(group->faces);
    g_autoptr(GPtrArray) fields = g_ptr_array_new_with_free_func((GDestroyNotify)kw_spline_unref);
    g_autofree KwMadeFace *faces = g_new0(KwMadeFace, count);
    for (int i = 0; i < count; i++) {
        const gint64 start = g_get_monotonic_time();
        faces[i] = (KwMadeFace){NULL, g_array_index(group->numbers, int, i), *task};
        KwSpline *lifted = kw_normals_lift(kw_model_spline(group->faces, i), &task->projection,
                                           &faces[i].task.method, task->cancellable, error);
        if (!lifted)
            return false;
        g_ptr_array_add(fields, lifted);
        faces[i].task.project_seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
    }
    g_autoptr(KwBrep) brep = kw_model_brep(group->faces);
    g_autoptr(KwMitres) mitres = kw_mitres_new(brep, NULL);
    if (mitres) {
        kw_weld_joins(mitres, (KwSpline **)fields->pdata, false);
        warn_of_creases(mitres, task);
    }
    for (int i = 0; i < count; i++) {
        if (!store_normals(kw_model_object(group->faces, i), fields->pdata[i], &faces[i], error))
            return false;
        g_array_append_val(made, faces[i]);
    }
    return true;
}

GArray *kw_face_groups_normals(const GArray *groups, const KwTask *task,
                               double length G_GNUC_UNUSED, GError **error) {
    g_autoptr(GArray) made = kw_made_faces_new();
    for (guint k = 0; k < groups->len; k++)
        if (!lift_group(&g_array_index(groups, KwFaceGroup, k), task, made, error))
            return NULL;
    return g_steal_pointer(&made);
}

#include "render/scene/bodies.h"

#include "core/base/vector.h"
#include "core/document/bodies.h"
#include "core/edit/offset/weld.h"

static bool has_same_originals(const KwModel *a, const KwModel *b) {
    bool same = kw_model_count(a) == kw_model_count(b);
    for (int i = 0; same && i < kw_model_count(a); i++) {
        const KwObject *first = kw_model_object(a, i);
        const KwObject *second = kw_model_object(b, i);
        same = first->original == second->original && first->joins == second->joins &&
               first->hidden == second->hidden;
    }
    return same;
}

static void add_crease(KwSceneBodies *bodies, const KwSpline *face, const KwMitredEdge *edge) {
    if (!bodies->creases)
        bodies->creases = kw_drawable_new_around(face, NULL);
    bodies->crease_count++;
    bodies->sharpest = fmax(bodies->sharpest, edge->angle * 180 / G_PI);
    for (int i = 1; i < edge->count; i++) {
        bool sharp = false;
        for (int k = i - 1; k <= i; k++)
            sharp |= kw_angle(edge->uses[0][k].foot.normal, edge->uses[1][k].foot.normal) >
                     KW_WELDED_ANGLE;
        if (sharp)
            kw_drawable_add_stroke(bodies->creases, KW_LAYER_EDGES,
                                   kw_vec_of(edge->uses[0][i - 1].foot.point),
                                   kw_vec_of(edge->uses[0][i].foot.point));
    }
}

KwSceneBodies *kw_scene_bodies_new(const KwModel *model, const KwSceneBodies *known) {
    if (known && has_same_originals(model, known->model))
        return g_atomic_rc_box_acquire((KwSceneBodies *)known);
    KwSceneBodies *bodies = g_atomic_rc_box_new0(KwSceneBodies);
    bodies->model = kw_model_ref(model);
    bodies->reversed = g_hash_table_new(NULL, NULL);
    g_autofree bool *shown = g_new0(bool, kw_model_count(model) + 1);
    for (int i = 0; i < kw_model_count(model); i++)
        shown[i] = !kw_model_object(model, i)->hidden;
    g_autoptr(KwModel) joined = kw_model_sewn(model);
    g_autoptr(KwModel) sewn = kw_model_with_cracks_sewn(joined, shown);
    g_autofree KwMember *members = g_new0(KwMember, kw_model_count(sewn) + 1);
    for (int i = 0; i < kw_model_count(sewn); i++) {
        const KwObject *object = kw_model_object(sewn, i);
        const bool face = kw_space_directions(kw_spline_space(object->original)) == 2;
        members[i] = (KwMember){i, object->original, object->original,
                                face && shown[i] ? object->joins : NULL, NULL};
        if (kw_object_is_reversed(object))
            g_hash_table_add(bodies->reversed, GUINT_TO_POINTER(object->id));
    }
    g_autoptr(GPtrArray) breps = kw_breps_new(members, kw_model_count(sewn));
    for (guint k = 0; k < breps->len; k++) {
        const KwBrep *brep = breps->pdata[k];
        g_autoptr(KwMitres) mitres = brep->member_count > 1 ? kw_mitres_new(brep, NULL) : NULL;
        for (int i = 0; mitres && i < brep->join_count; i++)
            if (mitres->edges[i].angle > KW_WELDED_ANGLE)
                add_crease(bodies, brep->joins[i].coedges->member->original, &mitres->edges[i]);
    }
    return bodies;
}

static void finalize(gpointer data) {
    KwSceneBodies *bodies = data;
    kw_model_unref(bodies->model);
    g_hash_table_unref(bodies->reversed);
    g_clear_pointer(&bodies->creases, kw_drawable_unref);
}

void kw_scene_bodies_unref(KwSceneBodies *bodies) {
    g_atomic_rc_box_release_full(bodies, finalize);
}

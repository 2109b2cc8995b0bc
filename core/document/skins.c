#include "core/document/skins.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/length.h"
#include "core/document/bodies.h"
#include "core/document/volume-shells.h"
#include "core/edit/offset/clearance.h"
#include "core/edit/offset/skin-joins.h"
#include "core/spline/spline-private.h"

// Without a tolerance, skins of a shell aim at this part of its thickness.
static const double OF_THICKNESS = 2e-3;

// An error or a gap is told from this part of the distance on, where no tolerance is given.
static const double NOTICEABLE = 0.02;

// The next thickness to try is this part of the estimate, and at least the second of the last.
static const double SAFE = 0.9, LEAST_PART = 0.2;

// None is tried after one below this part of the given one.
static const double THINNEST = 0.01;

enum {
    THICKNESS_TRIES = 8,
};

// A group, as skins are made of it.
typedef struct {
    const KwFaceGroup *group;
    const KwTask *task;
    KwBrep *brep;
    KwMitres *mitres; // NULL after a refusal
    KwFace *faces;
} Body;

static void clear_body(Body *body) {
    g_clear_pointer(&body->mitres, kw_mitres_free);
    kw_brep_free(body->brep);
    g_free(body->faces);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Body, clear_body)

static Body body_of(const KwFaceGroup *group, const KwTask *task, GError **error) {
    const int count = kw_model_count(group->faces);
    Body body = {group, task, kw_model_brep(group->faces), .faces = g_new0(KwFace, count)};
    for (int i = 0; i < count; i++) {
        const KwObject *face = kw_model_object(group->faces, i);
        body.faces[i] = (KwFace){face->trims, face->form};
    }
    body.mitres = kw_mitres_new(body.brep, error);
    return body;
}

static KwLengthText length_text(const Body *body, double length) {
    return kw_length_text(kw_number_rounded(length, 3), body->task->units);
}

// Without a tolerance of the task, `aim` is one that may be missed.
static KwSkin *skin_at(const Body *body, double distance, double aim, GError **error) {
    const KwTask *task = body->task;
    const double tolerance = task->tolerance * (task->faceted ? 1 - KW_FACET_SHARE : 1);
    const KwOffsetOptions options = {
        distance,    tolerance > 0 ? tolerance : aim, task->projection,
        task->units, .lenient = tolerance == 0,       .bounded = task->measures};
    int blamed = 0;
    KwSkin *skin =
        kw_skin_new(body->mitres, body->faces, &options, &blamed, task->cancellable, error);
    if (!skin && !g_cancellable_is_cancelled(task->cancellable))
        g_prefix_error(error, "%s: ", kw_model_name(body->group->faces, blamed));
    return skin;
}

static KwTask figures_of(const Body *body, const KwSkin *skin, int member) {
    const KwOffset *offset = skin->faces[member].offset;
    KwTask task = *body->task;
    task.exact = true;
    if (offset)
        kw_task_note_offset(&task, offset, skin->options.distance);
    return task;
}

static void warn_of_misses(const Body *body, const KwSkin *skin) {
    const double distance = fabs(skin->options.distance);
    const double limit =
        body->task->tolerance > 0 ? 2 * body->task->tolerance : NOTICEABLE * distance;
    g_autofree char *place = kw_point_text(skin->gap_at);
    if (skin->gap > limit)
        kw_task_warn(body->task,
                     _("The offset faces do not all meet: they are up to %s apart, near %s."),
                     length_text(body, skin->gap).text, place);
    int worst = 0;
    for (int i = 0; i < body->brep->member_count; i++)
        worst = figures_of(body, skin, i).error.max > figures_of(body, skin, worst).error.max
                    ? i
                    : worst;
    const double error = figures_of(body, skin, worst).error.max;
    if (skin->options.lenient && skin->options.tolerance > 0 && error > limit)
        kw_task_warn(
            body->task,
            _("A skin is up to %s from the exact offset, on “%s”, whose normal jumps or turns "
              "sharply."),
            length_text(body, error).text, kw_model_name(body->group->faces, worst));
}

static KwObject *object_of(const KwJoinedFace *face, const KwObject *source, bool thick) {
    static const char *const ROLES[] = {"front", "back", "wall"};
    g_autofree char *name = g_strjoin(" ", source->name, thick ? ROLES[face->role] : NULL, NULL);
    KwObject *object = kw_object_new(name, face->surface);
    object->id = face->role == KW_ROLE_FRONT ? source->id : object->id;
    object->hidden = source->hidden;
    object->options = source->options;
    object->attributes = thick ? (KwAttributes){.layer = source->attributes.layer,
                                                .colour = source->attributes.colour}
                               : kw_attributes_copy(&source->attributes);
    object->trims = face->trims ? kw_trims_ref(face->trims) : NULL;
    object->joins = kw_joins_ref(face->joins);
    object->form = face->form;
    return object;
}

static void add_made(const Body *body, const KwSkin *front, const KwSkin *back, GArray *made) {
    g_autoptr(GArray) faces = kw_skins_joined(front, back);
    for (guint i = 0; i < faces->len; i++) {
        const KwJoinedFace *face = &g_array_index(faces, KwJoinedFace, i);
        const KwSkin *skin = back && (face->role == KW_ROLE_BACK ||
                                      (face->role == KW_ROLE_WALL && front->options.distance == 0))
                                 ? back
                                 : front;
        const KwMadeFace one = {
            object_of(face, kw_model_object(body->group->faces, face->member), back != NULL),
            g_array_index(body->group->numbers, int, face->member),
            figures_of(body, skin, face->member)};
        g_array_append_val(made, one);
    }
    warn_of_misses(body, back && back->gap >= front->gap ? back : front);
}

static bool offset_group(const KwFaceGroup *group, const KwTask *task, double distance,
                         GArray *made, GError **error) {
    g_auto(Body) body = body_of(group, task, error);
    g_autoptr(KwSkin) skin = body.mitres ? skin_at(&body, distance, 0, error) : NULL;
    if (!skin)
        return false;
    KwSkinFault fault = skin->fault;
    kw_skin_find_crossing(skin, false, &fault, task->cancellable);
    g_autofree char *place = kw_point_text(fault.at);
    if (fault.part < 1)
        kw_task_warn(
            task,
            _("The offset folds over or crosses itself on “%s”, near %s, from a distance of about "
              "%s on."),
            kw_model_name(group->faces, fault.member), place,
            length_text(&body, fault.part * fabs(distance)).text);
    add_made(&body, skin, NULL, made);
    return true;
}

GArray *kw_face_groups_offset(const GArray *groups, const KwTask *task, double distance,
                              GError **error) {
    g_autoptr(GArray) made = kw_made_faces_new();
    for (guint k = 0; k < groups->len; k++)
        if (!offset_group(&g_array_index(groups, KwFaceGroup, k), task,
                          task->flipped ? -distance : distance, made, error))
            return NULL;
    return g_steal_pointer(&made);
}

// The worst place of all groups.
typedef struct {
    KwSkinFault fault;
    const char *name; // of its face
} Obstruction;

static bool add_shell(const Body *body, double thickness, GArray *made, Obstruction *worst,
                      GError **error) {
    const KwTask *task = body->task;
    if (!task->solid && kw_face_group_suits_volumes(body->group, body->mitres, task))
        return !made ||
               kw_face_group_add_volumes(body->group, body->mitres, task, thickness, made, error);
    const KwShellSide side = task->flipped ? kw_shell_flipped(task->side) : task->side;
    const double reach = kw_shell_front(side) * thickness;
    g_autoptr(KwSkin) front = skin_at(body, reach, OF_THICKNESS * thickness, error);
    g_autoptr(KwSkin) back =
        front ? skin_at(body, reach - thickness, OF_THICKNESS * thickness, error) : NULL;
    if (!back)
        return false;
    KwSkinFault fault = back->fault.part < front->fault.part ? back->fault : front->fault;
    kw_skin_find_crossing(front, side == KW_SHELL_BOTH, &fault, task->cancellable);
    kw_skin_find_crossing(back, side == KW_SHELL_BOTH, &fault, task->cancellable);
    if (fault.part < worst->fault.part)
        *worst = (Obstruction){fault, kw_model_name(body->group->faces, fault.member)};
    if (made)
        add_made(body, front, back, made);
    return !g_cancellable_set_error_if_cancelled(task->cancellable, error);
}

// `made` may be NULL.
static bool add_shells(const GArray *groups, const KwTask *task, double thickness, GArray *made,
                       Obstruction *worst, GError **error) {
    *worst = (Obstruction){.fault.part = 1};
    for (guint k = 0; k < groups->len; k++) {
        g_auto(Body) body = body_of(&g_array_index(groups, KwFaceGroup, k), task, error);
        if (!body.mitres || !add_shell(&body, thickness, made, worst, error))
            return false;
    }
    return true;
}

static void refuse_shells(const GArray *groups, const KwTask *task, double thickness,
                          const Obstruction *first, GError **error) {
    Obstruction worst = *first;
    double thinner = thickness;
    bool made = true;
    KwTask brief = *task;
    brief.measures = false;
    for (int i = 0; made && worst.name && thinner > THINNEST * thickness && i < THICKNESS_TRIES;
         i++) {
        kw_number_parse(
            kw_number_rounded(thinner * SAFE * fmax(worst.fault.part, LEAST_PART), 2).text,
            &thinner);
        made = add_shells(groups, &brief, thinner, NULL, &worst, NULL);
    }
    if (g_cancellable_set_error_if_cancelled(task->cancellable, error))
        return;
    g_autofree char *place = kw_point_text(first->fault.at);
    g_autofree char *advice = g_strdup_printf(
        made && !worst.name ? _("a thickness of %s would do") : _("one of %s would not do either"),
        kw_length_given(thinner, task->units).text);
    kw_error_set(error, KW_ERROR_REFUSED,
                 "a shell of %s would fold over or cross itself on “%s”, near %s; %s",
                 kw_length_given(thickness, task->units).text, first->name, place, advice);
}

GArray *kw_face_groups_shell(const GArray *groups, const KwTask *task, double thickness,
                             GError **error) {
    if (!(thickness > 0) && groups->len > 0)
        return kw_fail_null(error, KW_ERROR_REFUSED, "a thickness must be positive");
    g_autoptr(GArray) made = kw_made_faces_new();
    Obstruction worst;
    if (!add_shells(groups, task, thickness, made, &worst, error))
        return NULL;
    if (worst.name)
        refuse_shells(groups, task, thickness, &worst, error);
    return worst.name ? NULL : g_steal_pointer(&made);
}

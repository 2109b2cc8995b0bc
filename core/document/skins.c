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

// The skins at two distances, of which a shell has both and an offset the first.
typedef struct {
    KwDirectors *directors; // or NULL
    bool rough;             // they keep the knots of their faces
    KwSkin *skins[2];
    KwSkinFault fault;
} Skins;

static void clear_skins(Skins *skins) {
    g_clear_pointer(&skins->skins[0], kw_skin_free);
    g_clear_pointer(&skins->skins[1], kw_skin_free);
    g_clear_pointer(&skins->directors, kw_directors_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Skins, clear_skins)

static const KwSkin *widest_gap(const Skins *skins) {
    return skins->skins[skins->skins[1] && skins->skins[1]->gap >= skins->skins[0]->gap];
}

static bool make_skins(const Body *body, const double range[2], bool thick, Skins *skins,
                       GError **error) {
    const KwTask *task = body->task;
    const double tolerance = task->tolerance * (task->faceted ? 1 - KW_FACET_SHARE : 1);
    const double aim = thick && !skins->rough ? OF_THICKNESS * (range[0] - range[1]) : 0;
    skins->fault = (KwSkinFault){.part = 1};
    for (int k = 0; k <= thick; k++) {
        const KwOffsetOptions options = {
            range[k],    tolerance > 0 ? tolerance : aim, task->projection,
            task->units, .lenient = tolerance == 0,       .bounded = task->measures};
        int blamed = 0;
        KwSkin *skin = skins->skins[k] = kw_skin_new(body->mitres, body->faces, skins->directors,
                                                     &options, &blamed, task->cancellable, error);
        if (!skin && !g_cancellable_is_cancelled(task->cancellable))
            g_prefix_error(error, "%s: ", kw_model_name(body->group->faces, blamed));
        if (!skin)
            return false;
        skins->fault = skin->fault.part < skins->fault.part ? skin->fault : skins->fault;
        kw_skin_find_crossing(skin, range[0] * range[1] < 0, &skins->fault, task->cancellable);
    }
    return true;
}

// Along the exact normals, or where those give a fault or a gap, along directors that give none.
static bool find_skins(const Body *body, const double range[2], bool thick, Skins *skins,
                       GError **error) {
    if (!make_skins(body, range, thick, skins, error))
        return false;
    const double gap = widest_gap(skins)->gap;
    if (body->task->tolerance > 0 ||
        (skins->fault.part == 1 && gap <= NOTICEABLE * fmax(fabs(range[0]), fabs(range[1]))))
        return true;
    g_auto(Skins) evened = {
        .directors = kw_directors_new(body->mitres, body->faces, range, body->task->cancellable),
        .rough = true};
    if (evened.directors && make_skins(body, range, thick, &evened, NULL) &&
        evened.fault.part == 1 && (skins->fault.part < 1 || widest_gap(&evened)->gap < gap)) {
        clear_skins(skins);
        *skins = evened;
        evened = (Skins){0};
    }
    return !g_cancellable_set_error_if_cancelled(body->task->cancellable, error);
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
    g_autofree char *place = skin->gap > limit ? kw_task_point_out(body->task, skin->gap_at) : NULL;
    if (place)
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

static void warn_of_evening(const Body *body, const KwDirectors *directors, double length) {
    g_autofree char *place = kw_task_point_out(body->task, directors->at);
    kw_task_warn(body->task,
                 _("The normals were smoothed over wrinkles or slivers. Instead of %s, the result "
                   "reaches between %s and %s, the least on “%s” near %s."),
                 kw_length_given(length, body->task->units).text,
                 length_text(body, directors->reach[0] * length).text,
                 length_text(body, directors->reach[1] * length).text,
                 kw_model_name(body->group->faces, directors->member), place);
}

static void warn_of_cracks(const Body *body, double length) {
    const KwMitredEdge *widest = NULL;
    for (int i = 0; i < body->brep->join_count; i++)
        if (body->mitres->edges[i].gap > (widest ? widest->gap : NOTICEABLE * length))
            widest = &body->mitres->edges[i];
    if (!widest)
        return;
    g_autofree char *place =
        kw_task_point_out(body->task, widest->uses[0][widest->count / 2].foot.point);
    kw_task_warn(body->task, _("The given faces are up to %s apart, at the edge through %s."),
                 length_text(body, widest->gap).text, place);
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

static void add_made(const Body *body, const Skins *skins, GArray *made) {
    const KwSkin *front = skins->skins[0];
    const KwSkin *back = skins->skins[1];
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
    const double length = fabs(front->options.distance - (back ? back->options.distance : 0));
    if (skins->directors)
        warn_of_evening(body, skins->directors, length);
    warn_of_cracks(body, length);
    warn_of_misses(body, widest_gap(skins));
}

static bool offset_group(const KwFaceGroup *group, const KwTask *task, double distance,
                         GArray *made, GError **error) {
    g_auto(Body) body = body_of(group, task, error);
    g_auto(Skins) skins = {0};
    if (!body.mitres || !find_skins(&body, (double[]){distance, 0}, false, &skins, error))
        return false;
    const KwSkinFault fault = skins.fault;
    g_autofree char *place = fault.part < 1 ? kw_task_point_out(task, fault.at) : NULL;
    if (place)
        kw_task_warn(
            task,
            _("The offset folds over or crosses itself on “%s”, near %s, from a distance of about "
              "%s on."),
            kw_model_name(group->faces, fault.member), place,
            length_text(&body, fault.part * fabs(distance)).text);
    add_made(&body, &skins, made);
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

static double front_of(const KwTask *task) {
    return kw_shell_front(task->flipped ? kw_shell_flipped(task->side) : task->side);
}

// For a shell that is not made of skins, and is kept whatever it does.
static void warn_of_crossing(const Body *given, double thickness) {
    const KwTask brief = {.cancellable = given->task->cancellable};
    Body body = *given;
    body.task = &brief;
    const double reach = front_of(given->task) * thickness;
    g_auto(Skins) skins = {.rough = true};
    if (!make_skins(&body, (double[]){reach, reach - thickness}, true, &skins, NULL) ||
        skins.fault.part == 1)
        return;
    g_autofree char *place = kw_task_point_out(given->task, skins.fault.at);
    kw_task_warn(given->task,
                 _("The shell is no valid solid: it crosses itself near %s, from a thickness of "
                   "about %s on."),
                 place, length_text(given, skins.fault.part * thickness).text);
}

void kw_face_warn_of_crossing(const KwObject *face, const KwTask *task, double thickness) {
    g_autoptr(KwModel) alone = kw_model_new(NULL);
    kw_model_add(alone, face->name, face->result);
    g_autoptr(KwModel) sewn = kw_model_sewn(alone);
    g_autoptr(GArray) groups = kw_model_face_groups(sewn, &(bool){true}, KW_LONE_ALL);
    if (groups->len == 0)
        return;
    g_auto(Body) body = body_of((const KwFaceGroup *)groups->data, task, NULL);
    if (body.mitres)
        warn_of_crossing(&body, thickness);
}

// The worst place of all groups.
typedef struct {
    KwSkinFault fault;
    const char *name; // of its face
} Obstruction;

static bool add_shell(const Body *body, double thickness, GArray *made, Obstruction *worst,
                      GError **error) {
    const KwTask *task = body->task;
    if (!task->solid && kw_face_group_suits_volumes(body->group, body->mitres, task)) {
        if (made)
            warn_of_crossing(body, thickness);
        return !made ||
               kw_face_group_add_volumes(body->group, body->mitres, task, thickness, made, error);
    }
    const double reach = front_of(task) * thickness;
    g_auto(Skins) skins = {0};
    if (!find_skins(body, (double[]){reach, reach - thickness}, true, &skins, error))
        return false;
    if (skins.fault.part < worst->fault.part)
        *worst = (Obstruction){skins.fault, kw_model_name(body->group->faces, skins.fault.member)};
    if (made)
        add_made(body, &skins, made);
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
    if (task->spot)
        task->spot->known = false;
    g_autofree char *place = kw_task_point_out(task, first->fault.at);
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

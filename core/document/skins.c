#include "core/document/skins.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/base/length.h"
#include "core/document/bodies.h"
#include "core/edit/offset/clearance.h"
#include "core/edit/offset/skin-joins.h"
#include "core/edit/offset/weld.h"
#include "core/measure/measure-internal.h"
#include "core/spline/field.h"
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

GArray *kw_model_face_groups(const KwModel *model, bool *chosen, bool trimmed) {
    g_autofree KwMember *members = kw_model_members(model);
    for (int i = 0; i < kw_model_count(model); i++)
        if (!chosen[i] || !is_face(kw_model_object(model, i)))
            members[i].joins = NULL;
    g_autoptr(GPtrArray) breps = kw_breps_new(members, kw_model_count(model));
    GArray *groups = g_array_new(false, false, sizeof(KwFaceGroup));
    g_array_set_clear_func(groups, clear_group);
    for (guint k = 0; k < breps->len; k++) {
        const KwBrep *brep = breps->pdata[k];
        if (brep->member_count == 1 &&
            !(trimmed && kw_object_trims(kw_model_object(model, brep->members->number))))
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

static char *point_text(const double at[3]) {
    return g_strdup_printf("(%s, %s, %s)", kw_number_rounded(at[0], 5).text,
                           kw_number_rounded(at[1], 5).text, kw_number_rounded(at[2], 5).text);
}

G_GNUC_PRINTF(2, 3) static void warn(const KwTask *task, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (task->warnings)
        g_ptr_array_add(task->warnings, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

// Without a tolerance of the task, `aim` is one that may be missed.
static KwSkin *skin_at(const Body *body, double distance, double aim, GError **error) {
    const KwTask *task = body->task;
    const double tolerance = task->tolerance * (task->faceted ? 1 - KW_FACET_SHARE : 1);
    const KwOffsetOptions options = {distance, tolerance > 0 ? tolerance : aim, task->projection,
                                     task->units, .lenient = tolerance == 0};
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
    g_autofree char *place = point_text(skin->gap_at);
    if (skin->gap > limit)
        warn(body->task, _("The offset faces do not all meet: they are up to %s apart, near %s."),
             length_text(body, skin->gap).text, place);
    int worst = 0;
    for (int i = 0; i < body->brep->member_count; i++)
        worst = figures_of(body, skin, i).error.max > figures_of(body, skin, worst).error.max
                    ? i
                    : worst;
    const double error = figures_of(body, skin, worst).error.max;
    if (skin->options.lenient && skin->options.tolerance > 0 && error > limit)
        warn(body->task,
             _("A skin is up to %s from the exact offset, on “%s”, whose normal jumps or turns "
               "sharply."),
             length_text(body, error).text, kw_model_name(body->group->faces, worst));
}

static void clear_made(gpointer data) {
    kw_object_unref(((KwMadeFace *)data)->object);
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

static GArray *made_of(const Body *body, const KwSkin *front, const KwSkin *back) {
    g_autoptr(GArray) faces = kw_skins_joined(front, back);
    GArray *made = g_array_new(false, false, sizeof(KwMadeFace));
    g_array_set_clear_func(made, clear_made);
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
    return made;
}

GArray *kw_face_group_offset(const KwFaceGroup *group, const KwTask *task, double distance,
                             GError **error) {
    g_auto(Body) body = body_of(group, task, error);
    g_autoptr(KwSkin) skin =
        body.mitres ? skin_at(&body, task->flipped ? -distance : distance, 0, error) : NULL;
    if (!skin)
        return NULL;
    KwSkinFault fault = skin->fault;
    kw_skin_find_crossing(skin, false, &fault, task->cancellable);
    g_autofree char *place = point_text(fault.at);
    if (fault.part < 1)
        warn(task,
             _("The offset folds over or crosses itself on “%s”, near %s, from a distance of about "
               "%s on."),
             kw_model_name(group->faces, fault.member), place,
             length_text(&body, fault.part * fabs(distance)).text);
    return made_of(&body, skin, NULL);
}

// Sets the front and the back.
static bool try_shell(const Body *body, double thickness, KwSkin *skins[2], KwSkinFault *fault,
                      GError **error) {
    const KwShellSide side =
        body->task->flipped ? kw_shell_flipped(body->task->side) : body->task->side;
    const double front = kw_shell_front(side) * thickness;
    *fault = (KwSkinFault){.part = 1};
    for (int k = 0; k < 2; k++) {
        g_clear_pointer(&skins[k], kw_skin_free);
        if (!(skins[k] =
                  skin_at(body, k ? front - thickness : front, OF_THICKNESS * thickness, error)))
            return false;
        *fault = skins[k]->fault.part < fault->part ? skins[k]->fault : *fault;
        kw_skin_find_crossing(skins[k], side == KW_SHELL_BOTH, fault, body->task->cancellable);
    }
    return !g_cancellable_set_error_if_cancelled(body->task->cancellable, error);
}

static void refuse_shell(const Body *body, double thickness, KwSkin *skins[2], KwSkinFault first,
                         GError **error) {
    KwSkinFault fault = first;
    double thinner = thickness;
    bool made = true;
    for (int i = 0; made && fault.part < 1 && thinner > THINNEST * thickness && i < THICKNESS_TRIES;
         i++) {
        kw_number_parse(kw_number_rounded(thinner * SAFE * fmax(fault.part, LEAST_PART), 2).text,
                        &thinner);
        made = try_shell(body, thinner, skins, &fault, NULL);
    }
    if (g_cancellable_set_error_if_cancelled(body->task->cancellable, error))
        return;
    g_autofree char *place = point_text(first.at);
    g_autofree char *advice = g_strdup_printf(
        made && fault.part == 1 ? _("a thickness of %s would do") : _("so would one of %s"),
        length_text(body, thinner).text);
    kw_error_set(error, KW_ERROR_REFUSED,
                 "a shell of %s would fold over or cross itself on “%s”, near %s; %s",
                 kw_length_given(thickness, body->task->units).text,
                 kw_model_name(body->group->faces, first.member), place, advice);
}

GArray *kw_face_group_shell(const KwFaceGroup *group, const KwTask *task, double thickness,
                            GError **error) {
    if (!(thickness > 0))
        return kw_fail_null(error, KW_ERROR_REFUSED, "a thickness must be positive");
    g_auto(Body) body = body_of(group, task, error);
    KwSkin *skins[2] = {NULL};
    KwSkinFault fault;
    GArray *made = NULL;
    if (body.mitres && try_shell(&body, thickness, skins, &fault, error)) {
        if (fault.part < 1)
            refuse_shell(&body, thickness, skins, fault, error);
        else
            made = made_of(&body, skins[0], skins[1]);
    }
    for (int k = 0; k < 2; k++)
        g_clear_pointer(&skins[k], kw_skin_free);
    return made;
}

static void warn_of_creases(const Body *body) {
    const KwMitredEdge *sharpest = NULL;
    int count = 0;
    for (int i = 0; i < body->brep->join_count; i++) {
        const KwMitredEdge *edge = &body->mitres->edges[i];
        count += edge->angle > KW_WELDED_ANGLE;
        sharpest = !sharpest || edge->angle > sharpest->angle ? edge : sharpest;
    }
    if (count == 0 || !sharpest)
        return;
    g_autofree char *place = point_text(sharpest->uses[0][sharpest->count / 2].foot.point);
    warn(body->task,
         kw_plural(
             "The normal jumps at %d edge between faces, by up to %s°, at the edge through %s.",
             "The normal jumps at %d edges between faces, by up to %s°, at the edge through %s.",
             count),
         count, kw_number_rounded(sharpest->angle * 180 / G_PI, 3).text, place);
}

void kw_face_group_join_normals(const KwFaceGroup *group, const KwTask *task, KwModel *model) {
    g_auto(Body) body = body_of(group, task, NULL);
    if (!body.mitres)
        return;
    const int count = kw_model_count(group->faces);
    g_autoptr(GPtrArray) fields = g_ptr_array_new_with_free_func((GDestroyNotify)kw_spline_unref);
    for (int i = 0; i < count; i++) {
        const KwSpline *spline = kw_model_spline(group->faces, i);
        g_ptr_array_add(fields,
                        kw_spline_of_field(spline, kw_spline_find_field(spline, KW_NORMAL_FIELD)));
    }
    kw_weld_joins(body.mitres, (KwSpline **)fields->pdata);
    for (int i = 0; i < count; i++) {
        const KwObject *face = kw_model_object(group->faces, i);
        g_autoptr(KwSpline) spline =
            kw_spline_with_field(face->result, KW_NORMAL_FIELD, fields->pdata[i]);
        g_autoptr(KwObject) next = kw_object_with_result(face, spline);
        kw_model_put(model, next);
    }
    warn_of_creases(&body);
}

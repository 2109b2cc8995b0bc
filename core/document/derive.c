#include "core/document/derive.h"

#include "core/base/language.h"
#include "core/base/length.h"
#include "core/document/change-private.h"
#include "core/document/outlines.h"
#include "core/document/skins.h"
#include "core/spline/spline-private.h"

// Takes `spline`, which is NULL after a refusal.
static KwObject *store(const KwObject *object, KwSpline *spline) {
    g_autoptr(KwSpline) taken = spline;
    return taken ? kw_object_with_result(object, taken) : NULL;
}

// The values of the changes that take groups of faces.
typedef struct {
    double length;
    KwShellSide side;
    bool flipped;
} Reach;

static bool same_reach(gconstpointer first, gconstpointer second) {
    const Reach *a = first;
    const Reach *b = second;
    return a->length == b->length && a->side == b->side && a->flipped == b->flipped;
}

static KwTask task_of(const KwWork *work) {
    return (KwTask){.units = kw_model_units(work->model), .cancellable = work->cancellable};
}

// What `make` gives for the groups of faces. `edit` then passes over those.
static GArray *make_together(KwWork *work, KwGroupsFunc *make, KwLoneFaces lone, Reach reach,
                             GError **error) {
    work->alone = kw_model_marks(work->model, work->ids);
    g_autoptr(GArray) groups = kw_model_face_groups(work->model, work->alone, lone);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_null_terminated(1, g_free, true);
    KwTask task = task_of(work);
    task.warnings = warnings;
    task.spot = &work->spot;
    task.flipped = reach.flipped;
    task.side = reach.side;
    task.solid = true;
    GArray *made = make(groups, &task, reach.length, error);
    work->note = warnings->len > 0 ? g_strjoinv("\n", (char **)warnings->pdata) : NULL;
    return made;
}

static bool is_alone(const KwWork *work, const KwObject *object) {
    return work->alone[kw_model_index(work->model, object->id)];
}

static KwObject *store_normals(gconstpointer values, const KwObject *object, KwWork *work,
                               GError **error) {
    if (!is_alone(work, object))
        return kw_object_ref(object);
    KwTask task = task_of(work);
    task.flipped = kw_object_is_reversed(object) != ((const Reach *)values)->flipped;
    return store(object, kw_task_normals(&task, object->result, error));
}

static KwModel *store_together(gconstpointer values, KwWork *work, GError **error) {
    g_autoptr(GArray) made =
        make_together(work, kw_face_groups_normals, KW_LONE_NONE, *(const Reach *)values, error);
    KwModel *next = made ? kw_model_copy(work->model) : NULL;
    for (guint i = 0; made && i < made->len; i++)
        kw_model_put(next, g_array_index(made, KwMadeFace, i).object);
    return next;
}

KwChange *kw_change_store_normals(GArray *ids, bool flipped) {
    static const KwChangeKind kind = {
        .size = sizeof(Reach), .begin = store_together, .edit = store_normals, .equal = same_reach};
    return kw_change_new(&kind, ids, _("Store Normals"), &(Reach){.flipped = flipped});
}

typedef struct {
    char *name, *formula;
} Field;

static KwObject *store_formula(gconstpointer values, const KwObject *object, KwWork *work,
                               GError **error) {
    const Field *field = values;
    g_autoptr(KwFormula) formula = kw_formula_new(field->formula, NULL, error);
    if (!formula)
        return NULL;
    KwTask task = task_of(work);
    return store(object, kw_task_formula(&task, object->result, field->name, formula, error));
}

static bool same_field(gconstpointer first, gconstpointer second) {
    const Field *a = first;
    const Field *b = second;
    return g_str_equal(a->name, b->name) && g_str_equal(a->formula, b->formula);
}

static void clear_field(gpointer values) {
    const Field *field = values;
    g_free(field->name);
    g_free(field->formula);
}

KwChange *kw_change_store_formula(GArray *ids, const char *name, const char *formula) {
    static const KwChangeKind kind = {
        .size = sizeof(Field), .edit = store_formula, .equal = same_field, .clear = clear_field};
    return kw_change_new(&kind, ids, _("Store Field"), &(Field){g_strdup(name), g_strdup(formula)});
}

// A surface has the parameters of its source, and so its trims.
static void add(KwWork *work, const KwObject *source, const char *role, const KwSpline *spline,
                bool trimmed) {
    g_autofree char *name = g_strconcat(source->name, " ", role, NULL);
    KwObject *object = kw_object_new(name, spline);
    object->trims =
        trimmed && kw_object_trims(source) ? kw_trims_ref(kw_object_trims(source)) : NULL;
    g_ptr_array_add(work->added, object);
}

static KwModel *add_together(KwWork *work, KwGroupsFunc *make, KwLoneFaces lone, Reach reach,
                             GError **error) {
    g_autoptr(GArray) made = make_together(work, make, lone, reach, error);
    if (!made)
        return NULL;
    KwModel *next = kw_model_copy(work->model);
    for (guint i = 0; i < made->len; i++) {
        const KwObject *face = g_array_index(made, KwMadeFace, i).object;
        g_autofree char *name =
            g_strconcat(face->name, make == kw_face_groups_offset ? " offset" : NULL, NULL);
        g_autoptr(KwObject) object = kw_object_new(name, face->result);
        object->trims = face->trims ? kw_trims_ref(face->trims) : NULL;
        object->joins = kw_joins_ref(face->joins);
        object->form = face->form;
        object->attributes =
            (KwAttributes){.layer = face->attributes.layer, .colour = face->attributes.colour};
        kw_model_put_named_anew(next, object);
    }
    return next;
}

static KwModel *add_shells(gconstpointer values, KwWork *work, GError **error) {
    return add_together(work, kw_face_groups_shell, KW_LONE_TRIMMED, *(const Reach *)values, error);
}

static KwObject *add_shell(gconstpointer values, const KwObject *object, KwWork *work,
                           GError **error) {
    const Reach *reach = values;
    if (!is_alone(work, object))
        return kw_object_ref(object);
    KwTask task = task_of(work);
    task.side = reach->side;
    task.flipped = kw_object_is_reversed(object);
    g_autoptr(GArray) parts = kw_task_shell(&task, object->result, reach->length, error);
    if (!parts)
        return NULL;
    for (guint i = 0; i < parts->len; i++) {
        const KwShellPart *part = &g_array_index(parts, KwShellPart, i);
        add(work, object, part->role ? part->role : "shell", part->spline, false);
    }
    if (kw_object_trims(object))
        work->note = g_strdup(_("A shell has no trims, and covers the whole surface"));
    return kw_object_ref(object);
}

KwChange *kw_change_add_shell(GArray *ids, double thickness, KwShellSide side) {
    static const KwChangeKind kind = {
        .size = sizeof(Reach), .begin = add_shells, .edit = add_shell, .equal = same_reach};
    return kw_change_new(&kind, ids, _("Add Shell"), &(Reach){thickness, side, false});
}

static KwModel *add_offsets(gconstpointer values, KwWork *work, GError **error) {
    const double *distance = values;
    g_autoptr(KwModel) faces = add_together(work, kw_face_groups_offset, KW_LONE_NONE,
                                            (Reach){.length = *distance}, error);
    g_autofree char *note = NULL;
    KwModel *next = faces ? kw_model_with_outline_offsets(faces, work->ids, *distance, &note,
                                                          work->cancellable, error)
                          : NULL;
    if (note) {
        g_autofree char *before = work->note;
        work->note = g_strjoin("\n", note, before, NULL);
    }
    return next;
}

static KwObject *add_offset(gconstpointer values, const KwObject *object, KwWork *work,
                            GError **error) {
    const double *distance = values;
    if (!is_alone(work, object) || kw_object_is_outline(object))
        return kw_object_ref(object);
    KwTask task = task_of(work);
    task.flipped = kw_object_is_reversed(object);
    g_autoptr(KwSpline) moved = kw_task_offset(&task, object->result, *distance, error);
    if (!moved)
        return NULL;
    add(work, object, "offset", moved, true);
    return kw_object_ref(object);
}

KwChange *kw_change_add_offset(GArray *ids, double distance) {
    static const KwChangeKind kind = {
        .size = sizeof distance, .begin = add_offsets, .edit = add_offset};
    return kw_change_new(&kind, ids, _("Add Offset"), &distance);
}

bool kw_is_point_list(const KwSpline *spline) {
    return spline->space->directions == 1 && spline->space->knots[0]->degree == 1 &&
           kw_spline_point_count(spline) > 2;
}

static char *describe_fit(const KwSpline *list, const KwSpline *curve, const KwTask *task) {
    const KwFitReport *report = &task->fit;
    const char *units = task->units;
    GString *text = g_string_new(NULL);
    if (task->exact)
        g_string_printf(text, _("%d control points pass through all %d points"),
                        kw_spline_point_count(curve), kw_spline_point_count(list));
    else
        g_string_printf(text, _("%d control points pass within %s of all %d points"),
                        kw_spline_point_count(curve),
                        kw_length_text(kw_number_rounded_up(report->max, 3), units).text,
                        kw_spline_point_count(list));
    if (report->polygon > 0)
        g_string_append_printf(
            text, _(", and within %s of the lines between them"),
            kw_length_text(kw_number_rounded_up(report->polygon, 3), units).text);
    if (report->corners > 0)
        g_string_append_printf(text,
                               kw_plural(", with %d corner", ", with %d corners", report->corners),
                               report->corners);
    return g_string_free(text, false);
}

typedef struct {
    double tolerance;
    int degree;
} Fit;

static KwObject *fit(gconstpointer values, const KwObject *object, KwWork *work, GError **error) {
    const Fit *wanted = values;
    const KwSpline *list = object->result;
    KwTask task = task_of(work);
    task.tolerance = wanted->tolerance;
    task.degree = wanted->degree;
    g_autoptr(KwSpline) curve = kw_task_fit(&task, list, error);
    if (!curve)
        return NULL;
    add(work, object, "fit", curve, false);
    g_autofree char *note = describe_fit(list, curve, &task);
    work->note =
        work->ids->len > 1 ? g_strconcat(object->name, ": ", note, NULL) : g_steal_pointer(&note);
    return kw_object_ref(object);
}

static void replace_earlier_fit(KwModel *model, const KwObject *curve) {
    g_autoptr(KwObject) placed = kw_object_copy(curve);
    for (int i = 0; i < kw_model_count(model); i++)
        if (g_str_equal(kw_model_name(model, i), curve->name) &&
            !kw_object_is_edited(kw_model_object(model, i)))
            placed->id = kw_model_object(model, i)->id;
    kw_model_put(model, placed);
}

static bool same_fit(gconstpointer first, gconstpointer second) {
    const Fit *a = first;
    const Fit *b = second;
    return a->tolerance == b->tolerance && a->degree == b->degree;
}

KwChange *kw_change_fit(GArray *ids, double tolerance, int degree) {
    static const KwChangeKind kind = {
        .size = sizeof(Fit), .edit = fit, .place = replace_earlier_fit, .equal = same_fit};
    return kw_change_new(&kind, ids, _("Fit"), &(Fit){tolerance, degree});
}

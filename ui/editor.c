// The editor's state. What changes its document is in editor-jobs.c.
#include "core/base/language.h"
#include "render/scene/atlas.h"
#include "ui/editor-private.h"
#include "ui/words.h"

G_DEFINE_FINAL_TYPE(KwEditor, kw_editor, G_TYPE_OBJECT)

enum {
    CHANGED,
    NOTICE,
    SIGNALS
};
static guint signals[SIGNALS];

static void kw_editor_finalize(GObject *object) {
    KwEditor *self = KW_EDITOR(object);
    kw_worker_free(self->worker);
    kw_document_free(self->document);
    kw_scene_unref(self->scene);
    kw_editor_forget_preview(self);
    for (KwMethod method = 0; method <= KW_METHOD_L2; method++)
        kw_editor_set_fitted(self, method, NULL);
    g_hash_table_unref(self->selection);
    kw_origin_clear(&self->origin);
    g_free(self->hint);
    g_free(self->reading);
    G_OBJECT_CLASS(kw_editor_parent_class)->finalize(object);
}

static void kw_editor_class_init(KwEditorClass *class) {
    G_OBJECT_CLASS(class)->finalize = kw_editor_finalize;
    signals[CHANGED] = g_signal_new("changed", KW_TYPE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
    signals[NOTICE] = g_signal_new("notice", KW_TYPE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                   G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void kw_editor_init(KwEditor *self) {
    g_autoptr(KwModel) empty = kw_model_new(NULL);
    self->document = kw_document_new(empty);
    self->scene = kw_scene_new(empty, NULL, NULL);
    self->origin.title = g_strdup(_("Untitled"));
    self->worker = kw_worker_new();
    self->selection = g_hash_table_new(NULL, NULL);
    self->point = -1;
    self->display =
        (KwDisplay){.show = ~(unsigned)(KW_SHOW_BEZIER | KW_SHOW_COMBS | KW_SHOW_VECTORS),
                    .lens.formula = "sin(6*u) * cos(4*v)",
                    .arrow_size = 0.04};
}

KwEditor *kw_editor_new(void) {
    return g_object_new(KW_TYPE_EDITOR, NULL);
}

void kw_editor_announce(KwEditor *self, KwChanged changed) {
    g_signal_emit(self, signals[CHANGED], 0, changed);
}

void kw_editor_watch(KwEditor *self, gpointer widget, GCallback update) {
    g_signal_connect_object(self, "changed", update, widget, G_CONNECT_SWAPPED);
    ((void (*)(gpointer, KwChanged))update)(widget, 2 * KW_CHANGED_WORK - 1);
}

void kw_editor_notify(KwEditor *self, const char *message) {
    g_autofree char *sentence = kw_capitalised(message);
    g_signal_emit(self, signals[NOTICE], 0, sentence);
}

const KwDocument *kw_editor_document(KwEditor *self) {
    return self->document;
}

const KwModel *kw_editor_model(KwEditor *self) {
    return self->scene->model;
}

const KwScene *kw_editor_scene(KwEditor *self) {
    return self->scene;
}

const char *kw_editor_units(KwEditor *self) {
    return kw_model_units(self->scene->model);
}

const KwScene *kw_editor_shown(KwEditor *self) {
    return self->preview ? self->preview : self->scene;
}

bool kw_editor_shows_quick(KwEditor *self) {
    return self->preview && self->quick;
}

const KwOrigin *kw_editor_origin(KwEditor *self) {
    return &self->origin;
}

const char *kw_editor_path(KwEditor *self) {
    return self->origin.path;
}

const char *kw_editor_title(KwEditor *self) {
    return self->origin.title;
}

const KwModel *kw_editor_fitted(KwEditor *self, KwMethod method) {
    return self->fitted[method];
}

void kw_editor_set_fitted(KwEditor *self, KwMethod method, const KwModel *fitted) {
    g_clear_pointer(&self->fitted[method], kw_model_unref);
    self->fitted[method] = fitted ? kw_model_ref(fitted) : NULL;
}

void kw_editor_forget_preview(KwEditor *self) {
    g_clear_pointer(&self->preview, kw_scene_unref);
    g_clear_pointer(&self->refusal, g_free);
    g_clear_pointer(&self->previewed, kw_change_free);
}

static gboolean is_gone(gpointer id, gpointer value G_GNUC_UNUSED, gpointer model) {
    return kw_model_find(model, GPOINTER_TO_UINT(id)) == NULL;
}

void kw_editor_adopt(KwEditor *self, KwScene *scene, KwChanged changed) {
    const KwObject *before = kw_model_find(self->scene->model, self->active);
    const KwObject *after = kw_model_find(scene->model, self->active);
    if (!before || !after ||
        !kw_space_equal(kw_spline_space(before->result), kw_spline_space(after->result)))
        self->point = -1;
    g_hash_table_foreach_remove(self->selection, is_gone, scene->model);

    kw_scene_unref(self->scene);
    self->scene = scene;
    kw_editor_forget_preview(self);
    self->highlight = (KwHighlight){0};
    self->spot.known = false;
    kw_editor_announce(self, changed | KW_CHANGED_MODEL | KW_CHANGED_SHOWN | KW_CHANGED_SELECTION |
                                 KW_CHANGED_POINTER);
    kw_editor_follow_lens(self);
}

KwSpot kw_editor_spot(KwEditor *self) {
    return self->spot;
}

GHashTable *kw_editor_selection(KwEditor *self) {
    return self->selection;
}

static bool is_selected(KwEditor *self, guint id) {
    return g_hash_table_contains(self->selection, GUINT_TO_POINTER(id));
}

static void set_active(KwEditor *self, guint id) {
    if (self->active != id)
        self->point = -1;
    self->active = id;
}

void kw_editor_set_selection(KwEditor *self, const GArray *ids) {
    guint newest = 0;
    for (guint i = 0; i < ids->len; i++)
        if (!newest && !is_selected(self, g_array_index(ids, guint, i)))
            newest = g_array_index(ids, guint, i);
    g_hash_table_remove_all(self->selection);
    for (guint i = 0; i < ids->len; i++)
        g_hash_table_add(self->selection, GUINT_TO_POINTER(g_array_index(ids, guint, i)));

    if (ids->len == 0)
        self->point = -1;
    else if (newest || !is_selected(self, self->active))
        set_active(self, newest ? newest : g_array_index(ids, guint, 0));
    kw_editor_announce(self, KW_CHANGED_SELECTION);
}

void kw_editor_select(KwEditor *self, guint id, bool toggle) {
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    const KwModel *model = kw_editor_model(self);
    for (int i = 0; i < kw_model_count(model); i++) {
        guint other = kw_model_object(model, i)->id;
        if ((other == id) != (toggle && is_selected(self, other)))
            g_array_append_val(ids, other);
    }
    kw_editor_set_selection(self, ids);
}

GArray *kw_editor_targets(KwEditor *self) {
    GArray *ids = g_array_new(false, false, sizeof(guint));
    const KwModel *model = kw_editor_model(self);
    for (int i = 0; i < kw_model_count(model); i++) {
        const KwObject *object = kw_model_object(model, i);
        if (g_hash_table_size(self->selection) > 0 ? is_selected(self, object->id)
                                                   : !object->hidden)
            g_array_append_vals(ids, &object->id, 1);
    }
    return ids;
}

const KwObject *kw_editor_active(KwEditor *self) {
    const KwObject *active = kw_model_find(kw_editor_model(self), self->active);
    if (active && (!active->hidden || is_selected(self, active->id)))
        return active;
    return self->scene->count > 0 ? self->scene->items[0].object : NULL;
}

void kw_editor_activate(KwEditor *self, guint id) {
    set_active(self, id);
    if (g_hash_table_size(self->selection) > 0 && !is_selected(self, id))
        kw_editor_select(self, id, false);
    else
        kw_editor_announce(self, KW_CHANGED_SELECTION);
}

int kw_editor_point(KwEditor *self) {
    const KwObject *active = kw_editor_active(self);
    return active && active->id == self->active ? self->point : -1;
}

void kw_editor_select_point(KwEditor *self, int index) {
    self->point = index;
    kw_editor_announce(self, KW_CHANGED_SELECTION);
}

const KwDisplay *kw_editor_display(KwEditor *self) {
    return &self->display;
}

void kw_editor_set_display(KwEditor *self, const KwDisplay *display) {
    self->display = *display;
    kw_editor_announce(self, KW_CHANGED_DISPLAY);
    kw_editor_follow_lens(self);
}

const KwHighlight *kw_editor_highlight(KwEditor *self) {
    return &self->highlight;
}

const char *kw_editor_hint(KwEditor *self, bool *refusal) {
    *refusal = self->refusal != NULL;
    return self->refusal ? self->refusal : self->hint;
}

const char *kw_editor_reading(KwEditor *self) {
    return self->reading;
}

void kw_editor_read_at(KwEditor *self, guint object, int patch, const double *at) {
    const KwItem *item = kw_scene_find(self->scene, object);
    const KwFinding *finding = item ? item->shapes[KW_RESULT]->finding : NULL;
    if (!finding && !self->reading)
        return;
    g_free(self->reading);
    double parameters[KW_MAX_DIRECTIONS] = {0};
    if (finding)
        kw_place_parameters(kw_spline_space(finding->spline), patch, at, parameters);
    self->reading =
        finding ? kw_finding_describe(finding, parameters, kw_editor_units(self)) : NULL;
    kw_editor_announce(self, KW_CHANGED_POINTER);
}

void kw_editor_point_out(KwEditor *self, const KwHighlight *highlight, const char *hint) {
    self->highlight = highlight ? *highlight : (KwHighlight){0};
    g_free(self->hint);
    self->hint = g_strdup(hint);
    kw_editor_announce(self, KW_CHANGED_POINTER);
}

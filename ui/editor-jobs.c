// What the editor does on its worker: previews, commits, undo, and files.
#include "core/document/derive.h"
#include "core/formats/format.h"
#include "core/formats/points.h"
#include "core/spline/spline-private.h"
#include "render/scene/changes.h"
#include "ui/editor-private.h"

// A new document starts with its control net on show up to this many points.
enum {
    CLEAR_NET = 120
};

typedef struct {
    KwEditor *editor;
    KwEffect effect;

    KwChange *change;
    guint added; // the object to select afterwards
    bool redo;
    KwLens lens;
    const KwExample *example;
    char *path;
    KwFileDone *done;
    GWeakRef owner;

    KwScene *base;  // the committed scene when the job started
    KwModel *model; // to undo or redo to
    KwScene *scene; // the outcome
    GPtrArray *warnings;
    GError *error;
} Job;

static void free_job(gpointer data) {
    Job *job = data;
    job->editor->pending[job->effect]--;
    g_clear_pointer(&job->change, kw_change_free);
    g_free(job->path);
    g_weak_ref_clear(&job->owner);
    g_clear_pointer(&job->base, kw_scene_unref);
    g_clear_pointer(&job->model, kw_model_unref);
    g_clear_pointer(&job->scene, kw_scene_unref);
    g_ptr_array_unref(job->warnings);
    g_clear_error(&job->error);
    g_object_unref(job->editor);
    g_free(job);
}

static void push(KwEditor *self, const KwJobKind *kind, Job values, gpointer owner) {
    Job *job = g_memdup2(&values, sizeof values);
    job->editor = g_object_ref(self);
    job->warnings = g_ptr_array_new_with_free_func(g_free);
    g_weak_ref_init(&job->owner, owner);
    self->pending[job->effect]++;
    kw_worker_push(self->worker, kind, job);
    kw_editor_announce(self, KW_NEWS_WORK);
}

static void take_base(gpointer data) {
    Job *job = data;
    job->base = kw_scene_ref(job->editor->scene);
}

static void run_change(gpointer data, GCancellable *cancellable) {
    Job *job = data;
    g_autoptr(KwModel) model =
        kw_change_apply(job->change, job->base->model, cancellable, &job->error);
    if (model)
        job->scene = kw_scene_new(model, job->base, cancellable);
    if (job->scene)
        job->scene->outcome = kw_change_outcome(job->change);
}

static void run_preview(gpointer data, GCancellable *cancellable) {
    Job *job = data;
    run_change(job, cancellable);
    if (job->scene) {
        kw_scene_keep_scale(job->scene, job->base);
        kw_scene_find_changes(job->scene, job->base);
    }
}

static void show_preview(KwEditor *self, KwScene *scene, const GError *refusal) {
    if (!scene && !refusal && !self->preview && !self->refusal)
        return;
    g_clear_pointer(&self->preview, kw_scene_unref);
    g_free(self->refusal);
    self->preview = scene;
    self->refusal = refusal ? kw_capitalised(refusal->message) : NULL;
    kw_editor_announce(self, KW_NEWS_SHOWN | KW_NEWS_POINTER);
}

static void finish_preview(gpointer data) {
    Job *job = data;

    show_preview(job->editor, g_steal_pointer(&job->scene), job->error);
}

void kw_editor_preview(KwEditor *self, KwChange *change) {
    static const KwJobKind kind = {KW_JOB_DISPOSABLE, take_base, run_preview, finish_preview,
                                   free_job};
    push(self, &kind, (Job){.change = change}, NULL);
}

// A preview that is being committed stays until the commit replaces it, so that nothing flickers.
void kw_editor_end_preview(KwEditor *self) {
    kw_worker_drop_disposable(self->worker);
    if (!kw_editor_is_changing(self))
        show_preview(self, NULL, NULL);
}

// The job stops counting before anyone hears of its outcome.
static KwEditor *conclude(Job *job) {
    job->editor->pending[job->effect]--;
    job->effect = KW_EFFECT_NONE;
    job->editor->pending[job->effect]++;
    return job->editor;
}

static void announce_tspline(KwEditor *self, const KwModel *before) {
    for (int i = 0; i < kw_model_count(before); i++) {
        const KwObject *old = kw_model_object(before, i);
        const KwObject *now = kw_model_find(kw_editor_model(self), old->id);
        if (now && now->result->space->mesh && !old->result->space->mesh) {
            g_autofree char *news = g_strdup_printf("“%s” is now a T-spline", now->name);
            kw_editor_notify(self, news);
            return;
        }
    }
}

static void finish_commit(gpointer data) {
    Job *job = data;
    KwEditor *self = conclude(job);
    if (job->error) {
        kw_editor_adopt(self, kw_scene_ref(self->scene), 0);
        kw_editor_notify(self, job->error->message);
        return;
    }
    kw_document_commit(self->document, job->scene->model, kw_change_label(job->change));
    kw_editor_adopt(self, g_steal_pointer(&job->scene), 0);
    announce_tspline(self, job->base->model);
    if (job->added)
        kw_editor_select(self, job->added, false);
}

static const KwJobKind COMMIT = {KW_JOB_ORDERED, take_base, run_change, finish_commit, free_job};

void kw_editor_commit(KwEditor *self, KwChange *change) {
    push(self, &COMMIT, (Job){.effect = KW_EFFECT_EDIT, .change = change}, NULL);
}

void kw_editor_commit_instead(KwEditor *self, KwChange *change) {
    const Job *running = kw_worker_current(self->worker, NULL);
    if (running && running->effect == KW_EFFECT_EDIT && self->pending[KW_EFFECT_EDIT] == 1 &&
        running->change && g_str_equal(kw_change_label(running->change), kw_change_label(change)))
        kw_editor_cancel_work(self);
    kw_editor_commit(self, change);
}

static void start_lens(gpointer data) {
    Job *job = data;
    take_base(job);
    job->lens = job->editor->display.lens;
}

static void run_lens(gpointer data, GCancellable *cancellable) {
    Job *job = data;
    job->scene = kw_scene_new_through(job->base->model, &job->lens, job->base, cancellable);
}

static void finish_lens(gpointer data) {
    Job *job = data;
    KwEditor *self = conclude(job);
    kw_scene_unref(self->scene);
    self->scene = g_steal_pointer(&job->scene);
    g_clear_pointer(&self->preview, kw_scene_unref);
    kw_editor_announce(self, KW_NEWS_SHOWN);
    kw_editor_follow_lens(self);
}

// One such job at a time takes the lens as it is when it starts, so a slider never falls behind.
void kw_editor_follow_lens(KwEditor *self) {
    static const KwJobKind kind = {KW_JOB_ORDERED, start_lens, run_lens, finish_lens, free_job};
    const KwLens *wanted = &self->display.lens;
    const KwLens *used = &self->scene->lens;
    const bool plain = wanted->kind == used->kind && !kw_lens_colours(wanted);
    if (self->pending[KW_EFFECT_LENS] == 0 &&
        (!(plain || kw_lens_alike(wanted, used)) || wanted->thickness != used->thickness))
        push(self, &kind, (Job){.effect = KW_EFFECT_LENS}, NULL);
}

void kw_editor_add(KwEditor *self, const char *name, const KwSpline *spline) {
    g_autoptr(KwObject) object = kw_object_new(name, spline);
    push(self, &COMMIT,
         (Job){.effect = KW_EFFECT_EDIT, .change = kw_change_add(object), .added = object->id},
         NULL);
}

static bool travel(KwDocument *document, bool redo) {
    return redo ? kw_document_redo(document) : kw_document_undo(document);
}

// The document moves only once the scene is ready, so that the two never disagree.
static void start_travel(gpointer data) {
    Job *job = data;
    KwDocument *document = job->editor->document;
    take_base(job);
    const bool moved = travel(document, job->redo);
    job->model = kw_model_ref(kw_document_model(document));
    if (moved)
        travel(document, !job->redo);
}

static void run_travel(gpointer data, GCancellable *cancellable) {
    Job *job = data;
    job->scene = kw_scene_new(job->model, job->base, cancellable);
}

static void finish_travel(gpointer data) {
    Job *job = data;
    travel(job->editor->document, job->redo);
    kw_editor_adopt(conclude(job), g_steal_pointer(&job->scene), 0);
}

static const KwJobKind TRAVEL = {KW_JOB_ORDERED, start_travel, run_travel, finish_travel, free_job};

void kw_editor_undo(KwEditor *self) {
    push(self, &TRAVEL, (Job){.effect = KW_EFFECT_EDIT}, NULL);
}

void kw_editor_redo(KwEditor *self) {
    push(self, &TRAVEL, (Job){.effect = KW_EFFECT_EDIT, .redo = true}, NULL);
}

static bool may_hold_points(const char *path) {
    g_autofree char *lower = g_ascii_strdown(path, -1);
    bool may = false;
    for (const char *const *extension = KW_POINT_EXTENSIONS; *extension; extension++)
        may |= strrchr(lower, '.') && g_str_equal(strrchr(lower, '.') + 1, *extension);
    return may;
}

static KwModel *load(Job *job, GCancellable *cancellable) {
    if (!job->path)
        return job->example ? kw_example_new(job->example) : kw_model_new(NULL);
    KwModel *model = kw_model_load_cancellable(job->path, job->warnings, cancellable, &job->error);
    if (model || !may_hold_points(job->path))
        return model;

    // Where it is no list of points either, the cause is that of the format that its name suggests.
    g_autoptr(GError) cause = NULL;
    g_autoptr(KwPoints) list = kw_points_load(job->path, job->warnings, &cause);
    if (list || !kw_format_for_path(job->path, NULL)) {
        g_clear_error(&job->error);
        job->error = g_steal_pointer(&cause);
    }
    return list ? kw_model_of_points(list->name, list->points, list->dimension, list->count,
                                     &job->error)
                : NULL;
}

static void run_load(gpointer data, GCancellable *cancellable) {
    Job *job = data;
    g_autoptr(KwModel) model = load(job, cancellable);
    for (int i = 0; model && i < kw_model_count(model); i++) {
        g_autoptr(KwObject) measured =
            kw_object_measured(kw_model_object(model, i), cancellable, &job->error);
        if (!measured)
            return;
        kw_model_put(model, measured);
    }
    if (model)
        job->scene = kw_scene_new(model, NULL, cancellable);
}

static void set_file(KwEditor *self, const char *path, const char *title) {
    g_free(self->path);
    g_free(self->title);
    self->path = path ? g_canonicalize_filename(path, NULL) : NULL;
    self->title = path ? g_filename_display_basename(path) : g_strdup(title);
}

// Tells the user of `news`, if any, and of the warnings, and then the owner of the outcome.
static void report(Job *job, const char *news) {
    g_autoptr(GString) message = g_string_new(news);
    for (guint i = 0; i < job->warnings->len; i++)
        g_string_append_printf(message, "%s%s", message->len ? " " : "",
                               (const char *)g_ptr_array_index(job->warnings, i));
    if (!job->error && message->len > 0)
        kw_editor_notify(job->editor, message->str);
    g_autoptr(GObject) owner = g_weak_ref_get(&job->owner);
    if (owner)
        job->done(owner, job->error);
}

static void finish_load(gpointer data) {
    Job *job = data;
    KwEditor *self = conclude(job);
    if (!job->error) {
        kw_document_free(self->document);
        self->document = kw_document_new(job->scene->model);
        set_file(self, job->path, job->example ? job->example->title : "Untitled");
        gint64 points = 0;
        for (int i = 0; i < job->scene->count; i++)
            points += kw_spline_point_count(job->scene->items[i].object->original);
        self->display.lens.thickness = 0;
        self->display.show &= ~(unsigned)KW_SHOW_NET;
        self->display.show |= points <= CLEAR_NET ? KW_SHOW_NET : 0;
        kw_editor_adopt(self, g_steal_pointer(&job->scene), KW_NEWS_LOADED | KW_NEWS_DISPLAY);
    } else {
        kw_editor_announce(self, KW_NEWS_SHOWN);
    }
    report(job, job->example ? job->example->advice : NULL);
}

static const KwJobKind LOAD = {KW_JOB_ORDERED, NULL, run_load, finish_load, free_job};

void kw_editor_open(KwEditor *self, const char *path, KwFileDone *done, gpointer owner) {
    push(self, &LOAD, (Job){.effect = KW_EFFECT_LOAD, .path = g_strdup(path), .done = done}, owner);
}

void kw_editor_start(KwEditor *self, const KwExample *example) {
    push(self, &LOAD, (Job){.effect = KW_EFFECT_LOAD, .example = example}, NULL);
}

static void run_save(gpointer data, GCancellable *cancellable G_GNUC_UNUSED) {
    Job *job = data;
    kw_model_save(job->base->model, job->path, job->warnings, &job->error);
}

static void finish_save(gpointer data) {
    Job *job = data;
    KwEditor *self = job->editor;
    g_autofree char *name = g_filename_display_basename(job->path);
    g_autofree char *news = NULL;
    if (!job->error && kw_format_for_path(job->path, NULL)->complete) {
        kw_document_mark_saved(self->document, job->base->model);
        set_file(self, job->path, NULL);
        kw_editor_announce(self, KW_NEWS_MODEL);
    } else {
        news = g_strdup_printf("Exported “%s”.", name);
    }
    report(job, news);
}

static void free_save(gpointer data) {
    free_job(data);
    g_application_release(g_application_get_default());
}

// The program stays until the file is written, even if its last window closes.
void kw_editor_save(KwEditor *self, const char *path, KwFileDone *done, gpointer owner) {
    static const KwJobKind kind = {KW_JOB_FIRM, take_base, run_save, finish_save, free_save};
    g_application_hold(g_application_get_default());
    push(self, &kind, (Job){.path = g_strdup(path), .done = done}, owner);
}

bool kw_editor_is_busy(KwEditor *self, double *seconds, double *progress) {
    const Job *job = kw_worker_current(self->worker, seconds);
    if (job && progress)
        *progress = job->change ? kw_change_progress(job->change) : 0;
    return job != NULL;
}

bool kw_editor_is_changing(KwEditor *self) {
    return kw_editor_is_editing(self) || self->pending[KW_EFFECT_LOAD] > 0;
}

bool kw_editor_is_editing(KwEditor *self) {
    return self->pending[KW_EFFECT_EDIT] > 0;
}

void kw_editor_cancel_work(KwEditor *self) {
    Job *running = kw_worker_current(self->worker, NULL);
    if (running && running->effect == KW_EFFECT_LENS)
        self->display.lens = self->scene->lens;
    if (running)
        conclude(running);
    kw_worker_cancel(self->worker);
    kw_editor_adopt(self, kw_scene_ref(self->scene), KW_NEWS_DISPLAY);
}

// What the editor does on its worker: previews, commits, lenses and undo.
#include "ui/editor-jobs.h"

#include "core/base/error.h"
#include "core/base/language.h"
#include "core/spline/space-internal.h"
#include "render/scene/atlas.h"
#include "render/scene/changes.h"
#include "ui/words.h"

// How long a quick preview stands before its sequel begins, so that a drag begins none.
enum {
    REST_MILLISECONDS = 200
};

void kw_editor_job_free(gpointer data) {
    KwEditorJob *job = data;
    job->editor->pending[job->effect]--;
    g_clear_pointer(&job->change, kw_change_free);
    g_free(job->path);
    kw_origin_clear(&job->origin);
    g_weak_ref_clear(&job->owner);
    g_clear_pointer(&job->known, kw_scene_unref);
    g_clear_pointer(&job->base, kw_scene_unref);
    g_clear_pointer(&job->model, kw_model_unref);
    g_clear_pointer(&job->scene, kw_scene_unref);
    g_ptr_array_unref(job->warnings);
    g_clear_error(&job->error);
    g_object_unref(job->editor);
    g_free(job);
}

void kw_editor_job_push(KwEditor *self, const KwJobKind *kind, KwEditorJob values, gpointer owner) {
    KwEditorJob *job = g_memdup2(&values, sizeof values);
    job->editor = g_object_ref(self);
    job->warnings = g_ptr_array_new_with_free_func(g_free);
    g_weak_ref_init(&job->owner, owner);
    self->pending[job->effect]++;
    kw_worker_push(self->worker, kind, job);
    kw_editor_announce(self, KW_CHANGED_WORK);
}

void kw_editor_job_take_base(gpointer data) {
    KwEditorJob *job = data;
    job->base = kw_scene_ref(job->editor->scene);
}

static void start_change(gpointer data) {
    KwEditorJob *job = data;
    const KwEditor *self = job->editor;
    kw_editor_job_take_base(job);
    if (!self->previewed || !kw_change_equal(self->previewed, job->change))
        return;
    if (self->preview)
        job->known = kw_scene_ref(self->preview);
    else
        job->error = g_error_new_literal(KW_ERROR, KW_ERROR_REFUSED, self->refusal);
}

// A known preview gives its model and its shapes, but not its scale, which is that of the base.
static void run_change(gpointer data, GCancellable *cancellable) {
    KwEditorJob *job = data;
    const KwScene *known = job->known;
    if (job->error)
        return;
    g_auto(KwOutcome) outcome = known ? (KwOutcome){0}
                                      : kw_change_apply(job->change, job->base->model,
                                                        &job->progress, cancellable, &job->error);
    job->spot = outcome.spot;
    // Another measure could take as long as the change that a quick one stands in for.
    KwLens lens = job->base->lens;
    lens.measure = job->quick ? KW_MEASURE_OWN : lens.measure;
    if (known || outcome.model)
        job->scene = kw_scene_new_through(known ? known->model : outcome.model, &lens,
                                          known ? known : job->base, cancellable);
    if (!job->scene)
        return;
    job->scene->outcome = g_strdup(known ? known->outcome : outcome.note);
    job->scene->joins = g_strdup(known ? known->joins : outcome.joins);
    job->scene->opened = known ? known->opened : outcome.gap.width > 0;
}

static void run_preview(gpointer data, GCancellable *cancellable) {
    KwEditorJob *job = data;
    run_change(job, cancellable);
    if (job->scene) {
        kw_scene_keep_scale(job->scene, job->base);
        kw_scene_find_changes(job->scene, job->base);
    }
}

static void run_sequel(gpointer data, GCancellable *cancellable) {
    g_usleep(REST_MILLISECONDS * G_TIME_SPAN_MILLISECOND);
    if (!g_cancellable_is_cancelled(cancellable))
        run_preview(data, cancellable);
}

static void show_preview(KwEditor *self, KwChange *change, KwScene *scene, const GError *refusal) {
    if (!change && !refusal && !self->preview && !self->refusal)
        return;
    kw_editor_forget_preview(self);
    self->previewed = change;
    self->preview = scene;
    self->refusal = refusal ? kw_capitalised(refusal->message) : NULL;
    kw_editor_announce(self, KW_CHANGED_SHOWN | KW_CHANGED_POINTER);
}

// That a quick change is refused says nothing about the one that it stands in for.
static void finish_preview(gpointer data) {
    KwEditorJob *job = data;
    job->editor->quick = job->quick;
    if (job->quick && job->error)
        show_preview(job->editor, NULL, NULL, NULL);
    else
        show_preview(job->editor, g_steal_pointer(&job->change), g_steal_pointer(&job->scene),
                     job->error);
}

static void push_preview(KwEditor *self, KwJobRank rank, KwChange *change, bool quick) {
    static const KwJobKind kinds[] = {
        [KW_JOB_ORDERED] = {KW_JOB_ORDERED, start_change, run_preview, finish_preview,
                            kw_editor_job_free},
        [KW_JOB_DISPOSABLE] = {KW_JOB_DISPOSABLE, start_change, run_preview, finish_preview,
                               kw_editor_job_free},
        [KW_JOB_SEQUEL] = {KW_JOB_SEQUEL, start_change, run_sequel, finish_preview,
                           kw_editor_job_free},
    };
    kw_editor_job_push(self, &kinds[rank], (KwEditorJob){.change = change, .quick = quick}, NULL);
}

void kw_editor_preview(KwEditor *self, KwChange *change) {
    push_preview(self, KW_JOB_DISPOSABLE, change, false);
}

// A preview that is being committed stays until the commit replaces it, so that nothing flickers.
void kw_editor_end_preview(KwEditor *self) {
    kw_worker_drop_disposable(self->worker);
    if (!kw_editor_is_changing(self))
        show_preview(self, NULL, NULL, NULL);
}

void kw_editor_preview_refusal(KwEditor *self, const GError *refusal) {
    kw_worker_drop_disposable(self->worker);
    show_preview(self, NULL, NULL, refusal);
}

KwEditor *kw_editor_job_conclude(KwEditorJob *job) {
    job->editor->pending[job->effect]--;
    job->effect = KW_EFFECT_NONE;
    job->editor->pending[job->effect]++;
    return job->editor;
}

static void announce_tspline(KwEditor *self, const KwModel *before) {
    for (int i = 0; i < kw_model_count(before); i++) {
        const KwObject *old = kw_model_object(before, i);
        const KwObject *now = kw_model_find(kw_editor_model(self), old->id);
        if (now && kw_space_is_tspline(kw_spline_space(now->result)) &&
            !kw_space_is_tspline(kw_spline_space(old->result))) {
            g_autofree char *changed = g_strdup_printf(_("“%s” is now a T-spline"), now->name);
            kw_editor_notify(self, changed);
            return;
        }
    }
}

static void announce_forgotten(KwEditor *self) {
    g_autofree char *sentence = g_strdup_printf(
        _("The oldest changes can no longer be undone: undo keeps %d MB"), KW_UNDO_MEGABYTES);
    if (kw_document_forgotten(self->document) > 0)
        kw_editor_notify(self, sentence);
}

static void announce_spot(KwEditor *self, KwSpot spot, const char *sentence) {
    self->spot = spot;
    kw_editor_announce(self, KW_CHANGED_POINTER);
    kw_editor_notify(self, sentence);
}

static void finish_commit(gpointer data) {
    KwEditorJob *job = data;
    KwEditor *self = kw_editor_job_conclude(job);
    if (job->error) {
        kw_editor_adopt(self, kw_scene_ref(self->scene), 0);
        announce_spot(self, job->spot, job->error->message);
        return;
    }
    const bool whole = kw_document_forgotten(self->document) == 0;
    kw_document_commit(self->document, job->scene->model, kw_change_label(job->change));
    kw_editor_adopt(self, g_steal_pointer(&job->scene), 0);
    announce_tspline(self, job->base->model);
    if (job->spot.known)
        announce_spot(self, job->spot, self->scene->outcome);
    if (self->scene->opened)
        kw_editor_notify(self, self->scene->joins);
    if (whole)
        announce_forgotten(self);
    if (job->added)
        kw_editor_select(self, job->added, false);
}

static const KwJobKind COMMIT = {KW_JOB_ORDERED, start_change, run_change, finish_commit,
                                 kw_editor_job_free};

// Whether the worker is busy with this change, as a preview or as a commit.
static bool is_running(KwEditor *self, const KwChange *change, bool quick) {
    const KwEditorJob *job = kw_worker_current(self->worker, NULL);
    return job && job->change && job->quick == quick && kw_change_equal(job->change, change);
}

void kw_editor_commit(KwEditor *self, KwChange *change) {
    if (is_running(self, change, false))
        kw_worker_keep(self->worker);
    kw_editor_job_push(self, &COMMIT, (KwEditorJob){.effect = KW_EFFECT_EDIT, .change = change},
                       NULL);
}

// With one commit pending, what runs is that commit or a preview of it.
static void cancel_kindred(KwEditor *self, const KwChange *change) {
    const KwEditorJob *job = kw_worker_current(self->worker, NULL);
    if (self->pending[KW_EFFECT_EDIT] == 1 && job && job->change &&
        kw_change_same_kind(job->change, change))
        kw_editor_cancel_work(self);
}

void kw_editor_commit_instead(KwEditor *self, KwChange *change, KwChange *quick) {
    g_autoptr(KwChange) first = quick;
    if (self->pending[KW_EFFECT_EDIT] == 1 && is_running(self, change, false)) {
        kw_change_free(change);
        return;
    }
    cancel_kindred(self, change);
    const bool begun = is_running(self, change, false) ||
                       (self->previewed && kw_change_equal(self->previewed, change));
    if (first && is_running(self, first, true))
        kw_worker_keep(self->worker);
    else if (first && !begun)
        push_preview(self, KW_JOB_ORDERED, g_steal_pointer(&first), true);
    kw_editor_commit(self, change);
}

void kw_editor_preview_instead(KwEditor *self, KwChange *change, KwChange *quick) {
    cancel_kindred(self, change);
    if (quick)
        push_preview(self, KW_JOB_DISPOSABLE, quick, true);
    push_preview(self, quick ? KW_JOB_SEQUEL : KW_JOB_DISPOSABLE, change, false);
}

static void start_lens(gpointer data) {
    KwEditorJob *job = data;
    kw_editor_job_take_base(job);
    job->lens = job->editor->display.lens;
}

static void run_lens(gpointer data, GCancellable *cancellable) {
    KwEditorJob *job = data;
    job->scene = kw_scene_new_through(job->base->model, &job->lens, job->base, cancellable);
    if (!job->scene)
        return;
    job->scene->outcome = g_strdup(job->base->outcome);
    job->scene->joins = g_strdup(job->base->joins);
}

static void finish_lens(gpointer data) {
    KwEditorJob *job = data;
    KwEditor *self = kw_editor_job_conclude(job);
    kw_scene_unref(self->scene);
    self->scene = g_steal_pointer(&job->scene);
    kw_editor_forget_preview(self);
    kw_editor_announce(self, KW_CHANGED_SHOWN | KW_CHANGED_POINTER);
    kw_editor_follow_lens(self);
}

// One such job at a time takes the lens as it is when it starts, so a slider never falls behind.
void kw_editor_follow_lens(KwEditor *self) {
    static const KwJobKind kind = {KW_JOB_ORDERED, start_lens, run_lens, finish_lens,
                                   kw_editor_job_free};
    const KwLens *wanted = &self->display.lens;
    const KwLens *used = &self->scene->lens;
    if (self->pending[KW_EFFECT_LENS] == 0 &&
        (wanted->kind != used->kind || !kw_lens_alike(wanted, used) ||
         wanted->thickness != used->thickness || wanted->side != used->side ||
         wanted->flipped != used->flipped || wanted->measure != used->measure))
        kw_editor_job_push(self, &kind, (KwEditorJob){.effect = KW_EFFECT_LENS}, NULL);
}

void kw_editor_add(KwEditor *self, const char *name, const KwSpline *spline) {
    g_autoptr(KwObject) object = kw_object_new(name, spline);
    kw_editor_job_push(self, &COMMIT,
                       (KwEditorJob){.effect = KW_EFFECT_EDIT,
                                     .change = kw_change_add(object),
                                     .added = object->id},
                       NULL);
}

static bool travel(KwDocument *document, bool redo) {
    return redo ? kw_document_redo(document) : kw_document_undo(document);
}

// The document moves only once the scene is ready, so that the two never disagree.
static void start_travel(gpointer data) {
    KwEditorJob *job = data;
    KwDocument *document = job->editor->document;
    kw_editor_job_take_base(job);
    const bool moved = travel(document, job->redo);
    job->model = kw_model_ref(kw_document_model(document));
    if (moved)
        travel(document, !job->redo);
}

static void run_travel(gpointer data, GCancellable *cancellable) {
    KwEditorJob *job = data;
    job->scene = kw_scene_new(job->model, job->base, cancellable);
}

static void finish_travel(gpointer data) {
    KwEditorJob *job = data;
    travel(job->editor->document, job->redo);
    kw_editor_adopt(kw_editor_job_conclude(job), g_steal_pointer(&job->scene), 0);
    if (!job->redo && !kw_document_undo_label(job->editor->document))
        announce_forgotten(job->editor);
}

static const KwJobKind TRAVEL = {KW_JOB_ORDERED, start_travel, run_travel, finish_travel,
                                 kw_editor_job_free};

void kw_editor_undo(KwEditor *self) {
    kw_editor_job_push(self, &TRAVEL, (KwEditorJob){.effect = KW_EFFECT_EDIT}, NULL);
}

void kw_editor_redo(KwEditor *self) {
    kw_editor_job_push(self, &TRAVEL, (KwEditorJob){.effect = KW_EFFECT_EDIT, .redo = true}, NULL);
}

bool kw_editor_is_busy(KwEditor *self, double *seconds, double *progress) {
    const KwEditorJob *job = kw_worker_current(self->worker, seconds);
    if (job && progress)
        *progress = (double)g_atomic_int_get(&job->progress.done) / KW_SIMPLIFY_DONE;
    return job != NULL;
}

bool kw_editor_is_changing(KwEditor *self) {
    return kw_editor_is_editing(self) || self->pending[KW_EFFECT_LOAD] > 0;
}

bool kw_editor_is_editing(KwEditor *self) {
    return self->pending[KW_EFFECT_EDIT] > 0;
}

void kw_editor_cancel_work(KwEditor *self) {
    KwEditorJob *running = kw_worker_current(self->worker, NULL);
    if (running && running->effect == KW_EFFECT_LENS)
        self->display.lens = self->scene->lens;
    if (running)
        kw_editor_job_conclude(running);
    kw_worker_cancel(self->worker);
    kw_editor_adopt(self, kw_scene_ref(self->scene), KW_CHANGED_DISPLAY);
}

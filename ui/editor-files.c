// Opening and saving, on the editor's worker.
#include "core/base/language.h"
#include "core/document/derive.h"
#include "core/formats/formats-internal.h"
#include "ui/editor-jobs.h"

#include <glib/gstdio.h>

// A new document starts with its control net on show up to this many points.
enum {
    CLEAR_NET = 120
};

KwOrigin kw_origin_copy(const KwOrigin *origin) {
    return (KwOrigin){g_strdup(origin->path), g_strdup(origin->title), g_strdup(origin->stamp)};
}

void kw_origin_clear(KwOrigin *origin) {
    g_clear_pointer(&origin->path, g_free);
    g_clear_pointer(&origin->title, g_free);
    g_clear_pointer(&origin->stamp, g_free);
}

// The file as it is now. It has no stamp if it is missing.
static KwOrigin origin_at(const char *path) {
    KwOrigin origin = {g_canonicalize_filename(path, NULL), g_filename_display_basename(path),
                       NULL};
    GStatBuf status;
    if (g_stat(path, &status) == 0)
        origin.stamp = g_strdup_printf("%lld.%09ld %lld", (long long)status.st_mtim.tv_sec,
                                       status.st_mtim.tv_nsec, (long long)status.st_size);
    return origin;
}

static bool may_hold_points(const char *path) {
    g_autofree char *lower = g_ascii_strdown(path, -1);
    bool may = false;
    for (const char *const *extension = KW_POINT_EXTENSIONS; *extension; extension++)
        may |= strrchr(lower, '.') && g_str_equal(strrchr(lower, '.') + 1, *extension);
    return may;
}

static KwModel *load(KwEditorJob *job, GCancellable *cancellable) {
    if (!job->path)
        return job->example ? kw_example_new(job->example) : kw_model_new(NULL);
    const KwIo io = {.warnings = job->warnings, .cancellable = cancellable};
    KwModel *model = kw_model_read(job->path, &io, &job->error);
    if (model || !may_hold_points(job->path))
        return model;

    // Where it is no list of points either, the cause is that of the format that its name suggests.
    g_autoptr(GError) cause = NULL;
    model = kw_model_load_points(job->path, job->warnings, &cause);
    if (model || !kw_format_for_path(job->path, NULL)) {
        g_clear_error(&job->error);
        job->error = g_steal_pointer(&cause);
    }
    return model;
}

static void run_load(gpointer data, GCancellable *cancellable) {
    KwEditorJob *job = data;
    // Before reading, so that a change meanwhile counts as a later one.
    if (!job->path)
        job->origin.title = g_strdup(job->example ? _(job->example->title) : _("Untitled"));
    else if (!job->draft)
        job->origin = origin_at(job->path);
    g_autoptr(KwModel) loaded = load(job, cancellable);
    g_autoptr(KwModel) model = loaded ? kw_model_sewn(loaded) : NULL;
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

static void take_origin(KwEditorJob *job) {
    kw_origin_clear(&job->editor->origin);
    job->editor->origin = kw_origin_copy(&job->origin);
}

// Tells the user of `sentence`, if any, and of the warnings, and then the owner of the outcome.
static void report(KwEditorJob *job, const char *sentence) {
    g_autoptr(GString) message = g_string_new(sentence);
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
    KwEditorJob *job = data;
    KwEditor *self = kw_editor_job_conclude(job);
    if (!job->error) {
        kw_document_free(self->document);
        self->document = kw_document_new(job->scene->model);
        if (job->draft) {
            g_autoptr(KwModel) unknown = kw_model_new(NULL);
            kw_document_mark_saved(self->document, unknown);
        }
        take_origin(job);
        gint64 points = 0;
        for (int i = 0; i < job->scene->count; i++)
            points += kw_spline_point_count(job->scene->items[i].object->original);
        self->display.lens.thickness = 0;
        self->display.lens.measure = KW_MEASURE_OWN;
        self->display.show &= ~(unsigned)KW_SHOW_NET;
        self->display.show |= points <= CLEAR_NET ? KW_SHOW_NET : 0;
        kw_editor_adopt(self, g_steal_pointer(&job->scene), KW_CHANGED_LOADED | KW_CHANGED_DISPLAY);
    } else {
        kw_editor_announce(self, KW_CHANGED_SHOWN);
    }
    report(job, job->example ? _(job->example->advice) : NULL);
}

static const KwJobKind LOAD = {KW_JOB_ORDERED, NULL, run_load, finish_load, kw_editor_job_free};

void kw_editor_open(KwEditor *self, const char *path, KwFileDone *done, gpointer owner) {
    kw_editor_job_push(
        self, &LOAD, (KwEditorJob){.effect = KW_EFFECT_LOAD, .path = g_strdup(path), .done = done},
        owner);
}

void kw_editor_start(KwEditor *self, const KwExample *example) {
    kw_editor_job_push(self, &LOAD, (KwEditorJob){.effect = KW_EFFECT_LOAD, .example = example},
                       NULL);
}

void kw_editor_restore(KwEditor *self, const char *path, const KwOrigin *origin, KwFileDone *done,
                       gpointer owner) {
    kw_editor_job_push(self, &LOAD,
                       (KwEditorJob){.effect = KW_EFFECT_LOAD,
                                     .path = g_strdup(path),
                                     .origin = kw_origin_copy(origin),
                                     .draft = true,
                                     .done = done},
                       owner);
}

// The stamp is taken only now, since a save that was queued earlier changes it.
static void start_save(gpointer data) {
    KwEditorJob *job = data;
    kw_editor_job_take_base(job);
    job->origin = kw_origin_copy(&job->editor->origin);
}

static void run_save(gpointer data, GCancellable *cancellable G_GNUC_UNUSED) {
    KwEditorJob *job = data;
    g_auto(KwOrigin) found = origin_at(job->path);
    if (job->guarded && found.stamp && g_strcmp0(found.stamp, job->origin.stamp) != 0) {
        g_set_error(&job->error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
                    _("“%s” was changed by someone else since it was opened or saved here."),
                    found.title);
    } else if (kw_model_save(job->base->model, job->path, job->warnings, &job->error)) {
        kw_origin_clear(&job->origin);
        job->origin = origin_at(job->path);
    }
}

static void finish_save(gpointer data) {
    KwEditorJob *job = data;
    KwEditor *self = job->editor;
    g_autofree char *name = g_filename_display_basename(job->path);
    g_autofree char *changed = NULL;
    if (!job->error && kw_format_for_path(job->path, NULL)->complete) {
        kw_document_mark_saved(self->document, job->base->model);
        take_origin(job);
        kw_editor_announce(self, KW_CHANGED_MODEL);
    } else {
        changed = g_strdup_printf(_("Exported “%s”."), name);
    }
    report(job, changed);
}

static void free_save(gpointer data) {
    kw_editor_job_free(data);
    g_application_release(g_application_get_default());
}

// The program stays until the file is written, even if its last window closes.
static void save(KwEditor *self, const char *path, bool guarded, KwFileDone *done, gpointer owner) {
    static const KwJobKind kind = {KW_JOB_FIRM, start_save, run_save, finish_save, free_save};
    g_application_hold(g_application_get_default());
    kw_editor_job_push(self, &kind,
                       (KwEditorJob){.path = g_strdup(path), .guarded = guarded, .done = done},
                       owner);
}

void kw_editor_save(KwEditor *self, const char *path, KwFileDone *done, gpointer owner) {
    save(self, path, false, done, owner);
}

void kw_editor_save_back(KwEditor *self, KwFileDone *done, gpointer owner) {
    g_return_if_fail(self->origin.path);
    save(self, self->origin.path, true, done, owner);
}

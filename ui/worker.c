#include "ui/worker.h"

#include <sys/resource.h>
#include <unistd.h>

// Added to that of the main thread. It leaves a third of the weight.
enum {
    NICENESS = 5
};

// A disposable job younger than this is left to finish when another follows it. Otherwise a drag
// would cancel every preview before it could be seen.
static const double PATIENCE_SECONDS = 0.25;

typedef struct {
    const KwJobKind *kind;
    KwJobRank rank;
    gpointer data;
    KwWorker *worker; // NULL once abandoned
    GCancellable *cancellable;
    gint64 started;
} Job;

struct KwWorker {
    GQueue waiting;
    Job *running;
};

KwWorker *kw_worker_new(void) {
    return g_new0(KwWorker, 1);
}

static void free_job(gpointer data) {
    Job *job = data;
    job->kind->free(job->data);
    g_object_unref(job->cancellable);
    g_free(job);
}

// Only on Linux has each thread a priority of its own.
void kw_thread_step_back(void) {
#ifdef __linux__
    (void)setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, getpid()) + NICENESS);
#endif
}

static void run_job(GTask *task, gpointer source G_GNUC_UNUSED, gpointer data,
                    GCancellable *cancellable G_GNUC_UNUSED) {
    const Job *job = data;
    kw_thread_step_back();
    job->kind->run(job->data, job->cancellable);
    g_task_return_boolean(task, true);
}

static void start_next(KwWorker *worker);

static void on_job_done(GObject *source G_GNUC_UNUSED, GAsyncResult *result G_GNUC_UNUSED,
                        gpointer data) {
    Job *job = data;
    KwWorker *worker = job->worker;
    if (worker) {
        // It counts as running while it finishes, so that a job pushed meanwhile keeps its turn.
        job->kind->finish(job->data);
        if (job->worker) {
            worker->running = NULL;
            start_next(worker);
        }
    }
    free_job(job);
}

static void start_next(KwWorker *worker) {
    if (worker->running || g_queue_is_empty(&worker->waiting))
        return;
    Job *job = worker->running = g_queue_pop_head(&worker->waiting);
    job->started = g_get_monotonic_time();
    if (job->kind->start)
        job->kind->start(job->data);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_job_done, job);
    g_task_set_task_data(task, job, NULL);
    g_task_run_in_thread(task, run_job);
}

static void abandon(KwWorker *worker) {
    g_cancellable_cancel(worker->running->cancellable);
    worker->running->worker = NULL;
    worker->running = NULL;
}

static bool gives_way(const Job *job, bool ordered_too) {
    return job->rank >= KW_JOB_DISPOSABLE || (ordered_too && job->rank == KW_JOB_ORDERED);
}

static void drop(KwWorker *worker, bool ordered_too, bool running_too) {
    for (guint left = worker->waiting.length; left > 0; left--) {
        Job *job = g_queue_pop_head(&worker->waiting);
        if (gives_way(job, ordered_too))
            free_job(job);
        else
            g_queue_push_tail(&worker->waiting, job);
    }
    if (running_too && worker->running && gives_way(worker->running, ordered_too))
        abandon(worker);
}

void kw_worker_free(KwWorker *worker) {
    if (worker->running)
        abandon(worker);
    g_queue_clear_full(&worker->waiting, free_job);
    g_free(worker);
}

void kw_worker_push(KwWorker *worker, const KwJobKind *kind, gpointer data) {
    double seconds = 0;
    const bool sequel =
        kw_worker_current(worker, &seconds) && worker->running->rank == KW_JOB_SEQUEL;
    if (kind->rank != KW_JOB_SEQUEL)
        drop(worker, false,
             kind->rank != KW_JOB_DISPOSABLE || sequel || seconds > PATIENCE_SECONDS);
    const Job job = {kind, kind->rank, data, worker, g_cancellable_new(), 0};
    g_queue_push_tail(&worker->waiting, g_memdup2(&job, sizeof job));
    start_next(worker);
}

void kw_worker_keep(KwWorker *worker) {
    worker->running->rank = KW_JOB_ORDERED;
}

void kw_worker_drop_disposable(KwWorker *worker) {
    drop(worker, false, true);
    start_next(worker);
}

void kw_worker_cancel(KwWorker *worker) {
    drop(worker, true, true);
    start_next(worker);
}

gpointer kw_worker_current(const KwWorker *worker, double *seconds) {
    if (!worker->running)
        return NULL;
    if (seconds)
        *seconds = (double)(g_get_monotonic_time() - worker->running->started) / G_USEC_PER_SEC;
    return worker->running->data;
}

// Runs jobs one after another, off the main thread.
#pragma once

#include "core/base/api.h"

typedef struct KwWorker KwWorker;

typedef enum {
    KW_JOB_ORDERED,    // takes its turn, and can be cancelled
    KW_JOB_FIRM,       // takes its turn, and always runs to its end
    KW_JOB_DISPOSABLE, // gives way to any newer job
    KW_JOB_SEQUEL, // the same, but takes its turn after a disposable one, and is never waited for
} KwJobRank;

typedef struct {
    KwJobRank rank;
    void (*start)(gpointer data);                          // on the main thread; may be NULL
    void (*run)(gpointer data, GCancellable *cancellable); // on another
    void (*finish)(gpointer data);                         // on the main thread, unless cancelled
    GDestroyNotify free;                                   // on the main thread
} KwJobKind;

KwWorker *kw_worker_new(void);

// Cancels what can be cancelled. Jobs may outlive their worker, but are then not finished.
void kw_worker_free(KwWorker *worker);

void kw_worker_push(KwWorker *worker, const KwJobKind *kind, gpointer data);

// Makes the running job, a disposable one, take its turn as an ordered one.
void kw_worker_keep(KwWorker *worker);

// Cancels the disposable jobs, or all but the firm ones. Their threads are not waited for.
void kw_worker_drop_disposable(KwWorker *worker);
void kw_worker_cancel(KwWorker *worker);

// Lets the calling thread give way to those that draw the window.
void kw_thread_step_back(void);

// The data of the running job, or NULL when idle. `seconds`, if not NULL, receives its age.
gpointer kw_worker_current(const KwWorker *worker, double *seconds);

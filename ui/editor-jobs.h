// The record of a piece of work on the editor's worker.
#pragma once

#include "ui/editor-private.h"

typedef struct {
    KwEditor *editor;
    KwEffect effect;

    KwChange *change;
    bool quick; // it stands in for the next
    KwSimplifyProgress progress;
    KwScene *known; // the preview of that change, if it is on show
    guint added;    // the object to select afterwards
    bool redo;
    KwLens lens;
    const KwExample *example;
    char *path;
    KwOrigin origin; // of the document, once the file is read or written
    bool draft;      // the file to read is unsaved work from `origin`
    bool guarded;    // the file to write must still have the stamp of `origin`
    KwFileDone *done;
    GWeakRef owner;

    KwScene *base;  // the committed scene when the job started
    KwModel *model; // to undo or redo to
    KwScene *scene; // the outcome
    KwSpot spot;
    GPtrArray *warnings;
    GError *error;
} KwEditorJob;

// Queues a copy of `values`. Its `done` is called only while `owner` exists.
void kw_editor_job_push(KwEditor *self, const KwJobKind *kind, KwEditorJob values, gpointer owner);

// For a KwJobKind's start and end.
void kw_editor_job_take_base(gpointer data);
void kw_editor_job_free(gpointer data);

// The job stops counting before anyone hears of its outcome.
KwEditor *kw_editor_job_conclude(KwEditorJob *job);

// Runs a task on each picked object of a file, then saves the model and prints the report.
#pragma once

#include "app/cli/report.h"
#include "app/cli/request.h"
#include "core/document/model-objects.h"

typedef struct {
    const KwRequest *request;
    gpointer data;
    const KwObject *source; // finished: its result is the shape in the file
    KwFunctionOptions projection;

    // For the task to fill:
    GPtrArray *results; // of KwObject; the first takes the place of the source
    GPtrArray *warnings;
    KwSampled sampled;

    gint64 lap_start;
} KwTask;

typedef bool KwTaskFunc(KwTask *task, GError **error);

// Where the kind needs normals and there is no --object, objects without them are passed over,
// unless all are. `model` may be NULL, after a refusal.
bool kw_run_on_each(const KwRequest *request, KwModel *model, KwSampledKind kind, KwTaskFunc *run,
                    gpointer data, GError **error);

// The seconds since the task began, or since the last call.
double kw_task_lap(KwTask *task);

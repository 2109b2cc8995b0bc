// What a command is asked to do, and the files and objects that this names.
#pragma once

#include "core/document/model-private.h"
#include "core/project/function-project.h"

typedef struct {
    char **arguments; // after the name of the command, as many as it takes
    char *output;
    char **objects; // numbers or names; NULL for all
    KwProjectOptions options;
    double tolerance; // 0 if there is none
    double distance, thickness;
    int degree; // 0 if there is none
    const char *name, *function;
    KwAveraging averaging;
    bool tspline;
    bool json;
} KwRequest;

// Prints each warning under the name of its file or object.
void kw_cli_warn(const char *path, const GPtrArray *warnings);

// Names the object in the error, if there are several. Returns false.
bool kw_cli_blame(const KwModel *model, int index, GError **error);

// Both print the warnings.
KwModel *kw_cli_load(const char *path, GError **error);
bool kw_cli_save(const KwModel *model, const char *path, GError **error);

// The numbers of the objects that the request picks, ascending.
GArray *kw_cli_pick(const KwModel *model, const KwRequest *request, GError **error);

// Puts `edited` into the model for the output: finished, with the options that `stored` has, unless
// the format shows the error.
void kw_cli_finish(KwModel *model, const KwObject *stored, const KwObject *edited,
                   const KwRequest *request);

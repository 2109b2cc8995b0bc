// The commands of knotwork-cli. Each returns false with an error where it refuses.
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

bool kw_command_info(const KwRequest *request, GError **error);
bool kw_command_convert(const KwRequest *request, GError **error);
bool kw_command_apply(const KwRequest *request, GError **error);
bool kw_command_compare(const KwRequest *request, GError **error);
bool kw_command_simplify(const KwRequest *request, GError **error);
bool kw_command_normals(const KwRequest *request, GError **error);
bool kw_command_offset(const KwRequest *request, GError **error);
bool kw_command_thicken(const KwRequest *request, GError **error);
bool kw_command_project(const KwRequest *request, GError **error);
bool kw_command_transfer(const KwRequest *request, GError **error);
bool kw_command_fit(const KwRequest *request, GError **error);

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

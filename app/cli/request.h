// What a command is asked to do, and the files and objects that this names.
#pragma once

#include "core/base/length.h"
#include "core/document/model-objects.h"
#include "core/project/function-project.h"

typedef struct {
    char **arguments; // after the name of the command, as many as it takes
    char *output;
    char **objects; // numbers or names; NULL for all
    KwProjectOptions options;
    struct {
        KwLength tolerance, distance, thickness, mesh_tolerance;
    } typed;

    // Once kw_cli_adopt_units() has been called: the model's unit, or NULL, and the lengths in it.
    // Those that were not given are 0.
    const char *units;
    double tolerance, distance, thickness, mesh_tolerance;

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

bool kw_cli_adopt_units(KwRequest *request, const char *units, GError **error);

// Loads the model that the command works on, prints the warnings, and adopts its units.
KwModel *kw_cli_open(KwRequest *request, const char *path, GError **error);

// Loads a further model, with its shapes in the request's units where both are known.
KwModel *kw_cli_open_beside(const KwRequest *request, const char *path, GError **error);

bool kw_cli_writes_mesh(const KwRequest *request);

// Writes the output and prints the warnings. The model has used up `spent` of the tolerance, and
// the facets of a mesh get the rest.
bool kw_cli_save(const KwModel *model, const KwRequest *request, double spent, GError **error);

// The least share of the tolerance that facets get.
#define KW_FACET_SHARE 0.25

// The numbers of the objects that the request picks, ascending.
GArray *kw_cli_pick(const KwModel *model, const KwRequest *request, GError **error);

// Puts `edited` into the model for the output: finished, with the options that `stored` has, unless
// the format shows the error.
void kw_cli_finish(KwModel *model, const KwObject *stored, const KwObject *edited,
                   const KwRequest *request);

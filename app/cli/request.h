// What a command is asked to do, and the files that this names.
#pragma once

#include <knotwork.h>

typedef struct {
    double typed;     // 0 if it was not given
    const char *unit; // that it was typed with, or NULL
    double value;     // in the model's unit, once that is open
} KwCliLength;

typedef struct {
    char **arguments; // after the name of the command, as many as it takes
    char *output;
    char **objects; // numbers or names; NULL for all
    KwMetric metric;
    KwCliLength tolerance, distance, thickness, mesh_tolerance, gap;
    const char *name, *function;
    bool json;

    KwOptions *options;
    KwReport *report;
    KwModel *model; // the one that the command works on, once it is open
    gint64 bytes;   // of its file
} KwRequest;

void kw_request_clear(KwRequest *request);

// Of the output's format; 0 without one.
KwFormatTraits kw_request_traits(const KwRequest *request);

// Loads the request's model with `load`, and brings the lengths into its unit.
typedef KwModel *KwLoadFunc(const char *path, GPtrArray *warnings, GError **error);
bool kw_request_open(KwRequest *request, KwLoadFunc *load, const char *path, GError **error);

// The size of a file; 0 if there is none.
gint64 kw_file_bytes(const char *path);

// Loads a further model, and says so if the operation will convert it.
KwModel *kw_request_open_beside(const KwRequest *request, const char *path, GError **error);

// Writes the output, and prints the warnings.
bool kw_request_save(const KwRequest *request, const KwModel *result, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwRequest, kw_request_clear)

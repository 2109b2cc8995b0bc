// What a file format provides. The table of all of them is in formats.c.
#pragma once

#include "core/document/model-private.h"
#include "core/formats/formats.h"

typedef struct {
    const char *name;
    const char *extension; // in lower case, without the dot
    bool complete;         // it holds everything that a model can
    // `text` is UTF-8 with LF line ends, and starts at its first word.
    bool (*recognises)(const char *text);
    KwModel *(*read)(const char *text, GPtrArray *warnings, GError **error);
    bool (*write)(const KwModel *model, GString *text, GPtrArray *warnings, GError **error);
} KwFormat;

extern const KwFormat KW_FORMAT_KW;
extern const KwFormat KW_FORMAT_G2;

// All formats, the native one first, and then NULL.
const KwFormat *const *kw_formats(void);

// The format that the extension of `path` names.
const KwFormat *kw_format_for_path(const char *path, GError **error);

// Adds a warning unless the list is NULL or has it already.
void kw_warn(GPtrArray *warnings, const char *format, ...) G_GNUC_PRINTF(2, 3);

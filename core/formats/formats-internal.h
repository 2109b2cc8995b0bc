// The table of formats, and reading and writing through it. Not installed.
#pragma once

#include "core/formats/format.h"
#include "core/formats/formats.h"

// All formats and then NULL. The first is the native one, and the second the default for export.
const KwFormat *const *kw_formats(void);

// The format with the longest extension that `path` ends in.
const KwFormat *kw_format_for_path(const char *path, GError **error);

// kw_model_load() and kw_model_save(), which fail with G_IO_ERROR_CANCELLED once cancelled.
// `format` is NULL for that of the path's extension.
KwModel *kw_model_read(const char *path, const KwIo *io, GError **error);
bool kw_model_write(const KwModel *model, const char *path, const KwFormat *format, const KwIo *io,
                    GError **error);

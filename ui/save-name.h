// The name under which a file is saved. Its extension always tells the format that is written, so
// formats are given here by their usual extensions, without the first dot.
#pragma once

#include <glib.h>

// The format that the end of `path` stands for, or NULL.
typedef const char *KwFormatOf(const char *path);

// For models, and for pictures.
const char *kw_model_format_of(const char *path);
const char *kw_picture_format_of(const char *path);

// `path` as a name in `format`. The extension of another format is replaced, and any other ending
// is kept as part of the name. The caller frees it.
char *kw_name_in_format(const char *path, const char *format, KwFormatOf *format_of);

// The format that a person means by `path` and the filter `chosen`, which is NULL for that of all
// formats. The dialog had offered a name and a filter in the format `offered`. Whichever of the two
// was changed decides; NULL if both were, and they disagree.
const char *kw_format_meant(const char *path, const char *offered, const char *chosen,
                            KwFormatOf *format_of);

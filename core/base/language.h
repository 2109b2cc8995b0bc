// Words in the user's language, from the gettext domain "knotwork". Only what is shown is
// translated: never a step, an object's name, or anything else that is written to a file.
#pragma once

#include "core/base/api.h"

// Until this is called, all words stay English. Call it before there are threads. The catalogues
// are the installed ones, or those in the folder KNOTWORK_LOCALE_DIR.
void kw_language_enable(void);

// The result is never freed. `words` must not be NULL.
const char *kw_translate(const char *words) G_GNUC_FORMAT(1);
const char *kw_plural(const char *one, const char *many, gint64 count) G_GNUC_FORMAT(1)
    G_GNUC_FORMAT(2);

// The second only marks words, for the first to translate where they are shown.
#define _(words) kw_translate(words)
#define N_(words) (words)

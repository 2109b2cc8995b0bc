#include "core/base/language.h"

#include <libintl.h>
#include <locale.h>

static const char CATALOGUE[] = "knotwork";

static bool enabled;

void kw_language_enable(void) {
    const char *folder = g_getenv("KNOTWORK_LOCALE_DIR");
    (void)setlocale(LC_ALL, "");
    bindtextdomain(CATALOGUE, folder ? folder : KW_LOCALE_DIR);
    bind_textdomain_codeset(CATALOGUE, "UTF-8");
    // With this, GTK keeps its own words English too where Knotwork has no translation.
    textdomain(CATALOGUE);
    enabled = true;
}

const char *kw_translate(const char *words) {
    // The empty string stands for a catalogue's header.
    return enabled && *words ? g_dgettext(CATALOGUE, words) : words;
}

const char *kw_plural(const char *one, const char *many, gint64 count) {
    if (enabled)
        return g_dngettext(CATALOGUE, one, many, (gulong)count);
    return count == 1 ? one : many;
}

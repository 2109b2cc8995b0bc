#include "ui/words.h"

#include "core/base/number.h"

char *kw_words_count(gint64 count, const char *noun) {
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%" G_GINT64_FORMAT, count);
    for (gssize at = (gssize)text->len - 3; count >= 10000 && at > 0; at -= 3)
        g_string_insert(text, at, "\u202F");
    if (noun)
        g_string_append_printf(text, " %s%s", noun, count == 1 ? "" : "s");
    return g_string_free(text, false);
}

char *kw_words_length(double length, bool bound, const char *units) {
    const KwNumberText number = (bound ? kw_number_rounded_up : kw_number_rounded)(length, 3);
    return g_strconcat(bound ? "≤ " : "", number.text, units ? " " : NULL, units, NULL);
}

bool kw_words_parse_number(const char *text, double *value) {
    g_autofree char *copy = g_strdelimit(g_strdup(text), ",", '.');
    return kw_number_parse(g_strstrip(copy), value);
}

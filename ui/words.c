#include "ui/words.h"

#include "core/base/language.h"
#include "core/base/number.h"

char *kw_words_count(gint64 count) {
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%" G_GINT64_FORMAT, count);
    for (gssize at = (gssize)text->len - 3; count >= 10000 && at > 0; at -= 3)
        g_string_insert(text, at, "\u202F");
    return g_string_free(text, false);
}

char *kw_words_points(gint64 count) {
    g_autofree char *number = kw_words_count(count);
    return g_strdup_printf(kw_plural("%s point", "%s points", count), number);
}

char *kw_capitalised(const char *message) {
    g_autofree char *text = g_utf8_make_valid(message, -1);
    // A direction's name stays in lower case.
    if (!text[0] || (strchr("uvw", text[0]) && text[1] == ' '))
        return g_steal_pointer(&text);
    char first[8] = {0};
    g_unichar_to_utf8(g_unichar_totitle(g_utf8_get_char(text)), first);
    return g_strconcat(first, g_utf8_next_char(text), NULL);
}

char *kw_words_length(double length, bool bound, const char *units) {
    const KwNumberText number = (bound ? kw_number_rounded_up : kw_number_rounded)(length, 3);
    return g_strconcat(bound ? "≤ " : "", number.text, units ? " " : NULL, units, NULL);
}

bool kw_words_parse_number(const char *text, double *value) {
    g_autofree char *copy = g_strdelimit(g_strdup(text), ",", '.');
    return kw_number_parse(g_strstrip(copy), value);
}

#include "core/formats/dxf/text.h"

#include "core/formats/text/text.h"

#include <string.h>

enum {
    FIRST_IN_UTF8 = 1021, // the $ACADVER of AutoCAD 2007
    HEADER_BYTES = 1 << 16,
    HEX_DIGITS = 4,
};

bool kw_dxf_is_text(const char *text) {
    return kw_text_begins_like(text, "\\s*(999[ \\t]*\\R.*\\R\\s*)*0\\s*\\R\\s*SECTION\\s",
                               G_REGEX_NEWLINE_ANYCRLF);
}

// The value of a header variable in capitals, or NULL. The caller frees it.
static char *variable(const char *header, const char *name) {
    g_autofree char *pattern = g_strconcat("[\\r\\n]\\s*\\$", name, "\\s+\\d+\\s+([\\w-]+)", NULL);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *value =
        g_regex_match(regex, header, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
    return value ? g_ascii_strup(value, -1) : NULL;
}

char *kw_dxf_declared_encoding(const char *bytes, gsize length) {
    static const char *const NAMED[][2] = {
        {"MAC-ROMAN", "MACINTOSH"}, {"MACINTOSH", "MACINTOSH"}, {"BIG5", "CP950"},
        {"KSC5601", "CP949"},       {"JOHAB", "CP1361"},
    };
    if (!kw_dxf_is_text(bytes))
        return NULL;
    g_autofree char *header = g_strndup(bytes, MIN(length, HEADER_BYTES));
    g_autofree char *version = variable(header, "ACADVER");
    if (version && g_str_has_prefix(version, "AC") &&
        g_ascii_strtoll(version + 2, NULL, 10) >= FIRST_IN_UTF8)
        return g_strdup("UTF-8");
    g_autofree char *page = variable(header, "DWGCODEPAGE");
    if (!page)
        return NULL;
    if (g_str_has_prefix(page, "ANSI") || g_str_has_prefix(page, "DOS"))
        return g_strconcat("CP", page + strcspn(page, "0123456789"), NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(NAMED); i++)
        if (g_str_equal(page, NAMED[i][0]))
            return g_strdup(NAMED[i][1]);
    return g_steal_pointer(&page);
}

static int unicode_escape(const char *text) {
    return g_ascii_strncasecmp(text, "\\U+", 3) == 0 ? kw_text_escaped_code(text + 3) : -1;
}

// Each of these appends the letter for an escape at `text`, and gives its length, or else 0.

// A letter beyond the first plane takes two, as in UTF-16.
static int append_unicode(GString *out, const char *text) {
    const int first = unicode_escape(text);
    if (first <= 0)
        return 0;
    const int length = 3 + HEX_DIGITS;
    const int count = g_unichar_validate(first) ? 1 : 2;
    const int second = count == 2 ? unicode_escape(text + length) : 0;
    glong read = 0;
    g_autofree char *letter = g_utf16_to_utf8(
        (gunichar2[]){(gunichar2)first, (gunichar2)MAX(second, 0)}, count, &read, NULL, NULL);
    if (!letter || read != count)
        return 0;
    g_string_append(out, letter);
    return count * length;
}

// The two bytes of a letter in one of five East Asian code pages.
static int append_multibyte(GString *out, const char *text) {
    static const char *const PAGES[] = {"CP932", "CP950", "CP949", "CP1361", "CP936"};
    if (g_ascii_strncasecmp(text, "\\M+", 3) != 0 || text[3] < '1' || text[3] > '5')
        return 0;
    const int code = kw_text_escaped_code(text + 4);
    if (code <= 0)
        return 0;
    const char bytes[] = {(char)(code >> 8), (char)code};
    const int skipped = bytes[0] == 0;
    g_autofree char *letter =
        g_convert(bytes + skipped, 2 - skipped, "UTF-8", PAGES[text[3] - '1'], NULL, NULL, NULL);
    if (!letter)
        return 0;
    g_string_append(out, letter);
    return 4 + HEX_DIGITS;
}

char *kw_dxf_unescape(const char *text) {
    GString *out = g_string_new(NULL);
    while (*text) {
        int length = append_unicode(out, text);
        if (length == 0)
            length = append_multibyte(out, text);
        if (length == 0)
            g_string_append_c(out, *text);
        text += MAX(length, 1);
    }
    return g_string_free(out, false);
}

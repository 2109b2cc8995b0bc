#include "core/formats/text/xml-repair.h"

#include <string.h>

#define SPACES " \t\n"

enum {
    LONGEST_REFERENCE = 12
};

static bool starts(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

// What follows the next `mark`, or the end of the text.
static const char *after(const char *text, const char *mark) {
    while (*text && !starts(text, mark))
        text++;
    return *text ? text + strlen(mark) : text;
}

static const char *after_name(const char *text) {
    if (g_ascii_isdigit(*text) || *text == '-' || *text == '.')
        return text;
    while ((guchar)*text > G_MAXINT8 || g_ascii_isalnum(*text) || (*text && strchr("_:.-", *text)))
        text++;
    return text;
}

// A document type may hold quotes, comments and further declarations.
static const char *after_declaration(const char *text) {
    int depth = 0;
    do {
        if (starts(text, "<!--")) {
            text = after(text, "-->");
        } else if (*text == '"' || *text == '\'') {
            text = after(text + 1, (char[]){*text, '\0'});
        } else {
            depth += (*text == '<') - (*text == '>');
            text++;
        }
    } while (*text && depth > 0);
    return text;
}

// The end of what says nothing about the elements, or `text` if that does not begin here.
static const char *after_remark(const char *text) {
    if (starts(text, "<!--"))
        return after(text, "-->");
    if (starts(text, "<?"))
        return after(text, "?>");
    return starts(text, "<!") && g_ascii_isalpha(text[2]) ? after_declaration(text) : text;
}

// Unlike the < of a formula, it has a name, and then an attribute or its end.
static bool is_tag(const char *text) {
    const char *name = text + 1 + (text[1] == '/');
    const char *next = after_name(name);
    if (next == name)
        return false;
    next += strspn(next, SPACES);
    if (*next == '>' || starts(next, "/>"))
        return true;
    const char *end = after_name(next);
    const char *sign = end + strspn(end, SPACES);
    return end > next && *sign == '=' && sign[1] != '=';
}

static bool is_reference(const char *text) {
    static const char *const NAMED[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
    for (size_t i = 0; i < G_N_ELEMENTS(NAMED); i++)
        if (starts(text, NAMED[i]))
            return true;
    if (text[1] != '#')
        return false;
    const bool hexadecimal = text[2] == 'x';
    const char *digits = text + 2 + hexadecimal;
    char *end = NULL;
    const guint64 code =
        g_ascii_isxdigit(*digits) ? g_ascii_strtoull(digits, &end, hexadecimal ? 16 : 10) : 0;
    return code > 0 && *end == ';' && end - text < LONGEST_REFERENCE && code <= G_MAXINT32 &&
           g_unichar_validate((gunichar)code) && code != 0xFFFE && code != 0xFFFF;
}

static void append_escaped(GString *out, const char *at) {
    if (*at == '<')
        g_string_append(out, "&lt;");
    else if (*at == '&' && !is_reference(at))
        g_string_append(out, "&amp;");
    else
        g_string_append_c(out, *at);
}

// Gives what follows the tag, and counts the open elements.
static const char *append_tag(GString *out, const char *tag, int *depth) {
    const char *at = tag;
    for (char quote = '\0'; *at && (quote || *at != '>'); at++) {
        if (quote)
            append_escaped(out, at);
        else
            g_string_append_c(out, *at);
        if (*at == quote)
            quote = '\0';
        else if (!quote && (*at == '"' || *at == '\''))
            quote = *at;
    }
    *depth += tag[1] == '/' ? -1 : at[-1] != '/';
    g_string_append_len(out, at, *at != '\0');
    return at + (*at != '\0');
}

// The same for anything that begins with <.
static const char *append_markup(GString *out, const char *text, int *depth) {
    const char *end = after_remark(text);
    if (end > text) {
        for (; text < end; text++)
            g_string_append_len(out, text, *text == '\n');
        return end;
    }
    if (is_tag(text))
        return append_tag(out, text, depth);
    if (starts(text, "<![CDATA[")) {
        end = after(text, "]]>");
        g_string_append_len(out, text, end - text);
        return end;
    }
    if (*depth > 0)
        append_escaped(out, text);
    return text + 1;
}

char *kw_xml_repair(const char *text) {
    GString *out = g_string_sized_new(strlen(text));
    for (int depth = 0; *text;) {
        if (*text == '<') {
            text = append_markup(out, text, &depth);
            continue;
        }
        if (depth > 0 || *text == '\n')
            append_escaped(out, text);
        text++;
    }
    return g_string_free(out, false);
}

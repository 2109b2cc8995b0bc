// STEP, which is read through the converter.
#include "core/base/fail.h"
#include "core/formats/cad/converter.h"
#include "core/formats/cad/order.h"
#include "core/formats/cad/pieces.h"
#include "core/formats/cad/step-string.h"
#include "core/formats/cad/step-write.h"

#include <string.h>

static bool recognises(const char *text) {
    return g_str_has_prefix(text, "ISO-10303-21");
}

// What is left out keeps its lines, for the messages that count them.
static void append_line_ends(GString *text, const char *from, const char *to) {
    for (; from < to; from++)
        if (*from == '\n')
            g_string_append_c(text, '\n');
}

// The header is not needed, and programs put paths and names into it unescaped. Gives the text
// that follows it.
static const char *append_plain_header(GString *plain, const char *text) {
    const char *header = strstr(text, "HEADER");
    for (const char *end = header; end && (end = strstr(end, "ENDSEC"));) {
        end += strlen("ENDSEC");
        end += strspn(end, " \t\n");
        if (*end != ';')
            continue;
        g_string_append(plain, "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');"
                               "FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA((''));ENDSEC;");
        append_line_ends(plain, text, end);
        return end + 1;
    }
    return text;
}

// Without comments, and with strings as the converter takes them.
static char *plain_text(const char *text) {
    GString *plain = g_string_sized_new(strlen(text));
    for (const char *c = append_plain_header(plain, text); *c;) {
        const char *start = c;
        const char *comment_end = c[0] == '/' && c[1] == '*' ? strstr(c + 2, "*/") : NULL;
        if (comment_end) {
            c = comment_end + 2;
        } else if (*c == '\'') {
            g_autofree char *string = kw_step_string(&c);
            g_string_append_c(plain, '\'');
            g_string_append_uri_escaped(plain, string, " ", false);
            g_string_append_c(plain, '\'');
        } else {
            c += 1 + strcspn(c + 1, "/'");
            g_string_append_len(plain, start, c - start);
            continue;
        }
        append_line_ends(plain, start, c);
    }
    return g_string_free(plain, false);
}

static KwModel *read_step(const char *text, const KwIo *io, GError **error) {
    if (!strstr(text, "ISO-10303-21"))
        return kw_fail_null(error, KW_ERROR_SYNTAX, "line 1: a STEP file begins with ISO-10303-21");
    // Open CASCADE would read what there is, and say nothing.
    if (!strstr(text, "END-ISO-10303-21")) {
        int lines = 1;
        for (const char *c = text; c[1]; c++)
            lines += *c == '\n';
        return kw_fail_null(error, KW_ERROR_SYNTAX,
                            "line %d: the file ends before END-ISO-10303-21", lines);
    }
    g_autofree char *plain = plain_text(text);
    const char *data = strstr(text, "ENDSEC");
    g_autofree char *header = g_strndup(text, data ? data - text : 0);
    return kw_cad_order_restored(kw_converter_read("step", plain, io, error), header);
}

static bool write_step(const KwModel *model, GString *text, const KwIo *io, GError **error) {
    g_autoptr(KwModel) whole = kw_cad_model(model, io->warnings, error);
    return whole && kw_step_write(whole, kw_cad_unit(model, io->warnings), text, NULL, io, error);
}

const KwFormat KW_FORMAT_STEP = {
    .name = "STEP",
    .extension = "step",
    .other_extension = "stp",
    .holds = KW_CONVERTER_HOLDS,
    .recognises = recognises,
    .read = read_step,
    .write = write_step,
};

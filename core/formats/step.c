// STEP, through the converter.
#include "core/base/fail.h"
#include "core/formats/converter.h"

static bool recognises(const char *text) {
    return g_str_has_prefix(text, "ISO-10303-21");
}

// Open CASCADE takes a doubled apostrophe before a comma or a bracket for the end of its string.
static char *with_apostrophes_escaped(const char *text) {
    GString *escaped = g_string_sized_new(strlen(text));
    bool in_string = false;
    bool in_comment = false;
    for (const char *c = text; *c; c++) {
        if (in_string && c[0] == '\'' && c[1] == '\'') {
            g_string_append(escaped, "\\X\\27");
            c++;
            continue;
        }
        if (!in_string)
            in_comment = in_comment ? c[0] != '*' || c[1] != '/' : c[0] == '/' && c[1] == '*';
        in_string ^= *c == '\'' && !in_comment;
        g_string_append_c(escaped, *c);
    }
    return g_string_free(escaped, false);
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
    g_autofree char *escaped = with_apostrophes_escaped(text);
    return kw_converter_read("step", escaped, io, error);
}

static bool write_step(const KwModel *model, GString *text, const KwIo *io, GError **error) {
    return kw_converter_write("step", model, text, io, error);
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

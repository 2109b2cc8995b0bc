// STEP, through the converter.
#include "core/base/fail.h"
#include "core/formats/converter.h"

static bool recognises(const char *text) {
    return g_str_has_prefix(text, "ISO-10303-21");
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
    return kw_converter_read("step", text, io, error);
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

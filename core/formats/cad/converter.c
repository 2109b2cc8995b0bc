#include "core/formats/cad/converter.h"

#include "core/base/fail.h"
#include "core/formats/cad/pieces.h"
#include "core/formats/kw/kw.h"

#include <glib/gstdio.h>

static const char PROGRAM[] = "knotwork-converter";

// The PATH serves other programs that use the library.
static char *find_program(GError **error) {
    const char *chosen = g_getenv("KNOTWORK_CONVERTER");
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = self ? g_path_get_dirname(self) : NULL;
    g_autofree char *beside = folder ? g_build_filename(folder, PROGRAM, NULL) : NULL;
    const char *first = chosen ? chosen : beside;
    char *found = first ? g_find_program_in_path(first) : NULL;
    if (!found && !chosen)
        found = g_find_program_in_path(PROGRAM);
    return found
               ? found
               : kw_fail_null(
                     error, KW_ERROR_UNSUPPORTED,
                     "IGES and STEP need the program %s, which was not found. Install Open CASCADE "
                     "(on Debian: g++ and libocct-data-exchange-dev), and build with "
                     "-Dcad=enabled, as ./run does",
                     chosen ? chosen : PROGRAM);
}

// The first warning, of a damaged file, may well explain a failure.
static bool check_outcome(GSubprocess *process, GBytes *messages, GPtrArray *warnings,
                          GError **error) {
    gsize length = 0;
    const char *bytes = g_bytes_get_data(messages, &length);
    g_autofree char *text = g_utf8_make_valid(length ? bytes : "", (gssize)length);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    const char *refusal = NULL;
    const char *hint = "";
    for (char **line = lines; *line; line++) {
        const bool warning = g_str_has_prefix(*line, KW_CONVERTER_WARNING);
        const char *words = *line + (warning ? strlen(KW_CONVERTER_WARNING) : 0);
        if (warning)
            kw_warn(warnings, "%s", words);
        if (g_str_has_prefix(*line, KW_CONVERTER_ERROR))
            refusal = *line + strlen(KW_CONVERTER_ERROR);
        else if (!*hint)
            hint = words;
    }
    const char *stop = *hint ? ". " : "";
    if (refusal)
        return kw_fail(error, KW_ERROR_INVALID, "%s%s%s", refusal, stop, hint);
    if (g_subprocess_get_if_signaled(process))
        return kw_fail(error, KW_ERROR_INVALID, "the CAD converter crashed (%s)%s%s",
                       g_strsignal(g_subprocess_get_term_sig(process)), stop, hint);
    return g_subprocess_get_successful(process) ||
           kw_fail(error, KW_ERROR_INVALID, "the CAD converter failed with status %d%s%s",
                   g_subprocess_get_exit_status(process), stop, hint);
}

static bool run(const char *const *arguments, GString *output, const KwIo *io, GError **error) {
    g_autoptr(GSubprocess) process = g_subprocess_newv(
        arguments, G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE, error);
    if (!process)
        return false;
    g_autoptr(GBytes) printed = NULL;
    g_autoptr(GBytes) messages = NULL;
    if (!g_subprocess_communicate(process, NULL, io->cancellable, &printed, &messages, error)) {
        g_subprocess_force_exit(process);
        g_subprocess_wait(process, NULL, NULL);
        return false;
    }
    g_string_append_len(output, g_bytes_get_data(printed, NULL), (gssize)g_bytes_get_size(printed));
    return check_outcome(process, messages, io->warnings, error);
}

// Open CASCADE reads only from files.
static bool convert(const char *verb, const char *kind, const char *input, GString *output,
                    const KwIo *io, GError **error) {
    g_autofree char *program = find_program(error);
    g_autofree char *path = NULL;
    const int file = program ? g_file_open_tmp("knotwork-XXXXXX", &path, error) : -1;
    if (file < 0)
        return false;
    g_close(file, NULL);
    const bool done =
        g_file_set_contents_full(path, input, -1, G_FILE_SET_CONTENTS_NONE, 0600, error) &&
        run((const char *[]){program, verb, kind, path, NULL}, output, io, error);
    g_unlink(path);
    return done;
}

KwModel *kw_converter_read(const char *kind, const char *text, const KwIo *io, GError **error) {
    g_autoptr(GString) native = g_string_new(NULL);
    return convert("read", kind, text, native, io, error) ? kw_native_read(native->str, io, error)
                                                          : NULL;
}

bool kw_converter_write(const char *kind, const KwModel *model, GString *text, const KwIo *io,
                        GError **error) {
    g_autoptr(KwModel) results = kw_cad_model(model, io->warnings, error);
    if (!results)
        return false;
    g_autoptr(GString) native = g_string_new(NULL);
    kw_native_write(results, native);
    return convert("write", kind, native->str, text, io, error);
}

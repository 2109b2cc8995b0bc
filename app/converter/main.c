// knotwork-converter: between IGES or STEP and .kw. core/formats/cad/converter.h has its contract.
#include "app/converter/cad.h"
#include "app/converter/say.h"
#include "core/formats/cad/converter.h"
#include "core/formats/formats.h"
#include "core/formats/kw/kw.h"

#include <signal.h>
#include <stdio.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

static bool read_cad(KwCadKind kind, const char *path, GString *text, GPtrArray *warnings,
                     GError **error) {
    g_autoptr(KwModel) model = kw_cad_read(kind, path, warnings, error);
    if (model)
        kw_native_write(model, text);
    return model != NULL;
}

static bool write_cad(const char *path, GString *text, GPtrArray *warnings, GError **error) {
    g_autoptr(KwModel) model = kw_model_load(path, warnings, error);
    return model && kw_cad_write(model, text, warnings, error);
}

static bool is_one_of(const char *word, const char *a, const char *b) {
    return g_str_equal(word, a) || g_str_equal(word, b);
}

int main(int argc, char **argv) {
    const bool reads = argc == 4 && g_str_equal(argv[1], "read");
    if (reads ? !is_one_of(argv[2], "iges", "step")
              : argc != 4 || !g_str_equal(argv[1], "write") || !g_str_equal(argv[2], "iges")) {
        (void)fputs("usage: knotwork-converter read iges|step FILE, or write iges FILE\n"
                    "Knotwork runs this itself; to convert a file, use knotwork-cli convert.\n",
                    stderr);
        return 2;
    }
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL); // nobody else would end a conversion that hangs
#endif
    // Open CASCADE prints remarks to standard output.
    FILE *output = fdopen(dup(STDOUT_FILENO), "w");
    dup2(STDERR_FILENO, STDOUT_FILENO);

    const KwCadKind kind = g_str_equal(argv[2], "iges") ? KW_CAD_IGES : KW_CAD_STEP;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    if (reads ? !read_cad(kind, argv[3], text, warnings, &error)
              : !write_cad(argv[3], text, warnings, &error)) {
        kw_cad_say(KW_CONVERTER_ERROR, error->message);
        return 1;
    }
    for (guint i = 0; i < warnings->len; i++)
        kw_cad_say(KW_CONVERTER_WARNING, warnings->pdata[i]);
    return !output || fwrite(text->str, 1, text->len, output) != text->len || fclose(output) != 0;
}

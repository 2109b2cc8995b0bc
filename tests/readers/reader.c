#include "tests/readers/reader.h"

#include <stdbool.h>

// Debian's packages are not seen by another Python that comes first on the PATH.
#define PYTHON "/usr/bin/python3"
#define OCTAVE "octave-cli", "--norc", "--no-history", "--quiet"

// What it printed, or NULL and why it failed. Both are valid until the test ends.
static const char *output_of(const char *const *command, const char **complaint) {
    char *output = NULL;
    g_autofree char *errors = NULL;
    int status = 0;
    g_autoptr(GError) error = NULL;
    const bool done = g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL,
                                   &output, &errors, &status, &error) &&
                      g_spawn_check_wait_status(status, &error);
    g_test_queue_free(output);
    if (done)
        return output;
    char *words = g_strjoin("\n", error->message, errors, output, NULL);
    g_test_queue_free(words);
    *complaint = words;
    return NULL;
}

static const char *skip(const char *missing) {
    g_test_skip_printf("%s is not installed", missing);
    return NULL;
}

const char *read_with_program(const char *const *command) {
    g_autofree char *path = g_find_program_in_path(command[0]);
    if (!path)
        return skip(command[0]);
    const char *complaint = NULL;
    const char *output = output_of(command, &complaint);
    if (!output)
        g_error("%s: %s", command[0], complaint);
    return output;
}

static const char *run_script(const char *const *interpreter, const char *script,
                              const char *const *arguments) {
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)interpreter);
    g_strv_builder_add(builder, g_test_get_filename(G_TEST_DIST, script, NULL));
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) command = g_strv_builder_end(builder);
    return read_with_program((const char *const *)command);
}

const char *read_with_python(const char *module, const char *script, const char *const *arguments) {
    // A module that is there but cannot be imported fails the test.
    static const char FIND[] =
        "import importlib.util, sys; sys.exit(not importlib.util.find_spec(sys.argv[1]))";
    const char *complaint = NULL;
    if (output_of((const char *[]){PYTHON, "-c", FIND, module, NULL}, &complaint))
        return run_script((const char *[]){PYTHON, "-B", NULL}, script, arguments);
    g_autofree char *missing = g_strdup_printf("the module %s of " PYTHON, module);
    return skip(missing);
}

const char *read_with_octave(const char *package, const char *script,
                             const char *const *arguments) {
    g_autofree char *find = g_strdup_printf("exit (isempty (pkg ('list', '%s')))", package);
    const char *complaint = NULL;
    if (output_of((const char *[]){OCTAVE, "--eval", find, NULL}, &complaint))
        return run_script((const char *[]){OCTAVE, NULL}, script, arguments);
    g_autofree char *missing = g_strdup_printf("Octave with its package %s", package);
    return skip(missing);
}

#include "tests/support/cli.h"

#include "tests/support/support.h"

#include <sys/wait.h>

const char *run(int status, const char *arguments) {
    g_autofree char *patches = file_text(data_path("two-patches.kw"));
    scratch_file("in.kw", patches);
    g_autofree char *program =
        g_shell_quote(g_test_get_filename(G_TEST_BUILT, "../app/knotwork-cli", NULL));
    g_autofree char *line = g_strjoin(" ", program, arguments, NULL);
    g_auto(GStrv) argv = NULL;
    g_assert_true(g_shell_parse_argv(line, NULL, &argv, NULL));
    char *out = NULL;
    char *err = NULL;
    int wait = 0;
    g_assert_true(
        g_spawn_sync(scratch_folder(), argv, NULL, 0, NULL, NULL, &out, &err, &wait, NULL));
    g_test_queue_free(out);
    g_test_queue_free(err);
    if (!WIFEXITED(wait) || WEXITSTATUS(wait) != status || (status != 0 && *out))
        g_test_fail_printf("“%s” did not end with status %d: %s", arguments, status, err);
    return status == 0 ? out : err;
}

static void release(gpointer json) {
    json_decref(json);
}

json_t *run_json(const char *arguments, size_t count) {
    json_t *root = json_loads(run(0, arguments), 0, NULL);
    g_test_queue_destroy(release, root);
    g_assert_cmpuint(json_array_size(json_object_get(root, "objects")), ==, count);
    return json_array_get(json_object_get(root, "objects"), 0);
}

// Work is not lost: to a crash, to a failed save, or to saving over someone else's.
#include "tests/ui/support/harness.h"
#include "ui/autosave.h"
#include "ui/draft.h"

#include <signal.h>
#include <sys/resource.h>

// In bytes: less than the design takes.
enum {
    LITTLE_ROOM = 200
};

static const char *copy_design(void) {
    g_autofree char *text = file_text(data_path("quintic.kw"));
    return scratch_file("design.kw", text);
}

static bool has_text(const char *path, const char *words) {
    g_autofree char *text = NULL;
    return g_file_get_contents(path, &text, NULL, NULL) && strstr(text, words);
}

static void assert_untouched(const char *path) {
    g_autofree char *before = file_text(data_path("quintic.kw"));
    g_autofree char *now = file_text(path);
    g_assert_cmpstr(now, ==, before);
}

// The drafts that contain `words`, or all their folders if that is NULL.
static int count_drafts(const char *words) {
    g_autofree char *parent = g_build_filename(g_get_user_state_dir(), "knotwork", "drafts", NULL);
    g_autoptr(GDir) entries = g_dir_open(parent, 0, NULL);
    int count = 0;
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(parent, name, "draft.kw", NULL);
        count += !words || has_text(path, words);
    }
    return count;
}

static void end_program(gpointer program) {
    g_subprocess_force_exit(program);
    g_subprocess_wait(program, NULL, NULL);
    g_object_unref(program);
}

// The real program, with an unsaved step in its draft.
static GSubprocess *edit_elsewhere(const char *path) {
    GSubprocess *program = g_subprocess_new(
        G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL,
        g_test_get_filename(G_TEST_BUILT, "..", "app", "knotwork", NULL), path, NULL);
    g_assert_nonnull(program);
    g_test_queue_destroy(end_program, program);
    xdotool("search --sync --onlyvisible --name ^design.kw$ windowfocus --sync");
    press("plus");
    AWAIT(count_drafts("elevate all") == 1);
    return program;
}

static void await_death(GSubprocess *program, int signal) {
    AWAIT(!g_subprocess_get_identifier(program));
    g_subprocess_wait(program, NULL, NULL);
    g_assert_cmpint(g_subprocess_get_term_sig(program), ==, signal);
}

static void answer_offer(const char *button) {
    kw_autosave_offer(window);
    await_label(await_dialog(), "“design.kw”");
    answer(button);
    await_no_dialog();
    settle();
}

static void test_killed_while_editing(void) {
    const char *path = copy_design();
    GSubprocess *program = edit_elsewhere(path);
    g_assert_null(kw_draft_claim_orphans());
    press("bracketright");
    AWAIT(count_drafts("subdivide all") == 1);
    g_subprocess_force_exit(program);
    await_death(program, SIGKILL);
    assert_untouched(path);

    answer_offer("Not Now");
    g_assert_cmpint(object_count(), ==, 0);
    answer_offer("Restore");
    assert_steps(0, "elevate all; subdivide all");
    g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(window)), ==, "design.kw •");
    g_assert_cmpint(count_drafts(NULL), ==, 1);
    g_assert_null(kw_draft_claim_orphans());
    press("ctrl+s");
    AWAIT(count_drafts(NULL) == 0);
    g_assert_true(has_text(path, "subdivide all"));
}

// A limit on the size of files kills the program in the very middle of writing.
static void test_killed_while_saving(void) {
    const char *path = copy_design();
    GSubprocess *program = edit_elsewhere(path);
    g_autofree char *limit = g_strdup_printf("prlimit --pid %s --core=0 --fsize=%d",
                                             g_subprocess_get_identifier(program), LITTLE_ROOM);
    int status = -1;
    g_assert_true(g_spawn_command_line_sync(limit, NULL, NULL, &status, NULL) && status == 0);
    press("ctrl+s");
    await_death(program, SIGXFSZ);
    assert_untouched(path);
    answer_offer("Restore");
    assert_steps(0, "elevate all");

    press("ctrl+w");
    answer("Discard");
    AWAIT(!window && count_drafts(NULL) == 0);
}

static void test_undone_work(void) {
    open_path(copy_design());
    press("plus");
    AWAIT(count_drafts("elevate all") == 1);
    press("ctrl+z");
    AWAIT(count_drafts(NULL) == 0);
}

static void test_damaged_draft(void) {
    KwDraft *draft = kw_draft_new(NULL);
    g_assert_true(g_file_set_contents(kw_draft_path(draft), "{\"objects\": [", -1, NULL));
    kw_draft_leave(draft);
    kw_draft_leave(kw_draft_new(NULL));
    kw_autosave_offer(window);
    answer("Restore");
    settle();
    await_label(await_dialog(), "Could Not Restore");
    answer("Close");
    await_no_dialog();
    g_assert_cmpint(count_drafts(NULL), ==, 1);
    kw_autosave_offer(window);
    answer("Discard");
    g_assert_cmpint(count_drafts(NULL), ==, 0);
}

static void test_changed_by_another(void) {
    const char *path = copy_design();
    open_path(path);
    press("plus ctrl+s minus ctrl+s");
    assert_steps(0, "elevate all; reduce all");
    g_assert_false(is_modified());

    scratch_file("design.kw", "another's work");
    press("bracketright ctrl+s");
    await_label(await_dialog(), "changed by someone else");
    answer("Cancel");
    await_no_dialog();
    g_assert_true(is_modified() && has_text(path, "another's work"));
    press("ctrl+s");
    answer("Overwrite");
    AWAIT(!is_modified());
    g_assert_true(has_text(path, "subdivide all"));
}

// The same limit, without its signal, stands in for a full disk.
static void test_failed_save(void) {
    const char *path = copy_design();
    open_path(path);
    press("plus");
    AWAIT(count_drafts("elevate all") == 1);
    press("ctrl+w");
    await_dialog();
    struct rlimit usual;
    g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &usual), ==, 0);
    g_assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR);
    g_assert_cmpint(setrlimit(RLIMIT_FSIZE, &(struct rlimit){LITTLE_ROOM, usual.rlim_max}), ==, 0);
    answer("Save");
    settle();
    g_assert_cmpint(setrlimit(RLIMIT_FSIZE, &usual), ==, 0);
    g_assert_true(signal(SIGXFSZ, SIG_DFL) != SIG_ERR);

    await_label(await_dialog(), "Your work is still open");
    answer("Cancel");
    await_no_dialog();
    g_assert_true(is_modified());
    assert_untouched(path);
    g_assert_cmpint(count_drafts("elevate all"), ==, 1);
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/drafts/killed-while-editing", test_killed_while_editing);
    add_window_test("/drafts/killed-while-saving", test_killed_while_saving);
    add_window_test("/drafts/undone-work", test_undone_work);
    add_window_test("/drafts/damaged-draft", test_damaged_draft);
    add_window_test("/drafts/changed-by-another", test_changed_by_another);
    add_window_test("/drafts/failed-save", test_failed_save);
    return g_test_run();
}

// Opening, saving, dropping, and the guard on unsaved work.
#include "ui/files.h"
#include "tests/ui/support/harness.h"

static void test_save_and_open(void) {
    const char *path = scratch_path("design.kw");
    open_example("curve");
    press("bracketleft ctrl+s");
    enter_path(path);
    AWAIT(!is_modified());
    g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(window)), ==, "design.kw");
    press("plus ctrl+s");
    assert_steps(0, "merge u; merge all; elevate all");
    g_assert_false(is_modified());
    g_autoptr(KwSpline) saved = kw_spline_ref(object_at(0)->result);

    press("ctrl+n");
    AWAIT(object_count() == 0);
    press("ctrl+o");
    enter_path(path);
    assert_steps(0, "merge u; merge all; elevate all");
    assert_identical(object_at(0)->result, saved);
}

static void test_export(void) {
    const char *path = scratch_path("design.g2");
    open_example("curve");
    press("bracketleft ctrl+e");
    enter_path(path);
    await_label(window, "Exported “design.g2”");
    g_assert_true(is_modified());
    g_autoptr(KwModel) model = load_model(path);
    g_assert_true(measure(kw_model_spline(model, 0), object_at(0)->result).exact);
}

static void test_unsaved_work(void) {
    g_autofree char *text = file_text(data_path("quintic.kw"));
    const char *path = scratch_file("quintic.kw", text);
    open_path(path);
    press("plus ctrl+w");
    answer("Cancel");
    await_no_dialog();
    assert_steps(0, "elevate all");

    press("ctrl+n");
    answer("Discard");
    await_no_dialog();
    AWAIT(object_count() == 0);
    g_autofree char *kept = file_text(path);
    g_assert_cmpstr(kept, ==, text);

    open_path(path);
    press("plus ctrl+w");
    answer("Save");
    AWAIT(!window);
    g_autofree char *saved = file_text(path);
    assert_contains(saved, "elevate all");
}

static void test_bad_file(void) {
    GtkApplication *application = gtk_window_get_application(GTK_WINDOW(window));
    g_autoptr(GFile) file = g_file_new_for_path(scratch_file("broken.kw", "{\"objects\": ["));
    kw_files_open_in_new_window(application, file);
    GtkWindow *dialog = await_dialog();
    GtkWindow *other = gtk_window_get_transient_for(dialog);
    await_label(dialog, "broken.kw");
    answer("Close");
    await_label(other, "Nothing Here Yet");
    gtk_window_destroy(other);
}

static void on_line(GObject *stream, GAsyncResult *result, gpointer line) {
    *(char **)line =
        g_data_input_stream_read_line_finish(G_DATA_INPUT_STREAM(stream), result, NULL, NULL);
}

static void stop(gpointer process) {
    g_subprocess_force_exit(process);
    g_subprocess_wait(process, NULL, NULL);
    g_object_unref(process);
}

static bool is_drop_welcome(void) {
    return gtk_widget_get_state_flags(GTK_WIDGET(window)) & GTK_STATE_FLAG_DROP_ACTIVE;
}

static void test_drop(void) {
    GSubprocess *source =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL,
                         g_test_get_filename(G_TEST_BUILT, "ui", "drag-source", NULL),
                         data_path("two-patches.kw"), NULL);
    g_assert_nonnull(source);
    g_test_queue_destroy(stop, source);
    g_autoptr(GDataInputStream) output =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(source));
    g_autofree char *line = NULL;
    g_data_input_stream_read_line_async(output, G_PRIORITY_DEFAULT, NULL, on_line, &line);
    AWAIT(line);

    // The other program starts its drag only if the pointer goes on moving.
    hold(1, (Spot){20, 20}, (Spot){60, 60});
    int moves = 0;
    AWAIT((point_at((Spot){500 + moves++ % 50, 300}), is_drop_welcome()));
    point_at((Spot){600, 300});
    release(1);
    AWAIT(object_count() == 2);
    g_assert_cmpstr(kw_editor_title(editor), ==, "two-patches.kw");
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/files/save-and-open", test_save_and_open);
    add_window_test("/files/export", test_export);
    add_window_test("/files/unsaved-work", test_unsaved_work);
    add_window_test("/files/bad-file", test_bad_file);
    add_window_test("/files/drop", test_drop);
    return g_test_run();
}

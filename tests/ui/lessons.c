// Every lesson in the real window, worked with the pointer, and the saving of pictures.
#include "tests/ui/support/harness.h"
#include "ui/lessons/stage.h"
#include "ui/lessons/window.h"

static KwLessonsWindow *lessons;

static gpointer part(const char *name) {
    GtkWidget *found = kw_find_widget(lessons, name);
    g_assert_nonnull(found);
    return found;
}

static const char *figures(void) {
    return gtk_label_get_text(part("figures"));
}

static gpointer newest_window(GType type) {
    const GList *link = gtk_application_get_windows(gtk_window_get_application(GTK_WINDOW(window)));
    while (link && (link->data == window || !G_TYPE_CHECK_INSTANCE_TYPE(link->data, type)))
        link = link->next;
    return link ? link->data : NULL;
}

static void drag_handle(int index, double dx, double dy) {
    const KwVec pixel = kw_stage_handle(part("stage"), index);
    drag(1, spot_in(part("stage"), pixel.x, pixel.y),
         spot_in(part("stage"), pixel.x + dx, pixel.y + dy));
    await_frame();
}

// Answers the file chooser that has been asked for. Returns the content of the file, or NULL.
static GBytes *save_as(const char *name, gpointer parent) {
    GtkDialog *dialog = GTK_DIALOG(await_dialog());
    AWAIT(GTK_IS_EDITABLE(gtk_window_get_focus(GTK_WINDOW(dialog))));
    gtk_editable_set_text(GTK_EDITABLE(gtk_window_get_focus(GTK_WINDOW(dialog))),
                          scratch_path(name));
    AWAIT(gtk_widget_is_sensitive(gtk_dialog_get_widget_for_response(dialog, GTK_RESPONSE_ACCEPT)));
    press("Return");
    await_no_dialog();
    give_focus(parent);
    g_autoptr(GFile) file = g_file_new_for_path(scratch_path(name));
    return g_file_load_bytes(file, NULL, NULL, NULL);
}

// An empty picture of these sizes compresses to less.
static void assert_saved(const char *name, gpointer parent, const char *magic) {
    g_autoptr(GBytes) bytes = save_as(name, parent);
    g_assert_nonnull(bytes);
    g_assert_cmpuint(g_bytes_get_size(bytes), >, 15000);
    g_assert_cmpint(memcmp(g_bytes_get_data(bytes, NULL), magic, strlen(magic)), ==, 0);
}

static void work_steps(void) {
    click(part("Step Average"));
    await_label(lessons, "5 averages");
    gtk_editable_set_text(part("x, y"), "u, sin(");
    await_label(lessons, "the last curve that worked");
    click(part("picture_button"));
    assert_saved("steps.svg", lessons, "<?xml");
}

static void work_convergence(void) {
    click(part("Function Quarter cylinder"));
    await_label(lessons, "Bézier projection 0.000101");
}

static void work_normals(void) {
    g_autofree char *before = g_strdup(figures());
    click(part("Shape Hull"));
    AWAIT(count_colour(part("model_view"), kw_theme(false)->lifted_normal) > 20);
    g_assert_cmpstr(figures(), !=, before);

    click(part("Shell Thick"));
    click(part("edit_button"));
    g_autoptr(KwWindow) opened = g_object_ref(newest_window(KW_TYPE_WINDOW));
    KwEditor *own = kw_window_editor(opened);
    AWAIT(kw_editor_scene(own)->count == 1 && kw_editor_scene(own)->items[0].shell);
    g_assert_cmpstr(kw_model_name(kw_editor_model(own), 0), ==, "Hull");
    gtk_window_destroy(GTK_WINDOW(opened));
    give_focus(lessons);
}

static void work_cone(void) {
    click(part("Step Rewind"));
    click(part("Step Forward"));
    await_label(lessons, "After 1 of 160");
    click(part("Motion Play"));
    AWAIT(!strstr(figures(), "After 1 of 160"));
}

static void work_limits(void) {
    g_assert_cmpfloat(g_ascii_strtod(strstr(figures(), "(rms), ") + 7, NULL), >, 50);
}

static void work_stars(void) {
    g_assert_cmpfloat(g_ascii_strtod(strstr(figures(), " by ") + 4, NULL), >, 0.1);
    click(part("Show Error of subdividing"));
    await_label(lessons, "Subdividing moves the creased cap by 0.0");
    click(part("Valence 4"));
    await_label(lessons, "no star point");
    KwPlay *play = kw_lessons_window_play(lessons);
    g_autoptr(KwObject) object = play->lesson->object(play);
    g_assert_true(kw_object_is_edited(object) && object->deviation.exact);
}

// The pull on a handle, and what the figures say afterwards.
static const struct {
    const char *id;
    int handle;
    double dx, dy;
    const char *before, *after;
    void (*more)(void);
} PULLS[] = {
    {"bases", 1, 400, 0, "knot at 0.5 ", "knot at 0.74 ", NULL},
    {"extraction", 2, -200, 0, "from 0.25 to 0.5.", "from 0.25 to 0.333.", NULL},
    {"steps", 0, -120, 0, "off by 0.00407", NULL, work_steps},
    {"operations", 2, 0, 120, "10 points, exact", NULL, NULL},
    {"tmeshes", 0, 0, -70, "Analysis-suitable", "Not analysis-suitable", NULL},
    {"convergence", 0, 90, 0, "0.000326", "16 spans", work_convergence},
    {"normals", 2, 100, 150, "6 control vectors", NULL, work_normals},
    {"cone", 0, 20, 0, "After 0 of 160", NULL, work_cone},
    {"limits", 0, -200, 0, "Gap 0.25:", "Gap 0.002:", work_limits},
    {"stars", 0, 40, 20, "and by 0° in the smooth", "and by 0° in the smooth", work_stars},
};

static void work_lesson(size_t index) {
    AWAIT(kw_lessons_window_play(lessons) && kw_lessons_window_play(lessons)->handles->len > 0);
    KwPlay *play = kw_lessons_window_play(lessons);
    g_assert_cmpstr(play->lesson->id, ==, PULLS[index].id);
    g_autoptr(KwObject) object = play->lesson->object(play);
    g_assert_nonnull(object);
    await_label(lessons, PULLS[index].before);
    await_frame();
    g_autofree char *before = g_strdup(figures());
    drag_handle(PULLS[index].handle, PULLS[index].dx, PULLS[index].dy);
    AWAIT(!g_str_equal(figures(), before));
    if (PULLS[index].after)
        await_label(lessons, PULLS[index].after);
    if (PULLS[index].more)
        PULLS[index].more();
}

static void await_lessons(void) {
    g_set_weak_pointer(&lessons, newest_window(KW_TYPE_LESSONS_WINDOW));
    give_focus(lessons);
}

static void close_lessons(void) {
    gtk_window_destroy(GTK_WINDOW(lessons));
    AWAIT(!lessons);
}

// In each lesson, one press of an arrow moves a handle, whether it snaps or not.
static void test_keys(void) {
    static const char *const keys[G_N_ELEMENTS(PULLS)] = {
        "Right", "space space Left", "Left",  "Up",   "Up",
        "Right", "space space Up",   "Right", "Left", "Right"};
    press("F1");
    await_lessons();
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        press("Next");
        g_autofree char *before = g_strdup(figures());
        press(keys[i]);
        AWAIT(!g_str_equal(figures(), before));
    }
    close_lessons();
}

static void test_lessons(void) {
    click(widget("lessons_button"));
    await_lessons();
    click(part("bases"));
    for (size_t i = 0; i < G_N_ELEMENTS(PULLS); i++) {
        work_lesson(i);
        press("Next");
    }
    g_assert_null(kw_lessons()[G_N_ELEMENTS(PULLS)]);

    const int width = gtk_widget_get_width(part("words"));
    press("F11");
    AWAIT(gtk_widget_get_width(part("words")) > width);
    press("Escape Escape");
    g_assert_null(kw_lessons_window_play(lessons));
    close_lessons();
}

static void test_pictures(void) {
    open_example("torus");
    choose("menu_button", "Picture of Model");
    assert_saved("model.png", window, "\x89PNG");
    gtk_widget_activate_action(GTK_WIDGET(window), "win.picture", "s", "parameters");
    assert_saved("parameters.pdf", window, "%PDF");
    gtk_widget_activate_action(GTK_WIDGET(window), "win.picture", "s", "model");
    g_assert_null(save_as("model.svg", window));
    await_label(window, "must end in .png");
}

int main(int argc, char **argv) {
    harness_init(&argc, &argv);
    add_window_test("/lessons/all", test_lessons);
    add_window_test("/lessons/keys", test_keys);
    add_window_test("/lessons/pictures", test_pictures);
    return g_test_run();
}

#include "tests/ui/support/harness.h"

#include "ui/application.h"
#include "ui/settings.h"

#include <glib/gstdio.h>

KwWindow *window;
KwEditor *editor;

static GtkApplication *application;

void harness_init(int *argc, char ***argv) {
    g_test_init(argc, argv, NULL);
    if (!strstr(g_get_user_config_dir(), "knotwork-home-"))
        g_error("run this through with-display, or it would change your own settings");
    g_log_set_debug_enabled(false);
    application = kw_application_new();
    g_assert_true(g_application_register(G_APPLICATION(application), NULL, NULL));
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", false, "gtk-cursor-blink",
                 false, "gtk-recent-files-enabled", false, NULL);
}

typedef struct {
    void (*run)(void);
} Test;

static void run_test(gconstpointer test) {
    g_autofree char *settings = kw_settings_path();
    g_unlink(settings);
    xdotool("mousemove 640 2");
    g_set_weak_pointer(&window, kw_window_new(application));
    g_set_weak_pointer(&editor, kw_window_editor(window));
    gtk_window_present(GTK_WINDOW(window));
    give_focus(window);

    ((const Test *)test)->run();

    if (window)
        gtk_window_destroy(GTK_WINDOW(window));
    AWAIT(!window);
    AWAIT(!editor);
}

void add_window_test(const char *path, void (*test)(void)) {
    g_test_add_data_func_full(path, g_memdup2(&(Test){test}, sizeof(Test)), run_test, g_free);
}

void settle(void) {
    AWAIT(!kw_editor_is_busy(editor, NULL, NULL));
    await_frame();
}

void await_preview(void) {
    AWAIT(is_previewing() && !kw_editor_is_busy(editor, NULL, NULL));
}

void open_example(const char *id) {
    const KwExample *example = kw_examples();
    while (!g_str_equal(example->id, id))
        example++;
    kw_editor_start(editor, example);
    GtkWidget *toast = gtk_widget_get_parent(await_label(window, example->advice));
    while (!g_str_equal(gtk_widget_get_css_name(toast), "toast"))
        toast = gtk_widget_get_parent(toast);
    g_signal_emit_by_name(gtk_widget_get_last_child(toast), "clicked");
    AWAIT(!find_label(window, example->advice));
    settle();
}

static void on_opened(gpointer owner G_GNUC_UNUSED, const GError *error) {
    g_assert_no_error(error);
}

void open_path(const char *path) {
    kw_editor_open(editor, path, on_opened, window);
    settle();
}

gpointer widget(const char *name) {
    GtkWidget *found = kw_find_widget(window, name);
    if (!found)
        g_error("there is no widget “%s”", name);
    return found;
}

const char *text_of(const char *label) {
    return gtk_label_get_text(widget(label));
}

GtkWidget *find_label(gpointer root, const char *text) {
    if (!gtk_widget_get_mapped(root))
        return NULL;
    GtkWidget *found = GTK_IS_LABEL(root) && strstr(gtk_label_get_text(root), text) ? root : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(root); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find_label(child, text);
    return found;
}

GtkWidget *await_label(gpointer root, const char *text) {
    const gint64 since = g_get_monotonic_time();
    while (keep_waiting(find_label(root, text), since, "await_label", text))
        continue;
    return find_label(root, text);
}

void choose(const char *button, const char *item) {
    click(widget(button));
    GtkWidget *menu = GTK_WIDGET(gtk_menu_button_get_popover(widget(button)));
    click(await_label(menu, item));
    AWAIT(!gtk_widget_get_mapped(menu));
    settle();
}

static GtkWindow *find_dialog(void) {
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    for (const GList *link = windows; link; link = link->next)
        if (gtk_window_get_transient_for(link->data) && gtk_widget_get_mapped(link->data))
            return link->data;
    return NULL;
}

GtkWindow *await_dialog(void) {
    AWAIT(find_dialog());
    give_focus(find_dialog());
    return find_dialog();
}

void await_no_dialog(void) {
    AWAIT(!find_dialog());
    if (window && gtk_widget_get_mapped(GTK_WIDGET(window)))
        give_focus(window);
}

// The chooser's button wakes up once it has looked at the folder.
void enter_path(const char *path) {
    g_autoptr(GtkDialog) dialog = g_object_ref(GTK_DIALOG(await_dialog()));
    const bool opening =
        gtk_file_chooser_get_action(GTK_FILE_CHOOSER(dialog)) == GTK_FILE_CHOOSER_ACTION_OPEN;
    if (opening)
        press("ctrl+l");
    AWAIT(GTK_IS_EDITABLE(gtk_window_get_focus(GTK_WINDOW(dialog))));
    press("ctrl+a");
    type_text(path);
    GtkWidget *button = gtk_dialog_get_widget_for_response(dialog, GTK_RESPONSE_ACCEPT);
    AWAIT(gtk_widget_is_sensitive(button));
    press("Return");
    AWAIT(!gtk_widget_get_mapped(GTK_WIDGET(dialog)));
    give_focus(window);
    settle();
}

static GtkWidget *find_button(GtkWidget *root, const char *label) {
    GtkWidget *found = GTK_IS_BUTTON(root) && find_label(root, label) ? root : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(root); child && !found;
         child = gtk_widget_get_next_sibling(child))
        found = find_button(child, label);
    return found;
}

void answer(const char *button) {
    g_autoptr(GtkWidget) dialog = g_object_ref(GTK_WIDGET(await_dialog()));
    click(find_button(dialog, button));
    AWAIT(!gtk_widget_get_mapped(dialog));
}

void type_step(const char *step) {
    press("t ctrl+a");
    type_text(step);
    press("Return");
    settle();
    press("Escape");
}

int object_count(void) {
    return kw_model_count(kw_editor_model(editor));
}

const KwObject *object_at(int index) {
    g_assert_cmpint(index, <, object_count());
    return kw_model_object(kw_editor_model(editor), index);
}

const KwKnots *knots_at(int index, int direction) {
    return kw_space_knots(kw_spline_space(object_at(index)->result), direction);
}

bool is_modified(void) {
    return kw_document_is_modified(kw_editor_document(editor));
}

bool is_previewing(void) {
    return kw_editor_shown(editor) != kw_editor_scene(editor);
}

void assert_steps(int index, const char *steps) {
    settle();
    assert_history(object_at(index), steps);
}

double last_step_value(int index, const char *prefix) {
    settle();
    const KwSteps steps = object_at(index)->steps;
    g_assert_cmpint(steps.count, >, 0);
    g_autofree char *last = steps_text(kw_steps_part(steps, steps.count - 1, steps.count));
    if (!g_str_has_prefix(last, prefix))
        g_error("the last step is “%s”, and not “%s…”", last, prefix);
    return g_ascii_strtod(strrchr(last, ' '), NULL);
}

Spot on_screen(KwVersion version, KwVec point) {
    const KwView view = kw_model_view_pane(kw_window_model_view(window), version);
    const KwVec pixel = kw_view_project(&view, point);
    return spot_in(kw_window_model_view(window), pixel.x, pixel.y);
}

Spot on_model(int index, KwVersion version, double u, double v, double w) {
    const KwObject *object = object_at(index);
    double point[3] = {0};
    kw_spline_evaluate(version == KW_RESULT ? object->result : object->original,
                       (const double[]){u, v, w}, point);
    return on_screen(version, kw_vec_of(point));
}

Spot on_control_point(int index, int point) {
    double place[3];
    kw_spline_point(object_at(index)->result, point, place);
    return on_screen(KW_RESULT, kw_vec_of(place));
}

static KwChart chart(void) {
    KwChart found;
    g_assert_true(kw_parameter_view_chart(kw_window_parameter_view(window), &found));
    return found;
}

Spot on_strip(int direction, double t) {
    const KwAxis axis = chart().axes[direction];
    const KwVec pixel = kw_axis_point(&axis, kw_axis_pixel(&axis, t), axis.base + axis.height / 2);
    return spot_in(kw_window_parameter_view(window), pixel.x, pixel.y);
}

Spot on_map(double u, double v) {
    const KwChart now = chart();
    return spot_in(kw_window_parameter_view(window), kw_axis_pixel(&now.axes[0], u),
                   kw_axis_pixel(&now.axes[1], v));
}

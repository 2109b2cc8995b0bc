// Actions that select, add and change objects.
#include "core/base/number.h"
#include "core/edit/steps/text.h"
#include "core/spline/primitives.h"
#include "ui/actions/catalogue.h"

KwChange *kw_action_change(KwEditor *editor, const char *word, GError **error) {
    g_autoptr(GArray) ids = kw_editor_targets(editor);
    KwProjectOptions options;
    if (kw_method_parse(word, &options.method, NULL))
        return kw_change_method(ids, options.method, kw_editor_fitted(editor, options.method));
    if (kw_boundary_parse(word, &options.boundary, NULL))
        return kw_change_boundary(ids, options.boundary);
    if (g_str_equal(word, "accept"))
        return kw_change_accept(ids);
    if (g_str_equal(word, "revert"))
        return kw_change_revert(ids);
    if (g_str_equal(word, "delete"))
        return kw_change_delete(ids);
    if (g_str_equal(word, "hide"))
        return kw_change_hide(ids, true);
    KwStep step;
    return kw_step_parse(word, kw_typed_in(kw_editor_units(editor)), &step, error)
               ? kw_change_step(ids, &step)
               : NULL;
}

static void change_targets(KwWindow *window, const char *word) {
    g_autoptr(GError) error = NULL;
    KwChange *change = kw_action_change(kw_window_editor(window), word, &error);
    if (error)
        kw_editor_notify(kw_window_editor(window), error->message);
    else
        kw_editor_commit(kw_window_editor(window), change);
}

static void take_all(KwWindow *window, const char *word) {
    KwEditor *editor = kw_window_editor(window);
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    for (int i = 0; i < kw_model_count(kw_editor_model(editor)); i++)
        g_array_append_vals(ids, &kw_model_object(kw_editor_model(editor), i)->id, 1);
    if (g_str_equal(word, "select-all"))
        kw_editor_set_selection(editor, ids);
    else
        kw_editor_commit(editor, kw_change_hide(ids, false));
}

// `word` is an id, or else none is selected.
static void select_one(KwWindow *window, const char *word) {
    kw_editor_select(kw_window_editor(window), (guint)g_ascii_strtoull(word, NULL, 10), false);
}

static void step_through_points(KwWindow *window, const char *word) {
    KwEditor *editor = kw_window_editor(window);
    const KwObject *active = kw_editor_active(editor);
    const int count = kw_spline_point_count(active->result);
    const int point = kw_editor_point(editor);
    KwDisplay display = *kw_editor_display(editor);
    display.show |= KW_SHOW_NET;
    kw_editor_set_display(editor, &display);
    kw_editor_activate(editor, active->id);
    kw_editor_select_point(
        editor, (g_str_equal(word, "next") ? point + 1 : MAX(point, 0) + count - 1) % count);
}

static void start_renaming(KwWindow *window, const char *word G_GNUC_UNUSED) {
    adw_flap_set_reveal_flap(ADW_FLAP(kw_find_widget(window, "left_flap")), true);
    gtk_menu_button_popup(GTK_MENU_BUTTON(kw_find_widget(window, "rename_button")));
}

// Beside what is there, and of its size.
static void add_primitive(KwWindow *window, const char *word) {
    KwEditor *editor = kw_window_editor(window);
    const KwScene *scene = kw_editor_scene(editor);
    double centre[3] = {0};
    double radius = 1;
    if (scene->count > 0 && kw_box_diagonal(scene->box) > 0) {
        const KwVec size = kw_vec_sub(scene->box.high, scene->box.low);
        const double across = fmax(size.y, size.z) > 0 ? fmax(size.y, size.z) : size.x;
        radius = kw_number_simplest(across / 2, across / 8);
        centre[0] = kw_number_simplest(scene->box.high.x + 1.5 * radius, radius / 4);
        centre[1] = kw_number_simplest(kw_box_centre(scene->box).y, radius / 4);
        centre[2] = kw_number_simplest(kw_box_centre(scene->box).z, radius / 4);
    }
    for (KwPrimitive kind = 0; kind < KW_PRIMITIVES; kind++) {
        if (!g_str_equal(word, kw_primitive_name(kind)))
            continue;
        g_autoptr(KwSpline) spline = kw_primitive_new(kind, centre, radius);
        g_autofree char *name = g_strdup_printf("%c%s", g_ascii_toupper(word[0]), word + 1);
        kw_model_view_fit_next_change(kw_window_model_view(window));
        kw_editor_add(editor, name, spline);
    }
}

static void on_editor_changed(KwWindow *window, KwChanged changed) {
    if (!(changed & KW_CHANGED_SELECTION))
        return;
    KwEditor *editor = kw_window_editor(window);
    g_autoptr(GArray) ids = kw_editor_targets(editor);
    const char *method = "";
    const char *boundary = "";
    bool edited = false;
    for (guint i = 0; i < ids->len; i++) {
        const KwObject *object =
            kw_model_find(kw_editor_model(editor), g_array_index(ids, guint, i));
        // Where the objects disagree, no choice is shown.
        const char *own_method = kw_method_name(object->options.method);
        const char *own_boundary = kw_boundary_name(object->options.boundary);
        method = i == 0 || g_str_equal(method, own_method) ? own_method : "";
        boundary = i == 0 || g_str_equal(boundary, own_boundary) ? own_boundary : "";
        edited |= kw_object_is_edited(object);
    }
    const bool selected = g_hash_table_size(kw_editor_selection(editor)) > 0;
    kw_action_set_choice(window, "method", method);
    kw_action_set_choice(window, "boundary", boundary);
    kw_action_set_enabled(window, "method", ids->len > 0);
    kw_action_set_enabled(window, "boundary", ids->len > 0);
    kw_action_set_enabled(window, "step", ids->len > 0);
    kw_action_set_enabled(window, "accept", edited);
    kw_action_set_enabled(window, "revert", edited);
    kw_action_set_enabled(window, "delete", selected || ids->len == 1);
    kw_action_set_enabled(window, "hide", selected);
    kw_action_set_enabled(window, "select-none", selected);
    kw_action_set_enabled(window, "rename", kw_editor_active(editor) != NULL);
    kw_action_set_enabled(window, "point", kw_editor_active(editor) != NULL);
    kw_action_set_enabled(window, "show-all",
                          kw_editor_scene(editor)->count < kw_model_count(kw_editor_model(editor)));
}

void kw_object_actions_attach(KwWindow *window) {
    static const KwAction actions[] = {
        {"step", KW_ACTION_WITH_WORD, change_targets},
        {"method", KW_ACTION_CHOICE, change_targets},
        {"boundary", KW_ACTION_CHOICE, change_targets},
        {"accept", KW_ACTION_PLAIN, change_targets},
        {"revert", KW_ACTION_PLAIN, change_targets},
        {"delete", KW_ACTION_PLAIN, change_targets},
        {"hide", KW_ACTION_PLAIN, change_targets},
        {"show-all", KW_ACTION_PLAIN, take_all},
        {"select-all", KW_ACTION_PLAIN, take_all},
        {"select-none", KW_ACTION_PLAIN, select_one},
        {"select", KW_ACTION_WITH_WORD, select_one},
        {"point", KW_ACTION_WITH_WORD, step_through_points},
        {"rename", KW_ACTION_PLAIN, start_renaming},
        {"add", KW_ACTION_WITH_WORD, add_primitive},
        {0},
    };
    kw_actions_add(window, actions);
    kw_editor_watch(kw_window_editor(window), window, G_CALLBACK(on_editor_changed));
}

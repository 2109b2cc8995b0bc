// The catalogue of everything that a window can be told to do.
#include "ui/actions.h"

#include "core/base/number.h"
#include "core/basis/knots-private.h"
#include "core/edit/primitives.h"
#include "ui/files.h"

// The action's parameter, or else its name.
typedef void Handler(KwWindow *window, const char *word);

static void start_new(KwWindow *window, const char *word) {
    const KwExample *example = kw_examples();
    while (example->id && !g_str_equal(example->id, word))
        example++;
    kw_files_start(window, example->id ? example : NULL);
}

static void use_file(KwWindow *window, const char *word) {
    if (g_str_equal(word, "open"))
        kw_files_open(window);
    else if (g_str_equal(word, "export"))
        kw_files_save(window, KW_EXPORT);
    else
        kw_files_save(window, g_str_equal(word, "save") ? KW_SAVE : KW_SAVE_AS);
}

static void travel(KwWindow *window, const char *word) {
    (g_str_equal(word, "undo") ? kw_editor_undo : kw_editor_redo)(kw_window_editor(window));
}

static KwChange *change_named(GArray *ids, const char *word) {
    KwProjectOptions options;
    if (kw_method_parse(word, &options.method, NULL))
        return kw_change_method(ids, options.method);
    if (kw_boundary_parse(word, &options.boundary, NULL))
        return kw_change_boundary(ids, options.boundary);
    if (g_str_equal(word, "accept"))
        return kw_change_accept(ids);
    if (g_str_equal(word, "revert"))
        return kw_change_revert(ids);
    if (g_str_equal(word, "delete"))
        return kw_change_delete(ids);
    return g_str_equal(word, "hide") ? kw_change_hide(ids, true) : kw_change_step(ids, word);
}

static void change_targets(KwWindow *window, const char *word) {
    g_autoptr(GArray) ids = kw_editor_targets(kw_window_editor(window));
    kw_editor_commit(kw_window_editor(window), change_named(ids, word));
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

static void select_none(KwWindow *window, const char *word G_GNUC_UNUSED) {
    kw_editor_select(kw_window_editor(window), 0, false);
}

// Sends the focus where the user is about to type.
static void start_typing(KwWindow *window, const char *word) {
    const bool rename = g_str_equal(word, "rename");
    adw_flap_set_reveal_flap(ADW_FLAP(kw_find_widget(window, rename ? "left_flap" : "right_flap")),
                             true);
    if (!rename)
        gtk_stack_set_visible_child_name(GTK_STACK(kw_find_widget(window, "pages")), "knots");
    if (rename)
        gtk_menu_button_popup(GTK_MENU_BUTTON(kw_find_widget(window, "rename_button")));
    else
        gtk_widget_grab_focus(kw_find_widget(window, "typed"));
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

static void choose_tool(KwWindow *window, const char *word) {
    for (const KwTool *const *tool = kw_tools(); *tool; tool++)
        if (g_str_equal((*tool)->name, word))
            kw_toolbox_choose(kw_window_toolbox(window), *tool);
}

static void choose_direction(KwWindow *window, const char *word) {
    int direction = KW_MAX_DIRECTIONS - 1;
    while (direction >= 0 && !g_str_equal(word, kw_direction_name(direction)))
        direction--;
    kw_toolbox_set_direction(kw_window_toolbox(window), direction);
}

static void toggle_local(KwWindow *window, const char *word G_GNUC_UNUSED) {
    kw_toolbox_set_local(kw_window_toolbox(window),
                         !kw_toolbox_is_local(kw_window_toolbox(window)));
}

// Escape undoes one thing at a time, the most fleeting first.
static void escape(KwWindow *window, const char *word) {
    KwEditor *editor = kw_window_editor(window);
    const bool cancel = g_str_equal(word, "cancel");
    gtk_widget_grab_focus(GTK_WIDGET(kw_window_parameter_view(window)));
    if (kw_toolbox_key(kw_window_toolbox(window), KW_KEY_ESCAPE) && !cancel)
        return;
    if (cancel || kw_editor_is_busy(editor, NULL, NULL) ||
        kw_editor_shown(editor) != kw_editor_scene(editor))
        kw_editor_cancel_work(editor);
    else
        kw_editor_select(editor, 0, false);
}

static void look(KwWindow *window, const char *word) {
    KwCamera camera = kw_camera_default();
    const KwVec normal = {g_str_equal(word, "side"), -g_str_equal(word, "front"),
                          g_str_equal(word, "top")};
    if (kw_vec_length(normal) > 0)
        kw_camera_face(&camera, normal);
    kw_model_view_fit(kw_window_model_view(window), g_str_equal(word, "fit") ? NULL : &camera);
    kw_parameter_view_fit(kw_window_parameter_view(window));
}

// In the order of KwShow.
static const char *const PARTS[] = {
    "show-surfaces", "show-curves", "show-volumes", "show-elements",   "show-net",
    "show-bezier",   "show-error",  "show-hairs",   "show-extensions", "show-bezier-mesh",
    "show-anchors",  "show-combs",  "show-vectors", "show-arrows"};

static void set_display(KwWindow *window, const char *word) {
    KwDisplay display = *kw_editor_display(kw_window_editor(window));
    for (guint i = 0; i < G_N_ELEMENTS(PARTS); i++)
        display.show ^= (unsigned)g_str_equal(word, PARTS[i]) << i;
    if (g_str_equal(word, "side") || g_str_equal(word, "overlay"))
        display.overlay = g_str_equal(word, "overlay");
    display.index_space ^= g_str_equal(word, "index-space");
    if (g_str_equal(word, "distance") || g_str_equal(word, "normal"))
        display.error_kind = g_str_equal(word, "normal") ? KW_ERROR_NORMAL : KW_ERROR_DISTANCE;
    kw_editor_set_display(kw_window_editor(window), &display);
}

// In the order of KwLensKind.
static const char *const LENSES[KW_LENS_KINDS] = {"none",  "normals",  "formula",
                                                  "zebra", "gaussian", "mean"};

static void set_lens(KwWindow *window, const char *word) {
    KwDisplay display = *kw_editor_display(kw_window_editor(window));
    for (KwLensKind kind = 0; kind < KW_LENS_KINDS; kind++)
        display.lens.kind = g_str_equal(word, LENSES[kind]) ? kind : display.lens.kind;
    if (g_str_equal(word, "length") || g_str_equal(word, "angle"))
        display.lens.angle = g_str_equal(word, "angle");
    if (g_str_equal(word, "value") || g_str_equal(word, "misfit"))
        display.lens.misfit = g_str_equal(word, "misfit");
    gtk_stack_set_visible_child_name(GTK_STACK(kw_find_widget(window, "pages")), "inspect");
    kw_editor_set_display(kw_window_editor(window), &display);
}

typedef enum {
    PLAIN,
    WITH_WORD,
    CHOICE,
    SWITCH
} Form;

typedef struct {
    const char *name;
    Form form;
    Handler *handler;
} Action;

static const Action ACTIONS[] = {
    {"new", PLAIN, start_new},
    {"example", WITH_WORD, start_new},
    {"open", PLAIN, use_file},
    {"save", PLAIN, use_file},
    {"save-as", PLAIN, use_file},
    {"export", PLAIN, use_file},
    {"undo", PLAIN, travel},
    {"redo", PLAIN, travel},
    {"step", WITH_WORD, change_targets},
    {"method", CHOICE, change_targets},
    {"boundary", CHOICE, change_targets},
    {"accept", PLAIN, change_targets},
    {"revert", PLAIN, change_targets},
    {"delete", PLAIN, change_targets},
    {"hide", PLAIN, change_targets},
    {"show-all", PLAIN, take_all},
    {"select-all", PLAIN, take_all},
    {"select-none", PLAIN, select_none},
    {"rename", PLAIN, start_typing},
    {"type-step", PLAIN, start_typing},
    {"add", WITH_WORD, add_primitive},
    {"tool", CHOICE, choose_tool},
    {"direction", CHOICE, choose_direction},
    {"local", SWITCH, toggle_local},
    {"index-space", SWITCH, set_display},
    {"escape", PLAIN, escape},
    {"cancel", PLAIN, escape},
    {"look", WITH_WORD, look},
    {"layout", CHOICE, set_display},
    {"lens", CHOICE, set_lens},
    {"normal-error", CHOICE, set_lens},
    {"formula-colours", CHOICE, set_lens},
    {"error-kind", CHOICE, set_display},
};

static void on_activate(GAction *action, GVariant *parameter, KwWindow *window) {
    const Action *entry = g_object_get_data(G_OBJECT(action), "kw-action");
    g_autoptr(GVariant) state = g_action_get_state(action);
    if (entry->form != CHOICE || !g_variant_equal(state, parameter))
        entry->handler(window, parameter ? g_variant_get_string(parameter, NULL)
                                         : g_action_get_name(action));
}

static void add_action(KwWindow *window, const char *name, const Action *entry) {
    const GVariantType *type =
        entry->form == WITH_WORD || entry->form == CHOICE ? G_VARIANT_TYPE_STRING : NULL;
    GVariant *state = entry->form == CHOICE ? g_variant_new_string("") : NULL;
    if (entry->form == SWITCH)
        state = g_variant_new_boolean(false);
    g_autoptr(GSimpleAction) action =
        state ? g_simple_action_new_stateful(name, type, state) : g_simple_action_new(name, type);
    g_object_set_data(G_OBJECT(action), "kw-action", (gpointer)entry);
    g_signal_connect(action, "activate", G_CALLBACK(on_activate), window);
    g_action_map_add_action(G_ACTION_MAP(window), G_ACTION(action));
}

static GSimpleAction *action_named(KwWindow *window, const char *name) {
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(window), name));
}

static void set_choice(KwWindow *window, const char *name, const char *word) {
    g_simple_action_set_state(action_named(window, name), g_variant_new_string(word));
}

static void set_switch(KwWindow *window, const char *name, bool on) {
    g_simple_action_set_state(action_named(window, name), g_variant_new_boolean(on));
}

static void set_enabled(KwWindow *window, const char *name, bool enabled) {
    g_simple_action_set_enabled(action_named(window, name), enabled);
}

static void update_targets(KwWindow *window) {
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
    set_choice(window, "method", method);
    set_choice(window, "boundary", boundary);
    set_enabled(window, "method", ids->len > 0);
    set_enabled(window, "boundary", ids->len > 0);
    set_enabled(window, "step", ids->len > 0);
    set_enabled(window, "accept", edited);
    set_enabled(window, "revert", edited);
    set_enabled(window, "delete", selected || ids->len == 1);
    set_enabled(window, "hide", selected);
    set_enabled(window, "select-none", selected);
    set_enabled(window, "rename", kw_editor_active(editor) != NULL);
    set_enabled(window, "show-all",
                kw_editor_scene(editor)->count < kw_model_count(kw_editor_model(editor)));
}

static void on_news(KwWindow *window, KwNews news) {
    KwEditor *editor = kw_window_editor(window);
    const KwDocument *document = kw_editor_document(editor);
    const KwDisplay *display = kw_editor_display(editor);
    const int direction = kw_toolbox_direction(kw_window_toolbox(window));
    set_choice(window, "tool", kw_toolbox_tool(kw_window_toolbox(window))->name);
    set_choice(window, "direction", direction < 0 ? "auto" : kw_direction_name(direction));
    set_switch(window, "local", kw_toolbox_is_local(kw_window_toolbox(window)));
    set_enabled(window, "undo", kw_document_undo_label(document) || kw_editor_is_editing(editor));
    set_enabled(window, "redo", kw_document_redo_label(document) || kw_editor_is_editing(editor));
    if (news & KW_NEWS_SELECTION)
        update_targets(window);
    if (!(news & KW_NEWS_DISPLAY))
        return;
    set_choice(window, "lens", LENSES[display->lens.kind]);
    set_choice(window, "normal-error", display->lens.angle ? "angle" : "length");
    set_choice(window, "formula-colours", display->lens.misfit ? "misfit" : "value");
    set_choice(window, "layout", display->overlay ? "overlay" : "side");
    set_choice(window, "error-kind",
               display->error_kind == KW_ERROR_NORMAL ? "normal" : "distance");
    for (guint i = 0; i < G_N_ELEMENTS(PARTS); i++)
        set_switch(window, PARTS[i], display->show >> i & 1);
    set_switch(window, "index-space", display->index_space);
}

void kw_actions_attach(KwWindow *window) {
    static const Action part = {NULL, SWITCH, set_display};
    for (size_t i = 0; i < G_N_ELEMENTS(ACTIONS); i++)
        add_action(window, ACTIONS[i].name, &ACTIONS[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(PARTS); i++)
        add_action(window, PARTS[i], &part);
    kw_editor_watch(kw_window_editor(window), window, G_CALLBACK(on_news));
}

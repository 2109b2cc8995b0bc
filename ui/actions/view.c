// Actions that change what is shown, and how.
#include "ui/actions/catalogue.h"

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

// In the order of KwMeasure.
static const char *const MEASURES[KW_MEASURES] = {"own", "shape", "parameter"};

static void set_display(KwWindow *window, const char *word) {
    KwDisplay display = *kw_editor_display(kw_window_editor(window));
    for (guint i = 0; i < G_N_ELEMENTS(PARTS); i++)
        display.show ^= (unsigned)g_str_equal(word, PARTS[i]) << i;
    if (g_str_equal(word, "side") || g_str_equal(word, "overlay"))
        display.overlay = g_str_equal(word, "overlay");
    for (KwMeasure measure = 0; measure < KW_MEASURES; measure++)
        display.lens.measure =
            g_str_equal(word, MEASURES[measure]) ? measure : display.lens.measure;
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
    display.lens.flipped ^= g_str_equal(word, "flip-normals");
    if (g_str_equal(word, "value") || g_str_equal(word, "misfit"))
        display.lens.misfit = g_str_equal(word, "misfit");
    gtk_stack_set_visible_child_name(GTK_STACK(kw_find_widget(window, "pages")), "inspect");
    kw_editor_set_display(kw_window_editor(window), &display);
}

// Its tab takes the focus, from where Tab leads into it.
static void show_page(KwWindow *window, const char *word) {
    GtkStack *pages = GTK_STACK(kw_find_widget(window, "pages"));
    adw_flap_set_reveal_flap(ADW_FLAP(kw_find_widget(window, "right_flap")), true);
    gtk_stack_set_visible_child_name(pages, word);
    for (GtkWidget *tab = gtk_widget_get_first_child(kw_find_widget(window, "page_switcher")); tab;
         tab = gtk_widget_get_next_sibling(tab))
        if (gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(tab)))
            gtk_widget_grab_focus(tab);
}

static void on_editor_changed(KwWindow *window, KwChanged changed) {
    if (!(changed & KW_CHANGED_DISPLAY))
        return;
    const KwDisplay *display = kw_editor_display(kw_window_editor(window));
    kw_action_set_choice(window, "lens", LENSES[display->lens.kind]);
    kw_action_set_choice(window, "measure", MEASURES[display->lens.measure]);
    kw_action_set_choice(window, "normal-error", display->lens.angle ? "angle" : "length");
    kw_action_set_choice(window, "formula-colours", display->lens.misfit ? "misfit" : "value");
    kw_action_set_choice(window, "layout", display->overlay ? "overlay" : "side");
    kw_action_set_choice(window, "error-kind",
                         display->error_kind == KW_ERROR_NORMAL ? "normal" : "distance");
    for (guint i = 0; i < G_N_ELEMENTS(PARTS); i++)
        kw_action_set_switch(window, PARTS[i], display->show >> i & 1);
    kw_action_set_switch(window, "flip-normals", display->lens.flipped);
    kw_action_set_switch(window, "index-space", display->index_space);
}

void kw_view_actions_attach(KwWindow *window) {
    static const KwAction actions[] = {
        {"look", KW_ACTION_WITH_WORD, look},
        {"page", KW_ACTION_WITH_WORD, show_page},
        {"layout", KW_ACTION_CHOICE, set_display},
        {"error-kind", KW_ACTION_CHOICE, set_display},
        {"measure", KW_ACTION_CHOICE, set_display},
        {"index-space", KW_ACTION_SWITCH, set_display},
        {"lens", KW_ACTION_CHOICE, set_lens},
        {"normal-error", KW_ACTION_CHOICE, set_lens},
        {"flip-normals", KW_ACTION_SWITCH, set_lens},
        {"formula-colours", KW_ACTION_CHOICE, set_lens},
        {0},
    };
    kw_actions_add(window, actions);
    static const KwAction part = {NULL, KW_ACTION_SWITCH, set_display};
    for (size_t i = 0; i < G_N_ELEMENTS(PARTS); i++)
        kw_action_add(window, PARTS[i], &part);
    kw_editor_watch(kw_window_editor(window), window, G_CALLBACK(on_editor_changed));
}

#include "ui/panels/hover.h"

#include "ui/actions/catalogue.h"

// A pointer that only passes over a button, on its way elsewhere, starts no preview.
enum {
    DWELL_MILLISECONDS = 150
};

typedef struct {
    GtkWidget *widget;
    KwEditor *editor;
    KwChangeOf *change_of;
    guint timer;
    bool previewing;
} Hover;

static void on_dwell(gpointer data) {
    Hover *hover = data;
    hover->timer = 0;
    KwChange *change = kw_editor_is_changing(hover->editor)
                           ? NULL
                           : hover->change_of(hover->widget, hover->editor);
    hover->previewing = change != NULL;
    if (change)
        kw_editor_preview(hover->editor, change);
}

static void stop_timer(Hover *hover) {
    g_clear_handle_id(&hover->timer, g_source_remove);
}

static void on_enter(Hover *hover) {
    stop_timer(hover);
    hover->timer = g_timeout_add_once(DWELL_MILLISECONDS, on_dwell, hover);
}

static void on_leave(Hover *hover) {
    stop_timer(hover);
    if (hover->previewing)
        kw_editor_end_preview(hover->editor);
    hover->previewing = false;
}

static void free_hover(gpointer data) {
    stop_timer(data);
    g_free(data);
}

void kw_preview_on_hover(gpointer widget, KwEditor *editor, KwChangeOf *change_of) {
    Hover *hover = g_new(Hover, 1);
    *hover = (Hover){.widget = widget, .editor = editor, .change_of = change_of};
    g_object_set_data_full(widget, "kw-hover", hover, free_hover);
    GtkEventController *motion = gtk_event_controller_motion_new();
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_enter), hover);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), hover);
    g_signal_connect_swapped(widget, GTK_IS_SWITCH(widget) ? "notify::active" : "clicked",
                             G_CALLBACK(stop_timer), hover);
    gtk_widget_add_controller(widget, motion);
}

static KwChange *change_of_action(GtkWidget *button, KwEditor *editor) {
    if (GTK_IS_TOGGLE_BUTTON(button) && gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button)))
        return NULL;
    GVariant *word = gtk_actionable_get_action_target_value(GTK_ACTIONABLE(button));
    return kw_action_change(editor, g_variant_get_string(word, NULL), NULL);
}

void kw_preview_action_on_hover(gpointer button, KwEditor *editor) {
    kw_preview_on_hover(button, editor, change_of_action);
}

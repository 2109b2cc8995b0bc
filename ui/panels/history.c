// The steps that lead from the active object's original to its result.
#include "core/base/language.h"
#include "ui/panels/hover.h"
#include "ui/panels/panel.h"
#include "ui/words.h"

#include <float.h>

G_DECLARE_FINAL_TYPE(KwHistoryPanel, kw_history_panel, KW, HISTORY_PANEL, KwPanel)

struct _KwHistoryPanel {
    KwPanel parent;
    GtkLabel *owner;
    GtkListBox *steps;
    GtkAdjustment *scroll;
    KwObject *listed;
};

G_DEFINE_FINAL_TYPE(KwHistoryPanel, kw_history_panel, KW_TYPE_PANEL)

static KwChange *change_of(GtkWidget *button, KwEditor *editor) {
    GtkWidget *row = gtk_widget_get_ancestor(button, GTK_TYPE_LIST_BOX_ROW);
    const KwObject *active = kw_editor_active(editor);
    if (!row || !active)
        return NULL;
    return kw_change_drop_step(active->id, gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row)));
}

// While another change is under way, the row may no longer be the step that was meant.
static void on_delete(GtkWidget *button, KwEditor *editor) {
    KwChange *change = kw_editor_is_changing(editor) ? NULL : change_of(button, editor);
    if (change)
        kw_editor_commit(editor, change);
}

static GtkWidget *new_row(KwEditor *editor, const KwStep *stored) {
    g_autofree char *step = kw_words_step(stored, DBL_DIG, kw_editor_units(editor));
    g_autofree char *brief = kw_words_step(stored, 3, kw_editor_units(editor));
    // A knot's first digits are enough to know it by; the tooltip has the rest.
    g_autoptr(GRegex) digits = g_regex_new("(\\.0*+[0-9]{4})[0-9]{2,}(?![0-9e])", 0, 0, NULL);
    g_autofree char *shortened = g_regex_replace(digits, brief, -1, 0, "\\1…", 0, NULL);
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    gtk_box_append(box, g_object_new(GTK_TYPE_LABEL, "label", shortened, "tooltip-text", step,
                                     "wrap", true, "lines", 2, "max-width-chars", 1, "xalign", 0.0,
                                     "hexpand", true, "ellipsize", PANGO_ELLIPSIZE_END, NULL));
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", "window-close-symbolic", "css-classes",
                     (const char *[]){"flat", "row-button", NULL}, NULL);
    kw_widget_describe(button, _("Delete This Step"));
    g_signal_connect(button, "clicked", G_CALLBACK(on_delete), editor);
    kw_preview_on_hover(button, editor, change_of);
    gtk_box_append(box, button);
    return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", false, NULL);
}

static void update(KwPanel *panel, KwChanged changed) {
    KwHistoryPanel *self = KW_HISTORY_PANEL(panel);
    KwEditor *editor = kw_panel_editor(self);
    const KwObject *active = kw_editor_active(editor);
    if (active == self->listed)
        return;

    // The rows that are still right stay, and with them the scroll position.
    const int kept = !(changed & KW_CHANGED_LOADED) && active && self->listed
                         ? kw_steps_shared(active->steps, self->listed->steps)
                         : 0;
    for (GtkListBoxRow *row = NULL; (row = gtk_list_box_get_row_at_index(self->steps, kept));)
        gtk_list_box_remove(self->steps, GTK_WIDGET(row));
    for (int i = kept; active && i < active->steps.count; i++)
        gtk_list_box_append(self->steps, new_row(editor, &active->steps.at[i]));
    gtk_label_set_text(self->owner, active ? active->name : "");

    g_clear_pointer(&self->listed, kw_object_unref);
    self->listed = active ? kw_object_ref(active) : NULL;
}

static void scroll_to_end(GtkAdjustment *scroll) {
    gtk_adjustment_set_value(scroll, gtk_adjustment_get_upper(scroll));
}

static void kw_history_panel_finalize(GObject *object) {
    g_clear_pointer(&KW_HISTORY_PANEL(object)->listed, kw_object_unref);
    G_OBJECT_CLASS(kw_history_panel_parent_class)->finalize(object);
}

static void kw_history_panel_class_init(KwHistoryPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = kw_history_panel_finalize;
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/history.ui");
    gtk_widget_class_bind_template_child(widget, KwHistoryPanel, owner);
    gtk_widget_class_bind_template_child(widget, KwHistoryPanel, steps);
    gtk_widget_class_bind_template_child(widget, KwHistoryPanel, scroll);
}

static void kw_history_panel_init(KwHistoryPanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self->scroll, "notify::upper", G_CALLBACK(scroll_to_end), NULL);
}

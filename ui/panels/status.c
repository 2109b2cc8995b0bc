// The hint line, which gives way to progress and Cancel when work takes long.
#include "core/base/language.h"
#include "ui/panels/panel.h"
#include "ui/words.h"

G_DECLARE_FINAL_TYPE(KwStatusPanel, kw_status_panel, KW, STATUS_PANEL, KwPanel)

static const double PATIENCE_SECONDS = 0.5;
enum {
    POLL_MILLISECONDS = 100
};

struct _KwStatusPanel {
    KwPanel parent;
    GtkStack *stack;
    GtkLabel *hint, *reading;
    GtkProgressBar *progress;
    guint timer;
};

G_DEFINE_FINAL_TYPE(KwStatusPanel, kw_status_panel, KW_TYPE_PANEL)

static gboolean on_poll(gpointer data) {
    KwStatusPanel *self = data;
    double seconds = 0;
    double progress = 0;
    const bool busy = kw_editor_is_busy(kw_panel_editor(self), &seconds, &progress);
    gtk_stack_set_visible_child_name(self->stack, seconds > PATIENCE_SECONDS ? "work" : "hint");
    if (progress > 0)
        gtk_progress_bar_set_fraction(self->progress, progress);
    else if (seconds > PATIENCE_SECONDS)
        gtk_progress_bar_pulse(self->progress);
    if (!busy)
        self->timer = 0;
    return busy;
}

static void update(KwPanel *panel, KwChanged changed) {
    KwStatusPanel *self = KW_STATUS_PANEL(panel);
    if (changed & KW_CHANGED_WORK && !self->timer)
        self->timer = g_timeout_add(POLL_MILLISECONDS, on_poll, self);

    gtk_label_set_text(self->reading, kw_editor_reading(kw_panel_editor(self)));
    bool refusal = false;
    const char *hint = kw_editor_hint(kw_panel_editor(self), &refusal);
    // In an empty document only a tool that needs no object has something to say.
    const bool idle = kw_model_count(kw_editor_model(kw_panel_editor(self))) == 0 &&
                      kw_toolbox_tool(kw_panel_toolbox(self)) != &KW_TOOL_DRAW;
    const bool aimed =
        !refusal && kw_editor_highlight(kw_panel_editor(self))->intent != KW_INTENT_NONE;
    const KwScene *shown = kw_editor_shown(kw_panel_editor(self));
    const bool joins = shown->joins && shown != kw_editor_scene(kw_panel_editor(self));
    // A gap comes first, as the line may be cut short. So does what a button would do.
    const bool first =
        joins && (shown->opened || !kw_editor_highlight(kw_panel_editor(self))->object);
    const char *const parts[] = {first ? shown->joins : NULL, hint, aimed ? shown->note : NULL,
                                 joins && !first ? shown->joins : NULL};
    g_autoptr(GString) line = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        if (parts[i] && *parts[i])
            g_string_append_printf(line, line->len ? " · %s" : "%s", parts[i]);
    g_autofree char *sentence = joins ? kw_capitalised(line->str) : g_strdup(line->str);
    gtk_label_set_text(self->hint,
                       idle ? _("Open a file, draw a curve, or add a shape with +") : sentence);
    kw_widget_style(self->hint, "warning", refusal || (joins && shown->opened));
}

static void kw_status_panel_dispose(GObject *object) {
    g_clear_handle_id(&KW_STATUS_PANEL(object)->timer, g_source_remove);
    G_OBJECT_CLASS(kw_status_panel_parent_class)->dispose(object);
}

static void kw_status_panel_class_init(KwStatusPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = kw_status_panel_dispose;
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/status.ui");
    gtk_widget_class_bind_template_child(widget, KwStatusPanel, stack);
    gtk_widget_class_bind_template_child(widget, KwStatusPanel, hint);
    gtk_widget_class_bind_template_child(widget, KwStatusPanel, reading);
    gtk_widget_class_bind_template_child(widget, KwStatusPanel, progress);
}

static void kw_status_panel_init(KwStatusPanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
}

#include "ui/lessons/controls.h"

#include "core/base/language.h"
#include "ui/widgets.h"

typedef struct {
    int control, option;
} Meaning;

static const Meaning *meaning_of(gpointer widget) {
    return g_object_get_data(widget, "kw-meaning");
}

static void on_clicked(GtkButton *button, KwPlay *play) {
    const Meaning *meaning = meaning_of(button);
    const bool changed =
        !GTK_IS_TOGGLE_BUTTON(button) || play->values[meaning->control] != meaning->option;
    play->values[meaning->control] = meaning->option;
    kw_play_update(play, changed ? meaning->control : KW_CAUSE_OTHER);
}

static void on_typed(GtkEditable *entry, KwPlay *play) {
    g_free(play->text);
    play->text = g_strdup(gtk_editable_get_text(entry));
    kw_play_update(play, meaning_of(entry)->control);
}

// `option` is NULL for an entry.
static GtkWidget *prepared(GtkWidget *widget, const char *label, const char *option,
                           Meaning meaning) {
    g_autofree char *name = g_strjoin(" ", label, option, NULL);
    g_autofree char *spoken = g_strjoin(" ", _(label), option ? _(option) : NULL, NULL);
    gtk_widget_set_name(widget, name);
    kw_widget_speak(widget, spoken);
    g_object_set_data_full(G_OBJECT(widget), "kw-meaning", g_memdup2(&meaning, sizeof meaning),
                           g_free);
    return widget;
}

static GtkWidget *new_entry(KwPlay *play, int index) {
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", play->text, "hexpand", true, NULL);
    g_signal_connect(entry, "changed", G_CALLBACK(on_typed), play);
    return prepared(entry, play->lesson->controls[index].label, NULL, (Meaning){index, 0});
}

static GtkWidget *new_buttons(KwPlay *play, int index) {
    const KwControl *control = &play->lesson->controls[index];
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(box, "linked");
    for (int i = 0; i < KW_MOST_OPTIONS && control->options[i]; i++) {
        const char *option = control->options[i];
        GtkWidget *button = control->kind == KW_CONTROL_CHOICE
                                ? gtk_toggle_button_new_with_label(_(option))
                                : gtk_button_new_with_label(_(option));
        g_signal_connect_after(button, "clicked", G_CALLBACK(on_clicked), play);
        gtk_box_append(GTK_BOX(box), prepared(button, control->label, option, (Meaning){index, i}));
    }
    return box;
}

GtkWidget *kw_controls_new(KwPlay *play) {
    GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
    for (int i = 0; i < KW_MOST_CONTROLS && play->lesson->controls[i].label; i++) {
        const KwControl *control = &play->lesson->controls[i];
        gtk_box_append(row, g_object_new(GTK_TYPE_LABEL, "label", _(control->label), "margin-start",
                                         i > 0 ? 12 : 0, NULL));
        gtk_box_append(row, control->kind == KW_CONTROL_ENTRY ? new_entry(play, i)
                                                              : new_buttons(play, i));
    }
    return GTK_WIDGET(row);
}

void kw_controls_refresh(GtkWidget *controls, const KwPlay *play) {
    if (GTK_IS_TOGGLE_BUTTON(controls)) {
        const Meaning *meaning = meaning_of(controls);
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(controls),
                                     play->values[meaning->control] == meaning->option);
    }
    for (GtkWidget *child = gtk_widget_get_first_child(controls); child;
         child = gtk_widget_get_next_sibling(child))
        kw_controls_refresh(child, play);
}

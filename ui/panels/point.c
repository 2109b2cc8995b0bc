// The coordinates and the weight of the selected control point.
#include "core/base/language.h"
#include "core/spline/spline-internal.h"
#include "ui/panels/entry.h"
#include "ui/panels/panel.h"
#include "ui/words.h"

G_DECLARE_FINAL_TYPE(KwPointPanel, kw_point_panel, KW, POINT_PANEL, KwPanel)

enum {
    WEIGHT = 3,
    ENTRIES
};

struct _KwPointPanel {
    KwPanel parent;
    GtkLabel *point_heading, *place;
    GtkGrid *grid;
    KwNumberEntry *entries[ENTRIES];
    double values[ENTRIES];
};

G_DEFINE_FINAL_TYPE(KwPointPanel, kw_point_panel, KW_TYPE_PANEL)

static void update(KwPanel *panel, KwChanged changed) {
    KwPointPanel *self = KW_POINT_PANEL(panel);
    KwEditor *editor = kw_panel_editor(self);
    const int point = kw_editor_point(editor);
    gtk_widget_set_visible(GTK_WIDGET(self), point >= 0);
    // Of the previews only a drag of the point belongs here.
    const bool dragged = changed & KW_CHANGED_SHOWN && kw_toolbox_held(kw_panel_toolbox(self)) &&
                         kw_editor_highlight(editor)->on_point;
    if (point < 0 || !(dragged || changed & KW_CHANGED_SELECTION))
        return;

    const KwObject *active = kw_editor_active(editor);
    const KwSpline *spline =
        (dragged ? kw_model_find(kw_editor_shown(editor)->model, active->id) : active)->result;
    self->values[WEIGHT] = kw_spline_point(spline, point, self->values);
    for (int i = 0; i < ENTRIES; i++)
        kw_number_entry_show(self->entries[i], editor, self->values[i]);
    g_autofree char *heading = kw_words_heading(_("Control Point"), kw_editor_units(editor));
    gtk_label_set_text(self->point_heading, heading);

    if (kw_space_tmesh_basis(kw_spline_space(spline)) ||
        kw_space_is_extracted(kw_spline_space(spline))) {
        g_autofree char *number = g_strdup_printf(_("number %d"), point);
        gtk_label_set_text(self->place, number);
        return;
    }
    int place[KW_MAX_DIRECTIONS];
    kw_grid_place(kw_space_grid(kw_spline_space(spline)), point, place);
    g_autoptr(GString) text = g_string_new(NULL);
    for (int d = 0; d < kw_space_directions(kw_spline_space(spline)); d++)
        g_string_append_printf(text, "%s%s %d", d ? ", " : "", kw_direction_name(d), place[d]);
    gtk_label_set_text(self->place, text->str);
}

static void on_entered(KwPointPanel *self) {
    KwEditor *editor = kw_panel_editor(self);
    double values[ENTRIES];
    bool changed = false;
    for (int i = 0; i < ENTRIES; i++) {
        if (!kw_number_entry_read(self->entries[i], editor, &values[i]))
            return;
        changed |= values[i] != self->values[i];
    }
    if (changed && kw_editor_point(editor) >= 0)
        kw_editor_commit(editor,
                         kw_change_point(kw_editor_active(editor)->id, kw_editor_point(editor),
                                         values, values[WEIGHT], true));
}

static void kw_point_panel_class_init(KwPointPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/point.ui");
    gtk_widget_class_bind_template_child(widget, KwPointPanel, point_heading);
    gtk_widget_class_bind_template_child(widget, KwPointPanel, place);
    gtk_widget_class_bind_template_child(widget, KwPointPanel, grid);
}

static void kw_point_panel_init(KwPointPanel *self) {
    static const char *const names[ENTRIES] = {"x", "y", "z", N_("weight")};
    gtk_widget_init_template(GTK_WIDGET(self));
    for (int i = 0; i < ENTRIES; i++) {
        GtkWidget *entry =
            GTK_WIDGET(kw_number_entry_new(i == WEIGHT ? KW_ENTRY_NUMBER : KW_ENTRY_COORDINATE));
        g_object_set(entry, "width-chars", 6, "max-width-chars", 6, "hexpand", true, "name",
                     names[i], NULL);
        GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", _(names[i]), "mnemonic-widget",
                                        entry, "xalign", 1.0, NULL);
        g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_entered), self);
        gtk_grid_attach(self->grid, label, 2 * (i % 2), i / 2, 1, 1);
        gtk_grid_attach(self->grid, entry, 2 * (i % 2) + 1, i / 2, 1, 1);
        self->entries[i] = KW_NUMBER_ENTRY(entry);
    }
}

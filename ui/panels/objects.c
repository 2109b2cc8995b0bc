// The list of objects: select, hide, rename.
#include "core/base/language.h"
#include "ui/panels/panel.h"
#include "ui/words.h"

G_DECLARE_FINAL_TYPE(KwObjectsPanel, kw_objects_panel, KW, OBJECTS_PANEL, KwPanel)

struct _KwObjectsPanel {
    KwPanel parent;
    GtkListView *list;
    GtkMenuButton *rename_button;
    GtkEntry *name_entry;

    GtkStringList *ids; // as decimals, in the model's order
    GtkSelectionModel *selection;
    GPtrArray *rows; // the GtkListItem that are in use
    bool syncing;
};

G_DEFINE_FINAL_TYPE(KwObjectsPanel, kw_objects_panel, KW_TYPE_PANEL)

static guint id_at(KwObjectsPanel *self, guint position) {
    const char *text = gtk_string_list_get_string(self->ids, position);
    return text ? (guint)g_ascii_strtoull(text, NULL, 10) : 0;
}

static const KwObject *object_of(KwObjectsPanel *self, GtkListItem *item) {
    return kw_model_find(kw_editor_model(kw_panel_editor(self)),
                         id_at(self, gtk_list_item_get_position(item)));
}

static void fill_row(KwObjectsPanel *self, GtkListItem *item) {
    const KwObject *object = object_of(self, item);
    if (!object)
        return;
    GtkWidget *name = gtk_widget_get_first_child(gtk_list_item_get_child(item));
    GtkWidget *count = gtk_widget_get_next_sibling(name);
    GtkWidget *eye = gtk_widget_get_next_sibling(count);
    g_autofree char *points = kw_words_count(kw_spline_point_count(object->result));
    g_autofree char *text = g_strconcat(kw_object_is_edited(object) ? "→ " : "", points, NULL);
    gtk_label_set_text(GTK_LABEL(name), object->name);
    gtk_label_set_text(GTK_LABEL(count), text);
    gtk_widget_set_opacity(name, object->hidden ? 0.5 : 1);
    gtk_button_set_icon_name(GTK_BUTTON(eye),
                             object->hidden ? "view-conceal-symbolic" : "view-reveal-symbolic");
    kw_widget_describe(eye, object->hidden ? _("Show") : _("Hide"));
}

static void on_eye(GtkWidget *eye, GtkListItem *item) {
    KwObjectsPanel *self = KW_OBJECTS_PANEL(gtk_widget_get_ancestor(eye, KW_TYPE_PANEL));
    const KwObject *object = object_of(self, item);
    g_autoptr(GArray) ids = kw_ids_of(object->id);
    kw_editor_commit(kw_panel_editor(self), kw_change_hide(ids, !object->hidden));
}

static void on_setup(KwObjectsPanel *self G_GNUC_UNUSED, GtkListItem *item) {
    GtkBox *row = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6));
    gtk_box_append(row, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", true, "ellipsize",
                                     PANGO_ELLIPSIZE_END, "single-line-mode", true, NULL));
    gtk_box_append(row,
                   g_object_new(GTK_TYPE_LABEL, "tooltip-text", _("Control points"), "css-classes",
                                (const char *[]){"dim-label", "caption", "numeric", NULL}, NULL));
    GtkWidget *eye = g_object_new(GTK_TYPE_BUTTON, "css-classes",
                                  (const char *[]){"flat", "row-button", NULL}, NULL);
    g_signal_connect(eye, "clicked", G_CALLBACK(on_eye), item);
    gtk_box_append(row, eye);
    gtk_list_item_set_child(item, GTK_WIDGET(row));
}

static void on_bind(KwObjectsPanel *self, GtkListItem *item) {
    g_ptr_array_add(self->rows, item);
    fill_row(self, item);
}

static void on_unbind(KwObjectsPanel *self, GtkListItem *item) {
    g_ptr_array_remove_fast(self->rows, item);
}

static void on_selection(KwObjectsPanel *self) {
    if (self->syncing)
        return;
    g_autoptr(GArray) ids = g_array_new(false, false, sizeof(guint));
    for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(self->ids)); i++) {
        guint id = id_at(self, i);
        if (gtk_selection_model_is_selected(self->selection, i))
            g_array_append_val(ids, id);
    }
    kw_editor_set_selection(kw_panel_editor(self), ids);
}

// Replaces the list from the first place at which it differs from the model.
static void sync_rows(KwObjectsPanel *self, const KwModel *model) {
    const int listed = (int)g_list_model_get_n_items(G_LIST_MODEL(self->ids));
    int same = 0;
    while (same < MIN(listed, kw_model_count(model)) &&
           id_at(self, same) == kw_model_object(model, same)->id)
        same++;
    g_auto(GStrv) rest = g_new0(char *, kw_model_count(model) - same + 1);
    for (int i = same; i < kw_model_count(model); i++)
        rest[i - same] = g_strdup_printf("%u", kw_model_object(model, i)->id);
    gtk_string_list_splice(self->ids, same, listed - same, (const char *const *)rest);
    for (guint i = 0; i < self->rows->len; i++)
        fill_row(self, g_ptr_array_index(self->rows, i));
}

static void sync_selection(KwObjectsPanel *self, const KwModel *model) {
    KwEditor *editor = kw_panel_editor(self);
    g_autoptr(GtkBitset) all = gtk_bitset_new_range(0, kw_model_count(model));
    g_autoptr(GtkBitset) chosen = gtk_bitset_new_empty();
    for (int i = 0; i < kw_model_count(model); i++)
        if (g_hash_table_contains(kw_editor_selection(editor),
                                  GUINT_TO_POINTER(kw_model_object(model, i)->id)))
            gtk_bitset_add(chosen, i);
    g_autoptr(GtkBitset) before = gtk_selection_model_get_selection(self->selection);
    if (gtk_bitset_equals(before, chosen))
        return;
    gtk_selection_model_set_selection(self->selection, chosen, all);
    if (gtk_bitset_get_size(chosen) == 1)
        gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u",
                                   gtk_bitset_get_minimum(chosen));
}

static void update(KwPanel *panel, KwChanged changed) {
    KwObjectsPanel *self = KW_OBJECTS_PANEL(panel);
    KwEditor *editor = kw_panel_editor(self);
    self->syncing = true;
    if (changed & KW_CHANGED_MODEL)
        sync_rows(self, kw_editor_model(editor));
    if (changed & KW_CHANGED_SELECTION) {
        sync_selection(self, kw_editor_model(editor));
        gtk_widget_set_sensitive(GTK_WIDGET(self->rename_button), kw_editor_active(editor) != NULL);
    }
    self->syncing = false;
}

static void start_renaming(KwObjectsPanel *self) {
    gtk_menu_button_popup(self->rename_button);
}

static void on_name_shown(KwObjectsPanel *self) {
    const KwObject *active = kw_editor_active(kw_panel_editor(self));
    gtk_editable_set_text(GTK_EDITABLE(self->name_entry), active ? active->name : "");
    gtk_widget_grab_focus(GTK_WIDGET(self->name_entry));
}

static void on_name_entered(KwObjectsPanel *self) {
    KwEditor *editor = kw_panel_editor(self);
    const KwObject *active = kw_editor_active(editor);
    const char *name = gtk_editable_get_text(GTK_EDITABLE(self->name_entry));
    if (active && !g_str_equal(name, active->name))
        kw_editor_commit(editor, kw_change_rename(active->id, name));
    gtk_menu_button_popdown(self->rename_button);
}

static void kw_objects_panel_finalize(GObject *object) {
    KwObjectsPanel *self = KW_OBJECTS_PANEL(object);
    g_ptr_array_unref(self->rows);
    g_object_unref(self->selection);
    G_OBJECT_CLASS(kw_objects_panel_parent_class)->finalize(object);
}

static void kw_objects_panel_class_init(KwObjectsPanelClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = kw_objects_panel_finalize;
    KW_PANEL_CLASS(class)->update = update;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/objects.ui");
    gtk_widget_class_bind_template_child(widget, KwObjectsPanel, list);
    gtk_widget_class_bind_template_child(widget, KwObjectsPanel, rename_button);
    gtk_widget_class_bind_template_child(widget, KwObjectsPanel, name_entry);
    gtk_widget_class_bind_template_callback(widget, start_renaming);
    gtk_widget_class_bind_template_callback(widget, on_name_shown);
    gtk_widget_class_bind_template_callback(widget, on_name_entered);
}

static void kw_objects_panel_init(KwObjectsPanel *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
    self->rows = g_ptr_array_new();
    self->ids = gtk_string_list_new(NULL);
    self->selection = GTK_SELECTION_MODEL(gtk_multi_selection_new(G_LIST_MODEL(self->ids)));
    g_signal_connect_swapped(self->selection, "selection-changed", G_CALLBACK(on_selection), self);

    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "setup", G_CALLBACK(on_setup), self);
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(on_bind), self);
    g_signal_connect_swapped(factory, "unbind", G_CALLBACK(on_unbind), self);
    gtk_list_view_set_factory(self->list, factory);
    gtk_list_view_set_model(self->list, self->selection);
}

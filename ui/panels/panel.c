#include "ui/panels/panel.h"

typedef struct {
    KwToolbox *toolbox;
} KwPanelPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(KwPanel, kw_panel, ADW_TYPE_BIN)

static void kw_panel_finalize(GObject *object) {
    KwPanelPrivate *private = kw_panel_get_instance_private(KW_PANEL(object));
    g_clear_object(&private->toolbox);
    G_OBJECT_CLASS(kw_panel_parent_class)->finalize(object);
}

static void kw_panel_class_init(KwPanelClass *class) {
    G_OBJECT_CLASS(class)->finalize = kw_panel_finalize;
}

static void kw_panel_init(KwPanel *self G_GNUC_UNUSED) {
}

void kw_panel_attach(KwPanel *self, KwToolbox *toolbox) {
    KwPanelPrivate *private = kw_panel_get_instance_private(self);
    const KwPanelClass *class = KW_PANEL_GET_CLASS(self);
    private->toolbox = g_object_ref(toolbox);
    if (class->attached)
        class->attached(self);
    kw_editor_watch(kw_toolbox_editor(toolbox), self, G_CALLBACK(class->update));
}

KwToolbox *kw_panel_toolbox(gpointer self) {
    const KwPanelPrivate *private = kw_panel_get_instance_private(self);
    return private->toolbox;
}

KwEditor *kw_panel_editor(gpointer self) {
    return kw_toolbox_editor(kw_panel_toolbox(self));
}

GPtrArray *kw_panel_targets(gpointer self, const KwModel *model) {
    g_autoptr(GArray) ids = kw_editor_targets(kw_panel_editor(self));
    GPtrArray *objects = g_ptr_array_new();
    for (guint i = 0; i < ids->len; i++) {
        const KwObject *object = kw_model_find(model, g_array_index(ids, guint, i));
        if (object)
            g_ptr_array_add(objects, (gpointer)object);
    }
    return objects;
}

void kw_panel_link(GtkButton *button, const KwObject *object) {
    g_autofree char *id = g_strdup_printf("%u", object ? object->id : 0);
    gtk_label_set_text(GTK_LABEL(gtk_button_get_child(button)), object ? object->name : "");
    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", id);
    gtk_widget_set_sensitive(GTK_WIDGET(button), object != NULL);
}

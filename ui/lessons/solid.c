#include "ui/lessons/solid.h"

#include "ui/pictures.h"

static void ignore(KwToolContext *context G_GNUC_UNUSED, const KwPointer *pointer G_GNUC_UNUSED) {
}

// It has an editor of its own, and a tool that leaves every drag to the camera.
static KwModelView *add_view(GtkStack *stack) {
    static const KwTool looking = {.name = "look", .hint = "", .hover = ignore};
    KwEditor *editor = kw_editor_new();
    g_autoptr(KwToolbox) toolbox = kw_toolbox_new(editor);
    KwModelView *view = g_object_new(KW_TYPE_MODEL_VIEW, "name", "model_view", NULL);
    g_object_set_data_full(G_OBJECT(view), "kw-editor", editor, g_object_unref);
    gtk_stack_add_named(stack, GTK_WIDGET(view), "model");
    gtk_widget_hide(kw_picture_buttons(view));
    kw_toolbox_choose(toolbox, &looking);
    kw_model_view_attach(view, toolbox);
    kw_model_view_fit_next_change(view);
    return view;
}

void kw_solid_show(GtkStack *stack, KwPlay *play) {
    GtkWidget *known = gtk_stack_get_child_by_name(stack, "model");
    GObject *view = known ? G_OBJECT(known) : G_OBJECT(add_view(stack));
    KwEditor *editor = g_object_get_data(view, "kw-editor");
    const KwObject *before = g_object_get_data(view, "kw-shown");
    KwObject *shown = play->lesson->object(play);
    if (before && before->id != shown->id) {
        g_autoptr(GArray) ids = kw_ids_of(before->id);
        kw_editor_commit(editor, kw_change_delete(ids));
    }
    if (before != shown)
        kw_editor_commit(editor, kw_change_add(shown));
    g_object_set_data_full(view, "kw-shown", shown, (GDestroyNotify)kw_object_unref);
    play->lesson->direct(play, editor);
    gtk_stack_set_visible_child(stack, GTK_WIDGET(view));
}

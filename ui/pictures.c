#include "ui/pictures.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "render/plot/parameters.h"
#include "ui/save-dialog.h"
#include "ui/views/input.h"

GtkWidget *kw_picture_buttons(KwModelView *view) {
    return gtk_widget_get_parent(kw_find_widget(view, "fit_button"));
}

static void snapshot_layer(GtkSnapshot *snapshot, GtkWidget *layer) {
    graphene_rect_t box;
    if (!gtk_widget_get_mapped(layer) ||
        !gtk_widget_compute_bounds(layer, gtk_widget_get_parent(layer), &box))
        return;
    g_autoptr(GdkPaintable) paintable = gtk_widget_paintable_new(layer);
    gtk_snapshot_save(snapshot);
    gtk_snapshot_translate(snapshot, &box.origin);
    gdk_paintable_snapshot(paintable, snapshot, box.size.width, box.size.height);
    gtk_snapshot_restore(snapshot);
}

static GskRenderNode *node_of(KwModelView *view, float scale) {
    GtkWidget *buttons = kw_picture_buttons(view);
    GtkSnapshot *snapshot = gtk_snapshot_new();
    gtk_snapshot_scale(snapshot, scale, scale);
    for (GtkWidget *layer = gtk_widget_get_first_child(gtk_widget_get_parent(buttons)); layer;
         layer = gtk_widget_get_next_sibling(layer))
        if (layer != buttons)
            snapshot_layer(snapshot, layer);
    return gtk_snapshot_free_to_node(snapshot);
}

bool kw_picture_save_model(KwModelView *view, const char *path, GError **error) {
    if (g_strcmp0(kw_sheet_format(path, NULL), "png") != 0)
        return kw_fail(error, KW_ERROR_UNSUPPORTED,
                       "a picture of the model is a PNG, so its name must end in .png");
    GtkWidget *widget = GTK_WIDGET(view);
    const float scale = (float)gtk_widget_get_scale_factor(widget);
    const graphene_rect_t bounds =
        GRAPHENE_RECT_INIT(0, 0, scale * (float)gtk_widget_get_width(widget),
                           scale * (float)gtk_widget_get_height(widget));
    g_autoptr(GskRenderNode) node = node_of(view, scale);
    if (!node || bounds.size.width < 1 || bounds.size.height < 1)
        return kw_fail(error, KW_ERROR_REFUSED, "the view is not on the screen");
    g_autoptr(GdkTexture) texture = gsk_renderer_render_texture(
        gtk_native_get_renderer(gtk_widget_get_native(widget)), node, &bounds);
    g_autoptr(GBytes) png = gdk_texture_save_to_png_bytes(texture);
    return kw_picture_write(path, g_bytes_get_data(png, NULL), g_bytes_get_size(png), error);
}

static void add_filters(GtkFileChooser *chooser, bool flat) {
    static const char *const formats[][2] = {
        {"png", "PNG (.png)"}, {"svg", "SVG (.svg)"}, {"pdf", "PDF (.pdf)"}};
    for (int i = 0; i < (flat ? 3 : 1); i++) {
        g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
        gtk_file_filter_set_name(filter, formats[i][1]);
        gtk_file_filter_add_suffix(filter, formats[i][0]);
        kw_chooser_add_format(chooser, filter, formats[i][0]);
    }
}

static void on_chosen(gpointer window, GFile *file) {
    const KwPictureRequest *request = g_object_get_data(window, "kw-picture-request");
    if (!file)
        return;
    const char *path = g_file_peek_path(file);
    g_autoptr(GError) error = NULL;
    g_autofree char *name = g_filename_display_basename(path ? path : "");
    g_autofree char *sentence = NULL;
    if (path && request->save(window, path, &error))
        sentence = g_strdup_printf(_("Saved “%s”"), name);
    else
        sentence = g_strdup_printf(_("Not saved: %s"),
                                   error ? error->message : _("the folder is not local"));
    request->tell(window, sentence);
}

void kw_picture_ask(gpointer window, KwPictureRequest request) {
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(gtk_file_chooser_native_new(
        request.flat ? _("Save Picture as PNG, SVG or PDF") : _("Save Picture as PNG"), window,
        GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL));
    g_autofree char *name = g_strconcat(request.name, ".png", NULL);
    add_filters(chooser, request.flat);
    g_object_set_data_full(window, "kw-picture-request", g_memdup2(&request, sizeof request),
                           g_free);
    kw_save_dialog_show(window, chooser, name, kw_picture_format_of, on_chosen);
}

static bool save_model(gpointer window, const char *path, GError **error) {
    return kw_picture_save_model(kw_window_model_view(window), path, error);
}

static void draw_parameters(const KwCanvas *canvas, KwRect rect G_GNUC_UNUSED, gpointer window) {
    KwEditor *editor = kw_window_editor(window);
    const KwDisplay *display = kw_editor_display(editor);
    const KwObject *object = kw_editor_active(editor);
    const KwColouring colouring = kw_colouring_of(kw_editor_scene(editor), object, display);
    KwChart chart;
    if (kw_parameter_view_chart(kw_window_parameter_view(window), &chart))
        kw_parameters_draw(canvas, &chart, &colouring, display, kw_editor_point(editor));
}

static bool save_parameters(gpointer window, const char *path, GError **error) {
    GtkWidget *view = GTK_WIDGET(kw_window_parameter_view(window));
    KwEditor *editor = kw_window_editor(window);
    if (!kw_editor_active(editor))
        return kw_fail(error, KW_ERROR_REFUSED, "there is no object to draw");
    // The view's axes follow the object that is pointed at.
    kw_toolbox_hover(kw_window_toolbox(window), NULL);
    const KwSheet sheet = {gtk_widget_get_width(view), gtk_widget_get_height(view),
                           kw_current_theme(), draw_parameters, window};
    return kw_sheet_save(&sheet, path, error);
}

static void tell(gpointer window, const char *sentence) {
    kw_editor_notify(kw_window_editor(window), sentence);
}

static void on_picture(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter, gpointer window) {
    const char *name = g_variant_get_string(parameter, NULL);
    const bool flat = g_str_equal(name, "parameters");
    kw_picture_ask(window,
                   (KwPictureRequest){name, flat, flat ? save_parameters : save_model, tell});
}

void kw_pictures_attach(KwWindow *window) {
    static const GActionEntry entry = {
        .name = "picture", .activate = on_picture, .parameter_type = "s"};
    g_action_map_add_action_entries(G_ACTION_MAP(window), &entry, 1, window);
}

#include "ui/views/model-view.h"

#include "core/base/language.h"
#include "core/base/number.h"
#include "render/gl/picture.h"
#include "render/plot/axes.h"
#include "render/plot/legend.h"
#include "render/plot/lengths.h"
#include "ui/views/input.h"
#include "ui/views/opengl.h"
#include "ui/words.h"

// In software a smooth frame is slow. So it is drawn only once the picture has stood still for so
// long, and aside, where it is looked after at the second interval.
enum {
    STILL_MILLISECONDS = 200,
    POLL_MILLISECONDS = 15
};

// In pixels, where the view has room for it.
enum {
    LEGEND_HEIGHT = 150
};

struct _KwModelView {
    AdwBin parent;
    GtkGLArea *area;
    GtkWidget *original_caption, *divider;
    GtkLabel *original_label, *result_label, *hair_label;
    GtkDrawingArea *axes, *legend, *lengths;
    GtkWidget *empty_page;
    AdwStatusPage *failure_page;

    KwToolbox *toolbox;
    KwEditor *editor;
    KwPainter *painter;
    KwCamera camera;
    bool fitted; // the camera follows the model and the size of the view until it is moved
    bool fit_next;
    KwVersion dragged; // the pane in which a tool took hold
    guint still_timer;
    bool smoothed; // the frame that was drawn aside is ready, and up to date
    bool marked;   // the picture has a highlight
};

G_DEFINE_FINAL_TYPE(KwModelView, kw_model_view, ADW_TYPE_BIN)

static KwRect pane_of(KwModelView *self, KwVersion version) {
    GtkWidget *area = GTK_WIDGET(self->area);
    return kw_picture_pane(kw_editor_display(self->editor), version, gtk_widget_get_width(area),
                           gtk_widget_get_height(area));
}

KwView kw_model_view_pane(KwModelView *self, KwVersion version) {
    return kw_camera_view(&self->camera, pane_of(self, version));
}

static KwVersion version_at(KwModelView *self, double x) {
    return x < pane_of(self, KW_RESULT).x && !kw_editor_display(self->editor)->overlay ? KW_ORIGINAL
                                                                                       : KW_RESULT;
}

static void draw_picture(KwModelView *self) {
    const int point = kw_editor_point(self->editor);
    const KwPicture picture = {
        .scene = kw_editor_shown(self->editor),
        .theme = kw_current_theme(),
        .display = kw_editor_display(self->editor),
        .camera = &self->camera,
        .selection = kw_editor_selection(self->editor),
        .highlight = kw_editor_highlight(self->editor),
        .point_object = point >= 0 ? kw_editor_active(self->editor)->id : 0,
        .point = point,
        .spot = kw_editor_spot(self->editor),
    };
    GtkWidget *area = GTK_WIDGET(self->area);
    kw_picture_draw(&picture, self->painter, gtk_widget_get_width(area),
                    gtk_widget_get_height(area));
}

static void on_poll(gpointer data) {
    KwModelView *self = data;
    gtk_gl_area_make_current(self->area);
    self->smoothed = kw_painter_aside_is_ready(self->painter);
    self->still_timer = self->smoothed ? 0 : g_timeout_add_once(POLL_MILLISECONDS, on_poll, self);
    if (self->smoothed)
        gtk_gl_area_queue_render(self->area);
}

static void on_still(gpointer data) {
    KwModelView *self = data;
    GtkWidget *area = GTK_WIDGET(self->area);
    self->still_timer = 0;
    // A smooth frame would hold up the next preview.
    if (kw_toolbox_held(self->toolbox) || kw_editor_is_busy(self->editor, NULL, NULL)) {
        self->still_timer = g_timeout_add_once(STILL_MILLISECONDS, on_still, self);
        return;
    }
    gtk_gl_area_make_current(self->area);
    if (!kw_painter_begin_aside(self->painter, gtk_widget_get_width(area),
                                gtk_widget_get_height(area), gtk_widget_get_scale_factor(area)))
        return;
    draw_picture(self);
    kw_painter_end_aside(self->painter);
    self->still_timer = g_timeout_add_once(POLL_MILLISECONDS, on_poll, self);
}

static void redraw(KwModelView *self) {
    self->smoothed = false;
    g_clear_handle_id(&self->still_timer, g_source_remove);
    gtk_gl_area_queue_render(self->area);
    gtk_widget_queue_draw(GTK_WIDGET(self->axes));
    gtk_widget_queue_draw(GTK_WIDGET(self->lengths));
}

static void frame(KwModelView *self) {
    if (self->fitted)
        kw_scene_frame(kw_editor_scene(self->editor),
                       kw_editor_display(self->editor)->show & KW_SHOW_NET, &self->camera,
                       pane_of(self, KW_RESULT));
    redraw(self);
}

void kw_model_view_fit(KwModelView *self, const KwCamera *camera) {
    if (camera)
        self->camera = *camera;
    self->fitted = true;
    frame(self);
}

void kw_model_view_fit_next_change(KwModelView *self) {
    self->fit_next = true;
}

static void locate(gpointer view, KwPointer *pointer, guint held) {
    KwModelView *self = view;
    if (!held)
        self->dragged = version_at(self, pointer->x);
    pointer->on_model = true;
    pointer->version = self->dragged;
    pointer->view = kw_model_view_pane(self, pointer->version);
    pointer->hit = kw_pick_place(kw_editor_scene(self->editor), pointer->version, &pointer->view,
                                 pointer->x, pointer->y, held);
}

static void move(gpointer view, double x, double y G_GNUC_UNUSED, double dx, double dy, bool pan) {
    KwModelView *self = view;
    self->fitted = false;
    if (pan)
        kw_camera_pan(&self->camera, pane_of(self, version_at(self, x)), dx, dy);
    else
        kw_camera_orbit(&self->camera, dx, dy);
    redraw(self);
}

static void zoom(gpointer view, double x, double y, double factor) {
    KwModelView *self = view;
    self->fitted = false;
    kw_camera_zoom(&self->camera, pane_of(self, version_at(self, x)), x, y, factor);
    redraw(self);
}

static void on_realize(KwModelView *self) {
    g_autoptr(GError) error = NULL;
    gtk_gl_area_make_current(self->area);
    const GError *cause = gtk_gl_area_get_error(self->area);
    self->painter = cause ? NULL : kw_painter_new(&error);
    if (self->painter)
        return;
    g_autofree char *text = g_markup_printf_escaped(
        _("The model needs OpenGL 3.3 or OpenGL ES 3.0 (%s). The parameter view and the panels "
          "work without it."),
        (cause ? cause : error)->message);
    adw_status_page_set_description(self->failure_page, text);
    gtk_widget_show(GTK_WIDGET(self->failure_page));
}

static void on_unrealize(KwModelView *self) {
    gtk_gl_area_make_current(self->area);
    g_clear_pointer(&self->painter, kw_painter_free);
    self->smoothed = false;
    g_clear_handle_id(&self->still_timer, g_source_remove);
}

static gboolean on_render(KwModelView *self) {
    if (!self->painter)
        return true;
    if (self->smoothed) {
        kw_painter_show_aside(self->painter);
        return true;
    }
    GtkWidget *area = GTK_WIDGET(self->area);
    const bool smooth = !kw_opengl_is_software();
    kw_painter_begin(self->painter, gtk_widget_get_width(area), gtk_widget_get_height(area),
                     gtk_widget_get_scale_factor(area), smooth);
    draw_picture(self);
    kw_painter_end(self->painter);
    if (!smooth && !self->still_timer)
        self->still_timer = g_timeout_add_once(STILL_MILLISECONDS, on_still, self);
    return true;
}

static void draw_axes(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
    const KwModelView *self = data;
    g_auto(KwCanvas) canvas = kw_canvas_on(area, cr);
    const KwView view = kw_camera_view(&self->camera, (KwRect){0, 0, width, height});
    kw_axes_draw(&canvas, &view);
}

static void draw_legend(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data) {
    KwModelView *self = data;
    const KwScene *scene = kw_editor_shown(self->editor);
    const KwScale scale = kw_scene_scale(scene, kw_editor_display(self->editor));
    g_auto(KwCanvas) canvas = kw_canvas_on(area, cr);
    const int used = MIN(height, LEGEND_HEIGHT);
    kw_legend_draw(&canvas, (KwRect){0, height - used, width, used}, &scale);
}

static void draw_lengths(GtkDrawingArea *area, cairo_t *cr, int width G_GNUC_UNUSED,
                         int height G_GNUC_UNUSED, gpointer data) {
    KwModelView *self = data;
    const KwScene *scene = kw_editor_shown(self->editor);
    const KwDisplay *display = kw_editor_display(self->editor);
    g_auto(KwCanvas) canvas = kw_canvas_on(area, cr);
    g_autoptr(GArray) ids = kw_editor_targets(self->editor);
    for (KwVersion version = display->overlay; version < KW_VERSIONS; version++) {
        g_autoptr(GPtrArray) shapes = g_ptr_array_new();
        for (int i = 0; i < scene->count; i++)
            if (kw_ids_hold(ids, scene->items[i].object->id))
                g_ptr_array_add(shapes, scene->items[i].shapes[version]);
        const KwView view = kw_model_view_pane(self, version);
        kw_lengths_draw(&canvas, &view, shapes, kw_scene_arrow_length(scene, display));
    }
}

static void update_captions(KwModelView *self) {
    const KwScene *scene = kw_editor_shown(self->editor);
    const KwDisplay *display = kw_editor_display(self->editor);
    gint64 points[KW_VERSIONS] = {0};
    for (int i = 0; i < scene->count * KW_VERSIONS; i++)
        points[i % KW_VERSIONS] +=
            kw_spline_point_count(scene->items[i / KW_VERSIONS].shapes[i % KW_VERSIONS]->spline);
    g_autofree char *before = kw_words_points(points[KW_ORIGINAL]);
    g_autofree char *after = kw_words_points(points[KW_RESULT]);
    g_autofree char *both = g_strdup_printf(_("%s, over the original’s %s"), after, before);
    g_autofree char *original = g_markup_printf_escaped("<b>%s</b>  %s", _("Original"), before);
    const char *preview = kw_editor_shows_quick(self->editor) ? _("Quick result") : _("Preview");
    g_autofree char *result = g_markup_printf_escaped(
        "<b>%s</b>  %s", scene == kw_editor_scene(self->editor) ? _("Result") : preview,
        display->overlay && points[KW_ORIGINAL] != points[KW_RESULT] ? both : after);
    gtk_label_set_markup(self->original_label, original);
    gtk_label_set_markup(self->result_label, result);
    gtk_widget_set_visible(self->original_caption, !display->overlay);
    gtk_widget_set_visible(self->divider, !display->overlay);

    g_autofree char *hairs = g_strdup_printf(_("Error hairs magnified %s ×"),
                                             kw_number_rounded(scene->hair_scale, 1).text);
    gtk_label_set_text(self->hair_label, hairs);
    gtk_widget_set_visible(GTK_WIDGET(self->hair_label),
                           scene->hair_scale > 1 && display->show & KW_SHOW_HAIRS);
    gtk_widget_set_visible(GTK_WIDGET(self->legend), kw_scene_scale(scene, display).shown);
    gtk_widget_queue_draw(GTK_WIDGET(self->legend));
    gtk_widget_set_visible(GTK_WIDGET(self->lengths),
                           scene->lens.kind == KW_LENS_NORMALS && display->show & KW_SHOW_VECTORS);
}

static void on_editor_changed(KwModelView *self, KwChanged changed) {
    KwEditor *editor = self->editor;
    const bool drawing = kw_toolbox_tool(self->toolbox) == &KW_TOOL_DRAW;
    if (changed & KW_CHANGED_LOADED) {
        const KwCamera camera = kw_scene_first_camera(kw_editor_scene(editor));
        kw_model_view_fit(self, &camera);
    } else if (changed & KW_CHANGED_MODEL && self->fit_next) {
        const KwCamera camera = kw_scene_first_camera(kw_editor_scene(editor));
        const bool face_on = self->camera.pitch == G_PI_2 || kw_editor_scene(editor)->count == 1;
        self->fit_next = false;
        kw_model_view_fit(self, face_on ? &camera : NULL);
    } else if (changed & KW_CHANGED_DISPLAY && !drawing) {
        frame(self);
    }
    if (changed & (KW_CHANGED_SHOWN | KW_CHANGED_DISPLAY))
        update_captions(self);
    gtk_widget_set_visible(self->empty_page, kw_model_count(kw_editor_shown(editor)->model) == 0 &&
                                                 !drawing && !kw_editor_is_changing(editor));
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self->area), drawing ? "crosshair" : NULL);
    // A hint alone, as when the pointer crosses the background, changes nothing in the picture.
    const bool marked = kw_editor_highlight(editor)->object != 0;
    if (changed & ~(KW_CHANGED_WORK | KW_CHANGED_POINTER) ||
        (changed & KW_CHANGED_POINTER && (marked || self->marked)))
        redraw(self);
    self->marked = marked;
}

static void on_theme(KwModelView *self) {
    on_editor_changed(self, KW_CHANGED_SHOWN);
}

void kw_model_view_attach(KwModelView *self, KwToolbox *toolbox) {
    static const KwViewInput input = {locate, move, zoom};
    self->toolbox = g_object_ref(toolbox);
    self->editor = kw_toolbox_editor(toolbox);
    kw_input_attach(GTK_WIDGET(self->area), &input, self, toolbox);
    kw_editor_watch(self->editor, self, G_CALLBACK(on_editor_changed));
    kw_theme_watch(self, G_CALLBACK(on_theme));
}

static void kw_model_view_finalize(GObject *object) {
    g_clear_object(&KW_MODEL_VIEW(object)->toolbox);
    G_OBJECT_CLASS(kw_model_view_parent_class)->finalize(object);
}

static void kw_model_view_class_init(KwModelViewClass *class) {
    GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = kw_model_view_finalize;
    gtk_widget_class_set_template_from_resource(widget, "/org/knotwork/Knotwork/ui/model-view.ui");
    gtk_widget_class_bind_template_child(widget, KwModelView, area);
    gtk_widget_class_bind_template_child(widget, KwModelView, original_caption);
    gtk_widget_class_bind_template_child(widget, KwModelView, divider);
    gtk_widget_class_bind_template_child(widget, KwModelView, original_label);
    gtk_widget_class_bind_template_child(widget, KwModelView, result_label);
    gtk_widget_class_bind_template_child(widget, KwModelView, hair_label);
    gtk_widget_class_bind_template_child(widget, KwModelView, axes);
    gtk_widget_class_bind_template_child(widget, KwModelView, legend);
    gtk_widget_class_bind_template_child(widget, KwModelView, lengths);
    gtk_widget_class_bind_template_child(widget, KwModelView, empty_page);
    gtk_widget_class_bind_template_child(widget, KwModelView, failure_page);
}

static void kw_model_view_init(KwModelView *self) {
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_draw_func(self->axes, draw_axes, self, NULL);
    gtk_drawing_area_set_draw_func(self->lengths, draw_lengths, self, NULL);
    gtk_drawing_area_set_draw_func(self->legend, draw_legend, self, NULL);
    g_signal_connect(self->area, "create-context", G_CALLBACK(kw_opengl_create_context), NULL);
    g_signal_connect_swapped(self->area, "realize", G_CALLBACK(on_realize), self);
    g_signal_connect_swapped(self->area, "unrealize", G_CALLBACK(on_unrealize), self);
    g_signal_connect_swapped(self->area, "render", G_CALLBACK(on_render), self);
    g_signal_connect_swapped(self->area, "resize", G_CALLBACK(frame), self);
}

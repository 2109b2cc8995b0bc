#include "ui/views/plotter.h"

#include "ui/views/input.h"
#include "ui/worker.h"

// With more control points than this, painting can take longer than a frame.
enum {
    LARGE = 20000,
    LARGE_EXTRACTED = 500 // under a lens, which goes through all its elements
};

// Holds references to all that the plot names.
typedef struct {
    KwPlotter *plotter;
    KwPlot plot;
    int width, height, scale;
    const KwTheme *theme;
    PangoFontDescription *font;
    GdkTexture *texture;
} Picture;

struct KwPlotter {
    GtkWidget *widget;
    KwWorker *worker;
    Picture *shown;
    bool invalid; // since the last painting began
};

KwPlotter *kw_plotter_new(GtkWidget *widget) {
    KwPlotter *plotter = g_new(KwPlotter, 1);
    *plotter = (KwPlotter){.widget = widget, .worker = kw_worker_new()};
    return plotter;
}

static void finalize(gpointer data) {
    Picture *picture = data;
    kw_object_unref((KwObject *)picture->plot.colouring.object);
    if (picture->plot.colouring.finding)
        kw_finding_unref((KwFinding *)picture->plot.colouring.finding);
    kw_space_unref((KwSpace *)picture->plot.charted);
    pango_font_description_free(picture->font);
    g_clear_object(&picture->texture);
}

static void release(gpointer picture) {
    g_rc_box_release_full(picture, finalize);
}

void kw_plotter_free(KwPlotter *plotter) {
    kw_worker_free(plotter->worker);
    g_clear_pointer(&plotter->shown, release);
    g_free(plotter);
}

void kw_plotter_invalidate(KwPlotter *plotter) {
    plotter->invalid = true;
    gtk_widget_queue_draw(plotter->widget);
}

static Picture *new_picture(KwPlotter *plotter, const KwPlot *plot) {
    GtkWidget *widget = plotter->widget;
    Picture *picture = g_rc_box_new(Picture);
    *picture = (Picture){
        .plotter = plotter,
        .plot = *plot,
        .width = gtk_widget_get_width(widget),
        .height = gtk_widget_get_height(widget),
        .scale = gtk_widget_get_scale_factor(widget),
        .theme = kw_current_theme(),
        .font = pango_font_description_copy(
            pango_context_get_font_description(gtk_widget_get_pango_context(widget))),
    };
    kw_object_ref(plot->colouring.object);
    if (plot->colouring.finding)
        kw_finding_ref(plot->colouring.finding);
    kw_space_ref(plot->charted);
    return picture;
}

static void paint(gpointer data, GCancellable *cancellable G_GNUC_UNUSED) {
    Picture *picture = data;
    const KwPlot *plot = &picture->plot;
    const int width = picture->width * picture->scale;
    const int height = picture->height * picture->scale;
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_surface_set_device_scale(image, picture->scale, picture->scale);
    cairo_t *cr = cairo_create(image);
    g_auto(KwCanvas) canvas = kw_canvas_of(cr, picture->theme, picture->font);
    kw_parameters_draw(&canvas, &plot->chart, &plot->colouring, &plot->display, plot->point);
    cairo_destroy(cr);
    cairo_surface_flush(image);

    const gsize stride = cairo_image_surface_get_stride(image);
    g_autoptr(GBytes) bytes =
        g_bytes_new_with_free_func(cairo_image_surface_get_data(image), stride * height,
                                   (GDestroyNotify)cairo_surface_destroy, image);
    picture->texture = gdk_memory_texture_new(width, height, GDK_MEMORY_DEFAULT, bytes, stride);
}

static void show(Picture *picture) {
    g_clear_pointer(&picture->plotter->shown, release);
    picture->plotter->shown = picture;
}

static void finish(gpointer data) {
    Picture *picture = data;
    show(g_rc_box_acquire(picture));
    gtk_widget_queue_draw(picture->plotter->widget);
}

static bool is_current(const KwPlotter *plotter, const KwPlot *plot) {
    const Picture *shown = plotter->shown;
    if (!shown || plotter->invalid)
        return false;
    const KwColouring *old = &shown->plot.colouring;
    return kw_focus_equal(&shown->plot.chart.focus, &plot->chart.focus) &&
           old->object == plot->colouring.object && old->finding == plot->colouring.finding &&
           old->peak == plot->colouring.peak && shown->plot.point == plot->point &&
           shown->width == gtk_widget_get_width(plotter->widget) &&
           shown->height == gtk_widget_get_height(plotter->widget) &&
           shown->scale == gtk_widget_get_scale_factor(plotter->widget);
}

GdkTexture *kw_plotter_picture(KwPlotter *plotter, const KwPlot *plot) {
    static const KwJobKind kind = {KW_JOB_ORDERED, NULL, paint, finish, release};
    const KwObject *object = plot->colouring.object;
    const bool large =
        kw_colouring_is_by_shape(&plot->colouring) ||
        MAX(kw_spline_point_count(object->original), kw_spline_point_count(object->result)) >
            (plot->chart.mesh && plot->colouring.finding ? LARGE_EXTRACTED : LARGE);
    if (!large)
        kw_worker_cancel(plotter->worker);
    if (!is_current(plotter, plot) && !kw_worker_current(plotter->worker, NULL)) {
        plotter->invalid = false;
        Picture *picture = new_picture(plotter, plot);
        if (large) {
            kw_worker_push(plotter->worker, &kind, picture);
        } else {
            paint(picture, NULL);
            show(picture);
        }
    }
    const Picture *shown = plotter->shown;
    return shown && shown->plot.colouring.object->id == object->id ? shown->texture : NULL;
}

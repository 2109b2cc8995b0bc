#include "ui/lessons/stage.h"

#include "core/base/language.h"
#include "ui/views/input.h"
#include "ui/widgets.h"

// Lessons are laid out for at least so many units each way.
static const double LEAST_WIDTH = 780;
static const double LEAST_HEIGHT = 440;

// In those units.
static const double REACH = 18;
static const double RING = 8;
enum {
    KEY_STEP = 6,
    LONGEST_KEY_STEP = 200
};

struct _KwStage {
    GtkWidget parent;
    KwPlay *play;
    int chosen; // the handle under the pointer or the keyboard, or -1
    bool holding;
    KwHandle held; // as it was when taken, so that a graph that rescales does not feed back
};

G_DEFINE_FINAL_TYPE(KwStage, kw_stage, GTK_TYPE_WIDGET)

static double scale_for(int width, int height) {
    return fmax(fmin(width / LEAST_WIDTH, height / LEAST_HEIGHT), 0.01);
}

static double scale_of(KwStage *self) {
    return scale_for(gtk_widget_get_width(GTK_WIDGET(self)),
                     gtk_widget_get_height(GTK_WIDGET(self)));
}

KwSheet kw_stage_sheet(KwPlay *play, int width, int height) {
    const double scale = scale_for(width, height);
    return (KwSheet){fmax(width / scale, LEAST_WIDTH), fmax(height / scale, LEAST_HEIGHT),
                     kw_current_theme(), kw_play_draw, play};
}

static int handle_count(KwStage *self) {
    return self->play ? (int)self->play->handles->len : 0;
}

static const KwHandle *handle_at(KwStage *self, int index) {
    return &g_array_index(self->play->handles, KwHandle, index);
}

KwVec kw_stage_handle(KwStage *self, int index) {
    const KwVec pixel = handle_at(self, index)->pixel;
    return (KwVec){pixel.x * scale_of(self), pixel.y * scale_of(self), 0};
}

static void draw_handles(KwStage *self, const KwCanvas *canvas) {
    for (int i = 0; i < handle_count(self); i++) {
        const KwVec pixel = handle_at(self, i)->pixel;
        const bool chosen = i == self->chosen;
        cairo_new_path(canvas->cr);
        cairo_arc(canvas->cr, pixel.x, pixel.y, RING + 2 * chosen, 0, 2 * G_PI);
        kw_canvas_colour(canvas, kw_colour_faded(canvas->theme->accent, chosen ? 0.35 : 0.14));
        cairo_fill_preserve(canvas->cr);
        kw_pen_stroke(canvas, (KwPen){canvas->theme->accent, 1.8, KW_SOLID});
    }
}

// Into an image, since GTK would replay a recorded drawing whenever anything over it changes.
GdkTexture *kw_stage_paint(KwPlay *play, int width, int height) {
    const KwSheet sheet = kw_stage_sheet(play, width, height);
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    cairo_t *cr = cairo_create(image);
    cairo_scale(cr, scale_for(width, height), scale_for(width, height));
    kw_sheet_draw(&sheet, cr);
    cairo_destroy(cr);
    cairo_surface_flush(image);
    const gsize stride = cairo_image_surface_get_stride(image);
    g_autoptr(GBytes) bytes = g_bytes_new(cairo_image_surface_get_data(image), stride * height);
    cairo_surface_destroy(image);
    return gdk_memory_texture_new(width, height, GDK_MEMORY_DEFAULT, bytes, stride);
}

static void kw_stage_snapshot(GtkWidget *widget, GtkSnapshot *snapshot) {
    KwStage *self = KW_STAGE(widget);
    const int width = gtk_widget_get_width(widget);
    const int height = gtk_widget_get_height(widget);
    const int factor = gtk_widget_get_scale_factor(widget);
    if (!self->play || width == 0 || height == 0)
        return;
    const graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, (float)width, (float)height);
    g_autoptr(GdkTexture) picture = kw_stage_paint(self->play, factor * width, factor * height);
    gtk_snapshot_append_texture(snapshot, picture, &bounds);
    const KwCanvas canvas = {gtk_snapshot_append_cairo(snapshot, &bounds), kw_current_theme(),
                             NULL};
    cairo_scale(canvas.cr, scale_of(self), scale_of(self));
    draw_handles(self, &canvas);
    cairo_destroy(canvas.cr);
}

static void choose(KwStage *self, int index) {
    if (self->chosen == index)
        return;
    self->chosen = index;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), index < 0 ? NULL : "grab");
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_motion(KwStage *self, double x, double y) {
    int found = -1;
    double nearest = REACH * scale_of(self);
    for (int i = 0; i < handle_count(self); i++) {
        const KwVec pixel = kw_stage_handle(self, i);
        const double distance = hypot(pixel.x - x, pixel.y - y);
        found = distance < nearest ? i : found;
        nearest = fmin(nearest, distance);
    }
    if (!self->holding)
        choose(self, found);
}

static void move_held(KwStage *self, double dx, double dy) {
    const KwHandle *held = &self->held;
    self->play->lesson->drag(self->play, held->id,
                             kw_graph_place(&held->graph, held->pixel.x + dx, held->pixel.y + dy));
    kw_play_update(self->play, KW_CAUSE_OTHER);
}

static void on_press(KwStage *self, double x, double y) {
    gtk_widget_grab_focus(GTK_WIDGET(self));
    on_motion(self, x, y);
    self->holding = self->chosen >= 0;
    if (!self->holding)
        return;
    self->held = *handle_at(self, self->chosen);
    move_held(self, 0, 0);
}

static void on_drag(KwStage *self, double dx, double dy) {
    if (self->holding)
        move_held(self, dx / scale_of(self), dy / scale_of(self));
}

static void on_release(KwStage *self) {
    self->holding = false;
}

// Handles get their places by being drawn, and keys may come faster than frames.
static void place_handles(KwStage *self) {
    const KwSheet sheet = kw_stage_sheet(self->play, gtk_widget_get_width(GTK_WIDGET(self)),
                                         gtk_widget_get_height(GTK_WIDGET(self)));
    cairo_surface_t *nowhere = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, 1, 1);
    cairo_t *cr = cairo_create(nowhere);
    kw_sheet_draw(&sheet, cr);
    cairo_destroy(cr);
    cairo_surface_destroy(nowhere);
}

// A handle that snaps is pushed ever further, until it gives.
static void push_chosen(KwStage *self, int dx, int dy, int step) {
    self->held = *handle_at(self, self->chosen);
    for (; step <= LONGEST_KEY_STEP; step *= 2) {
        move_held(self, step * dx, step * dy);
        place_handles(self);
        if (self->chosen >= handle_count(self) ||
            kw_vec_length(kw_vec_sub(handle_at(self, self->chosen)->pixel, self->held.pixel)) > 0.5)
            return;
    }
}

// Space picks the next handle, and the arrows move it.
static gboolean on_key(KwStage *self, guint key, guint code G_GNUC_UNUSED, GdkModifierType state) {
    const int dx = (key == GDK_KEY_Right) - (key == GDK_KEY_Left);
    const int dy = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
    if (!self->play || self->holding || state & GDK_ALT_MASK ||
        (key != GDK_KEY_space && dx == 0 && dy == 0))
        return GDK_EVENT_PROPAGATE;
    place_handles(self);
    const int count = handle_count(self);
    if (count == 0)
        return GDK_EVENT_PROPAGATE;
    if (key == GDK_KEY_space || self->chosen < 0 || self->chosen >= count)
        choose(self, (self->chosen + 1) % count);
    if (key != GDK_KEY_space)
        push_chosen(self, dx, dy, state & GDK_SHIFT_MASK ? 6 * KEY_STEP : KEY_STEP);
    return GDK_EVENT_STOP;
}

void kw_stage_set_play(KwStage *self, KwPlay *play) {
    self->play = play;
    self->holding = false;
    choose(self, -1);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void kw_stage_class_init(KwStageClass *class) {
    GTK_WIDGET_CLASS(class)->snapshot = kw_stage_snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void kw_stage_init(KwStage *self) {
    GtkWidget *widget = GTK_WIDGET(self);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());
    GtkEventController *keys = gtk_event_controller_key_new();
    self->chosen = -1;
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_press), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_release), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_add_controller(widget, motion);
    gtk_widget_add_controller(widget, drag);
    gtk_widget_add_controller(widget, keys);
    gtk_widget_set_focusable(widget, true);
    gtk_accessible_update_property(
        GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
        _("Lesson picture: Space picks a handle, and the arrows move it"), -1);
    kw_theme_watch(self, G_CALLBACK(gtk_widget_queue_draw));
}

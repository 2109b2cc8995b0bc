#include "tests/ui/support/screen.h"

#include <X11/Xutil.h>
#include <gdk/x11/gdkx.h>
#include <math.h>

// Long enough for a loaded machine; only a failing test waits so long.
static const gint64 DEADLINE = 60 * G_TIME_SPAN_SECOND;

// Of 255, in each channel: shading and smoothed edges change a colour this much.
static const double COLOUR_SLACK = 28;

bool keep_waiting(bool done, gint64 since, const char *place, const char *condition) {
    if (done)
        return false;
    if (g_get_monotonic_time() - since > DEADLINE)
        g_error("%s: waited in vain for %s", place, condition);
    if (!g_main_context_iteration(NULL, false))
        g_usleep(2000);
    return true;
}

static void set_flag(bool *flag) {
    *flag = true;
}

static void await_frame_of(GtkWidget *window) {
    if (!gtk_widget_get_mapped(window))
        return;
    g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(window));
    bool painted = false;
    const gulong handler =
        g_signal_connect_swapped(clock, "after-paint", G_CALLBACK(set_flag), &painted);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
    AWAIT(painted || !gtk_widget_get_mapped(window));
    if (g_signal_handler_is_connected(clock, handler))
        g_signal_handler_disconnect(clock, handler);
}

void await_frame(void) {
    gdk_display_sync(gdk_display_get_default());
    for (int i = 0; i < 200 && g_main_context_iteration(NULL, false); i++)
        continue;
    GListModel *windows = gtk_window_get_toplevels();
    for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i);
        await_frame_of(window);
    }
}

static Display *server(void) {
    return gdk_x11_display_get_xdisplay(gdk_display_get_default());
}

static Window xid_of(gpointer widget) {
    return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

Spot spot_in(gpointer widget, double x, double y) {
    GtkNative *native = gtk_widget_get_native(widget);
    double left = 0;
    double top = 0;
    g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y));
    gtk_native_get_surface_transform(native, &left, &top);
    const int scale = gtk_widget_get_scale_factor(widget);
    Spot spot;
    Window child = None;
    XTranslateCoordinates(server(), xid_of(widget), DefaultRootWindow(server()),
                          (int)floor((x + left) * scale), (int)floor((y + top) * scale), &spot.x,
                          &spot.y, &child);
    return spot;
}

Spot spot_of(gpointer widget) {
    g_assert_nonnull(widget);
    AWAIT(gtk_widget_get_mapped(widget) && gtk_widget_get_width(widget) > 0);
    await_frame();
    return spot_in(widget, gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0);
}

static void on_ended(GObject *process, GAsyncResult *result, gpointer flag) {
    g_assert_true(g_subprocess_wait_check_finish(G_SUBPROCESS(process), result, NULL));
    set_flag(flag);
}

static void run(const char *const *arguments) {
    g_autoptr(GError) error = NULL;
    // With this flag GLib need not fork, which holds up a large process.
    g_autoptr(GSubprocess) process =
        g_subprocess_newv(arguments, G_SUBPROCESS_FLAGS_INHERIT_FDS, &error);
    g_assert_no_error(error);
    bool ended = false;
    g_subprocess_wait_check_async(process, NULL, on_ended, &ended);
    AWAIT(ended);
    await_frame();
}

void xdotool(const char *format, ...) {
    va_list values;
    va_start(values, format);
    g_autofree char *words = g_strdup_vprintf(format, values);
    va_end(values);
    g_autofree char *command = g_strconcat("xdotool ", words, NULL);
    g_auto(GStrv) arguments = g_strsplit(command, " ", -1);
    run((const char *const *)arguments);
}

// Two moves, so that there is motion even if the pointer was there already.
void point_at(Spot spot) {
    xdotool("mousemove %d %d mousemove %d %d", spot.x + 1, spot.y, spot.x, spot.y);
}

void click_at(Spot spot) {
    point_at(spot);
    xdotool("mousedown 1 mouseup 1");
}

void click(gpointer widget) {
    click_at(spot_of(widget));
}

void hold(int button, Spot from, Spot to) {
    point_at(from);
    xdotool("mousedown %d mousemove %d %d", button, (from.x + to.x) / 2, (from.y + to.y) / 2);
    point_at(to);
}

void release(int button) {
    xdotool("mouseup %d", button);
}

void drag(int button, Spot from, Spot to) {
    hold(button, from, to);
    release(button);
}

void press(const char *keys) {
    xdotool("key %s", keys);
}

void type_text(const char *text) {
    run((const char *[]){"xdotool", "type", "--delay", "2", "--", text, NULL});
}

static bool is_viewable(gpointer window) {
    XWindowAttributes attributes;
    XGetWindowAttributes(server(), xid_of(window), &attributes);
    return attributes.map_state == IsViewable;
}

void give_focus(gpointer window) {
    AWAIT(gtk_widget_get_mapped(window) && is_viewable(window));
    xdotool("windowfocus %lu", xid_of(window));
    AWAIT(gtk_window_is_active(window));
}

static XImage *capture(Spot from, Spot to) {
    XImage *image = XGetImage(server(), DefaultRootWindow(server()), from.x, from.y, to.x - from.x,
                              to.y - from.y, AllPlanes, ZPixmap);
    g_assert_nonnull(image);
    return image;
}

static XImage *capture_widget(gpointer widget) {
    return capture(spot_in(widget, 0, 0),
                   spot_in(widget, gtk_widget_get_width(widget), gtk_widget_get_height(widget)));
}

static bool is_alike(const guint8 pixel[3], const guint8 wanted[3]) {
    bool alike = true;
    for (int c = 0; c < 3; c++)
        alike &= abs(pixel[c] - wanted[c]) <= COLOUR_SLACK;
    return alike;
}

// Takes `image`.
static int count_in(XImage *image, KwColour colour) {
    guint8 wanted[4];
    kw_colour_to_bytes(colour, wanted);
    int count = 0;
    for (int i = 0; i < image->width * image->height; i++) {
        const unsigned long pixel = XGetPixel(image, i % image->width, i / image->width);
        count += is_alike((guint8[]){pixel >> 16 & 255, pixel >> 8 & 255, pixel & 255}, wanted);
    }
    XDestroyImage(image);
    return count;
}

bool has_colour_near(Spot spot, int radius, KwColour colour) {
    return count_in(capture((Spot){spot.x - radius, spot.y - radius},
                            (Spot){spot.x + radius + 1, spot.y + radius + 1}),
                    colour) > 0;
}

int count_colour(gpointer widget, KwColour colour) {
    return count_in(capture_widget(widget), colour);
}

int count_colour_in_picture(const GdkPixbuf *picture, KwColour colour) {
    guint8 wanted[4];
    kw_colour_to_bytes(colour, wanted);
    int count = 0;
    for (ptrdiff_t y = 0; y < gdk_pixbuf_get_height(picture); y++) {
        const guint8 *row = gdk_pixbuf_read_pixels(picture) + y * gdk_pixbuf_get_rowstride(picture);
        for (ptrdiff_t x = 0; x < gdk_pixbuf_get_width(picture); x++)
            count += is_alike(row + x * gdk_pixbuf_get_n_channels(picture), wanted);
    }
    return count;
}

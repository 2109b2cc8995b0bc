#include "ui/views/input.h"

// Pixels that a press may wander and still be a click; less once a tool has taken hold.
static const double CLICK_SLACK = 6;
static const double HOLD_SLACK = 2;

static const double ZOOM_PER_NOTCH = 1.2;
static const double PIXELS_PER_NOTCH = 40;

typedef struct {
    const KwViewInput *input;
    gpointer view;
    KwToolbox *toolbox;
    bool inside;
    double x, y; // of the pointer

    bool pressed, grabbed, wandered;
    double start_x, start_y, dx, dy;
    double pinch;

    // What the toolbox was set to before the last key.
    const KwTool *tool;
    int direction;
} Input;

static KwPointer locate(const Input *self, gpointer controller, double x, double y) {
    const GdkModifierType state = gtk_event_controller_get_current_event_state(controller);
    KwPointer pointer = {
        .x = x, .y = y, .shift = state & GDK_SHIFT_MASK, .control = state & GDK_CONTROL_MASK};
    self->input->locate(self->view, &pointer, kw_toolbox_held(self->toolbox));
    return pointer;
}

// GTK repeats the last motion after a layout, which must not replace a preview from elsewhere.
static void on_motion(GtkEventController *controller, double x, double y, Input *self) {
    const bool moved = !self->inside || x != self->x || y != self->y;
    self->inside = true;
    self->x = x;
    self->y = y;
    if (self->pressed || !moved)
        return;
    const KwPointer pointer = locate(self, controller, x, y);
    kw_toolbox_hover(self->toolbox, &pointer);
}

static void on_leave(Input *self) {
    self->inside = false;
    if (!self->pressed)
        kw_toolbox_hover(self->toolbox, NULL);
}

// Shift, and the keys that choose a tool or a direction, change what a click would do without any
// motion.
static gboolean on_key(GtkEventController *controller, GdkEvent *event, Input *self) {
    const GdkEventType type = gdk_event_get_event_type(event);
    if ((type != GDK_KEY_PRESS && type != GDK_KEY_RELEASE) || !self->inside || self->pressed)
        return GDK_EVENT_PROPAGATE;
    const guint key = gdk_key_event_get_keyval(event);
    const bool typing =
        GTK_IS_EDITABLE(gtk_root_get_focus(GTK_ROOT(gtk_event_controller_get_widget(controller))));
    const bool shift = key == GDK_KEY_Shift_L || key == GDK_KEY_Shift_R;
    const bool chosen =
        type == GDK_KEY_RELEASE && (self->tool != kw_toolbox_tool(self->toolbox) ||
                                    self->direction != kw_toolbox_direction(self->toolbox));
    self->tool = kw_toolbox_tool(self->toolbox);
    self->direction = kw_toolbox_direction(self->toolbox);
    if (!typing && (shift || chosen)) {
        KwPointer pointer = locate(self, controller, self->x, self->y);
        pointer.shift = shift ? type == GDK_KEY_PRESS : pointer.shift;
        kw_toolbox_hover(self->toolbox, &pointer);
    }
    return GDK_EVENT_PROPAGATE;
}

static guint button_of(gpointer gesture) {
    return gtk_gesture_single_get_current_button(gesture);
}

static void on_press(GtkGestureDrag *gesture, double x, double y, Input *self) {
    gtk_widget_grab_focus(gtk_event_controller_get_widget(GTK_EVENT_CONTROLLER(gesture)));
    const KwPointer pointer = locate(self, gesture, x, y);
    self->pressed = true;
    self->wandered = false;
    self->start_x = x;
    self->start_y = y;
    self->dx = self->dy = 0;
    self->grabbed =
        button_of(gesture) == GDK_BUTTON_PRIMARY && kw_toolbox_grab(self->toolbox, &pointer);
}

static void on_drag(GtkGestureDrag *gesture, double dx, double dy, Input *self) {
    const bool for_tool = button_of(gesture) == GDK_BUTTON_PRIMARY;
    if (!self->wandered && hypot(dx, dy) <= (for_tool && !self->grabbed ? CLICK_SLACK : HOLD_SLACK))
        return;
    if (!self->wandered && !self->grabbed)
        kw_toolbox_hover(self->toolbox, NULL);
    self->wandered = true;

    if (self->grabbed) {
        const KwPointer pointer = locate(self, gesture, self->start_x + dx, self->start_y + dy);
        kw_toolbox_drag(self->toolbox, &pointer);
        return;
    }
    const GdkModifierType state =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
    self->input->move(self->view, self->start_x, self->start_y, dx - self->dx, dy - self->dy,
                      button_of(gesture) == GDK_BUTTON_MIDDLE || state & GDK_SHIFT_MASK);
    self->dx = dx;
    self->dy = dy;
}

static void on_release(GtkGestureDrag *gesture, double dx, double dy, Input *self) {
    if (!self->pressed)
        return;
    self->pressed = false;
    if (self->grabbed) {
        kw_toolbox_drop(self->toolbox,
                        &(KwPointer){.x = self->start_x + dx, .y = self->start_y + dy});
    } else if (!self->wandered && button_of(gesture) == GDK_BUTTON_PRIMARY) {
        const KwPointer pointer = locate(self, gesture, self->start_x, self->start_y);
        kw_toolbox_click(self->toolbox, &pointer);
    }
}

static void on_cancel(Input *self) {
    if (self->pressed && self->grabbed)
        kw_toolbox_key(self->toolbox, KW_KEY_ESCAPE);
    self->pressed = false;
}

// A wheel zooms. Two fingers pan, or orbit with Shift, or zoom with Ctrl.
static gboolean on_scroll(GtkEventControllerScroll *controller, double dx, double dy, Input *self) {
    const GdkModifierType state =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
    const bool wheel = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL;
    if (wheel || state & GDK_CONTROL_MASK)
        self->input->zoom(self->view, self->x, self->y,
                          pow(ZOOM_PER_NOTCH, wheel ? -dy : -dy / PIXELS_PER_NOTCH));
    else
        self->input->move(self->view, self->x, self->y, -dx, -dy, !(state & GDK_SHIFT_MASK));
    return GDK_EVENT_STOP;
}

static void on_pinch_begin(Input *self) {
    self->pinch = 1;
}

static void on_pinch(GtkGesture *gesture, double scale, Input *self) {
    double x = self->x;
    double y = self->y;
    gtk_gesture_get_bounding_box_center(gesture, &x, &y);
    self->input->zoom(self->view, x, y, scale / self->pinch);
    self->pinch = scale;
}

static gpointer add(GtkWidget *widget, gpointer controller) {
    gtk_widget_add_controller(widget, controller);
    return controller;
}

void kw_input_attach(GtkWidget *area, const KwViewInput *input, gpointer view, KwToolbox *toolbox) {
    Input *self = g_new(Input, 1);
    *self = (Input){.input = input, .view = view, .toolbox = toolbox};
    g_object_set_data_full(G_OBJECT(area), "kw-input", self, g_free);
    gtk_widget_set_focusable(area, true);

    gpointer motion = add(area, gtk_event_controller_motion_new());
    g_signal_connect(motion, "enter", G_CALLBACK(on_motion), self);
    g_signal_connect(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);

    gpointer drag = add(area, gtk_gesture_drag_new());
    gtk_gesture_single_set_button(drag, 0);
    g_signal_connect(drag, "drag-begin", G_CALLBACK(on_press), self);
    g_signal_connect(drag, "drag-update", G_CALLBACK(on_drag), self);
    g_signal_connect(drag, "drag-end", G_CALLBACK(on_release), self);
    g_signal_connect_swapped(drag, "cancel", G_CALLBACK(on_cancel), self);

    g_signal_connect(
        add(area, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES)), "scroll",
        G_CALLBACK(on_scroll), self);
    gpointer pinch = add(area, gtk_gesture_zoom_new());
    g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begin), self);
    g_signal_connect(pinch, "scale-changed", G_CALLBACK(on_pinch), self);

    // Keys go to the focus, wherever the pointer is, so they are watched on their way down.
    gpointer keys = add(GTK_WIDGET(gtk_widget_get_root(area)), gtk_event_controller_legacy_new());
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect(keys, "event", G_CALLBACK(on_key), self);
}

const KwTheme *kw_current_theme(void) {
    return kw_theme(adw_style_manager_get_dark(adw_style_manager_get_default()));
}

void kw_theme_watch(gpointer view, GCallback changed) {
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", changed, view,
                            G_CONNECT_SWAPPED);
}

KwCanvas kw_canvas_on(gpointer widget, cairo_t *cr) {
    PangoContext *pango = gtk_widget_get_pango_context(widget);
    return kw_canvas_of(cr, kw_current_theme(), pango_context_get_font_description(pango));
}

#include "ui/panels/slider.h"

#include "core/base/language.h"
#include "core/base/number.h"
#include "ui/panels/entry.h"
#include "ui/widgets.h"

#include <math.h>

// In characters. Whatever the scale gives fits the first, so that it does not move under a drag.
enum {
    NARROW = 10,
    WIDE = 14
};

struct _KwLengthSlider {
    GtkBox parent;
    GtkRange *scale;
    KwNumberEntry *entry;
    KwEditor *editor; // which the panel keeps alive
    double length;
    bool held, moved, quiet;
};

G_DEFINE_FINAL_TYPE(KwLengthSlider, kw_length_slider, GTK_TYPE_BOX)

enum {
    MOVED,
    SETTLED,
    SIGNALS
};
static guint signals[SIGNALS];

static void show_text(KwLengthSlider *self) {
    kw_number_entry_show(self->entry, self->editor, self->length);
    const int needed = (int)g_utf8_strlen(gtk_editable_get_text(GTK_EDITABLE(self->entry)), -1);
    const int width = CLAMP(needed, NARROW, WIDE);
    if (!self->held)
        g_object_set(self->entry, "width-chars", width, "max-width-chars", width, NULL);
}

void kw_length_slider_set(KwLengthSlider *self, double length) {
    self->length = length;
    self->quiet = true;
    gtk_range_set_value(self->scale, log10(length));
    self->quiet = false;
    show_text(self);
}

void kw_length_slider_set_range(KwLengthSlider *self, double least, double most) {
    self->quiet = true;
    gtk_range_set_range(self->scale, log10(least), log10(most));
    kw_length_slider_set(self, self->length);
}

double kw_length_slider_get(KwLengthSlider *self) {
    return self->length;
}

void kw_length_slider_attach(KwLengthSlider *self, KwEditor *editor, const char *name) {
    self->editor = editor;
    kw_widget_speak(self->scale, name);
    kw_widget_speak(self->entry, name);
}

static void on_value(KwLengthSlider *self) {
    const double exact = pow(10, gtk_range_get_value(self->scale));
    const double length = kw_number_simplest(exact, exact / 25);
    if (self->quiet || length == self->length)
        return;
    self->length = length;
    self->moved = self->held;
    show_text(self);
    g_signal_emit(self, signals[self->held ? MOVED : SETTLED], 0);
}

// The scale's own gesture claims the press, so the raw events are watched instead.
static gboolean on_event(KwLengthSlider *self, GdkEvent *event) {
    const GdkEventType type = gdk_event_get_event_type(event);
    if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN) {
        self->held = true;
    } else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL) {
        self->held = false;
        if (self->moved)
            g_signal_emit(self, signals[SETTLED], 0);
        self->moved = false;
    }
    return GDK_EVENT_PROPAGATE;
}

bool kw_length_slider_read(KwLengthSlider *self) {
    double length = 0;
    if (!kw_number_entry_read(self->entry, self->editor, &length))
        return false;
    kw_length_slider_set(self, length);
    return true;
}

static void on_typed(KwLengthSlider *self) {
    if (kw_length_slider_read(self))
        g_signal_emit(self, signals[SETTLED], 0);
}

static void kw_length_slider_class_init(KwLengthSliderClass *class G_GNUC_UNUSED) {
    for (int i = 0; i < SIGNALS; i++)
        signals[i] = g_signal_new(i == MOVED ? "moved" : "settled", KW_TYPE_LENGTH_SLIDER,
                                  G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void kw_length_slider_init(KwLengthSlider *self) {
    self->length = 1;
    self->scale = GTK_RANGE(gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, -1, 1, 0.1));
    self->entry = kw_number_entry_new(KW_ENTRY_SIZE);
    gtk_widget_set_tooltip_text(
        GTK_WIDGET(self->entry),
        _("A length such as 0.02mm or 1/64in, or a number in the model’s unit; Enter applies it"));
    gtk_range_set_round_digits(self->scale, -1);
    gtk_widget_set_hexpand(GTK_WIDGET(self->scale), true);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->scale));
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->entry));

    GtkEventController *events = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(events, "event", G_CALLBACK(on_event), self);
    gtk_widget_add_controller(GTK_WIDGET(self->scale), events);
    g_signal_connect_swapped(self->scale, "value-changed", G_CALLBACK(on_value), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(on_typed), self);
}

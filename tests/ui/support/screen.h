// The X server as a person meets it: a pointer, a keyboard and pixels. Events come from xdotool.
#pragma once

#include "render/colour.h"

#include <gtk/gtk.h>
#include <stdbool.h>

// Runs the main loop until `condition` holds. The test fails if it never does.
#define AWAIT(condition)                                                                           \
    for (const gint64 since = g_get_monotonic_time();                                              \
         keep_waiting(condition, since, G_STRLOC, #condition);)                                    \
    continue

// Unless `done`, gives the main loop one turn and returns true.
bool keep_waiting(bool done, gint64 since, const char *place, const char *condition);

// Runs the main loop until every window has been laid out and drawn anew.
void await_frame(void);

// A device pixel of the screen.
typedef struct {
    int x, y;
} Spot;

// From a widget's own pixels.
Spot spot_in(gpointer widget, double x, double y);

// The middle of a widget, once it is on the screen.
Spot spot_of(gpointer widget);

// Each returns when GTK has handled the events. The work that they start may still be running.
void xdotool(const char *format, ...) G_GNUC_PRINTF(1, 2);
void point_at(Spot spot);
void click_at(Spot spot);
void click(gpointer widget);

// Presses `button` (1 left, 2 middle, 3 right) at `from`, and moves to `to` without releasing it.
void hold(int button, Spot from, Spot to);
void release(int button);
void drag(int button, Spot from, Spot to);

// Keys as xdotool names them, separated by spaces: "ctrl+z Return".
void press(const char *keys);
void type_text(const char *text);

// There is no window manager to do this.
void give_focus(gpointer window);

// Whether the screen has about this colour at the spot, or within `radius` pixels of it.
bool has_colour_near(Spot spot, int radius, KwColour colour);
int count_colour(gpointer widget, KwColour colour);
int count_colour_in_picture(const GdkPixbuf *picture, KwColour colour);

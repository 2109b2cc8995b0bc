// A logarithmic slider for a length, with an entry for typing it.
#pragma once

#include "ui/editor.h"

#include <gtk/gtk.h>

#define KW_TYPE_LENGTH_SLIDER (kw_length_slider_get_type())
G_DECLARE_FINAL_TYPE(KwLengthSlider, kw_length_slider, KW, LENGTH_SLIDER, GtkBox)

// It emits "moved" while it is dragged, and "settled" when it is let go, keyed or typed into.

// Comes first. Lengths are in the unit of the editor's model, and `name` is spoken for its parts.
void kw_length_slider_attach(KwLengthSlider *self, KwEditor *editor, const char *name);

// Without a signal. A value outside the range is kept, and shown at its end.
void kw_length_slider_set_range(KwLengthSlider *self, double least, double most);
void kw_length_slider_set(KwLengthSlider *self, double length);
double kw_length_slider_get(KwLengthSlider *self);

// Takes up what was typed but not entered, without a signal. False if that is refused.
bool kw_length_slider_read(KwLengthSlider *self);

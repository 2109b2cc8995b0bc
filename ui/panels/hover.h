#pragma once

#include "ui/editor.h"

#include <gtk/gtk.h>

// The change that clicking a button would make, or NULL.
typedef KwChange *KwChangeOf(GtkWidget *widget, KwEditor *editor);

// Previews that change while the pointer is on the button or switch. `editor` outlives it.
void kw_preview_on_hover(gpointer widget, KwEditor *editor, KwChangeOf *change_of);

// For a button with the action win.step, win.method or win.boundary.
void kw_preview_action_on_hover(gpointer button, KwEditor *editor);

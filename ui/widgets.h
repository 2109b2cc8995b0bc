// Small things that GTK has no single call for.
#pragma once

#include <gtk/gtk.h>
#include <stdbool.h>

// The first widget below `root` with this name or builder id, or NULL.
GtkWidget *kw_find_widget(gpointer root, const char *name);

// Adds or removes a CSS class.
void kw_widget_style(gpointer widget, const char *style, bool on);

// Sets the name that a screen reader speaks; the second makes it the tooltip too.
void kw_widget_speak(gpointer widget, const char *name);
void kw_widget_describe(gpointer widget, const char *name);

// `keys` are as GtkShortcutTrigger parses them, and `action` may end in "::parameter".
void kw_widget_bind(gpointer widget, GtkPropagationPhase phase, const char *keys,
                    const char *action);

// `style` may be NULL.
GtkWidget *kw_label_new(const char *text, const char *style, double xalign);

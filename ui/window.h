// The window of one editor.
#pragma once

#include "ui/views/model-view.h"
#include "ui/views/parameter-view.h"

#define KW_TYPE_WINDOW (kw_window_get_type())
G_DECLARE_FINAL_TYPE(KwWindow, kw_window, KW, WINDOW, AdwApplicationWindow)

KwWindow *kw_window_new(GtkApplication *application);

KwEditor *kw_window_editor(KwWindow *self);
KwToolbox *kw_window_toolbox(KwWindow *self);
KwModelView *kw_window_model_view(KwWindow *self);
KwParameterView *kw_window_parameter_view(KwWindow *self);

// The first widget below `root` with this name or builder id, or NULL.
GtkWidget *kw_find_widget(gpointer root, const char *name);

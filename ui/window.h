// The window of one editor.
#pragma once

#include "ui/views/model-view.h"
#include "ui/views/parameter-view.h"
#include "ui/widgets.h"

#define KW_TYPE_WINDOW (kw_window_get_type())
G_DECLARE_FINAL_TYPE(KwWindow, kw_window, KW, WINDOW, AdwApplicationWindow)

// The application of kw_application_new() gives it its actions, files, drafts and settings.
KwWindow *kw_window_new(GtkApplication *application);

KwEditor *kw_window_editor(KwWindow *self);
KwToolbox *kw_window_toolbox(KwWindow *self);
KwModelView *kw_window_model_view(KwWindow *self);
KwParameterView *kw_window_parameter_view(KwWindow *self);

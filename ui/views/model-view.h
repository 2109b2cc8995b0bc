// The original and the result in OpenGL, side by side under one camera or overlaid.
#pragma once

#include "ui/tools/toolbox.h"

#include <adwaita.h>

#define KW_TYPE_MODEL_VIEW (kw_model_view_get_type())
G_DECLARE_FINAL_TYPE(KwModelView, kw_model_view, KW, MODEL_VIEW, AdwBin)

void kw_model_view_attach(KwModelView *self, KwToolbox *toolbox);

// Fills the panes with the model, from the direction of `camera` unless that is NULL.
void kw_model_view_fit(KwModelView *self, const KwCamera *camera);

// Fits once the change under way has been made, turning to the model if it was empty or flat.
void kw_model_view_fit_next_change(KwModelView *self);

// The camera in a version's pane, in the widget's pixels.
KwView kw_model_view_pane(KwModelView *self, KwVersion version);

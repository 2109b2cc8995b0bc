// Knots, basis functions and error of the object that is pointed at, or else of the active one.
#pragma once

#include "render/plot/chart.h"
#include "ui/tools/toolbox.h"

#include <gtk/gtk.h>

#define KW_TYPE_PARAMETER_VIEW (kw_parameter_view_get_type())
G_DECLARE_FINAL_TYPE(KwParameterView, kw_parameter_view, KW, PARAMETER_VIEW, GtkWidget)

void kw_parameter_view_attach(KwParameterView *self, KwToolbox *toolbox);

// Shows the whole domain again.
void kw_parameter_view_fit(KwParameterView *self);

// The layout in the widget's pixels. Returns false while there is no object.
bool kw_parameter_view_chart(KwParameterView *self, KwChart *chart);

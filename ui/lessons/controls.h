// The widgets for the controls of a lesson.
#pragma once

#include "ui/lessons/lesson.h"

#include <gtk/gtk.h>

// A row of them, which `play` must outlive. Each button is named "LABEL OPTION".
GtkWidget *kw_controls_new(KwPlay *play);

// Shows the choices as the lesson has left them.
void kw_controls_refresh(GtkWidget *controls, const KwPlay *play);

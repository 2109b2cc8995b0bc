// The editor's model view, standing in for the picture of a lesson.
#pragma once

#include "ui/lessons/lesson.h"

#include <gtk/gtk.h>

// Shows the play's object on a page of `stack`, which is added when it is first needed.
void kw_solid_show(GtkStack *stack, KwPlay *play);

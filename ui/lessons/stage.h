// The picture of a lesson, and the dragging of its handles.
#pragma once

#include "render/plot/sheet.h"
#include "ui/lessons/lesson.h"

#include <gtk/gtk.h>

#define KW_TYPE_STAGE (kw_stage_get_type())
G_DECLARE_FINAL_TYPE(KwStage, kw_stage, KW, STAGE, GtkWidget)

// `play` may be NULL, and must live until another is set.
void kw_stage_set_play(KwStage *self, KwPlay *play);

// The picture in the shape of a view of this size. It is magnified to fill that, text and all.
KwSheet kw_stage_sheet(KwPlay *play, int width, int height);

// The same as pixels.
GdkTexture *kw_stage_paint(KwPlay *play, int width, int height);

// Where one of the play's handles was last drawn, in the widget's pixels.
KwVec kw_stage_handle(KwStage *self, int index);

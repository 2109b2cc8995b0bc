// The window with the gallery of lessons, and one lesson at a time.
#pragma once

#include "ui/lessons/lesson.h"
#include "ui/window.h"

#define KW_TYPE_LESSONS_WINDOW (kw_lessons_window_get_type())
G_DECLARE_FINAL_TYPE(KwLessonsWindow, kw_lessons_window, KW, LESSONS_WINDOW, AdwApplicationWindow)

// Adds the action win.lessons, which opens the application's one such window.
void kw_lessons_attach(KwWindow *window);

// The lesson on show, or NULL in the gallery.
KwPlay *kw_lessons_window_play(KwLessonsWindow *self);

// The files that were last opened or saved, in the menu beside Open.
#pragma once

#include "ui/window.h"

void kw_recent_attach(KwWindow *window);

// Puts the window's file, if it has one, at the top.
void kw_recent_note(KwWindow *window);

void kw_recent_forget(const char *path);

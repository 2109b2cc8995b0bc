// Keeps a draft of a window's unsaved work, and brings it back after a crash.
#pragma once

#include "ui/window.h"

void kw_autosave_attach(KwWindow *window);

// Asks, above `window`, what is to become of each draft that no running program holds.
void kw_autosave_offer(KwWindow *window);

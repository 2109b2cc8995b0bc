#pragma once

#include "ui/window.h"

// Gives the window its actions ("win.…") and their shortcuts, and keeps their states current.
void kw_actions_attach(KwWindow *window);

// One toast at a time: a new one replaces the last.
#pragma once

#include <adwaita.h>

// A long sentence wraps, and stays longer.
void kw_toast_show(AdwToastOverlay *overlay, const char *sentence);
void kw_toast_dismiss(AdwToastOverlay *overlay);

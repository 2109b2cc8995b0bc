// Asking for a spline file, with a filter for each format.
#pragma once

#include "ui/save-dialog.h"
#include "ui/window.h"

void kw_choose_to_open(KwWindow *window, KwChosen *chosen);

// Suggests the native format, or for an export that of the document's own file where it can.
void kw_choose_to_save(KwWindow *window, bool export, KwChosen *chosen);

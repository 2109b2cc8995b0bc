// Asking for a spline file, with a filter for each format.
#pragma once

#include "ui/window.h"

// Told of the file, or of NULL if none was chosen.
typedef void KwChosen(KwWindow *window, GFile *file);

void kw_choose_to_open(KwWindow *window, KwChosen *chosen);

// Suggests the native format, or for an export that of the document's own file where it can. A name
// without an extension gets that of the format.
void kw_choose_to_save(KwWindow *window, bool export, KwChosen *chosen);

#pragma once

#include <adwaita.h>

#define KW_APPLICATION_ID "org.knotwork.Knotwork"

// Opens a window for each file on its command line, or one with an example.
GtkApplication *kw_application_new(void);

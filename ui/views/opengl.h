// The OpenGL context of a view of the model.
#pragma once

#include <gtk/gtk.h>

// For the signal "create-context": desktop OpenGL if the painter can use it, and else OpenGL ES.
// With neither it sets the area's error and returns NULL.
GdkGLContext *kw_opengl_create_context(GtkGLArea *area);

#pragma once

#include <epoxy/gl.h>
#include <gio/gio.h>

// Links the resources shaders/NAME.vert and .frag, as GLSL 330 or 300 es to suit the current
// context. Returns 0 on error.
// `prelude` is put before their source.
GLuint kw_program_new(const char *name, const char *prelude, GError **error);

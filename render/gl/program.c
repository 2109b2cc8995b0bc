#include "render/gl/program.h"

#include "core/base/fail.h"
#include "core/base/language.h"

enum {
    LOG_SIZE = 1024
};

static GBytes *load(const char *name, const char *extension, GError **error) {
    g_autofree char *path =
        g_strdup_printf("/org/knotwork/Knotwork/shaders/%s.%s", name, extension);
    return g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, error);
}

static bool attach(GLuint program, GLenum stage, const char *name, const char *prelude,
                   GError **error) {
    g_autoptr(GBytes) common = load("common", "glsl", error);
    g_autoptr(GBytes) source =
        common ? load(name, stage == GL_VERTEX_SHADER ? "vert" : "frag", error) : NULL;
    if (!source)
        return false;
    const char *parts[] = {
        epoxy_is_desktop_gl() ? "#version 330 core\n"
                              : "#version 300 es\nprecision highp float;\nprecision highp int;\n",
        prelude,
        g_bytes_get_data(common, NULL),
        g_bytes_get_data(source, NULL),
    };
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, G_N_ELEMENTS(parts), parts, NULL);
    glCompileShader(shader);
    GLint compiled = 0;
    char log[LOG_SIZE] = "";
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return compiled ||
           kw_fail(error, KW_ERROR_UNSUPPORTED, "the %s shader does not compile: %s", name, log);
}

GLuint kw_program_new(const char *name, const char *prelude, GError **error) {
    const GLuint program = glCreateProgram();
    if (attach(program, GL_VERTEX_SHADER, name, prelude, error) &&
        attach(program, GL_FRAGMENT_SHADER, name, prelude, error)) {
        GLint linked = 0;
        glLinkProgram(program);
        glGetProgramiv(program, GL_LINK_STATUS, &linked);
        if (linked)
            return program;
        char log[LOG_SIZE] = "";
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        g_set_error(error, KW_ERROR, KW_ERROR_UNSUPPORTED, _("the %s shader does not link: %s"),
                    name, log);
    }
    glDeleteProgram(program);
    return 0;
}

#include "render/gl/painter.h"

#include "core/base/fail.h"
#include "render/gl/buffers.h"
#include "render/gl/program.h"
#include "render/scene/nets.h"

#include <string.h>

// Software renderers work through both sides of a branch, so each paint of a surface has its own.
enum {
    BACKGROUND,
    SURFACE,
    ERROR_SURFACE,
    ZEBRA_SURFACE,
    STROKE,
    PROGRAMS
};
enum {
    RAMP_STEPS = 256,
    SAMPLES = 4
};

struct KwPainter {
    GLuint programs[PROGRAMS];
    GLuint ramps, empty_array;
    KwBuffers *buffers;

    GLuint smooth_frame, smooth_storage[2]; // the multisampled framebuffer
    int smooth_size[2];
    GLsync aside; // passed when the frame that was drawn aside is ready

    GLint target; // the framebuffer that was bound
    int size[2];  // in device pixels
    int scale;
    bool smooth;

    KwView view;
    double depth_middle, depth_radius; // in pixels
    KwErrorKind error_kind;
    double error_peak;
};

// One row for each kind of error, from its least to its largest.
static GLuint make_ramps(void) {
    guint8 texels[KW_ERROR_KINDS][RAMP_STEPS][4];
    for (int kind = 0; kind < KW_ERROR_KINDS; kind++) {
        for (int i = 0; i < RAMP_STEPS; i++) {
            const double t = i / (RAMP_STEPS - 1.0);
            kw_colour_to_bytes(kw_colour_of_error(kind, kind == KW_ERROR_NORMAL ? 2 * t - 1 : t),
                               texels[kind][i]);
        }
    }
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, RAMP_STEPS, KW_ERROR_KINDS, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    return texture;
}

bool kw_opengl_check(GError **error) {
    const bool desktop = epoxy_is_desktop_gl();
    return epoxy_gl_version() >= (desktop ? KW_LEAST_OPENGL : KW_LEAST_OPENGL_ES) ||
           kw_fail(error, KW_ERROR_UNSUPPORTED, "this system has %s%s", desktop ? "OpenGL " : "",
                   glGetString(GL_VERSION));
}

KwPainter *kw_painter_new(GError **error) {
    static const char *const sources[PROGRAMS][2] = {{"background", ""},
                                                     {"surface", ""},
                                                     {"surface", "#define ERROR\n"},
                                                     {"surface", "#define ZEBRA\n"},
                                                     {"stroke", ""}};
    if (!kw_opengl_check(error))
        return NULL;

    KwPainter *painter = g_new0(KwPainter, 1);
    painter->buffers = kw_buffers_new();
    painter->ramps = make_ramps();
    glGenVertexArrays(1, &painter->empty_array);
    glGenFramebuffers(1, &painter->smooth_frame);
    glGenRenderbuffers(2, painter->smooth_storage);
    for (int i = 0; i < PROGRAMS; i++) {
        painter->programs[i] = kw_program_new(sources[i][0], sources[i][1], error);
        if (!painter->programs[i]) {
            kw_painter_free(painter);
            return NULL;
        }
    }
    return painter;
}

void kw_painter_free(KwPainter *painter) {
    for (int i = 0; i < PROGRAMS; i++)
        glDeleteProgram(painter->programs[i]);
    glDeleteSync(painter->aside);
    kw_buffers_free(painter->buffers);
    glDeleteTextures(1, &painter->ramps);
    glDeleteVertexArrays(1, &painter->empty_array);
    glDeleteFramebuffers(1, &painter->smooth_frame);
    glDeleteRenderbuffers(2, painter->smooth_storage);
    g_free(painter);
}

bool kw_opengl_is_software(void) {
    const char *renderer = (const char *)glGetString(GL_RENDERER);
    return renderer && (strstr(renderer, "llvmpipe") || strstr(renderer, "softpipe"));
}

static bool bind_smooth_frame(KwPainter *painter) {
    static const GLenum formats[] = {GL_RGBA8, GL_DEPTH_COMPONENT24};
    static const GLenum attachments[] = {GL_COLOR_ATTACHMENT0, GL_DEPTH_ATTACHMENT};
    glBindFramebuffer(GL_FRAMEBUFFER, painter->smooth_frame);
    if (memcmp(painter->smooth_size, painter->size, sizeof painter->size) != 0) {
        memcpy(painter->smooth_size, painter->size, sizeof painter->size);
        for (int i = 0; i < 2; i++) {
            glBindRenderbuffer(GL_RENDERBUFFER, painter->smooth_storage[i]);
            glRenderbufferStorageMultisample(GL_RENDERBUFFER, SAMPLES, formats[i], painter->size[0],
                                             painter->size[1]);
            glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachments[i], GL_RENDERBUFFER,
                                      painter->smooth_storage[i]);
        }
    }
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

// Returns whether the frame is smooth.
static bool bind_frame(KwPainter *painter, int width, int height, int scale, bool smooth) {
    painter->size[0] = width * scale;
    painter->size[1] = height * scale;
    painter->scale = scale;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &painter->target);
    painter->smooth = smooth && bind_smooth_frame(painter);
    if (!painter->smooth)
        glBindFramebuffer(GL_FRAMEBUFFER, painter->target);

    return painter->smooth;
}

static void prepare(const KwPainter *painter) {
    glDepthMask(GL_TRUE);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDepthFunc(GL_LEQUAL);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, painter->ramps);
}

void kw_painter_begin(KwPainter *painter, int width, int height, int scale, bool smooth) {
    bind_frame(painter, width, height, scale, smooth);
    prepare(painter);
}

static void leave(KwPainter *painter) {
    glBindFramebuffer(GL_FRAMEBUFFER, painter->target);
    kw_buffers_sweep(painter->buffers);
    glBindVertexArray(0);
    glUseProgram(0);
}

void kw_painter_end(KwPainter *painter) {
    leave(painter);
    if (painter->smooth)
        kw_painter_show_aside(painter);
}

bool kw_painter_begin_aside(KwPainter *painter, int width, int height, int scale) {
    if (!bind_frame(painter, width, height, scale, true))
        return false;
    prepare(painter);
    return true;
}

void kw_painter_end_aside(KwPainter *painter) {
    leave(painter);
    glDeleteSync(painter->aside);
    painter->aside = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glFlush();
}

bool kw_painter_aside_is_ready(const KwPainter *painter) {
    return glClientWaitSync(painter->aside, 0, 0) != GL_TIMEOUT_EXPIRED;
}

void kw_painter_show_aside(KwPainter *painter) {
    const int *size = painter->size;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &painter->target);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, painter->smooth_frame);
    glBlitFramebuffer(0, 0, size[0], size[1], 0, 0, size[0], size[1], GL_COLOR_BUFFER_BIT,
                      GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, painter->target);
}

static void set_colour(GLuint program, const char *name, KwColour colour) {
    glUniform4f(glGetUniformLocation(program, name), colour.red, colour.green, colour.blue,
                colour.alpha);
}

static void set_number(GLuint program, const char *name, double value) {
    glUniform1f(glGetUniformLocation(program, name), (float)value);
}

static void set_vector(GLuint program, const char *name, KwVec value) {
    glUniform3f(glGetUniformLocation(program, name), (float)value.x, (float)value.y,
                (float)value.z);
}

static void set_enabled(GLenum capability, bool enabled) {
    (enabled ? glEnable : glDisable)(capability);
}

void kw_painter_pane(KwPainter *painter, const KwView *view, KwBox box, const KwTheme *theme) {
    const KwRect pane = view->pane;
    const int scale = painter->scale;
    const bool empty = box.low.x > box.high.x;
    painter->view = *view;
    painter->depth_middle = empty ? 0 : kw_view_project(view, kw_box_centre(box)).z;
    painter->depth_radius = pane.height + (empty ? 0 : kw_box_diagonal(box) * view->scale);
    glViewport((int)pane.x * scale, painter->size[1] - (int)(pane.y + pane.height) * scale,
               (int)pane.width * scale, (int)pane.height * scale);

    const GLuint program = painter->programs[BACKGROUND];
    glUseProgram(program);
    set_colour(program, "sky", theme->sky);
    set_colour(program, "ground", theme->ground);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_BLEND);
    glBindVertexArray(painter->empty_array);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}

void kw_painter_set_error_scale(KwPainter *painter, KwErrorKind kind, double peak) {
    painter->error_kind = kind;
    painter->error_peak = peak;
}

// Sets what both programs share, for positions in units of `size` around `centre`.
static GLuint use(const KwPainter *painter, int index, KwVec centre, double size,
                  const KwStyle *style) {
    const GLuint program = painter->programs[index];
    const KwView *view = &painter->view;
    const KwVec pixel = kw_view_project(view, centre);
    glUseProgram(program);
    set_vector(program, "right", view->right);
    set_vector(program, "up", view->up);
    set_vector(program, "back", view->back);
    set_number(program, "zoom", size * view->scale);
    set_vector(program, "centre",
               (KwVec){pixel.x - view->pane.x - view->pane.width / 2,
                       view->pane.y + view->pane.height / 2 - pixel.y,
                       pixel.z - painter->depth_middle + style->lift});
    set_vector(program, "extent",
               (KwVec){view->pane.width / 2, view->pane.height / 2, -painter->depth_radius});
    set_colour(program, "colour", style->colour);
    glUniform1i(glGetUniformLocation(program, "paint"), style->paint);
    glUniform1i(glGetUniformLocation(program, "error_kind"), painter->error_kind);
    set_number(program, "error_scale", painter->error_peak > 0 ? size / painter->error_peak : 0);
    set_enabled(GL_DEPTH_TEST, !style->through);
    return program;
}

void kw_painter_surface(KwPainter *painter, const KwDrawable *shape, const KwStyle *style) {
    if (shape->triangles->len == 0)
        return;
    const bool glass = style->colour.alpha < 1;
    const int plain = style->paint == KW_PAINT_ZEBRA ? ZEBRA_SURFACE : SURFACE;
    use(painter, style->paint == KW_PAINT_ERROR ? ERROR_SURFACE : plain, shape->centre, shape->size,
        style);
    set_enabled(GL_BLEND, glass);
    glDepthMask(!glass);
    // A steep surface steps back by as much as it rises under the width of a stroke on it.
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1.5F * (float)painter->scale, 2);
    kw_buffers_draw_triangles(painter->buffers, shape);
    glDisable(GL_POLYGON_OFFSET_FILL);
}

static void use_strokes(const KwPainter *painter, KwVec centre, double size, const KwStyle *style) {
    const GLuint program = use(painter, STROKE, centre, size, style);
    set_number(program, "radius", style->width / 2 + style->border_width);
    set_number(program, "border_width", style->border_width);
    set_colour(program, "border_colour", style->border);
    set_number(program, "round_ends", style->round);
    set_number(program, "square", style->square);
    set_number(program, "stretch", style->stretch > 0 ? style->stretch : 1);
    set_number(program, "head", style->head);
    set_number(program, "feather", 1.0 / painter->scale);
    glEnable(GL_BLEND);
    glDepthMask(GL_FALSE);
}

void kw_painter_layer(KwPainter *painter, const KwDrawable *shape, KwLayer layer,
                      const KwStyle *style) {
    if (style->colour.alpha <= 0 || kw_drawable_layer(shape, layer)->len == 0)
        return;
    use_strokes(painter, shape->centre, shape->size, style);
    kw_buffers_draw_layer(painter->buffers, shape, layer);
}

void kw_painter_dot(KwPainter *painter, KwVec point, const KwStyle *style) {
    use_strokes(painter, point, 1 / painter->view.scale, style);
    kw_buffers_draw_strokes(&(KwStroke){0}, 1);
}

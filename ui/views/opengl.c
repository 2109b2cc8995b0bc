#include "ui/views/opengl.h"

#include "render/gl/painter.h"

// Some drivers give no later version than is asked for, and GTK may settle for an earlier one.
static GdkGLContext *context_of(GdkSurface *surface, GdkGLAPI api, GError **error) {
    g_autoptr(GdkGLContext) context = gdk_surface_create_gl_context(surface, error);
    if (!context)
        return NULL;
    const int version = api == GDK_GL_API_GL ? KW_LEAST_OPENGL : KW_LEAST_OPENGL_ES;
    gdk_gl_context_set_allowed_apis(context, api);
    gdk_gl_context_set_required_version(context, version / 10, version % 10);
    if (!gdk_gl_context_realize(context, error))
        return NULL;
    gdk_gl_context_make_current(context);
    const bool usable = kw_opengl_check(error);
    gdk_gl_context_clear_current();
    return usable ? g_steal_pointer(&context) : NULL;
}

GdkGLContext *kw_opengl_create_context(GtkGLArea *area) {
    GdkSurface *surface = gtk_native_get_surface(gtk_widget_get_native(GTK_WIDGET(area)));
    g_autoptr(GError) error = NULL;
    GdkGLContext *context = context_of(surface, GDK_GL_API_GL, &error);
    if (!context)
        context = context_of(surface, GDK_GL_API_GLES, NULL);
    if (!context)
        gtk_gl_area_set_error(area, error);
    return context;
}

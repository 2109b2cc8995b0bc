#include "ui/lessons/gallery.h"

#include "core/base/language.h"
#include "ui/lessons/stage.h"
#include "ui/views/input.h"
#include "ui/widgets.h"

enum {
    COLUMNS = 4,
    THUMBNAIL_WIDTH = 660,
    THUMBNAIL_HEIGHT = 264,
};

static void paint(GtkPicture *picture) {
    g_autoptr(KwPlay) play = kw_play_new(g_object_get_data(G_OBJECT(picture), "kw-lesson"));
    g_autoptr(GdkTexture) texture = kw_stage_paint(play, THUMBNAIL_WIDTH, THUMBNAIL_HEIGHT);
    gtk_picture_set_paintable(picture, GDK_PAINTABLE(texture));
}

static GtkWidget *new_thumbnail(const KwLesson *lesson) {
    GtkWidget *picture = gtk_picture_new();
    g_object_set_data(G_OBJECT(picture), "kw-lesson", (gpointer)lesson);
    paint(GTK_PICTURE(picture));
    kw_theme_watch(picture, G_CALLBACK(paint));
    // An overlay takes the room that there is, whatever the size of its picture.
    GtkWidget *frame = g_object_new(GTK_TYPE_OVERLAY, "vexpand", true, "height-request", 110, NULL);
    gtk_widget_add_css_class(frame, "view");
    gtk_overlay_add_overlay(GTK_OVERLAY(frame), picture);
    return frame;
}

static GtkWidget *new_label(const char *text, const char *style) {
    GtkWidget *label = kw_label_new(text, style, 0);
    gtk_label_set_wrap(GTK_LABEL(label), true);
    return label;
}

static GtkWidget *new_card(int index) {
    const KwLesson *lesson = kw_lessons()[index];
    g_autofree char *title = g_strdup_printf("%d. %s", index + 1, _(lesson->title));
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
    gtk_box_append(box, new_thumbnail(lesson));
    gtk_box_append(box, new_label(title, "name"));
    gtk_box_append(box, new_label(_(lesson->summary), "summary"));
    GtkWidget *card = g_object_new(GTK_TYPE_BUTTON, "child", box, "name", lesson->id, "overflow",
                                   GTK_OVERFLOW_HIDDEN, "action-target", g_variant_new_int32(index),
                                   "action-name", "win.lesson", NULL);
    gtk_widget_add_css_class(card, "card");
    kw_widget_speak(card, title);
    return card;
}

GtkWidget *kw_gallery_new(void) {
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-homogeneous", true, "column-homogeneous", true,
                                 "row-spacing", 14, "column-spacing", 14, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(grid), "gallery");
    for (int i = 0; kw_lessons()[i]; i++)
        gtk_grid_attach(grid, new_card(i), i % COLUMNS, i / COLUMNS, 1, 1);
    return GTK_WIDGET(grid);
}

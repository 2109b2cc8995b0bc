#include "ui/toast.h"

#include <stdbool.h>

static const char TOAST[] = "kw-toast";

// In characters.
enum {
    LONGEST_LINE = 70,
    READ_IN_A_SECOND = 25
};

static void forget(GObject *overlay, AdwToast *toast) {
    if (g_object_get_data(overlay, TOAST) == toast)
        g_object_set_data(overlay, TOAST, NULL);
}

void kw_toast_dismiss(AdwToastOverlay *overlay) {
    g_autoptr(AdwToast) toast = g_object_steal_data(G_OBJECT(overlay), TOAST);
    if (toast)
        adw_toast_dismiss(toast);
}

void kw_toast_show(AdwToastOverlay *overlay, const char *sentence) {
    kw_toast_dismiss(overlay);
    const int length = (int)g_utf8_strlen(sentence, -1);
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "label", sentence, "wrap", true, "wrap-mode",
                     PANGO_WRAP_WORD_CHAR, "width-chars", MIN(length, LONGEST_LINE) * 9 / 10,
                     "max-width-chars", LONGEST_LINE, "xalign", 0.0, NULL);
    AdwToast *toast = g_object_new(ADW_TYPE_TOAST, "custom-title", label, "timeout",
                                   4 + length / READ_IN_A_SECOND, NULL);
    g_object_set_data_full(G_OBJECT(overlay), TOAST, g_object_ref(toast), g_object_unref);
    g_signal_connect_object(toast, "dismissed", G_CALLBACK(forget), overlay, G_CONNECT_SWAPPED);
    adw_toast_overlay_add_toast(overlay, toast);
}

#include "ui/dialogs.h"

#include "core/base/language.h"

void kw_dialog_tell(KwWindow *window, const char *heading, const char *cause) {
    GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(window), heading, cause);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

// The dialog may outlive the window, and GTK 4.8 would then use the freed parent.
static void part_from_window(GtkWindow *dialog) {
    gtk_window_set_transient_for(dialog, NULL);
}

void kw_dialog_ask(gpointer window, const char *heading, const char *body, const KwAnswers *answers,
                   void (*answered)(gpointer window, const char *response)) {
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(window), heading, body));
    adw_message_dialog_add_response(dialog, "cancel", answers->cancel_label);
    if (answers->risky) {
        adw_message_dialog_add_response(dialog, answers->risky, answers->risky_label);
        adw_message_dialog_set_response_appearance(dialog, answers->risky,
                                                   ADW_RESPONSE_DESTRUCTIVE);
    }
    if (answers->other)
        adw_message_dialog_add_response(dialog, answers->other, answers->other_label);
    if (answers->safe) {
        adw_message_dialog_add_response(dialog, answers->safe, answers->safe_label);
        adw_message_dialog_set_response_appearance(dialog, answers->safe, ADW_RESPONSE_SUGGESTED);
    }
    adw_message_dialog_set_default_response(dialog, answers->safe ? answers->safe : "cancel");
    adw_message_dialog_set_close_response(dialog, "cancel");
    g_signal_connect(dialog, "response", G_CALLBACK(part_from_window), NULL);
    g_signal_connect_object(dialog, "response", G_CALLBACK(answered), window, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

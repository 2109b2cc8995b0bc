// Message dialogs above a window.
#pragma once

#include "ui/window.h"

void kw_dialog_tell(KwWindow *window, const char *heading, const char *cause);

// The buttons of a question, as responses and their labels. The first one's response is "cancel".
typedef struct {
    const char *cancel_label;
    const char *risky, *risky_label; // NULL if no answer loses anything
    const char *safe, *safe_label;   // the default; NULL makes that the first
    const char *other, *other_label; // another safe one, or NULL
} KwAnswers;

void kw_dialog_ask(gpointer window, const char *heading, const char *body, const KwAnswers *answers,
                   void (*answered)(gpointer window, const char *response));

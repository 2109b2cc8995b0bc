// Message dialogs above a window.
#pragma once

#include "ui/window.h"

void kw_dialog_tell(KwWindow *window, const char *heading, const char *cause);

// The buttons of a question, as responses and their labels. The first one's response is "cancel".
typedef struct {
    const char *cancel_label;
    const char *risky, *risky_label; // NULL if no answer loses anything
    const char *safe, *safe_label;   // the default
} KwAnswers;

void kw_dialog_ask(KwWindow *window, const char *heading, const char *body,
                   const KwAnswers *answers,
                   void (*answered)(KwWindow *window, const char *response));

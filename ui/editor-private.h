#pragma once

#include "ui/editor.h"
#include "ui/worker.h"

// What a job does to the document.
typedef enum {
    KW_EFFECT_NONE,
    KW_EFFECT_EDIT,
    KW_EFFECT_LOAD,
    KW_EFFECT_LENS,
    KW_EFFECTS
} KwEffect;

struct _KwEditor {
    GObject parent;

    KwDocument *document;
    KwOrigin origin;
    KwScene *scene;      // of the document's model
    KwScene *preview;    // or NULL
    char *refusal;       // of the last preview, or NULL
    KwChange *previewed; // what either comes from, or NULL
    bool quick;          // that change stands in for another
    KwModel *fitted[KW_METHOD_L2 + 1];
    KwWorker *worker;
    int pending[KW_EFFECTS]; // jobs queued or running

    GHashTable *selection;
    guint active;
    int point;

    KwDisplay display;
    KwHighlight highlight;
    KwSpot spot;
    char *hint, *reading;
};

void kw_editor_announce(KwEditor *self, KwChanged changed);

// A preview is always one of the committed scene, and goes with that.
void kw_editor_forget_preview(KwEditor *self);

// Takes the scene of the document's new model, and forgets what referred to the old one.
void kw_editor_adopt(KwEditor *self, KwScene *scene, KwChanged changed);

// Works out the scene anew if it is not through the lens of the display.
void kw_editor_follow_lens(KwEditor *self);

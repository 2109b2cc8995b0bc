// The DATA section of a STEP file, written as briefly as ISO 10303-21 allows.
#pragma once

#include "core/base/api.h"

typedef struct {
    GString *text;
    int count;          // of entities
    GHashTable *shared; // from the text of an entity to its number
} KwStepText;

// Appends to `text`.
KwStepText kw_step_text_of(GString *text);
void kw_step_text_clear(KwStepText *step);

// These add an entity and return its number. The second returns that of an equal one that was
// added by it before, if there is one.
int kw_step_add(KwStepText *step, const char *format, ...) G_GNUC_PRINTF(2, 3);
int kw_step_share(KwStepText *step, const char *format, ...) G_GNUC_PRINTF(2, 3);

// Returned by value, to be an argument of those.
typedef struct {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
} KwStepReal;

// With the fewest digits that read back the same; or rounded to about `noise`, if that is not 0.
KwStepReal kw_step_real(double value, double noise);

// Appends an entry to a list, after a comma unless it is the first, and breaks long lines.
void kw_step_list_add(GString *list, const char *entry);
void kw_step_list_refer(GString *list, int entity);

// A string with its apostrophes. NULL is the empty one. The caller frees it.
char *kw_step_quoted(const char *text);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KwStepText, kw_step_text_clear)

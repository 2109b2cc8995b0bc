// Steps to and from text, for where a person or a file gives or gets them.
#pragma once

#include "core/edit/steps/step.h"

// Where a text comes from, which decides what “simplify” may be in it.
typedef struct {
    enum {
        KW_TEXT_TYPED,     // its tolerance may have a unit, and is converted to `units`
        KW_TEXT_STORED,    // its tolerance is a bare number
        KW_TEXT_FOR_SPACE, // it is refused
    } kind;
    const char *units; // of the model; may be NULL
} KwTextOrigin;

static inline KwTextOrigin kw_typed_in(const char *units) {
    return (KwTextOrigin){KW_TEXT_TYPED, units};
}

// The step borrows `text` as its spelling.
bool kw_step_parse(const char *text, KwTextOrigin origin, KwStep *step, GError **error);

// Appends the steps of `texts`, a list that ends with NULL. A refusal names its step.
bool kw_steps_parse(const char *const *texts, KwTextOrigin origin, KwSteps *steps, GError **error);

// Its spelling, or without one the usual text that parses to it. The caller frees it.
char *kw_step_to_text(const KwStep *step);

// Puts the quoted step before a refusal of it.
void kw_step_blame(const KwStep *step, GError **error);

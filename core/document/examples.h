// Models to try the editor on. Most come with an unfinished edit that shows something.
#pragma once

#include "core/document/model.h"

typedef struct {
    const char *id, *title;
    const char *advice; // one sentence on what to try
    void (*build)(KwModel *model);
} KwExample;

// All examples, the one for a first start first, and then one whose id is NULL.
const KwExample *kw_examples(void);

KwModel *kw_example_new(const KwExample *example);

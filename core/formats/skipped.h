// Counts, by kind, the things in a file that are not read.
#pragma once

#include "core/document/model.h"

typedef struct KwSkipped KwSkipped;

KwSkipped *kw_skipped_new(void);
void kw_skipped_free(KwSkipped *skipped);
void kw_skipped_add(KwSkipped *skipped, const char *kind);

// Ends a reading: a new reference to `model`, with a warning that lists what was skipped, or a
// refusal with that list if nothing was read.
KwModel *kw_skipped_report(const KwSkipped *skipped, const KwModel *model, GPtrArray *warnings,
                           GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwSkipped, kw_skipped_free)

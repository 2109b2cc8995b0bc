// The things in a file that are not read: counted by kind, or named by their faults.
#pragma once

#include "core/document/model.h"

typedef struct KwSkipped KwSkipped;

KwSkipped *kw_skipped_new(void);
void kw_skipped_free(KwSkipped *skipped);
void kw_skipped_add(KwSkipped *skipped, const char *kind);

// Where a file marks off its objects, a faulty one costs only itself. Takes the error for which one
// is left out, and clears `*fault`.
void kw_skipped_add_fault(KwSkipped *skipped, GError **fault);

// Ends a reading: a new reference to `model`, with warnings of what was skipped. If nothing was
// read, a refusal with the first fault, or else with the list of kinds.
KwModel *kw_skipped_report(const KwSkipped *skipped, const KwModel *model, GPtrArray *warnings,
                           GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwSkipped, kw_skipped_free)

// Copies of unsaved work in the user's state folder. Each is a folder of its own, which stays
// locked while a KwDraft stands for it, and so at most until the program ends.
#pragma once

#include "ui/editor.h"

typedef struct KwDraft KwDraft;

// It holds no work yet.
KwDraft *kw_draft_new(GError **error);

// Locks and returns the drafts that hold work and that nobody has locked, the newest first.
GList *kw_draft_claim_orphans(void);

// Both free `draft`. The first leaves its files for another time.
void kw_draft_leave(KwDraft *draft);
void kw_draft_delete(KwDraft *draft);

// Replaces the work whole or not at all. It may run on any thread.
bool kw_draft_write(const KwDraft *draft, const KwModel *model, const KwOrigin *origin,
                    GCancellable *cancellable, GError **error);

// The .kw file with the work, and when that was written, in seconds since 1970, or 0 if never.
const char *kw_draft_path(const KwDraft *draft);
gint64 kw_draft_time(const KwDraft *draft);

// Where the work came from. If that record is damaged, the work is untitled.
KwOrigin kw_draft_origin(const KwDraft *draft);

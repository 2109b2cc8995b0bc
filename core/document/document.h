// A model with unlimited undo: the list of its versions, which share all that they have in common.
#pragma once

#include "core/document/model-objects.h"

typedef struct KwDocument KwDocument;

// `model` counts as saved.
KwDocument *kw_document_new(const KwModel *model);
void kw_document_free(KwDocument *document);

const KwModel *kw_document_model(const KwDocument *document);

// Makes `model` current, and forgets what could be redone. `label` names the change.
void kw_document_commit(KwDocument *document, const KwModel *model, const char *label);

// The label of the change that would be undone or redone, or NULL where there is none.
const char *kw_document_undo_label(const KwDocument *document);
const char *kw_document_redo_label(const KwDocument *document);
bool kw_document_undo(KwDocument *document);
bool kw_document_redo(KwDocument *document);

// Records that this version, current or not, is the one in the file.
void kw_document_mark_saved(KwDocument *document, const KwModel *model);
bool kw_document_is_modified(const KwDocument *document);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(KwDocument, kw_document_free)

#include "core/document/document.h"

typedef struct {
    KwModel *model;
    char *label; // of the change that led to it
} Version;

struct KwDocument {
    GArray *versions;
    guint current;
    KwModel *saved;
};

static void clear_version(gpointer data) {
    Version *version = data;
    kw_model_unref(version->model);
    g_free(version->label);
}

static const Version *version_at(const KwDocument *document, guint index) {
    return &g_array_index(document->versions, Version, index);
}

KwDocument *kw_document_new(const KwModel *model) {
    KwDocument *document = g_new0(KwDocument, 1);
    document->versions = g_array_new(false, false, sizeof(Version));
    g_array_set_clear_func(document->versions, clear_version);
    Version first = {kw_model_ref(model), NULL};
    g_array_append_val(document->versions, first);
    document->saved = kw_model_ref(model);
    return document;
}

void kw_document_free(KwDocument *document) {
    g_array_unref(document->versions);
    kw_model_unref(document->saved);
    g_free(document);
}

const KwModel *kw_document_model(const KwDocument *document) {
    return version_at(document, document->current)->model;
}

void kw_document_commit(KwDocument *document, const KwModel *model, const char *label) {
    Version next = {kw_model_ref(model), g_strdup(label)};
    g_array_set_size(document->versions, ++document->current);
    g_array_append_val(document->versions, next);
}

const char *kw_document_undo_label(const KwDocument *document) {
    return version_at(document, document->current)->label;
}

const char *kw_document_redo_label(const KwDocument *document) {
    const guint next = document->current + 1;
    return next < document->versions->len ? version_at(document, next)->label : NULL;
}

bool kw_document_undo(KwDocument *document) {
    const bool possible = document->current > 0;
    document->current -= possible;
    return possible;
}

bool kw_document_redo(KwDocument *document) {
    const bool possible = document->current + 1 < document->versions->len;
    document->current += possible;
    return possible;
}

void kw_document_mark_saved(KwDocument *document, const KwModel *model) {
    KwModel *before = document->saved;
    document->saved = kw_model_ref(model);
    kw_model_unref(before);
}

bool kw_document_is_modified(const KwDocument *document) {
    return kw_document_model(document) != document->saved;
}

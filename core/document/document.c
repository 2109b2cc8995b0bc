#include "core/document/document.h"

#include "core/document/footprint.h"

typedef struct {
    KwModel *model;
    char *label;  // of the change that led to it
    size_t bytes; // that it holds and the next does not
} Version;

struct KwDocument {
    GArray *versions;
    guint current;
    KwModel *saved; // NULL once it is forgotten
    int forgotten;
};

static void clear_version(gpointer data) {
    Version *version = data;
    kw_model_unref(version->model);
    g_free(version->label);
}

static Version *version_at(const KwDocument *document, guint index) {
    return &g_array_index(document->versions, Version, index);
}

KwDocument *kw_document_new(const KwModel *model) {
    KwDocument *document = g_new0(KwDocument, 1);
    document->versions = g_array_new(false, false, sizeof(Version));
    g_array_set_clear_func(document->versions, clear_version);
    Version first = {.model = kw_model_ref(model)};
    g_array_append_val(document->versions, first);
    document->saved = kw_model_ref(model);
    return document;
}

void kw_document_free(KwDocument *document) {
    g_array_unref(document->versions);
    g_clear_pointer(&document->saved, kw_model_unref);
    g_free(document);
}

const KwModel *kw_document_model(const KwDocument *document) {
    return version_at(document, document->current)->model;
}

// The current version is the newest, and not the only one.
static void forget_oldest(KwDocument *document) {
    guint oldest = document->current - 1;
    size_t bytes = version_at(document, oldest)->bytes;
    for (; oldest > 0; oldest--) {
        bytes += version_at(document, oldest - 1)->bytes;
        if (bytes > (size_t)KW_UNDO_MEGABYTES * 1000 * 1000)
            break;
    }
    g_array_remove_range(document->versions, 0, oldest);
    g_clear_pointer(&version_at(document, 0)->label, g_free);
    document->current -= oldest;
    document->forgotten += (int)oldest;

    for (guint i = 0; i <= document->current; i++)
        if (version_at(document, i)->model == document->saved)
            return;
    g_clear_pointer(&document->saved, kw_model_unref);
}

void kw_document_commit(KwDocument *document, const KwModel *model, const char *label) {
    Version next = {.model = kw_model_ref(model), .label = g_strdup(label)};
    Version *last = version_at(document, document->current);
    last->bytes = kw_model_bytes_beyond(last->model, model);
    g_array_set_size(document->versions, ++document->current);
    g_array_append_val(document->versions, next);
    forget_oldest(document);
}

int kw_document_forgotten(const KwDocument *document) {
    return document->forgotten;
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
    g_clear_pointer(&before, kw_model_unref);
}

bool kw_document_is_modified(const KwDocument *document) {
    return kw_document_model(document) != document->saved;
}

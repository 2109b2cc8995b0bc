#include "ui/draft.h"

#include "core/base/language.h"
#include "core/formats/formats-internal.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>

static const char GROUP[] = "Origin";

struct KwDraft {
    char *folder, *work, *origin;
    int lock;
};

static char *drafts_folder(void) {
    return g_build_filename(g_get_user_state_dir(), "knotwork", "drafts", NULL);
}

// NULL, with errno set, if it cannot be locked. Unlike fcntl(), flock() also keeps out the other
// windows of this process.
static KwDraft *claim(const char *folder, int flags) {
    g_autofree char *path = g_build_filename(folder, "lock", NULL);
    const int lock = g_open(path, O_RDWR | O_CLOEXEC | flags, 0600);
    if (lock < 0)
        return NULL;
    if (flock(lock, LOCK_EX | LOCK_NB) != 0) {
        const int number = errno;
        close(lock);
        errno = number;
        return NULL;
    }
    const KwDraft draft = {g_strdup(folder), g_build_filename(folder, "draft.kw", NULL),
                           g_build_filename(folder, "origin.ini", NULL), lock};
    return g_memdup2(&draft, sizeof draft);
}

KwDraft *kw_draft_new(GError **error) {
    g_autofree char *parent = drafts_folder();
    g_autofree char *folder = g_build_filename(parent, "XXXXXX", NULL);
    const bool made = g_mkdir_with_parents(parent, 0700) == 0 && g_mkdtemp(folder);
    KwDraft *draft = made ? claim(folder, O_CREAT) : NULL;
    if (draft)
        return draft;
    const int number = errno;
    if (made)
        g_rmdir(folder);
    g_autofree char *name = g_filename_display_name(parent);
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(number), "%s: %s", name,
                g_strerror(number));
    return NULL;
}

static int newest_first(gconstpointer a, gconstpointer b) {
    const gint64 difference = kw_draft_time(b) - kw_draft_time(a);
    return (difference > 0) - (difference < 0);
}

GList *kw_draft_claim_orphans(void) {
    g_autofree char *parent = drafts_folder();
    g_autoptr(GDir) entries = g_dir_open(parent, 0, NULL);
    GList *orphans = NULL;
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *folder = g_build_filename(parent, name, NULL);
        KwDraft *draft = claim(folder, 0);
        if (draft && g_file_test(draft->work, G_FILE_TEST_EXISTS))
            orphans = g_list_prepend(orphans, draft);
        else if (draft)
            kw_draft_delete(draft);
    }
    return g_list_sort(orphans, newest_first);
}

void kw_draft_leave(KwDraft *draft) {
    close(draft->lock);
    g_free(draft->folder);
    g_free(draft->work);
    g_free(draft->origin);
    g_free(draft);
}

// A crash may have left half-written files too.
void kw_draft_delete(KwDraft *draft) {
    g_unlink(draft->work);
    g_autoptr(GDir) entries = g_dir_open(draft->folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(draft->folder, name, NULL);
        g_unlink(path);
    }
    g_rmdir(draft->folder);
    kw_draft_leave(draft);
}

bool kw_draft_write(const KwDraft *draft, const KwModel *model, const KwOrigin *origin,
                    GCancellable *cancellable, GError **error) {
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autofree char *uri = origin->path ? g_filename_to_uri(origin->path, NULL, NULL) : NULL;
    g_key_file_set_string(keys, GROUP, "title", origin->title);
    if (uri)
        g_key_file_set_string(keys, GROUP, "file", uri);
    if (origin->stamp)
        g_key_file_set_string(keys, GROUP, "stamp", origin->stamp);
    return g_key_file_save_to_file(keys, draft->origin, error) &&
           kw_model_write(model, draft->work, NULL, &(KwIo){.cancellable = cancellable}, error);
}

const char *kw_draft_path(const KwDraft *draft) {
    return draft->work;
}

gint64 kw_draft_time(const KwDraft *draft) {
    GStatBuf status;
    return g_stat(draft->work, &status) == 0 ? status.st_mtime : 0;
}

KwOrigin kw_draft_origin(const KwDraft *draft) {
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_key_file_load_from_file(keys, draft->origin, G_KEY_FILE_NONE, NULL);
    g_autofree char *uri = g_key_file_get_string(keys, GROUP, "file", NULL);
    char *title = g_key_file_get_string(keys, GROUP, "title", NULL);
    return (KwOrigin){.path = uri ? g_filename_from_uri(uri, NULL, NULL) : NULL,
                      .title = title ? title : g_strdup(_("Untitled")),
                      .stamp = g_key_file_get_string(keys, GROUP, "stamp", NULL)};
}

#define _GNU_SOURCE // for O_TMPFILE
#include "core/formats/file.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/file-access.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>

// New contents have a name like this until they take the place of the old.
#define UNFINISHED ".knotwork-unfinished-"

enum {
    MOST_LINKS = 40,
    ABANDONED_SECONDS = 3600, // no save pauses so long
};

// Larger files are refused unread: no model within the limits needs more.
static const gint64 LARGEST_FILE = G_GINT64_CONSTANT(4) << 30;

static bool fail_with_errno(const char *failure, int number, GError **error) {
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(number), "%s: %s", failure,
                g_strerror(number));
    return false;
}

char *kw_file_load(const char *path, gsize *length, GError **error) {
    GStatBuf status;
    int number = g_stat(path, &status) != 0 || g_access(path, R_OK) != 0 ? errno : 0;
    if (number == 0 && S_ISDIR(status.st_mode))
        number = EISDIR;
    if (number == 0 && status.st_size > LARGEST_FILE)
        number = EFBIG;
    if (number != 0) {
        fail_with_errno(_("cannot be read"), number, error);
        return NULL;
    }
    if (S_ISCHR(status.st_mode) || S_ISBLK(status.st_mode))
        return kw_fail_null(error, KW_ERROR_SYNTAX, "this is a device, not a file");

    char *bytes = NULL;
    return g_file_get_contents(path, &bytes, length, error) ? bytes : NULL;
}

// A link may lead to a file that is not there yet. The caller frees the path.
static char *follow_links(const char *path) {
    char *target = g_strdup(path);
    for (int i = 0; i < MOST_LINKS; i++) {
        g_autofree char *next = g_file_read_link(target, NULL);
        if (!next)
            break;
        g_autofree char *folder = g_path_get_dirname(target);
        g_free(target);
        target = g_build_filename(g_path_is_absolute(next) ? "" : folder, next, NULL);
    }
    return target;
}

typedef struct {
    const char *bytes;
    gsize length;
    const char *target;
    const GStatBuf *old; // of the file at `target`, or NULL
} Contents;

// Nobody else may open a replacement before it has the permissions of the old file.
static int first_mode(const Contents *contents) {
    return contents->old ? 0600 : 0666;
}

// This and those below give 0 or the number of an error.
static int fill(int file, const Contents *contents) {
    const int number =
        contents->old ? kw_file_copy_access(file, contents->target, contents->old) : 0;
    if (number != 0)
        return number;
    for (gsize done = 0; done < contents->length;) {
        const gssize written = write(file, contents->bytes + done, contents->length - done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += MAX(written, 0);
    }
    return g_fsync(file) == 0 ? 0 : errno;
}

// The file gets its name once it is whole, so nothing is left if the program is killed before.
// ENOTSUP where the system cannot do that.
static int write_nameless(const char *folder, const char *name, const Contents *contents) {
#ifdef O_TMPFILE
    const int file = g_open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, first_mode(contents));
#else
    const int file = -1;
#endif
    if (file < 0)
        return ENOTSUP;
    g_autofree char *handle = g_strdup_printf("/proc/self/fd/%d", file);
    int number = fill(file, contents);
    if (number == 0 && linkat(AT_FDCWD, handle, AT_FDCWD, name, AT_SYMLINK_FOLLOW) != 0)
        number = ENOTSUP;
    close(file);
    return number;
}

static int write_named(const char *name, const Contents *contents) {
    const int file = g_open(name, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, first_mode(contents));
    if (file < 0)
        return errno;
    const int number = fill(file, contents);
    return close(file) != 0 && number == 0 ? errno : number;
}

// What programs that were killed have left.
static void remove_abandoned(const char *folder) {
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        if (!g_str_has_prefix(name, UNFINISHED))
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        GStatBuf status;
        if (g_lstat(path, &status) == 0 && status.st_mtime < time(NULL) - ABANDONED_SECONDS)
            g_unlink(path);
    }
}

// Until then a power cut can undo a renaming. Some folders cannot be opened or synced at all.
static int sync_folder(const char *folder) {
    const int file = g_open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);
    if (file < 0)
        return 0;
    const int number = g_fsync(file) == 0 ? 0 : errno;
    close(file);
    return number == EIO || number == ENOSPC || number == EDQUOT ? number : 0;
}

static int replace(const Contents *contents) {
    g_autofree char *folder = g_path_get_dirname(contents->target);
    g_autofree char *unique = g_uuid_string_random();
    g_autofree char *name = g_strconcat(folder, G_DIR_SEPARATOR_S UNFINISHED, unique, NULL);
    remove_abandoned(folder);
    int number = write_nameless(folder, name, contents);
    if (number == ENOTSUP)
        number = write_named(name, contents);
    if (number == 0 && g_rename(name, contents->target) != 0)
        number = errno;
    if (number != 0)
        g_unlink(name);
    return number == 0 ? sync_folder(folder) : number;
}

// g_file_set_contents() would replace a link, reset the permissions and overwrite a read-only file.
bool kw_file_save(const char *path, const char *bytes, gsize length, GError **error) {
    GStatBuf old;
    const bool exists = g_stat(path, &old) == 0;
    if (exists ? g_access(path, W_OK) != 0 : errno != ENOENT)
        return fail_with_errno(_("cannot be written"), errno, error);
    if (exists && !S_ISREG(old.st_mode))
        return kw_fail(error, KW_ERROR_REFUSED, "cannot be written: it is not a regular file");

    g_autofree char *target = follow_links(path);
    const int number = replace(&(Contents){bytes, length, target, exists ? &old : NULL});
    if (number != EACCES)
        return number == 0 || fail_with_errno(_("cannot be written"), number, error);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED,
                _("cannot be written: %s (its folder is read-only)"), g_strerror(number));
    return false;
}

void kw_name_file(const char *path, GError **error) {
    if (!error || !*error)
        return;
    g_autofree char *name = g_filename_display_name(path);
    g_autofree char *message = (*error)->message;
    (*error)->message = g_utf8_make_valid(message, -1);
    g_prefix_error(error, "%s: ", name);
}

#include "core/formats/text.h"

#include "core/base/fail.h"
#include "core/base/language.h"
#include "core/formats/format.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <string.h>

// Larger files are refused unread: no model within the limits needs more.
static const gint64 LARGEST_FILE = G_GINT64_CONSTANT(4) << 30;

static bool fail_with_errno(const char *failure, int number, GError **error) {
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(number), "%s: %s", failure,
                g_strerror(number));
    return false;
}

// Without a mark, the zeros in a first character from ASCII tell.
static const char *wide_encoding(const char *bytes, gsize length) {
    static const struct {
        const char *name, *mark;
        gsize unit, low_byte;
    } ENCODINGS[] = {{"UTF-32LE", "\xff\xfe\0\0", 4, 0},
                     {"UTF-32BE", "\0\0\xfe\xff", 4, 3},
                     {"UTF-16LE", "\xff\xfe", 2, 0},
                     {"UTF-16BE", "\xfe\xff", 2, 1}};
    for (gsize i = 0; i < G_N_ELEMENTS(ENCODINGS); i++) {
        const gsize unit = ENCODINGS[i].unit;
        bool plain = length >= unit;
        for (gsize k = 0; plain && k < unit; k++)
            plain = (bytes[k] != 0) == (k == ENCODINGS[i].low_byte);
        if (plain || (length >= unit && memcmp(bytes, ENCODINGS[i].mark, unit) == 0))
            return ENCODINGS[i].name;
    }
    return NULL;
}

// Drops the byte-order mark and turns CR and CR LF into LF.
static void normalise(char *text) {
    const char *in = g_str_has_prefix(text, "\xef\xbb\xbf") ? text + 3 : text;
    for (; *in; in++)
        if (*in != '\r' || in[1] != '\n')
            *text++ = (char)(*in == '\r' ? '\n' : *in);
    *text = '\0';
}

char *kw_text_decode(char *bytes, gsize length, GPtrArray *warnings, GError **error) {
    g_autofree char *text = bytes;
    const char *encoding = wide_encoding(bytes, length);
    if (!encoding) {
        // Padding, and the end-of-file mark of DOS.
        while (length > 0 && (bytes[length - 1] == '\0' || bytes[length - 1] == '\x1a'))
            bytes[--length] = '\0';
        if (strlen(bytes) == length && !g_utf8_validate_len(bytes, length, NULL)) {
            encoding = "WINDOWS-1252";
            kw_warn(warnings, "The file is not UTF-8, and was read as Windows-1252.");
        }
    }
    if (encoding) {
        text = g_convert(bytes, (gssize)length, "UTF-8", encoding, NULL, &length, NULL);
        g_free(bytes);
    }
    if (!text || strlen(text) != length)
        return kw_fail_null(error, KW_ERROR_SYNTAX, "this is not a text file in a known encoding");
    normalise(text);
    return g_steal_pointer(&text);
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

static bool write_all(int file, const GString *text) {
    for (gsize done = 0; done < text->len;) {
        const gssize written = write(file, text->str + done, text->len - done);
        if (written < 0 && errno != EINTR)
            return false;
        done += MAX(written, 0);
    }
    return g_fsync(file) == 0;
}

// g_file_set_contents() would replace a link, reset the permissions and overwrite a read-only file.
bool kw_text_save(const char *path, const GString *text, GError **error) {
    g_autofree char *resolved = realpath(path, NULL);
    GStatBuf status = {0};
    if (resolved && (g_stat(resolved, &status) != 0 || g_access(resolved, W_OK) != 0))
        return fail_with_errno(_("cannot be written"), errno, error);
    if (resolved && !S_ISREG(status.st_mode))
        return kw_fail(error, KW_ERROR_REFUSED, "cannot be written: it is not a regular file");

    const char *target = resolved ? resolved : path;
    g_autofree char *folder = g_path_get_dirname(target);
    g_autofree char *draft = g_build_filename(folder, ".knotwork-XXXXXX", NULL);
    const int file = g_mkstemp_full(draft, O_WRONLY | O_CLOEXEC, 0666);
    if (file < 0)
        return fail_with_errno(_("cannot be written"), errno, error);
    if (resolved)
        (void)fchmod(file, status.st_mode & 0777); // not every file system has permissions

    int number = write_all(file, text) ? 0 : errno;
    if (close(file) != 0 && number == 0)
        number = errno;
    if (number == 0 && g_rename(draft, target) != 0)
        number = errno;
    if (number == 0)
        return true;
    g_unlink(draft);
    return fail_with_errno(_("cannot be written"), number, error);
}

void kw_name_file(const char *path, GError **error) {
    if (!error || !*error)
        return;
    g_autofree char *name = g_filename_display_name(path);
    g_autofree char *message = (*error)->message;
    (*error)->message = g_utf8_make_valid(message, -1);
    g_prefix_error(error, "%s: ", name);
}

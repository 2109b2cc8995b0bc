#define _GNU_SOURCE // for fchown()
#include "core/formats/file-access.h"

#include <errno.h>
#include <stdbool.h>
#include <string.h>

#ifdef __linux__
#include <linux/limits.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/xattr.h>

static const char ACL[] = "system.posix_acl_access";

// These vouch for the old contents, or grant them privileges.
static const char *const OF_CONTENTS[] = {"security.capability", "security.ima", "security.evm",
                                          NULL};

// Those in "system." are ACLs of other kinds, which a change of mode would overwrite, whereas the
// others can only be set while the mode allows writing.
static void copy_attributes(int file, const char *path, bool of_system) {
    g_autofree char *names = g_malloc(XATTR_LIST_MAX);
    g_autofree char *value = g_malloc(XATTR_SIZE_MAX);
    const gssize length = listxattr(path, names, XATTR_LIST_MAX);
    for (const char *name = names; name - names < length; name += strlen(name) + 1) {
        if (g_str_has_prefix(name, "system.") != of_system || g_str_equal(name, ACL) ||
            g_strv_contains(OF_CONTENTS, name))
            continue;
        const gssize size = getxattr(path, name, value, XATTR_SIZE_MAX);
        if (size >= 0)
            (void)fsetxattr(file, name, value, size, 0);
    }
}

static void limit_group(char *acl, size_t size, mode_t rights) {
    struct posix_acl_xattr_entry entry;
    for (size_t at = sizeof(struct posix_acl_xattr_header); at + sizeof entry <= size;
         at += sizeof entry) {
        memcpy(&entry, acl + at, sizeof entry);
        if (GUINT16_FROM_LE(entry.e_tag) == ACL_GROUP_OBJ)
            entry.e_perm &= GUINT16_TO_LE(rights);
        memcpy(acl + at, &entry, sizeof entry);
    }
}

// An ACL sets the mode too. ENODATA if the old file has none, and then neither has the new one,
// whatever it inherited from its folder.
static int copy_acl(int file, const char *path, mode_t group_limit) {
    g_autofree char *acl = g_malloc(XATTR_SIZE_MAX);
    const gssize size = getxattr(path, ACL, acl, XATTR_SIZE_MAX);
    if (size >= 0) {
        limit_group(acl, size, group_limit);
        return fsetxattr(file, ACL, acl, size, 0) == 0 ? 0 : errno;
    }
    if (errno != ENODATA && errno != ENOTSUP && errno != ENOENT)
        return errno;
    return fgetxattr(file, ACL, NULL, 0) < 0 || fremovexattr(file, ACL) == 0 ? ENODATA : errno;
}
#else
#define copy_attributes(file, path, of_system) ((void)(path))
#define copy_acl(file, path, group_limit) ENODATA
#endif

int kw_file_copy_access(int file, const char *path, const GStatBuf *old) {
    // Not every file system has owners and permissions, and only root can give a file away.
    if (fchown(file, old->st_uid, old->st_gid) != 0)
        (void)!fchown(file, (uid_t)-1, old->st_gid);
    struct stat status;
    const bool same_group = fstat(file, &status) == 0 && status.st_gid == old->st_gid;
    const mode_t group_limit = same_group ? S_IRWXO : old->st_mode & S_IRWXO;

    copy_attributes(file, path, false);
    const int number = copy_acl(file, path, group_limit);
    if (number == ENODATA)
        (void)fchmod(file, old->st_mode & (S_IRWXU | group_limit << 3 | S_IRWXO));
    copy_attributes(file, path, true);
    return number == ENODATA ? 0 : number;
}

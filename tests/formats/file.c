// Saving replaces a file whole or not at all, and leaves nothing beside it.
#include "core/formats/file.h"
#include "tests/support/support.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <utime.h>

enum {
    NOBODY = 65534,
    COLLEAGUE = 4321,
};

static void assert_alone(const char *name, const char *contents) {
    g_autofree char *text = file_text(scratch_path(name));
    g_assert_cmpstr(text, ==, contents);
    g_autoptr(GDir) folder = g_dir_open(scratch_folder(), 0, NULL);
    g_assert_cmpstr(g_dir_read_name(folder), ==, name);
    g_assert_null(g_dir_read_name(folder));
}

static void test_failed_save(void) {
    g_autoptr(KwModel) model = load_model(data_path("two-patches.kw"));
    const char *path = scratch_file("a.kw", "precious");
    struct rlimit limit;
    g_assert_cmpint(getrlimit(RLIMIT_FSIZE, &limit), ==, 0);
    (void)signal(SIGXFSZ, SIG_IGN);
    GError *error = NULL;
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){1000, limit.rlim_max});
    const bool saved = kw_model_save(model, path, NULL, &error);
    setrlimit(RLIMIT_FSIZE, &limit);
    g_assert_false(saved);
    assert_refused(&error, "a.kw: cannot be written");

    assert_alone("a.kw", "precious");

    g_assert_false(kw_model_save(model, scratch_path("missing/a.kw"), NULL, &error));
    assert_refused(&error, "cannot be written");
    g_assert_false(kw_model_save(model, scratch_path("a.doc"), NULL, &error));
    assert_refused(&error, "the formats are .kw, .g2");
}

static void test_read_only_folder(void) {
    g_autoptr(KwModel) model = load_model(data_path("arc.g2"));
    const char *path = scratch_file("a.kw", "precious");
    g_assert_cmpint(g_chmod(path, 0666), ==, 0);
    g_assert_cmpint(g_chmod(scratch_folder(), 0555), ==, 0);
    // Permissions do not bind root.
    const uid_t user = geteuid();
    g_assert_cmpint(seteuid(user == 0 ? NOBODY : user), ==, 0);
    GError *error = NULL;
    const bool saved = kw_model_save(model, path, NULL, &error);
    g_assert_cmpint(seteuid(user), ==, 0);
    g_assert_cmpint(g_chmod(scratch_folder(), 0700), ==, 0);

    g_assert_false(saved);
    assert_refused(&error, "a.kw: cannot be written: Permission denied (its folder is read-only)");
    assert_alone("a.kw", "precious");
}

static void test_save_through_link(void) {
    g_autoptr(KwModel) model = load_model(data_path("arc.g2"));
    const char *path = scratch_file("a.kw", "old");
    g_assert_cmpint(g_chmod(path, 0640), ==, 0);
    g_assert_cmpint(symlink(path, scratch_path("link.kw")), ==, 0);
    g_assert_true(kw_model_save(model, scratch_path("link.kw"), NULL, NULL));
    g_autoptr(KwModel) again = load_model(path);
    g_assert_cmpint(kw_model_count(again), ==, 2);
    GStatBuf status;
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    g_assert_cmpuint(status.st_mode & 0777, ==, 0640);
}

static void test_links_to_nothing(void) {
    g_assert_cmpint(symlink("new.kw", scratch_path("link.kw")), ==, 0);
    g_assert_true(kw_file_save(scratch_path("link.kw"), "new", 3, NULL));
    g_assert_cmpint(g_unlink(scratch_path("link.kw")), ==, 0);
    assert_alone("new.kw", "new");

    g_assert_cmpint(symlink("loop.kw", scratch_path("loop.kw")), ==, 0);
    GError *error = NULL;
    g_assert_false(kw_file_save(scratch_path("loop.kw"), "new", 3, &error));
    assert_refused(&error, "symbolic links");
}

// A limit on the size of files kills a process in the middle of writing.
static void test_killed(void) {
    const char *path = scratch_file("a.kw", "precious");
    const pid_t child = fork();
    if (child == 0) {
        (void)signal(SIGXFSZ, SIG_DFL);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){2, 2});
        _exit(kw_file_save(path, "newer", 5, NULL));
    }
    int status = 0;
    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    g_assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGXFSZ);
    assert_alone("a.kw", "precious");
}

// Such a file is left where the system cannot write one without a name.
static void test_abandoned(void) {
    const char *left = scratch_file(".knotwork-unfinished-1", "half");
    g_assert_true(kw_file_save(scratch_path("a.kw"), "one", 3, NULL));
    g_assert_true(g_file_test(left, G_FILE_TEST_EXISTS));
    g_assert_cmpint(g_utime(left, &(struct utimbuf){0, time(NULL) - 2 * 3600}), ==, 0);
    g_assert_true(kw_file_save(scratch_path("a.kw"), "two", 3, NULL));
    assert_alone("a.kw", "two");
}

static const char ACCESS_ACL[] = "system.posix_acl_access";

// As Linux stores it.
typedef struct {
    guint32 version;
    struct {
        guint16 tag, rights;
        guint32 id;
    } entries[5];
} Acl;

// The owner and a colleague read and write, and the group has the given rights.
static Acl shared_acl(int group) {
    const guint32 rows[5][3] = {
        {1, 6, -1}, {2, 6, COLLEAGUE}, {4, group, -1}, {16, 6, -1}, {32, 0, -1}};
    Acl acl = {.version = GUINT32_TO_LE(2)};
    for (int i = 0; i < 5; i++) {
        acl.entries[i].tag = GUINT16_TO_LE(rows[i][0]);
        acl.entries[i].rights = GUINT16_TO_LE(rows[i][1]);
        acl.entries[i].id = GUINT32_TO_LE(rows[i][2]);
    }
    return acl;
}

static bool set_or_skip(const char *path, const char *name, const void *value, size_t size) {
    const bool set = setxattr(path, name, value, size, 0) == 0;
    if (!set)
        g_test_skip_printf("%s cannot be set here: %s", name, g_strerror(errno));
    return set;
}

static void assert_attribute(const char *path, const char *name, const void *value, size_t size) {
    char found[sizeof(Acl)];
    g_assert_cmpint(getxattr(path, name, found, sizeof found), ==, size);
    g_assert_cmpmem(found, (int)size, value, (int)size);
}

static GStatBuf status_of(const char *path) {
    GStatBuf status;
    g_assert_cmpint(g_stat(path, &status), ==, 0);
    return status;
}

static void test_acl_kept(void) {
    const char *path = scratch_file("a.kw", "old");
    const Acl acl = shared_acl(0);
    if (!set_or_skip(path, ACCESS_ACL, &acl, sizeof acl) ||
        !set_or_skip(path, "user.xdg.tags", "hull", 4))
        return;
    (void)!chown(path, NOBODY, NOBODY);
    const GStatBuf before = status_of(path);
    g_assert_true(kw_file_save(path, "new", 3, NULL));
    assert_alone("a.kw", "new");
    assert_attribute(path, ACCESS_ACL, &acl, sizeof acl);
    assert_attribute(path, "user.xdg.tags", "hull", 4);
    g_assert_cmpuint(status_of(path).st_mode, ==, before.st_mode);
    g_assert_cmpuint(status_of(path).st_uid, ==, before.st_uid);
    g_assert_cmpuint(status_of(path).st_gid, ==, before.st_gid);
}

// Only a new file inherits.
static void test_default_acl(void) {
    const char *path = scratch_file("a.kw", "old");
    g_assert_cmpint(g_chmod(path, 0640), ==, 0);
    const Acl acl = shared_acl(4);
    if (!set_or_skip(scratch_folder(), "system.posix_acl_default", &acl, sizeof acl))
        return;
    g_assert_true(kw_file_save(path, "new", 3, NULL));
    g_assert_cmpint(getxattr(path, ACCESS_ACL, NULL, 0), <, 0);
    g_assert_cmpuint(status_of(path).st_mode & 0777, ==, 0640);
    g_assert_true(kw_file_save(scratch_path("b.kw"), "new", 3, NULL));
    assert_attribute(scratch_path("b.kw"), ACCESS_ACL, &acl, sizeof acl);
}

// The owner is not in the file's group, so the new file belongs to another.
static void test_other_group(void) {
    const char *plain = scratch_file("a.kw", "old");
    const char *shared = scratch_file("b.kw", "old");
    if (geteuid() != 0 || chown(plain, NOBODY, COLLEAGUE) != 0) {
        g_test_skip("files cannot be given away");
        return;
    }
    const Acl before = shared_acl(6);
    if (!set_or_skip(shared, ACCESS_ACL, &before, sizeof before))
        return;
    g_assert_cmpint(chown(shared, NOBODY, COLLEAGUE), ==, 0);
    g_assert_cmpint(g_chmod(plain, 0664), ==, 0);
    g_assert_cmpint(g_chmod(scratch_folder(), 0777), ==, 0);
    g_assert_cmpint(seteuid(NOBODY), ==, 0);
    const bool saved = kw_file_save(plain, "new", 3, NULL) && kw_file_save(shared, "new", 3, NULL);
    g_assert_cmpint(seteuid(0), ==, 0);

    g_assert_true(saved);
    g_assert_cmpuint(status_of(plain).st_mode & 0777, ==, 0644);
    const Acl after = shared_acl(0);
    assert_attribute(shared, ACCESS_ACL, &after, sizeof after);
}

int main(int argc, char **argv) {
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/file/failed-save", test_failed_save);
    g_test_add_func("/file/read-only-folder", test_read_only_folder);
    g_test_add_func("/file/save-through-link", test_save_through_link);
    g_test_add_func("/file/links-to-nothing", test_links_to_nothing);
    g_test_add_func("/file/killed", test_killed);
    g_test_add_func("/file/abandoned", test_abandoned);
    g_test_add_func("/file/acl-kept", test_acl_kept);
    g_test_add_func("/file/default-acl", test_default_acl);
    g_test_add_func("/file/other-group", test_other_group);
    return g_test_run();
}

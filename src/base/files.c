#include "base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <sys/xattr.h>

static bool fail_on(const char *path, const char *why, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    return sx_fail(error, "%s: %s", name, why);
}

GBytes *sx_file_read(const char *path, size_t limit, GError **error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        fail_on(path, g_strerror(errno), error);
        return NULL;
    }
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    guint8 block[16384];
    for (size_t length; bytes->len <= limit && (length = fread(block, 1, sizeof block, file)) > 0;)
        g_byte_array_append(bytes, block, (guint)length);
    const int failure = ferror(file) ? errno : 0;
    (void)fclose(file);
    if (!failure && bytes->len <= limit)
        return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    g_autofree char *too_large = g_strdup_printf(_("the file is larger than the limit of %d MB"), (int)(limit >> 20));
    fail_on(path, failure ? g_strerror(failure) : too_large, error);
    return NULL;
}

/* These return 0 or an errno. */
static int write_all(int descriptor, const char *data, size_t length)
{
    for (size_t done = 0; done < length;) {
        const ssize_t written = pwrite(descriptor, data + done, length - done, (off_t)done);
        if (written < 0 && errno != EINTR)
            return errno;
        done += (size_t)MAX(written, 0);
    }
    return ftruncate(descriptor, (off_t)length) != 0 || (g_fsync(descriptor) != 0 && errno != EINVAL) ? errno : 0;
}

static int close_after(int descriptor, int failure)
{
    return close(descriptor) != 0 && !failure ? errno : failure;
}

/* It is no single step, so the old contents are put back if it fails. */
static int overwrite(const char *path, const char *data, size_t length)
{
    g_autofree char *old = NULL;
    gsize old_length = 0;
    (void)g_file_get_contents(path, &old, &old_length, NULL);
    const int descriptor = g_open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return errno;
    const int failure = write_all(descriptor, data, length);
    if (failure && old)
        (void)write_all(descriptor, old, old_length);
    return close_after(descriptor, failure);
}

/* By a new file, which takes the name in one step. `old` may be NULL. */
static int replace(const char *path, const GStatBuf *old, const char *data, size_t length)
{
    g_autofree char *folder = g_path_get_dirname(path),
                    *temporary = g_build_filename(folder, ".separatrix-XXXXXX", NULL);
    const int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, old ? 0600 : 0666);
    if (descriptor < 0)
        return errno;
    GStatBuf own;
    const bool changes_hands =
        old && fstat(descriptor, &own) == 0 && (own.st_uid != old->st_uid || own.st_gid != old->st_gid);
    int failure = changes_hands && fchown(descriptor, old->st_uid, old->st_gid) != 0 ? EPERM : 0;
    if (old)
        (void)fchmod(descriptor, old->st_mode & 0777);
    failure = close_after(descriptor, failure ? failure : write_all(descriptor, data, length));
    failure = !failure && g_rename(temporary, path) != 0 ? errno : failure;
    if (failure)
        (void)g_unlink(temporary);
    return failure;
}

/* GLib's own would replace a device, and blame a temporary name in its messages. */
bool sx_file_write(const char *path, const void *data, size_t length, GError **error)
{
    g_autofree char *resolved = realpath(path, NULL);
    const char *target = resolved ? resolved : path;
    GStatBuf old;
    const bool exists = g_stat(target, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return fail_on(path, _("this is not an ordinary file"), error);
    if (exists && g_access(target, W_OK) != 0)
        return fail_on(path, g_strerror(errno), error);
    /* A new file would lack its other names or its list of access, or take the place of a link to it. */
    bool is_in_place = exists ? old.st_nlink > 1 || getxattr(target, "system.posix_acl_access", NULL, 0) > 0
                              : g_file_test(path, G_FILE_TEST_IS_SYMLINK);
    const int failure = is_in_place ? 0 : replace(target, exists ? &old : NULL, data, length);
    is_in_place |= exists && (failure == EACCES || failure == EPERM || failure == EROFS || failure == EBUSY);
    const int outcome = is_in_place ? overwrite(target, data, length) : failure;
    return !outcome || fail_on(path, g_strerror(outcome), error);
}

char *sx_path_in_prefix(const char *relative)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL),
                    *folder = g_path_get_dirname(program ? program : "/usr/bin/");
    return g_build_filename(folder, "..", relative, NULL);
}

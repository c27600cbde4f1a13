#include "app/session/recovery.h"

#include "base/files.h"
#include "base/mailbox.h"
#include "document/opening.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>

#define SCENE "unsaved.sx"
#define OWN_PATH "path"
#define SEEN "seen"

/* Once there is a writer, the folder and its lock are the writer's thread's. */
struct SxRecovery {
    char *folder;
    int lock;
    SxMailbox *writer;
    SxHandoff *failures;
    bool is_failing;
};

typedef struct {
    SxDocument *document;
    char *path;
    SxDigest seen;
} Order;

static char *shelter(void)
{
    return g_build_filename(g_get_user_state_dir(), "separatrix", NULL);
}

static bool take_folder(SxRecovery *self, const char *folder)
{
    self->lock = g_open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);
    if (self->lock >= 0 && flock(self->lock, LOCK_EX | LOCK_NB) == 0)
        self->folder = g_strdup(folder);
    else if (self->lock >= 0)
        g_close(self->lock, NULL);
    return self->folder != NULL;
}

static void release_folder(SxRecovery *self, bool leave)
{
    if (!self->folder)
        return;
    g_autoptr(GDir) files = leave ? NULL : g_dir_open(self->folder, 0, NULL);
    for (const char *name; files && (name = g_dir_read_name(files));)
        (void)unlinkat(self->lock, name, 0);
    if (!leave)
        (void)g_rmdir(self->folder);
    g_close(self->lock, NULL);
    g_clear_pointer(&self->folder, g_free);
}

/* The digest goes last: with an earlier one, saving would at worst ask a needless question. */
static bool write_order(SxRecovery *self, const Order *order, GError **error)
{
    g_autofree char *parent = shelter(), *fresh = g_build_filename(parent, "XXXXXX", NULL),
                    *shown = g_filename_display_name(parent);
    if (!self->folder && !(g_mkdir_with_parents(parent, 0700) == 0 && g_mkdtemp(fresh) && take_folder(self, fresh)))
        return sx_fail(error, "%s: %s", shown, g_strerror(errno));
    g_autofree char *scene = sx_recovery_scene_path(self), *own = g_build_filename(self->folder, OWN_PATH, NULL),
                    *seen = g_build_filename(self->folder, SEEN, NULL);
    return sx_file_write(own, order->path, order->path ? strlen(order->path) : 0, error) &&
           sx_document_save(order->document, scene, error) &&
           sx_file_write(seen, &order->seen, sizeof order->seen, error);
}

/* Of failures in a row, only the first is reported. */
static void write_cb(SxMailbox *mailbox, void *request, void *data)
{
    SxRecovery *self = data;
    const Order *order = request;
    if (!order->document) {
        release_folder(self, false);
        return;
    }
    g_autoptr(GError) error = NULL;
    const bool was_failing = self->is_failing;
    self->is_failing = !write_order(self, order, &error);
    if (self->is_failing && !was_failing)
        sx_handoff_put(self->failures, g_strdup(error->message));
}

static void free_order(gpointer data)
{
    Order *order = data;
    g_clear_pointer(&order->document, sx_document_free);
    g_free(order->path);
    g_free(order);
}

SxRecovery *sx_recovery_new(void)
{
    return g_new0(SxRecovery, 1);
}

SxRecovery *sx_recovery_claim(void)
{
    g_autofree char *parent = shelter();
    g_autoptr(GDir) folders = g_dir_open(parent, 0, NULL);
    SxRecovery *newest = NULL;
    time_t newest_time = 0;
    for (const char *name; folders && (name = g_dir_read_name(folders));) {
        g_autofree char *folder = g_build_filename(parent, name, NULL), *scene = g_build_filename(folder, SCENE, NULL);
        GStatBuf status;
        SxRecovery found = {0};
        if (g_stat(scene, &status) != 0 || status.st_mtime < newest_time || !take_folder(&found, folder))
            continue;
        if (newest)
            sx_recovery_free(newest, true);
        newest = g_memdup2(&found, sizeof found);
        newest_time = status.st_mtime;
    }
    return newest;
}

void sx_recovery_free(SxRecovery *self, bool leave)
{
    g_clear_pointer(&self->writer, sx_mailbox_free);
    g_clear_pointer(&self->failures, sx_handoff_free);
    release_folder(self, leave);
    g_free(self);
}

void sx_recovery_keep(SxRecovery *self, const SxDocument *document, const char *path, SxDigest seen, SxReceive *failed,
                      void *data)
{
    if (!self->writer && !document && !self->folder)
        return;
    self->failures = self->failures ? self->failures : sx_handoff_new(failed, g_free, data);
    self->writer = self->writer ? self->writer : sx_mailbox_new(write_cb, free_order, self);
    const Order order = {document ? sx_document_copy(document) : NULL, g_strdup(path), seen};
    sx_mailbox_post(self->writer, g_memdup2(&order, sizeof order));
}

char *sx_recovery_scene_path(const SxRecovery *self)
{
    return g_build_filename(self->folder, SCENE, NULL);
}

char *sx_recovery_own_path(const SxRecovery *self)
{
    g_autofree char *own = g_build_filename(self->folder, OWN_PATH, NULL), *path = NULL;
    return g_file_get_contents(own, &path, NULL, NULL) && *path ? g_steal_pointer(&path) : NULL;
}

SxDigest sx_recovery_seen(const SxRecovery *self)
{
    g_autofree char *path = g_build_filename(self->folder, SEEN, NULL), *bytes = NULL;
    gsize length = 0;
    SxDigest seen = SX_NO_DIGEST;
    if (g_file_get_contents(path, &bytes, &length, NULL) && length == sizeof seen)
        memcpy(&seen, bytes, sizeof seen);
    return seen;
}

GDateTime *sx_recovery_date(const SxRecovery *self)
{
    g_autofree char *scene = sx_recovery_scene_path(self);
    GStatBuf status;
    GDateTime *date = g_stat(scene, &status) == 0 ? g_date_time_new_from_unix_local(status.st_mtime) : NULL;
    return date ? date : g_date_time_new_now_local();
}

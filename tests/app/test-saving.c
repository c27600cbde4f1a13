/* No save replaces what the user has not seen. */
#include "app/dialogs/export-job.h"
#include "app/session/recovery.h"
#include "document/opening.h"
#include "document/storage.h"
#include "driver.h"

#include <glib/gstdio.h>

#define MINE "title: Mine\nx' = -x\ny' = -y\n"
#define THEIRS "title: Them\nx' = -x\ny' = -y\n"

static bool holds(const char *path, const char *words)
{
    g_autofree char *text = NULL;
    return g_file_get_contents(path, &text, NULL, NULL) && strstr(text, words);
}

static bool is_titled(SxWindow *window, const char *title)
{
    return g_strcmp0(gtk_window_get_title(GTK_WINDOW(window)), title) == 0;
}

static void save(SxWindow *window)
{
    gtk_widget_activate_action(GTK_WIDGET(window), "win.save", NULL);
}

/* As a window that was killed would have left it. */
static void leave_unsaved(const char *path, SxDigest seen)
{
    g_autoptr(SxDocument) document = sx_document_read(MINE "# unsaved", "unsaved", NULL);
    SxRecovery *recovery = sx_recovery_new();
    sx_recovery_keep(recovery, document, path, seen, NULL, NULL);
    g_autofree char *parent = g_build_filename(g_get_user_state_dir(), "separatrix", NULL);
    for (bool is_written = false; !is_written; g_usleep(10000)) {
        g_autoptr(GDir) folders = g_dir_open(parent, 0, NULL);
        for (const char *name; folders && (name = g_dir_read_name(folders));) {
            g_autofree char *last = g_build_filename(parent, name, "seen", NULL);
            is_written |= g_file_test(last, G_FILE_TEST_EXISTS);
        }
    }
    sx_recovery_free(recovery, true);
    SxRecovery *left = sx_recovery_claim();
    g_assert_true(sx_recovery_seen(left) == seen);
    sx_recovery_free(left, true);
}

static SxWindow *restore(void)
{
    SxWindow *window = driver_open(NULL);
    sx_window_offer_recovery(window);
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *year = g_date_time_format(now, "%Y-");
    g_autofree char *body = driver_alert_body();
    g_assert_nonnull(strstr(body, year));
    driver_answer("accept");
    driver_await(is_titled(window, "• Mine"));
    return window;
}

static void test_restored_work_spares_a_newer_file(void)
{
    g_autofree char *path = driver_scratch("restored.sx", MINE);
    leave_unsaved(path, sx_document_file_digest(path));
    g_free(driver_scratch("restored.sx", THEIRS));
    SxWindow *window = restore();
    driver_await(driver_find("changed-outside"));
    save(window);
    driver_answer("cancel");
    g_assert_true(holds(path, "Them"));
    save(window);
    driver_await(driver_find("alert"));
    g_free(driver_scratch("restored.sx", THEIRS "# again"));
    driver_answer("discard");
    driver_await(driver_find("alert"));
    g_assert_true(holds(path, "again"));
    driver_answer("discard");
    driver_await(is_titled(window, "Mine") && !driver_find("changed-outside"));
    g_assert_true(holds(path, "# unsaved"));
    driver_close(window);
}

static void test_restored_work_replaces_the_file_that_it_saw(void)
{
    g_autofree char *path = driver_scratch("unchanged.sx", MINE);
    leave_unsaved(path, sx_document_file_digest(path));
    SxWindow *window = restore();
    save(window);
    driver_await(is_titled(window, "Mine"));
    g_assert_true(holds(path, "# unsaved"));
    driver_close(window);
}

static SxWindow *other_window(SxWindow *window)
{
    for (const GList *link = gtk_application_get_windows(gtk_window_get_application(GTK_WINDOW(window))); link;
         link = link->next)
        if (link->data != window && SX_IS_WINDOW(link->data))
            return link->data;
    return NULL;
}

static void test_a_draft_never_hides_an_outside_edit(void)
{
    g_autoptr(SxDocument) drafted = sx_document_read(MINE, "draft", NULL);
    sx_document_set_draft(drafted, MINE "z' = (");
    g_autofree char *text = sx_document_write(drafted, NULL), *path = driver_scratch("draft.sx", text);
    SxWindow *window = driver_open(path);
    g_assert_true(driver_document(window)->draft && !driver_find("alert"));
    driver_close(window);

    g_autoptr(GString) edited = g_string_new(text);
    g_string_replace(edited, "x' = -x", "x' = -7x", 1);
    g_free(driver_scratch("draft.sx", edited->str));
    window = driver_open(NULL);
    sx_window_open(window, path);
    driver_answer("cancel");
    driver_await(other_window(window));
    g_assert_null(driver_document(window)->draft);
    g_assert_nonnull(strstr(driver_document(window)->system->model->text, "-7x"));
    SxWindow *copy = other_window(window);
    g_assert_cmpstr(driver_document(copy)->draft, ==, drafted->draft);
    g_assert_true(is_titled(copy, "• Mine"));
    driver_close(copy);
    save(window);
    driver_await(!holds(path, "saved draft"));
    g_assert_true(holds(path, "-7x"));
    driver_close(window);
}

static void test_an_outside_change_is_offered_for_reloading(void)
{
    g_autofree char *path = driver_scratch("watched.sx", MINE);
    SxWindow *window = driver_open(path);
    driver_click("layer-field");
    save(window);
    driver_await(is_titled(window, "Mine"));
    driver_do("sleep 0.5");
    g_assert_null(driver_find("changed-outside"));
    g_free(driver_scratch("watched.sx", THEIRS));
    driver_click("reload");
    driver_await(is_titled(window, "Them") && !driver_find("changed-outside"));
    g_free(driver_scratch("watched.sx", MINE));
    driver_click("ignore-change");
    driver_await(!driver_find("changed-outside"));
    save(window);
    driver_answer("cancel");
    g_assert_true(holds(path, "Mine"));
    driver_close(window);
}

static void test_a_new_file_goes_beside_the_model(void)
{
    g_autofree char *path = driver_scratch("beside.sx", MINE), *folder = g_path_get_dirname(path);
    SxWindow *window = driver_open(path);
    gtk_widget_activate_action(GTK_WIDGET(window), "win.save-as", NULL);
    driver_await(driver_find("GtkFileChooserDialog"));
    driver_do("sleep 0.5");
    g_autoptr(GFile) shown = gtk_file_chooser_get_current_folder(GTK_FILE_CHOOSER(driver_find("GtkFileChooserDialog")));
    g_assert_cmpstr(g_file_peek_path(shown), ==, folder);
    gtk_dialog_response(GTK_DIALOG(driver_find("GtkFileChooserDialog")), GTK_RESPONSE_CANCEL);
    driver_close(window);
}

static void test_a_long_export_can_be_stopped(void)
{
    g_autofree char *path = driver_scratch("stopped.gif", NULL);
    SxWindow *window = driver_open("rosenzweig-macarthur");
    SxDocument *document = sx_document_copy(driver_document(window));
    document->figure = sx_figure_of_view(document);
    sx_export_job_run((SxExportJob){SX_EXPORT_FRAMES, document, g_strdup(path), {SX_MAX_GIF_FRAMES}},
                      GTK_WINDOW(window), sx_window_session(window));
    driver_answer("stop");
    driver_do("sleep 1");
    g_assert_true(!driver_find("alert") && !g_file_test(path, G_FILE_TEST_EXISTS));
    driver_close(window);
}

static void note_cb(SxSession *session, const char *message, bool *was_told)
{
    *was_told |= strstr(message, "against a crash") != NULL;
}

static void test_it_says_when_no_copy_can_be_kept(void)
{
    g_autofree char *shelter = g_build_filename(g_get_user_state_dir(), "separatrix", NULL);
    driver_await(g_rmdir(shelter) == 0 || !g_file_test(shelter, G_FILE_TEST_EXISTS));
    g_assert_true(g_mkdir_with_parents(g_get_user_state_dir(), 0700) == 0 && g_file_set_contents(shelter, "", 0, NULL));
    SxWindow *window = driver_open(NULL);
    bool was_told = false;
    g_signal_connect(sx_window_session(window), "message", G_CALLBACK(note_cb), &was_told);
    driver_click("layer-field");
    driver_await(was_told);
    driver_close(window);
    g_assert_cmpint(g_unlink(shelter), ==, 0);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    driver_init();
    g_test_add_func("/newer_file", test_restored_work_spares_a_newer_file);
    g_test_add_func("/same_file", test_restored_work_replaces_the_file_that_it_saw);
    g_test_add_func("/draft", test_a_draft_never_hides_an_outside_edit);
    g_test_add_func("/reload", test_an_outside_change_is_offered_for_reloading);
    g_test_add_func("/folder", test_a_new_file_goes_beside_the_model);
    g_test_add_func("/stop", test_a_long_export_can_be_stopped);
    g_test_add_func("/no_copy", test_it_says_when_no_copy_can_be_kept);
    return g_test_run();
}

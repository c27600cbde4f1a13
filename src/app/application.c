#include "app/application.h"

#include "app/window/window.h"
#include "ui-resource.h"

#include <malloc.h>

static void quit_cb(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
    for (const GList *link = windows; link; link = link->next)
        gtk_window_close(link->data);
}

static void new_window_cb(GSimpleAction *action, GVariant *parameter, gpointer application)
{
    gtk_window_present(GTK_WINDOW(sx_window_new(application)));
}

static void startup_cb(GtkApplication *application)
{
    static const char *const accelerators[][4] = {
        {"app.quit", "<Control>q"},
        {"window.close", "<Control>w"},
        {"win.open", "<Control>o"},
        {"win.new", "<Control>n"},
        {"app.new-window", "<Control><Shift>n"},
        {"win.library", "<Control>l"},
        {"win.save", "<Control>s"},
        {"win.save-as", "<Control><Shift>s"},
        {"win.undo", "<Control>z"},
        {"win.redo", "<Control><Shift>z", "<Control>y"},
        {"win.copy", "<Control><Shift>c"},
        {"win.edit", "F2"},
        {"win.present", "F5", "F11"},
        {"win.inspect", "F9"},
        {"win.frame", "<Control>9"},
        {"win.shortcuts", "<Control>question"},
        {"win.view::plane", "<Alt>1"},
        {"win.view::space", "<Alt>2"},
        {"win.view::bifurcations", "<Alt>3"},
        {"win.view::map", "<Alt>4"},
        {"win.view::infinity", "<Alt>5"},
        {"win.view::time", "<Alt>6"},
        {"win.view::section", "<Alt>7"},
        {"win.export", "<Control>e"},
        {"win.zoom-in", "<Control>plus", "<Control>equal"},
        {"win.zoom-out", "<Control>minus"},
        {"win.reset-view", "<Control>0"},
    };
    for (size_t k = 0; k < G_N_ELEMENTS(accelerators); k++)
        gtk_application_set_accels_for_action(application, accelerators[k][0], accelerators[k] + 1);
    g_action_map_add_action_entries(G_ACTION_MAP(application),
                                    (GActionEntry[]){{"quit", quit_cb}, {"new-window", new_window_cb}}, 2, application);
    gtk_window_set_default_icon_name("separatrix");
}

static void activate_cb(GtkApplication *application)
{
    SxWindow *window = sx_window_new(application);
    gtk_window_present(GTK_WINDOW(window));
    sx_window_offer_recovery(window);
}

/* A bare word that is no file may be the name of a built-in model. */
static void open_cb(GtkApplication *application, GFile **files, int count)
{
    for (int k = 0; k < count; k++) {
        SxWindow *window = sx_window_new(application);
        g_autofree char *name = g_file_get_basename(files[k]), *place = g_file_get_parse_name(files[k]);
        const char *path = g_file_peek_path(files[k]) ? g_file_peek_path(files[k]) : place;
        gtk_window_present(GTK_WINDOW(window));
        sx_window_open(window, g_file_test(path, G_FILE_TEST_EXISTS) || strchr(name, '.') ? path : name);
        if (k == count - 1)
            sx_window_offer_recovery(window);
    }
}

static int options_cb(GApplication *application, GVariantDict *options)
{
    if (!g_variant_dict_contains(options, "version"))
        return -1;
    g_print("separatrix %s\n", SX_VERSION);
    return 0;
}

GApplication *sx_application_new(void)
{
    (void)sx_ui_get_resource(); /* keeps the linker from dropping it */
#ifdef __GLIBC__
    /* Every frame allocates and frees images. Keeping that memory saves faulting its pages in again each time. */
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
    g_set_application_name("Separatrix");
    GApplication *self =
        g_object_new(ADW_TYPE_APPLICATION, "application-id", SX_APPLICATION_ID, "resource-base-path", "/separatrix/ui",
                     "flags", G_APPLICATION_HANDLES_OPEN | G_APPLICATION_NON_UNIQUE, NULL);
    g_application_set_option_context_parameter_string(self, _("[FILE]"));
    g_application_add_main_option(self, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE, _("Show the version"),
                                  NULL);
    g_signal_connect(self, "handle-local-options", G_CALLBACK(options_cb), NULL);
    g_signal_connect(self, "startup", G_CALLBACK(startup_cb), NULL);
    g_signal_connect(self, "activate", G_CALLBACK(activate_cb), NULL);
    g_signal_connect(self, "open", G_CALLBACK(open_cb), NULL);
    return self;
}

#include "app/widgets.h"

#include "plot/text.h"

void *sx_widget_state(GtkWidget *widget, size_t size)
{
    void *state = g_malloc0(size);
    g_object_set_data_full(G_OBJECT(widget), "state", state, g_free);
    return state;
}

void sx_widget_listen(GtkWidget *widget, void *controller, void *data, ...)
{
    va_list pairs;
    va_start(pairs, data);
    for (const char *signal; (signal = va_arg(pairs, const char *));)
        g_signal_connect_swapped(controller, signal, va_arg(pairs, GCallback), data);
    va_end(pairs);
    gtk_widget_add_controller(widget, controller);
}

void sx_widget_follow(GtkWidget *widget, void *instance, const char *signal, GCallback handler, void *data)
{
    GClosure *closure = g_cclosure_new_swap(handler, data, NULL);
    g_object_watch_closure(G_OBJECT(widget), closure);
    g_signal_connect_closure(instance, signal, closure, FALSE);
}

void sx_widget_set_label(GtkWidget *widget, const char *accessible_label)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, accessible_label, -1);
}

void sx_box_clear(GtkWidget *box)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(box));)
        if (GTK_IS_GRID(box))
            gtk_grid_remove(GTK_GRID(box), child);
        else
            gtk_box_remove(GTK_BOX(box), child);
}

static GtkWidget *with_classes(GtkWidget *widget, const char *classes)
{
    g_auto(GStrv) names = g_strsplit(classes, " ", -1);
    for (char **name = names; *name; name++)
        gtk_widget_add_css_class(widget, *name);
    return widget;
}

GtkWidget *sx_label_new(const char *text, const char *classes)
{
    return with_classes(g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, "wrap", TRUE, "wrap-mode",
                                     PANGO_WRAP_WORD_CHAR, "max-width-chars", 20, NULL),
                        classes);
}

GtkWidget *sx_line_new(const char *classes)
{
    return with_classes(g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars",
                                     8, "hexpand", TRUE, NULL),
                        classes);
}

void sx_label_set_text(GtkWidget *label, const char *text)
{
    gtk_widget_set_visible(label, *text);
    if (strcmp(gtk_label_get_label(GTK_LABEL(label)), text) != 0)
        gtk_label_set_text(GTK_LABEL(label), text);
}

void sx_label_set_markup(GtkWidget *label, const char *markup)
{
    gtk_widget_set_visible(label, *markup);
    if (strcmp(gtk_label_get_label(GTK_LABEL(label)), markup) != 0)
        gtk_label_set_markup(GTK_LABEL(label), markup);
}

GtkWidget *sx_icon_button_new(const char *icon, const char *tooltip)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", tooltip, "valign", GTK_ALIGN_CENTER, NULL);
    sx_widget_set_label(button, tooltip);
    return with_classes(button, "flat small");
}

static void set_up_item_cb(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                                               "max-width-chars", 40, NULL));
}

static void bind_item_cb(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                       gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

GtkWidget *sx_drop_down_new(const char *accessible_label)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_item_cb), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_item_cb), NULL);
    GtkWidget *drop_down = g_object_new(GTK_TYPE_DROP_DOWN, "factory", factory, "tooltip-text", accessible_label, NULL);
    sx_widget_set_label(drop_down, accessible_label);
    return drop_down;
}

GtkWidget *sx_section_new(const char *heading, GtkWidget *end)
{
    GtkWidget *section = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6), *head = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6),
              *title = sx_line_new("heading");
    sx_label_set_text(title, heading);
    gtk_box_append(GTK_BOX(head), title);
    if (end)
        gtk_box_append(GTK_BOX(head), end);
    gtk_box_append(GTK_BOX(section), head);
    return section;
}

char *sx_symbol_markup(const char *name)
{
    g_autofree char *symbol = sx_name_markup(name);
    return g_strdup_printf("<span face='" SX_FIGURE_FONT "' size='122%%'>%s</span>", symbol);
}

void sx_show_error(GtkWidget *parent, const char *heading, const char *message)
{
    GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(gtk_widget_get_root(parent)), heading, message);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", _("_Close"));
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

typedef struct {
    GtkWidget *parent;
    SxFileChosen *chosen;
} Choice;

static void response_cb(GtkNativeDialog *dialog, int response, const Choice *choice)
{
    g_autoptr(GtkWidget) parent = g_object_ref(choice->parent);
    SxFileChosen *chosen = choice->chosen;
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog)) : NULL;
    g_object_set_data(G_OBJECT(parent), "file-chooser", NULL);
    if (file && g_file_peek_path(file))
        chosen(parent, g_file_peek_path(file));
    else if (file)
        sx_show_error(parent, _("This File Cannot Be Reached"), _("Choose a place on this computer."));
}

void sx_choose_file(GtkWidget *parent, GtkFileChooserAction action, const char *title, const char *name,
                    GtkFileFilter *filter, SxFileChosen *chosen)
{
    GtkFileChooserNative *dialog =
        gtk_file_chooser_native_new(title, GTK_WINDOW(gtk_widget_get_root(parent)), action, NULL, NULL);
    g_object_set_data_full(G_OBJECT(parent), "file-chooser", dialog,
                           g_object_unref); /* showing it takes no reference */
    g_object_set_data_full(G_OBJECT(dialog), "choice", g_memdup2(&(Choice){parent, chosen}, sizeof(Choice)), g_free);
    g_autoptr(GtkFileFilter) own = filter, all = gtk_file_filter_new();
    if (own)
        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(dialog), own);
    gtk_file_filter_set_name(all, _("All files"));
    gtk_file_filter_add_pattern(all, "*");
    if (action == GTK_FILE_CHOOSER_ACTION_OPEN)
        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(dialog), all);
    if (name)
        gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), name);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    g_signal_connect(dialog, "response", G_CALLBACK(response_cb), g_object_get_data(G_OBJECT(dialog), "choice"));
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

GtkFileFilter *sx_file_filter_new(const char *name, const char *suffixes)
{
    GtkFileFilter *filter = gtk_file_filter_new();
    g_auto(GStrv) list = g_strsplit(suffixes, " ", -1);
    gtk_file_filter_set_name(filter, name);
    for (char **suffix = list; *suffix; suffix++)
        gtk_file_filter_add_suffix(filter, *suffix);
    return filter;
}

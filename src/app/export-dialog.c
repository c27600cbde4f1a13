#include "app/export-dialog.h"

#include "app/export-job.h"
#include "app/inbox.h"
#include "app/number-entry.h"
#include "app/picture.h"
#include "scene/mailbox.h"

enum { PREVIEW_PIXELS = 900 };
enum { FIELD_WIDTH, FIELD_HEIGHT, FIELD_DPI, FIELD_COUNT };

#define CM_PER_UNIT (2.54 / SX_UNITS_PER_INCH)

struct _SxExportDialog {
    AdwWindow parent;
    SxSession *session;
    SxFigure figure;
    SxMailbox *painter;
    SxInbox *previews;
    bool sized; /* by the user, so that the size no longer follows the views */
    GtkWidget *entries[FIELD_COUNT], *checks[SX_PANEL_COUNT];
    GtkWidget *preview, *problem, *export_button, *views, *size_box, *dpi_box;
    GtkDropDown *format, *unit, *style;
};

G_DEFINE_FINAL_TYPE(SxExportDialog, sx_export_dialog, ADW_TYPE_WINDOW)

static bool is_superseded(const void *mailbox)
{
    return sx_mailbox_has_mail(mailbox) || sx_mailbox_is_closing(mailbox);
}

static void paint_cb(SxMailbox *mailbox, void *request, void *data)
{
    const SxExportJob *job = request;
    SxFigure figure = job->figure;
    figure.scale = PREVIEW_PIXELS / fmax(figure.width, figure.height);
    g_autoptr(SxScene) scene = sx_figure_compute(&figure, job->document, (int)g_get_num_processors(),
                                                 (SxCancel){is_superseded, mailbox}, job->shown);
    if (is_superseded(mailbox))
        return;
    cairo_t *cr = sx_picture_begin(figure.width, figure.height, figure.scale, NULL);
    sx_figure_draw(&figure, cr, scene);
    sx_inbox_put(((SxExportDialog *)data)->previews, sx_picture_finish(cr));
}

static void receive_cb(void *item, void *data)
{
    g_autoptr(GdkPaintable) texture = item;
    gtk_picture_set_paintable(GTK_PICTURE(((SxExportDialog *)data)->preview), texture);
}

static SxFormat format_of(const SxExportDialog *self)
{
    return (SxFormat)gtk_drop_down_get_selected(self->format);
}

/* How many of the chosen unit make one unit of the drawing. */
static double unit_of(const SxExportDialog *self)
{
    return gtk_drop_down_get_selected(self->unit) == 1 ? CM_PER_UNIT
           : format_of(self) == SX_FORMAT_PNG          ? self->figure.scale
                                                       : 1;
}

static void refresh(SxExportDialog *self)
{
    SxFigure *figure = &self->figure;
    figure->panels = 0;
    for (int k = 0; k < SX_PANEL_COUNT; k++)
        figure->panels |= gtk_check_button_get_active(GTK_CHECK_BUTTON(self->checks[k])) ? 1U << k : 0;
    if (!self->sized) {
        figure->width = sx_figure_default(figure->panels).width;
        figure->height = sx_figure_default(figure->panels).height;
    }
    figure->style = sx_style_nth((int)gtk_drop_down_get_selected(self->style));
    const double shown_step = unit_of(self) == CM_PER_UNIT ? 10 : 1;
    sx_number_entry_set(self->entries[FIELD_WIDTH], round(figure->width * unit_of(self) * shown_step) / shown_step);
    sx_number_entry_set(self->entries[FIELD_HEIGHT], round(figure->height * unit_of(self) * shown_step) / shown_step);
    sx_number_entry_set(self->entries[FIELD_DPI], round(figure->scale * SX_UNITS_PER_INCH));
    gtk_widget_set_sensitive(self->dpi_box, format_of(self) == SX_FORMAT_PNG);
    g_autoptr(GError) error = NULL;
    const bool good = figure->panels ? sx_figure_check(figure, &error) : sx_fail(&error, _("choose at least one view"));
    sx_label_set_text(self->problem, good ? "" : error->message);
    gtk_widget_set_sensitive(self->export_button, good);
    if (good)
        sx_mailbox_post(self->painter, sx_export_job_new(self->session, figure));
}

static bool field_cb(void *data, int field, double value)
{
    SxExportDialog *self = data;
    if (!(value > 0 && value < 1e6))
        return false;
    if (field == FIELD_DPI)
        self->figure.scale = value / SX_UNITS_PER_INCH;
    else
        *(field == FIELD_WIDTH ? &self->figure.width : &self->figure.height) = value / unit_of(self);
    self->sized |= field != FIELD_DPI;
    refresh(self);
    return true;
}

static void chosen_cb(GtkWidget *widget, const char *path)
{
    SxExportDialog *self = SX_EXPORT_DIALOG(widget);
    SxFormat format = format_of(self);
    g_autofree char *full = sx_format_of_path(path, &format, NULL)
                                ? g_strdup(path)
                                : g_strconcat(path, ".", sx_format_extension(format_of(self)), NULL);
    /* The chooser asked about replacing only the name that was typed. */
    if (strcmp(full, path) != 0 && g_file_test(full, G_FILE_TEST_EXISTS)) {
        g_autofree char *name = g_filename_display_basename(full),
                        *message = g_strdup_printf(_("“%s” exists. To replace it, choose it by its whole name."), name);
        sx_show_error(widget, _("The Figure Was Not Exported"), message);
        return;
    }
    sx_export_job_run(sx_export_job_new(self->session, &self->figure), gtk_window_get_transient_for(GTK_WINDOW(self)),
                      self->session, full);
    gtk_window_close(GTK_WINDOW(self));
}

static void export_cb(SxExportDialog *self)
{
    const char *extension = sx_format_extension(format_of(self));
    g_autofree char *name = g_strdelimit(
        g_strdup_printf("%.200s.%s", sx_session_document(self->session)->system->model->title, extension), "/", '-');
    g_autofree char *valid = g_utf8_make_valid(name, -1), *kind = g_ascii_strup(extension, -1);
    sx_choose_file(GTK_WIDGET(self), GTK_FILE_CHOOSER_ACTION_SAVE, _("Export Figure"), valid,
                   sx_file_filter_new(kind, extension), chosen_cb);
}

static void sx_export_dialog_dispose(GObject *object)
{
    SxExportDialog *self = SX_EXPORT_DIALOG(object);
    G_OBJECT_CLASS(sx_export_dialog_parent_class)->dispose(object);
    g_clear_pointer(&self->painter, sx_mailbox_free);
    g_clear_pointer(&self->previews, sx_inbox_free);
    g_clear_object(&self->session);
}

static void sx_export_dialog_class_init(SxExportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = sx_export_dialog_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, "/separatrix/ui/export-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, problem);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, export_button);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, views);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, size_box);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, dpi_box);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, format);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, unit);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, style);
    gtk_widget_class_bind_template_callback(widget_class, export_cb);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void sx_export_dialog_init(SxExportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->figure = sx_figure_default(SX_PANEL_PLANE);
    self->previews = sx_inbox_new(receive_cb, g_object_unref, self);
    self->painter = sx_mailbox_new(paint_cb, (GDestroyNotify)sx_export_job_free, self);
    const char *const labels[] = {_("Width"), _("Height"), _("Resolution")};
    for (int field = 0; field < FIELD_COUNT; field++)
        self->entries[field] = sx_number_entry_new(labels[field], field_cb, self, field);
    gtk_box_prepend(GTK_BOX(self->size_box), self->entries[FIELD_WIDTH]);
    gtk_box_insert_child_after(GTK_BOX(self->size_box), self->entries[FIELD_HEIGHT],
                               gtk_widget_get_next_sibling(self->entries[FIELD_WIDTH]));
    gtk_box_prepend(GTK_BOX(self->dpi_box), self->entries[FIELD_DPI]);
    for (int k = 0; k < SX_PANEL_COUNT; k++) {
        self->checks[k] = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", sx_panel_title(k), NULL);
        gtk_box_append(GTK_BOX(self->views), self->checks[k]);
        g_signal_connect_swapped(self->checks[k], "toggled", G_CALLBACK(refresh), self);
    }
    GtkDropDown *const choices[] = {self->format, self->unit, self->style};
    for (size_t k = 0; k < G_N_ELEMENTS(choices); k++)
        g_signal_connect_object(choices[k], "notify::selected", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
}

void sx_export_dialog_present(GtkWindow *parent, SxSession *session, SxPanels shown)
{
    SxExportDialog *self = g_object_new(sx_export_dialog_get_type(), "transient-for", parent, NULL);
    self->session = g_object_ref(session);
    for (int k = 0; k < SX_PANEL_COUNT; k++) {
        gtk_widget_set_visible(self->checks[k], sx_panels_apply(1U << k, sx_session_document(session)));
        gtk_check_button_set_active(GTK_CHECK_BUTTON(self->checks[k]), shown == 1U << k);
    }
    gtk_window_present(GTK_WINDOW(self));
}

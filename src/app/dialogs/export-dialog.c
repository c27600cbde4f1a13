#include "app/dialogs/export-dialog.h"

#include "app/dialogs/choosers.h"
#include "app/dialogs/dialogs.h"
#include "app/dialogs/export-job.h"
#include "app/dialogs/panel-choices.h"
#include "app/dialogs/transient.h"
#include "app/session/handoff.h"
#include "app/widgets/number-entry.h"
#include "app/widgets/picture.h"
#include "app/widgets/widgets.h"
#include "base/mailbox.h"
#include "document/storage.h"
#include "plot/figures/frames.h"

enum { PREVIEW_PIXELS = 1300 };
enum { MOTION_NONE, MOTION_TRAVEL, MOTION_FIRST_SWEEP };
enum { FIELD_WIDTH, FIELD_HEIGHT, FIELD_DPI, FIELD_FRAMES, FIELD_COUNT };

#define CM_PER_UNIT (2.54 / SX_UNITS_PER_INCH)

struct _SxExportDialog {
    AdwWindow parent;
    GtkWindow *window;
    SxSession *session;
    char *stem;
    SxFigure figure;      /* as the fields have it, valid or not */
    SxDocument *document; /* a copy, which holds the last valid choices */
    SxDocument *scene;    /* the window's, as it was when the dialog opened */
    bool has_centre;
    int frames;
    SxMailbox *painter;
    SxHandoff *previews;
    bool updating;
    bool is_of_model; /* one of the model's own figures is shown, and not the window's scene */
    bool sized;       /* by the user, so that the size no longer follows the views */
    GtkWidget *entries[FIELD_COUNT], *checks[SX_PANEL_COUNT];
    GtkWidget *preview, *problem, *export_button, *views, *size_box, *dpi_box, *frames_box, *copy_button,
        *panel_choices, *figures, *frames_caption;
    GtkCheckButton *legend, *equations, *values;
    GtkEditable *title;
    GtkStringList *sweeps;
    GtkDropDown *format, *unit, *style, *sweep;
};

G_DEFINE_FINAL_TYPE(SxExportDialog, sx_export_dialog, ADW_TYPE_WINDOW)

static void paint_cb(SxMailbox *mailbox, void *request, void *data)
{
    const SxDocument *document = request;
    SxFigure figure = document->figure;
    figure.scale = PREVIEW_PIXELS / fmax(figure.width, figure.height);
    g_autoptr(SxScene) scene = sx_figure_compute(&figure, document, (int)g_get_num_processors(),
                                                 (SxCancel){sx_mailbox_is_superseded, mailbox}, NULL);
    if (sx_mailbox_is_superseded(mailbox))
        return;
    cairo_t *cr = sx_picture_begin(figure.width, figure.height, figure.scale, NULL);
    sx_figure_draw(&figure, cr, scene);
    sx_handoff_put(((SxExportDialog *)data)->previews, sx_picture_finish(cr));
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

static bool has_pixels(const SxExportDialog *self)
{
    return format_of(self) == SX_FORMAT_PNG || format_of(self) == SX_FORMAT_GIF;
}

static bool is_animated(const SxExportDialog *self)
{
    return gtk_drop_down_get_selected(self->sweep) != MOTION_NONE;
}

static SxAnimation animation_of(const SxExportDialog *self)
{
    return (SxAnimation){self->frames, gtk_drop_down_get_selected(self->sweep) == MOTION_TRAVEL};
}

static bool check_motion(const SxExportDialog *self, GError **error)
{
    if (is_animated(self))
        return sx_animation_check(animation_of(self), &self->figure, self->document, format_of(self), error);
    return format_of(self) != SX_FORMAT_GIF || sx_fail(error, _("choose what moves in the GIF"));
}

/* How many of the chosen unit make one unit of the drawing. */
static double unit_of(const SxExportDialog *self)
{
    return gtk_drop_down_get_selected(self->unit) == 1 ? CM_PER_UNIT : has_pixels(self) ? self->figure.scale : 1;
}

static void refresh(SxExportDialog *self)
{
    SxFigure *figure = &self->figure;
    if (self->updating)
        return;
    g_autoptr(GError) error = NULL;

    figure->panels = 0;
    for (int k = 0; k < SX_PANEL_COUNT; k++)
        figure->panels |= gtk_check_button_get_active(GTK_CHECK_BUTTON(self->checks[k])) ? 1U << k : 0;
    const bool can_compare = sx_panel_choices_read(self->panel_choices, self->document, figure, &error);
    figure->style = (SxFigureStyle)gtk_drop_down_get_selected(self->style);
    figure->equations = gtk_check_button_get_active(self->equations);
    figure->values = gtk_check_button_get_active(self->values);
    sx_figure_set_title(figure, gtk_editable_get_text(self->title));
    sx_document_switch_layers(self->document, SX_LAYER_LEGEND, gtk_check_button_get_active(self->legend));
    if (!self->sized)
        sx_figure_choose_size(figure, self->document);
    sx_number_entry_set(self->entries[FIELD_FRAMES], self->frames);
    const bool is_gif = format_of(self) == SX_FORMAT_GIF;
    gtk_widget_set_visible(self->frames_box, is_animated(self));
    sx_label_set_text(self->frames_caption, is_gif ? _("frames") : _("numbered files"));
    const double shown_step = unit_of(self) == CM_PER_UNIT ? 10 : 1;
    sx_number_entry_set(self->entries[FIELD_WIDTH], round(figure->width * unit_of(self) * shown_step) / shown_step);
    sx_number_entry_set(self->entries[FIELD_HEIGHT], round(figure->height * unit_of(self) * shown_step) / shown_step);
    sx_number_entry_set(self->entries[FIELD_DPI], round(figure->scale * SX_UNITS_PER_INCH));
    gtk_widget_set_sensitive(self->dpi_box, has_pixels(self));
    const bool good =
        can_compare && sx_document_set_figure(self->document, figure, &error) && check_motion(self, &error);
    sx_label_set_text(self->problem, good ? "" : error->message);
    gtk_widget_set_sensitive(self->export_button, good);
    gtk_widget_set_sensitive(self->copy_button, good);
    if (good)
        sx_mailbox_post(self->painter, sx_document_copy(self->document));
}

static bool field_cb(void *data, int field, double value)
{
    SxExportDialog *self = data;
    if (!(value > 0 && value < 1e6) ||
        (field == FIELD_FRAMES && (value != floor(value) || value < 2 || value > SX_MAX_FRAMES)))
        return false;
    if (field == FIELD_FRAMES)
        self->frames = (int)value;
    else if (field == FIELD_DPI)
        self->figure.scale = value / SX_UNITS_PER_INCH;
    else if (field == FIELD_WIDTH)
        self->figure.width = value / unit_of(self);
    else
        self->figure.height = value / unit_of(self);
    self->sized |= field < FIELD_DPI;
    refresh(self);
    return true;
}

/* The choices become the document's, so that they are saved with it. */
static void finish(SxExportDialog *self, SxExportKind kind, const char *path)
{
    SxDocument *document = sx_session_edit(self->session), *copy = sx_document_copy(self->document);
    if (document->system == copy->system && !self->is_of_model) {
        sx_document_begin_group(document);
        sx_document_set_figure(document, &copy->figure, NULL);
        sx_document_set_layers(document, copy->layers);
        sx_document_end_group(document);
    }
    if (kind == SX_EXPORT_FRAMES && !animation_of(self).travels)
        sx_document_set_sweep(copy, 0, (int)gtk_drop_down_get_selected(self->sweep) - MOTION_FIRST_SWEEP);
    sx_export_job_run((SxExportJob){kind, copy, g_strdup(path), animation_of(self)}, self->window, self->session);
    gtk_window_destroy(GTK_WINDOW(self));
}

static bool frames_exist(const SxExportDialog *self, const char *path)
{
    bool exists = false;
    for (int k = 1; k <= self->frames && !exists; k++) {
        g_autofree char *frame = sx_frame_path(path, k);
        exists = g_file_test(frame, G_FILE_TEST_EXISTS);
    }
    return exists;
}

/* A folder, since that is what a sandbox can be granted for many files. */
static void folder_chosen_cb(GtkWidget *widget, const char *folder)
{
    SxExportDialog *self = SX_EXPORT_DIALOG(widget);
    g_autofree char *name = g_strconcat(self->stem, ".", sx_format_extension(format_of(self)), NULL),
                    *path = g_build_filename(folder, name, NULL);
    if (frames_exist(self, path))
        sx_show_error(widget, _("Nothing Was Written"),
                      _("This folder holds frames of this model already. Choose another."));
    else
        finish(self, SX_EXPORT_FRAMES, path);
}

static void chosen_cb(GtkWidget *widget, const char *path)
{
    SxExportDialog *self = SX_EXPORT_DIALOG(widget);
    SxFormat format = SX_FORMAT_PNG;
    const bool is_gif = format_of(self) == SX_FORMAT_GIF,
               is_named = !is_gif && sx_format_of_path(path, &format, NULL) && format != SX_FORMAT_GIF;
    g_autofree char *full = sx_complete_path(widget, path, sx_format_extension(is_named ? format : format_of(self)));
    if (full)
        finish(self, is_gif ? SX_EXPORT_FRAMES : SX_EXPORT_FIGURE, full);
}

static void export_cb(SxExportDialog *self)
{
    const char *extension = sx_format_extension(format_of(self));
    g_autofree char *name = g_strconcat(self->stem, ".", extension, NULL), *kind = g_ascii_strup(extension, -1);
    if (is_animated(self) && format_of(self) != SX_FORMAT_GIF)
        sx_choose_file(GTK_WIDGET(self), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, _("Choose a Folder for the Frames"),
                       NULL, NULL, folder_chosen_cb);
    else
        sx_choose_file(GTK_WIDGET(self), GTK_FILE_CHOOSER_ACTION_SAVE, _("Export Figure"), name,
                       sx_file_filter_new(kind, extension), chosen_cb);
}

static void copy_cb(SxExportDialog *self)
{
    finish(self, SX_EXPORT_CLIPBOARD, NULL);
}

static void sx_export_dialog_dispose(GObject *object)
{
    SxExportDialog *self = SX_EXPORT_DIALOG(object);
    G_OBJECT_CLASS(sx_export_dialog_parent_class)->dispose(object);
    g_clear_pointer(&self->painter, sx_mailbox_free);
    g_clear_pointer(&self->previews, sx_handoff_free);
    g_clear_pointer(&self->document, sx_document_free);
    g_clear_pointer(&self->stem, g_free);
    g_clear_pointer(&self->scene, sx_document_free);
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
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, frames_box);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, copy_button);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, frames_caption);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, legend);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, equations);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, values);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, title);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, sweeps);
    gtk_widget_class_bind_template_child(widget_class, SxExportDialog, sweep);
    gtk_widget_class_bind_template_callback(widget_class, copy_cb);
    gtk_widget_class_bind_template_callback(widget_class, export_cb);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void sx_export_dialog_init(SxExportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->frames = SX_USUAL_FRAMES;
    self->previews = sx_handoff_new(receive_cb, g_object_unref, self);
    self->painter = sx_mailbox_new(paint_cb, (GDestroyNotify)sx_document_free, self);
    const char *const labels[] = {_("Width"), _("Height"), _("Resolution"), _("Number of frames")};
    for (int field = 0; field < FIELD_COUNT; field++)
        self->entries[field] = sx_number_entry_new(labels[field], field_cb, self, field);
    gtk_box_prepend(GTK_BOX(self->size_box), self->entries[FIELD_WIDTH]);
    gtk_box_insert_child_after(GTK_BOX(self->size_box), self->entries[FIELD_HEIGHT],
                               gtk_widget_get_next_sibling(self->entries[FIELD_WIDTH]));
    gtk_box_prepend(GTK_BOX(self->dpi_box), self->entries[FIELD_DPI]);
    gtk_box_prepend(GTK_BOX(self->frames_box), self->entries[FIELD_FRAMES]);
    gtk_widget_set_name(self->entries[FIELD_FRAMES], "frames");
}

/* Takes the document. */
static void show_document(SxExportDialog *self, SxDocument *document)
{
    g_clear_pointer(&self->document, sx_document_free);
    self->document = document;
    self->figure = sx_figure_of_view(document);
    SxFigure usual = self->figure;
    sx_figure_choose_size(&usual, document);
    self->sized = usual.width != self->figure.width || usual.height != self->figure.height;
    self->updating = true;
    for (int k = 0; k < SX_PANEL_COUNT; k++) {
        gtk_check_button_set_active(GTK_CHECK_BUTTON(self->checks[k]), (gboolean)(self->figure.panels >> k & 1));
        gtk_widget_set_visible(self->checks[k], sx_document_has_panels(document, 1U << k) &&
                                                    (1U << k != SX_PANEL_PERIODS || self->has_centre ||
                                                     (self->figure.panels & SX_PANEL_PERIODS)));
    }
    sx_panel_choices_show(self->panel_choices, &self->figure);
    gtk_editable_set_text(self->title, self->figure.title);
    gtk_drop_down_set_selected(self->style, self->figure.style);
    gtk_check_button_set_active(self->legend, (document->layers & SX_LAYER_LEGEND) != 0);
    gtk_check_button_set_active(self->equations, self->figure.equations);
    gtk_check_button_set_active(self->values, self->figure.values);
    self->updating = false;
    refresh(self);
}

static void figure_cb(SxExportDialog *self)
{
    const guint chosen = gtk_drop_down_get_selected(GTK_DROP_DOWN(self->figures));
    self->is_of_model = chosen > 0;
    show_document(self, chosen > 0 ? sx_document_of_figure(self->scene->system, (int)chosen - 1)
                                   : sx_document_copy(self->scene));
}

/* A GIF without motion would be of no use. */
static void format_cb(SxExportDialog *self)
{
    const int parameter = self->document->sweeps[0].parameter;
    if (format_of(self) == SX_FORMAT_GIF && !is_animated(self))
        gtk_drop_down_set_selected(self->sweep,
                                   parameter < 0 ? MOTION_TRAVEL : (guint)(MOTION_FIRST_SWEEP + parameter));
}

static void panels_chosen_cb(void *data)
{
    refresh(data);
}

static void add_figures(SxExportDialog *self, const SxModel *model)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new((const char *[]){_("This scene"), NULL});
    for (guint k = 0; k < model->figures->len; k++)
        gtk_string_list_append(names, g_array_index(model->figures, SxFigureLines, k).name);
    self->figures = sx_drop_down_new(_("Figures of this model"));
    g_object_set(self->figures, "name", "figures", "model", names, "visible", model->figures->len > 0, NULL);
    gtk_box_insert_child_after(GTK_BOX(gtk_widget_get_parent(self->views)), self->figures, self->problem);
    g_signal_connect_object(self->figures, "notify::selected", G_CALLBACK(figure_cb), self, G_CONNECT_SWAPPED);
}

static void add_choices(SxExportDialog *self, const SxModel *model)
{
    for (int k = 0; k < SX_PANEL_COUNT; k++) {
        g_autofree char *name = g_strconcat("panel-", sx_panel_name(k), NULL);
        self->checks[k] = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", sx_panel_title(k), "name", name, NULL);
        gtk_box_append(GTK_BOX(self->views), self->checks[k]);
        g_signal_connect_object(self->checks[k], "toggled", G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
    }
    gtk_string_list_append(self->sweeps, _("The orbits travel"));
    for (int i = 0; i < model->parameter_count; i++) {
        g_autofree char *choice = g_strdup_printf(_("Frames along %s"), model->parameters[i].name);
        gtk_string_list_append(self->sweeps, choice);
    }
    add_figures(self, model);
    self->panel_choices = sx_panel_choices_new(model, panels_chosen_cb, self);
    gtk_box_insert_child_after(GTK_BOX(gtk_widget_get_parent(self->views)), self->panel_choices, self->views);
    g_signal_connect_object(self->format, "notify::selected", G_CALLBACK(format_cb), self, G_CONNECT_SWAPPED);
    void *const choices[] = {self->format, self->unit,      self->style,  self->sweep,
                             self->legend, self->equations, self->values, self->title};
    for (size_t k = 0; k < G_N_ELEMENTS(choices); k++)
        g_signal_connect_object(choices[k],
                                GTK_IS_DROP_DOWN(choices[k])      ? "notify::selected"
                                : GTK_IS_CHECK_BUTTON(choices[k]) ? "toggled"
                                                                  : "changed",
                                G_CALLBACK(refresh), self, G_CONNECT_SWAPPED);
}

static bool has_centre(const SxPortrait *portrait)
{
    for (int k = 0; portrait && k < portrait->field_layers->equilibria->in_view; k++)
        if (sx_equilibrium_set_at(portrait->field_layers->equilibria, (guint)k)->stability == SX_NEUTRAL)
            return true;
    return false;
}

void sx_export_dialog_present(GtkWindow *parent, SxSession *session, const char *stem)
{
    SxExportDialog *self = g_object_new(sx_export_dialog_get_type(), NULL);
    self->window = parent;
    self->session = session;
    self->stem = g_strdup(stem);
    self->scene = sx_session_copy(session);
    self->has_centre = has_centre(sx_session_portrait(session));
    add_choices(self, self->scene->system->model);
    figure_cb(self);
    sx_dialog_present(GTK_WIDGET(self), GTK_WIDGET(parent));
}

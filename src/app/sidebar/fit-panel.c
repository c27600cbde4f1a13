/* What to fit, the button that does it in the background, and the result for as long as it holds. */
#include "app/sidebar/sections.h"
#include "app/widgets/widgets.h"
#include "base/number.h"
#include "document/data.h"

enum { PROGRESS_INTERVAL = 100, MOST_LISTED = 120, DIGITS = 6 };

typedef struct {
    SxDocument *document;
    SxFit fit;
    atomic_int progress;
} Job;

typedef struct {
    SxSession *session;
    GtkWidget *panel, *checks, *button, *bar, *result, *warnings;
    GCancellable *running;
    const Job *job; /* while it runs */
    guint timer;
    bool updating;
} Panel;

static void free_job(gpointer job)
{
    sx_document_free(((Job *)job)->document);
    g_free(job);
}

static void fit_in_thread(GTask *task, gpointer panel, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    GError *error = NULL;
    job->fit.progress = &job->progress;
    if (sx_document_fit(job->document, &job->fit, (int)g_get_num_processors(), (SxCancel){sx_is_cancelled, cancellable},
                        &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void stop(Panel *self)
{
    if (!self->running)
        return;
    g_cancellable_cancel(self->running);
    g_clear_object(&self->running);
    g_clear_handle_id(&self->timer, g_source_remove);
    gtk_widget_hide(self->bar);
    gtk_button_set_label(GTK_BUTTON(self->button), _("Fit"));
}

/* Such as “(0)”. */
static char *time_of_start(const SxModel *model)
{
    return g_strdup_printf("(%s)", sx_number_pretty(model->start_time, 10).text);
}

static void show_result(const Panel *self, const Job *job)
{
    const SxModel *model = job->document->system->model;
    g_autofree char *when = time_of_start(model);
    g_autoptr(GString) text = g_string_new(NULL);
    for (const SxUnknown *unknown = job->fit.unknowns; unknown < job->fit.unknowns + job->fit.count; unknown++) {
        g_autofree char *symbol = sx_symbol_markup(unknown->start ? model->variables[unknown->index].name
                                                                  : model->parameters[unknown->index].name);
        g_string_append_printf(text, "%s%s = %s ± %s\n", symbol, unknown->start ? when : "",
                               sx_number_pretty(unknown->value, 4).text, sx_number_pretty(unknown->error, 2).text);
    }
    g_autofree char *legend = g_markup_escape_text(_("± one standard error"), -1),
                    *warnings = sx_fit_warnings(model, &job->fit);
    g_string_append_printf(text, "<span size='84%%' alpha='60%%'>%s</span>", legend);
    sx_label_set_markup(self->result, text->str);
    sx_label_set_text(self->warnings, warnings);
}

static void fitted_cb(GObject *panel, GAsyncResult *result, gpointer data)
{
    Panel *self = data;
    const Job *job = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    const bool fitted = g_task_propagate_boolean(G_TASK(result), &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    stop(self);
    if (fitted && sx_document_take_fit(sx_session_edit(self->session), &job->fit, DIGITS, &error))
        show_result(self, job);
    else
        sx_label_set_text(self->warnings, error->message);
}

static gboolean progress_cb(gpointer data)
{
    const Panel *self = data;
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->bar), self->job->progress / 100.0);
    return G_SOURCE_CONTINUE;
}

static void clicked_cb(Panel *self)
{
    if (self->running) {
        stop(self);
        return;
    }
    Job *job = g_new0(Job, 1);
    job->document = sx_document_copy(sx_session_document(self->session));
    self->job = job;
    self->running = g_cancellable_new();
    self->timer = g_timeout_add(PROGRESS_INTERVAL, progress_cb, self);
    progress_cb(self);
    gtk_widget_show(self->bar);
    gtk_button_set_label(GTK_BUTTON(self->button), _("Stop"));
    g_autoptr(GTask) task = g_task_new(self->panel, self->running, fitted_cb, self);
    g_task_set_task_data(task, job, free_job);
    g_task_run_in_thread(task, fit_in_thread);
}

static void toggled_cb(const Panel *self, GtkCheckButton *check)
{
    if (self->updating)
        return;
    SxDocument *document = sx_session_edit(self->session);
    const char *toggled = g_object_get_data(G_OBJECT(check), "symbol");
    g_autoptr(GString) list = g_string_new(gtk_check_button_get_active(check) ? "" : toggled);
    for (char **name = document->held; name && *name; name++)
        if (strcmp(*name, toggled) != 0)
            g_string_append_printf(list, "%s%s", list->len ? "," : "", *name);
    sx_document_set_held(document, list->str, NULL);
}

static void list_unknowns(Panel *self, const SxModel *model)
{
    g_autofree char *when = time_of_start(model);
    for (int k = 0; k < MIN(model->parameter_count + model->variable_count, MOST_LISTED); k++) {
        const bool start = k >= model->parameter_count;
        const char *name = start ? model->variables[k - model->parameter_count].name : model->parameters[k].name;
        GtkWidget *check = sx_symbol_check_new("fit", name, start ? when : "", _("Fit"));
        g_signal_connect_swapped(check, "toggled", G_CALLBACK(toggled_cb), self);
        gtk_grid_attach(GTK_GRID(self->checks), check, k % 3, k / 3, 1, 1);
    }
}

/* A fit is of the values as they were, so a change to them ends it, and takes its result off the screen. */
static void changed_cb(Panel *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    if (!(change & (SX_CHANGE_PARAMETERS | SX_CHANGE_ORBITS | SX_CHANGE_TABLE)))
        return;
    stop(self);
    sx_label_set_text(self->result, "");
    sx_label_set_text(self->warnings, "");
    if (change & SX_CHANGE_MODEL)
        sx_box_clear(self->checks);
    if (document->data && !gtk_widget_get_first_child(self->checks))
        list_unknowns(self, document->system->model);
    self->updating = true;
    for (GtkWidget *check = gtk_widget_get_first_child(self->checks); check; check = gtk_widget_get_next_sibling(check))
        gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                                    !sx_document_holds(document, g_object_get_data(G_OBJECT(check), "symbol")));
    self->updating = false;
}

GtkWidget *sx_fit_panel_new(SxSession *session)
{
    GtkWidget *panel = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    Panel *self = sx_widget_state(panel, sizeof *self);
    *self = (Panel){session,
                    panel,
                    g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 4, NULL),
                    g_object_new(GTK_TYPE_BUTTON, "label", _("Fit"), "name", "fit", "tooltip-text",
                                 _("Fit the Ticked Values to the Observations"), "css-classes",
                                 (const char *[]){"suggested-action", NULL}, NULL),
                    g_object_new(GTK_TYPE_PROGRESS_BAR, "visible", FALSE, NULL),
                    sx_label_new("", "numeric"),
                    sx_label_new("", "warning caption")};
    gtk_widget_set_name(self->result, "fit-result");
    gtk_widget_set_name(self->warnings, "fit-warnings");
    sx_widget_set_label(self->bar, _("Progress of the fit"));
    GtkWidget *const parts[] = {self->checks, self->button, self->bar, self->warnings, self->result};
    for (size_t k = 0; k < G_N_ELEMENTS(parts); k++)
        gtk_box_append(GTK_BOX(panel), parts[k]);
    g_signal_connect_swapped(self->button, "clicked", G_CALLBACK(clicked_cb), self);
    g_signal_connect_swapped(panel, "unrealize", G_CALLBACK(stop), self);
    sx_widget_follow(panel, session, "changed", G_CALLBACK(changed_cb), self);
    return panel;
}

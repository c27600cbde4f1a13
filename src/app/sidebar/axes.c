/* What is on the axes, whether they are logarithmic, and what is graphed. */
#include "app/sidebar/sections.h"
#include "language/formula.h"
#include "language/references.h"
#include "plot/drawing/text.h"

enum { TIME_ROW = 3, SERIES_ROW, ROWS, MOST_QUANTITIES = 100 };

typedef struct {
    SxSession *session;
    GtkWidget *captions[ROWS], *choices[3], *scales[ROWS], *graph, *problem, *quantities;
    GPtrArray *names[3]; /* what each choice stands for; an empty name is no helper on the third axis */
    bool updating;
} Axes;

static void changed_cb(Axes *self, SxChange change);

static void choice_cb(Axes *self, GParamSpec *property, GtkDropDown *choice)
{
    int axis = 0;
    while (self->choices[axis] != GTK_WIDGET(choice))
        axis++;
    if (self->updating)
        return;
    SxDocument *document = sx_session_edit(self->session);
    const guint position = gtk_drop_down_get_selected(choice);
    g_autoptr(GError) error = NULL;
    if (document->system->dimension == 1 && axis == 1 && position == 0)
        sx_document_set_axis(document, axis, 0);
    else if (!sx_document_set_axis_name(document, axis, self->names[axis]->pdata[position], &error))
        changed_cb(self, SX_CHANGE_AXES);
    if (error)
        sx_session_tell(self->session, sx_error_without_place(error));
}

/* -1 for a helper, or nothing. */
static int column_on(const SxDocument *document, int axis)
{
    if (!document->quantities)
        return document->axes[axis];
    return document->quantities[axis] ? sx_model_find_column(document->system->model, document->quantities[axis], NULL)
                                      : -1;
}

static void scale_cb(Axes *self, GtkCheckButton *check)
{
    SxDocument *document = sx_session_edit(self->session);
    const bool on = gtk_check_button_get_active(check);
    if (self->updating)
        return;
    for (int axis = 0; axis < 3; axis++)
        if (self->scales[axis] == GTK_WIDGET(check)) {
            sx_document_set_logarithmic(document, column_on(document, axis), on);
            return;
        }
    sx_document_set_series_scales(document, gtk_check_button_get_active(GTK_CHECK_BUTTON(self->scales[TIME_ROW])),
                                  gtk_check_button_get_active(GTK_CHECK_BUTTON(self->scales[SERIES_ROW])));
}

static void graph_cb(Axes *self)
{
    g_autoptr(GError) error = NULL;
    if (!sx_document_set_graph(sx_session_edit(self->session), gtk_editable_get_text(GTK_EDITABLE(self->graph)),
                               &error))
        sx_label_set_text(self->problem, sx_error_without_place(error));
}

static GtkCheckButton *quantity_at(const Axes *self, int k)
{
    return GTK_CHECK_BUTTON(gtk_grid_get_child_at(GTK_GRID(self->quantities), k % 4, k / 4));
}

static void quantity_cb(Axes *self)
{
    g_autoptr(GString) list = g_string_new(NULL);
    for (int k = 0; quantity_at(self, k); k++)
        if (gtk_check_button_get_active(quantity_at(self, k)))
            g_string_append_printf(list, "%s%s", list->len ? "," : "",
                                   (const char *)g_object_get_data(G_OBJECT(quantity_at(self, k)), "symbol"));
    if (!self->updating)
        sx_document_set_series(sx_session_edit(self->session), list->str, NULL);
}

/* Those that change along an orbit. */
static GPtrArray *list_helpers(const SxModel *model)
{
    GPtrArray *helpers = g_ptr_array_new();
    g_autoptr(SxGraph) graph = sx_graph_copy(model->graph);
    for (guint k = 0, tried = 0; k < model->scope->symbols->len && tried < MOST_QUANTITIES; k++) {
        const SxSymbol *symbol = model->scope->symbols->pdata[k];
        if (symbol->kind != SX_SYMBOL_HELPER)
            continue;
        const SxNode node = sx_model_read_formula(model, symbol->name, (SxPlace){1, 1}, graph, NULL);
        if (node != SX_NO_NODE && (sx_graph_term(graph, node).uses & SX_USES_STATE) &&
            sx_graph_term(graph, node).op != SX_OP_VARIABLE)
            g_ptr_array_add(helpers, (gpointer)symbol->name);
        tried++;
    }
    return helpers;
}

/* Takes the name and the markup. */
static void add_choice(GPtrArray *names, GtkStringList *titles, char *name, char *markup)
{
    g_autofree char *own = markup, *text = NULL;
    pango_parse_markup(own, -1, 0, NULL, &text, NULL, NULL);
    gtk_string_list_append(titles, text);
    g_ptr_array_add(names, name ? name : g_strdup(""));
}

static void fill_choice(const Axes *self, int axis, const SxSystem *system, const GPtrArray *helpers)
{
    GPtrArray *names = self->names[axis];
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    const int columns = axis < 2 ? system->columns : system->dimension > 2 ? system->dimension : 0;
    g_ptr_array_set_size(names, 0);
    if (columns == 0)
        add_choice(names, titles, NULL, g_markup_escape_text(_("none"), -1));
    for (int i = 0; i < columns; i++)
        add_choice(names, titles, sx_column_text(system->model, i),
                   system->dimension == 1 && axis == 1 && i == 0 ? g_markup_escape_text(_("its rate"), -1)
                                                                 : sx_column_markup(system->model, i, false));
    for (guint k = 0; k < helpers->len && (axis == 1 || system->dimension > 1); k++)
        add_choice(names, titles, g_strdup(helpers->pdata[k]), sx_name_markup(helpers->pdata[k]));
    gtk_drop_down_set_model(GTK_DROP_DOWN(self->choices[axis]), G_LIST_MODEL(titles));
}

static void rebuild(Axes *self, const SxSystem *system)
{
    const SxModel *model = system->model;
    g_autoptr(GPtrArray) helpers = list_helpers(model);
    for (int axis = 0; axis < 3; axis++)
        fill_choice(self, axis, system, helpers);
    sx_box_clear(self->quantities);
    for (guint k = 0, count = 0; k < model->scope->symbols->len && count < MOST_QUANTITIES; k++) {
        const SxSymbol *symbol = model->scope->symbols->pdata[k];
        if (symbol->kind != SX_SYMBOL_VARIABLE && symbol->kind != SX_SYMBOL_HELPER)
            continue;
        GtkWidget *check = sx_symbol_check_new("series", symbol->name, "", _("Time series"));
        g_signal_connect_swapped(check, "toggled", G_CALLBACK(quantity_cb), self);
        gtk_grid_attach(GTK_GRID(self->quantities), check, (int)(count % 4), (int)(count / 4), 1, 1);
        count++;
    }
}

static void changed_cb(Axes *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    if (!(change & (SX_CHANGE_AXES | SX_CHANGE_VIEW)))
        return;
    const bool has_plane = !(document->view & (SX_PANEL_TIME | SX_PANEL_MAXIMA));
    self->updating = true;
    if (change & SX_CHANGE_MODEL)
        rebuild(self, document->system);
    for (int axis = 0; axis < 3; axis++) {
        const int column = column_on(document, axis);
        g_autofree char *name = sx_document_axis_name(document, axis);
        guint position = 0;
        if (name)
            g_ptr_array_find_with_equal_func(self->names[axis], name, g_str_equal, &position);
        GtkWidget *const row[] = {self->captions[axis], self->choices[axis], self->scales[axis]};
        for (int k = 0; k < 3; k++)
            gtk_widget_set_visible(row[k], has_plane && (column >= 0 || self->names[axis]->len > 1));
        gtk_widget_set_sensitive(self->choices[axis], axis > 0 || document->system->dimension > 1);
        gtk_widget_set_sensitive(self->scales[axis], column >= 0);
        gtk_drop_down_set_selected(GTK_DROP_DOWN(self->choices[axis]), position);
        gtk_check_button_set_active(GTK_CHECK_BUTTON(self->scales[axis]),
                                    column >= 0 && document->window.of[column].logarithmic);
    }
    gtk_check_button_set_active(GTK_CHECK_BUTTON(self->scales[TIME_ROW]), document->logarithmic_time);
    gtk_check_button_set_active(GTK_CHECK_BUTTON(self->scales[SERIES_ROW]), document->logarithmic_series);
    if (strcmp(gtk_editable_get_text(GTK_EDITABLE(self->graph)), document->graph ? document->graph : "") != 0)
        gtk_editable_set_text(GTK_EDITABLE(self->graph), document->graph ? document->graph : "");
    gtk_widget_set_visible(self->graph, has_plane);
    sx_label_set_text(self->problem, "");
    for (int k = 0; quantity_at(self, k); k++)
        gtk_check_button_set_active(quantity_at(self, k),
                                    g_strv_contains((const char *const *)document->series,
                                                    g_object_get_data(G_OBJECT(quantity_at(self, k)), "symbol")));
    self->updating = false;
}

GtkWidget *sx_axes_section_new(SxSession *session)
{
    static const char *const names[ROWS] = {"across", "up", "depth", "time", "values"};
    const char *const captions[ROWS] = {_("Across"), _("Up"), _("Third"), _("Time"), _("Time series")};
    GtkWidget *section = sx_section_new(_("Axes"), NULL),
              *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 8, "row-spacing", 3, NULL);
    Axes *self = sx_widget_state(section, sizeof *self);
    self->session = session;
    for (int row = 0; row < ROWS; row++) {
        g_autofree char *name = g_strconcat("log-", names[row], NULL),
                        *spoken = g_strdup_printf(_("%s: logarithmic"), captions[row]);
        self->captions[row] = g_object_new(GTK_TYPE_LABEL, "label", captions[row], "xalign", 0.0, NULL);
        self->scales[row] =
            g_object_new(GTK_TYPE_CHECK_BUTTON, "label", _("log"), "name", name, "tooltip-text", spoken, NULL);
        sx_widget_set_label(self->scales[row], spoken);
        g_signal_connect_swapped(self->scales[row], "toggled", G_CALLBACK(scale_cb), self);
        gtk_grid_attach(GTK_GRID(grid), self->captions[row], 0, row, row < 3 ? 1 : 2, 1);
        gtk_grid_attach(GTK_GRID(grid), self->scales[row], 2, row, 1, 1);
        if (row >= 3)
            continue;
        self->choices[row] = sx_drop_down_new(captions[row]);
        self->names[row] = g_ptr_array_new_with_free_func(g_free);
        g_object_set_data_full(G_OBJECT(section), names[row], self->names[row], (GDestroyNotify)g_ptr_array_unref);
        g_object_set(self->choices[row], "hexpand", TRUE, "name", names[row], NULL);
        g_signal_connect_swapped(self->choices[row], "notify::selected", G_CALLBACK(choice_cb), self);
        gtk_grid_attach(GTK_GRID(grid), self->choices[row], 1, row, 1, 1);
    }
    self->graph = g_object_new(GTK_TYPE_ENTRY, "name", "graph-formula", "placeholder-text",
                               _("Graph a function, such as g(x)"), NULL);
    self->problem = sx_label_new("", "error caption");
    sx_widget_set_label(self->graph, _("Functions to graph"));
    g_signal_connect_swapped(self->graph, "activate", G_CALLBACK(graph_cb), self);
    self->quantities = g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 6, NULL);
    gtk_widget_add_css_class(section, "layers");

    gtk_box_append(GTK_BOX(section), grid);
    gtk_box_append(GTK_BOX(section), self->quantities);
    gtk_box_append(GTK_BOX(section), self->graph);
    gtk_box_append(GTK_BOX(section), self->problem);
    sx_widget_follow(section, session, "changed", G_CALLBACK(changed_cb), self);
    return section;
}

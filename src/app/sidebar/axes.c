/* What is on the axes, whether they are logarithmic, and what is graphed. */
#include "app/sidebar/sections.h"
#include "plot/drawing/text.h"

enum { TIME_ROW = 3, SERIES_ROW, ROWS, MOST_QUANTITIES = 100 };

typedef struct {
    SxSession *session;
    GtkWidget *captions[ROWS], *choices[3], *scales[ROWS], *graph, *problem, *quantities;
    bool updating;
} Axes;

static void choice_cb(Axes *self, GParamSpec *property, GtkDropDown *choice)
{
    int axis = 0;
    while (self->choices[axis] != GTK_WIDGET(choice))
        axis++;
    if (self->updating)
        return;
    sx_document_set_axis(sx_session_edit(self->session), axis, (int)gtk_drop_down_get_selected(choice));
}

static void scale_cb(Axes *self, GtkCheckButton *check)
{
    SxDocument *document = sx_session_edit(self->session);
    const bool on = gtk_check_button_get_active(check);
    if (self->updating)
        return;
    for (int axis = 0; axis < 3; axis++)
        if (self->scales[axis] == GTK_WIDGET(check)) {
            sx_document_set_logarithmic(document, document->axes[axis], on);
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

static void rebuild(Axes *self, const SxSystem *system)
{
    const SxModel *model = system->model;
    for (int axis = 0; axis < 3; axis++) {
        g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
        for (int i = 0; i < (axis < 2 ? system->columns : system->dimension); i++) {
            g_autofree char *markup = sx_column_markup(model, i, false), *text = NULL;
            pango_parse_markup(markup, -1, 0, NULL, &text, NULL, NULL);
            gtk_string_list_append(names, system->dimension == 1 && axis == 1 && i == 0 ? _("its rate") : text);
        }
        gtk_drop_down_set_model(GTK_DROP_DOWN(self->choices[axis]), G_LIST_MODEL(names));
    }
    sx_box_clear(self->quantities);
    for (guint k = 0, count = 0; k < model->scope->symbols->len && count < MOST_QUANTITIES; k++) {
        const SxSymbol *symbol = model->scope->symbols->pdata[k];
        if (symbol->kind != SX_SYMBOL_VARIABLE && symbol->kind != SX_SYMBOL_HELPER)
            continue;
        GtkWidget *check = sx_symbol_check_new("series", symbol->name, "");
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
    const bool has_plane = document->view != SX_PANEL_TIME;
    self->updating = true;
    if (change & SX_CHANGE_MODEL)
        rebuild(self, document->system);
    for (int axis = 0; axis < 3; axis++) {
        const int column = document->axes[axis];
        GtkWidget *const row[] = {self->captions[axis], self->choices[axis], self->scales[axis]};
        for (int k = 0; k < 3; k++)
            gtk_widget_set_visible(row[k], has_plane && (column >= 0 || (axis == 1 && document->system->columns > 1)));
        gtk_widget_set_sensitive(self->choices[axis], axis > 0 || document->system->dimension > 1);
        gtk_widget_set_sensitive(self->scales[axis], column >= 0);
        gtk_drop_down_set_selected(GTK_DROP_DOWN(self->choices[axis]), (guint)MAX(column, 0));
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

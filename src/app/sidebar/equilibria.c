/* The lists of equilibria and of cycles. */
#include "app/sidebar/sections.h"
#include "app/widgets/accessible-names.h"
#include "app/widgets/picture.h"
#include "base/number.h"
#include "plot/drawing/marks.h"
#include "plot/drawing/text.h"
#include "portrait/wording.h"

enum { MOST_ROWS = 40, DIGITS = 4, MARK_SIDE = 18 };

typedef struct {
    SxSession *session;
    GtkWidget *list, *status;
} Equilibria;

typedef struct {
    GtkWidget *symbol, *title, *point, *eigenvalues;
    SxMark mark;
} Row;

GtkWidget *sx_list_new(const char *accessible_label)
{
    GtkWidget *list = gtk_list_box_new();
    gtk_widget_add_css_class(list, "results");
    sx_widget_set_label(list, accessible_label);
    return list;
}

void sx_list_resize(GtkWidget *list, int count, GtkWidget *(*new_row)(void *data), void *data)
{
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(list), count));)
        gtk_list_box_remove(GTK_LIST_BOX(list), GTK_WIDGET(row));
    while (count > 0 && !gtk_list_box_get_row_at_index(GTK_LIST_BOX(list), count - 1)) {
        GtkWidget *row = new_row(data);
        gtk_list_box_append(GTK_LIST_BOX(list), row);
        sx_name_after_labels(gtk_widget_get_parent(row));
    }
    gtk_widget_set_visible(list, count > 0);
}

static void draw_mark_cb(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer row)
{
    sx_mark_draw(((Row *)row)->mark, cr, sx_current_style(), (SxPoint2){width / 2.0, height / 2.0});
}

static GtkWidget *new_row(void *data)
{
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 7, NULL);
    Row *row = sx_widget_state(grid, sizeof *row);
    *row = (Row){g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", MARK_SIDE, "content-height", MARK_SIDE, NULL),
                 sx_line_new(""), sx_line_new("numeric caption"), sx_line_new("numeric caption dim-label")};
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(row->symbol), draw_mark_cb, row, NULL);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(gtk_widget_queue_draw),
                            row->symbol, G_CONNECT_SWAPPED);
    gtk_grid_attach(GTK_GRID(grid), row->symbol, 0, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), row->title, 1, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), row->point, 1, 1, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), row->eigenvalues, 1, 2, 1, 1);
    return grid;
}

static void fill_row(GtkListBoxRow *holder, const SxEquilibrium *equilibrium)
{
    Row *row = g_object_get_data(G_OBJECT(gtk_list_box_row_get_child(holder)), "state");
    const SxMark mark = sx_mark_of(equilibrium);
    if (mark.shape != row->mark.shape || mark.fill != row->mark.fill)
        gtk_widget_queue_draw(row->symbol);
    row->mark = mark;
    g_autofree char *point = sx_point_title(equilibrium->point, equilibrium->dimension, DIGITS);
    g_autofree char *spectrum = sx_spectrum_title(equilibrium->eigenvalues, equilibrium->eigenvalue_count, 3, 4),
                    *eigenvalues = g_strconcat(*spectrum ? "λ = " : "", spectrum, NULL);
    sx_label_set_text(row->title, sx_equilibrium_title(equilibrium));
    sx_label_set_text(row->point, point);
    sx_label_set_text(row->eigenvalues, eigenvalues);
}

static char *describe_search(const SxFieldLayers *field_layers)
{
    const SxEquilibriumSet *equilibria = field_layers->equilibria;
    const char *why_not = sx_kind_why_not(field_layers->kind, SX_ABILITY_EQUILIBRIA);
    if (why_not)
        return g_strdup(why_not);
    GString *text = g_string_new(NULL);
    const int unlisted = equilibria->in_view - MOST_ROWS;
    if (unlisted > 0)
        g_string_append_printf(text,
                               ngettext("%d more is not listed; zoom in to see it. ",
                                        "%d more are not listed; zoom in to see them. ", (unsigned long)unlisted),
                               unlisted);
    if (equilibria->curves->len)
        g_string_append_printf(text, "%s ", _("Every point of the heavy line is an equilibrium."));
    return g_string_free(g_string_append(text, sx_completeness_title(equilibria)), FALSE);
}

static void computed_cb(Equilibria *self)
{
    const SxPortrait *portrait = sx_session_portrait(self->session);
    const int count = portrait ? MIN(portrait->field_layers->equilibria->in_view, MOST_ROWS) : 0;
    sx_list_resize(self->list, count, new_row, NULL);
    for (int k = 0; k < count; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(portrait->field_layers->equilibria, (guint)k);
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->list), k);
        fill_row(row, equilibrium);
        if (equilibrium == sx_session_chosen(self->session) && !gtk_list_box_row_is_selected(row))
            gtk_list_box_select_row(GTK_LIST_BOX(self->list), row);
    }
    g_autofree char *status = portrait ? describe_search(portrait->field_layers) : g_strdup("");
    sx_label_set_text(self->status, status);
}

static void activated_cb(Equilibria *self, GtkListBoxRow *row)
{
    const SxEquilibriumSet *equilibria = sx_session_portrait(self->session)->field_layers->equilibria;
    if (gtk_list_box_row_get_index(row) < equilibria->in_view)
        sx_session_choose(self->session,
                          sx_equilibrium_set_at(equilibria, (guint)gtk_list_box_row_get_index(row))->point);
}

GtkWidget *sx_equilibria_section_new(SxSession *session)
{
    GtkWidget *section = sx_section_new(_("Equilibria"), NULL);
    Equilibria *self = sx_widget_state(section, sizeof *self);
    *self = (Equilibria){session, sx_list_new(_("Equilibria")), sx_label_new("", "caption dim-label")};
    gtk_widget_set_name(self->list, "equilibria");
    gtk_box_append(GTK_BOX(section), self->list);
    gtk_box_append(GTK_BOX(section), self->status);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(activated_cb), self);
    sx_widget_follow(section, session, "report", G_CALLBACK(computed_cb), self);
    return section;
}

char *sx_cycle_markup(const SxCycle *cycle, const SxModel *model)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < MIN(model->variable_count, 6); i++) {
        g_autofree char *name = sx_name_markup(model->variables[i].name);

        g_autofree char *least = g_markup_escape_text(sx_cycle_value_text(cycle, i, cycle->min[i], 3).text, -1);
        g_string_append(text, i ? "\n" : "");
        /* Translators: a variable, its least and greatest values over a period, and its mean. */
        g_string_append_printf(text, _("%s from %s to %s, mean %s"), name, least,
                               sx_cycle_value_text(cycle, i, cycle->max[i], 3).text,
                               sx_cycle_value_text(cycle, i, cycle->mean[i], DIGITS).text);
    }
    return g_string_free(text, FALSE);
}

static void cycles_computed_cb(GtkWidget *section, SxSession *session)
{
    const SxPortrait *portrait = sx_session_portrait(session);
    const GPtrArray *cycles = portrait && portrait->basin_layers ? portrait->basin_layers->cycles : NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint k = 0; cycles && k < MIN(cycles->len, MOST_ROWS); k++) {
        const SxCycle *cycle = cycles->pdata[k];
        g_autofree char *head = g_markup_printf_escaped(_("%s, period %s"), sx_cycle_stability_title(cycle),
                                                        sx_period_text(cycle, DIGITS).text);
        g_autofree char *values = sx_multipliers_title(cycle, 3, 3),
                        *ranges = sx_cycle_markup(cycle, portrait->field_layers->document->system->model);
        g_autofree char *multipliers = g_markup_printf_escaped(
            ngettext("multiplier %s", "multipliers %s", (unsigned long)cycle->multiplier_count), values);
        /* A period map may have dozens that repel, of which the multipliers are enough. */
        const bool is_brief = cycle->laps > 0 && cycle->stability != SX_STABLE;
        g_string_append_printf(text, "%s%s\n<span size='84%%'>%s%s%s</span>", k ? "\n" : "", head,
                               *values ? multipliers : "", *values && !is_brief ? "\n" : "", is_brief ? "" : ranges);
    }
    for (guint k = 0; cycles && k < portrait->basin_layers->clouds->len; k++) {
        g_autofree char *title = sx_cloud_title(&g_array_index(portrait->basin_layers->clouds, SxAttractor, k)),
                        *markup = g_markup_escape_text(title, -1);
        g_string_prepend(g_string_prepend(text, text->len ? "\n" : ""), markup);
    }
    sx_label_set_markup(gtk_widget_get_last_child(section), text->str);
    gtk_widget_set_visible(section, text->len > 0);
}

GtkWidget *sx_cycles_section_new(SxSession *session)
{
    GtkWidget *section = sx_section_new(_("Cycles"), NULL);
    gtk_box_append(GTK_BOX(section), sx_label_new("", "numeric"));
    gtk_widget_set_name(gtk_widget_get_last_child(section), "cycles");
    sx_widget_follow(section, session, "report", G_CALLBACK(cycles_computed_cb), section);
    return section;
}

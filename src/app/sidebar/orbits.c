/* The seeds with what became of their orbits, entries for the selected one, and the span of time. */
#include "app/sidebar/sections.h"
#include "app/widgets/number-entry.h"
#include "base/number.h"
#include "portrait/wording.h"

typedef struct {
    SxSession *session;
    GtkWidget *list, *editor, *details, *duration;
    GtkWidget *entries[SX_MAX_VARIABLES], *labels[SX_MAX_VARIABLES];
} Orbits;

typedef struct {
    GtkWidget *start, *fate;
} Row;

static void delete_cb(Orbits *self, GtkWidget *button)
{
    sx_session_remove_seed(self->session, gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(
                                              gtk_widget_get_ancestor(button, GTK_TYPE_LIST_BOX_ROW))));
}

static GtkWidget *new_row(void *data)
{
    GtkWidget *grid = gtk_grid_new(), *delete = sx_icon_button_new("user-trash-symbolic", _("Delete This Orbit"));
    Row *row = sx_widget_state(grid, sizeof *row);
    *row = (Row){sx_line_new("numeric"), sx_line_new("caption dim-label")};
    gtk_grid_attach(GTK_GRID(grid), row->start, 0, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), row->fate, 0, 1, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), delete, 1, 0, 1, 2);
    g_signal_connect_swapped(delete, "clicked", G_CALLBACK(delete_cb), data);
    return grid;
}

static Row *row_at(const Orbits *self, int index)
{
    GtkListBoxRow *holder = gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->list), index);
    return holder ? g_object_get_data(G_OBJECT(gtk_list_box_row_get_child(holder)), "state") : NULL;
}

static char *describe_selected(const SxOrbitLayers *orbit_layers, const SxKind *kind)
{
    const SxOrbit *orbit = orbit_layers->orbits->pdata[orbit_layers->document->selected];
    const SxSystem *system = orbit_layers->document->system;
    g_autofree char *future = sx_stop_describe(orbit->forward.stop, system),
                    *past = sx_stop_describe(orbit->backward.stop, system);
    const SxCycle *loop = orbit->forward.loop;
    const char *why_no_past = sx_kind_why_not(kind, SX_ABILITY_BACKWARD_TIME);
    if (!loop && why_no_past)
        /* Translators: what became of an orbit, and a sentence on why it has no past. */
        return g_markup_printf_escaped(_("Forwards: %s.\n%s"), future, why_no_past);
    if (!loop)
        return g_markup_printf_escaped(_("Forwards: %s.\nBackwards: %s."), future, past);
    const int variable = sx_model_source(system->model, orbit_layers->document->axes[0]);
    g_autofree char *ranges = sx_cycle_markup(loop, system->model);
    g_autofree char *head =
        orbit->forward.stop.reason == SX_STOP_CLOSED
            ? g_markup_printf_escaped(_("Closed, with period %s"), sx_number_pretty(loop->period, 5).text)
            : g_markup_printf_escaped(_("Settles to an oscillation of period %s, with amplitude %s in %s"),
                                      sx_number_pretty(loop->period, 4).text,
                                      sx_number_pretty((loop->max[variable] - loop->min[variable]) / 2, 3).text,
                                      system->model->variables[variable].name);
    return g_strconcat(head, "\n", ranges, NULL);
}

static void computed_cb(Orbits *self)
{
    const SxPortrait *portrait = sx_session_portrait(self->session);
    const SxOrbitLayers *orbit_layers = portrait ? portrait->orbit_layers : NULL;
    /* Until the portrait catches up with an added or deleted seed, its orbits would be matched to the wrong rows. */
    if (orbit_layers && orbit_layers->orbits->len != sx_session_document(self->session)->seeds->len)
        return;
    for (int k = 0; row_at(self, k); k++) {
        g_autofree char *fate = orbit_layers
                                    ? sx_stop_describe(((const SxOrbit *)orbit_layers->orbits->pdata[k])->forward.stop,
                                                       orbit_layers->document->system)
                                    : g_strdup(" ");
        sx_label_set_text(row_at(self, k)->fate, fate);
    }
    g_autofree char *details = orbit_layers && orbit_layers->orbits->len
                                   ? describe_selected(orbit_layers, portrait->field_layers->kind)
                                   : g_strdup("");
    sx_label_set_markup(self->details, details);
}

static bool coordinate_cb(void *data, int variable, double value)
{
    SxSession *session = ((Orbits *)data)->session;
    SxDocument *document = sx_session_edit(session);
    double seed[SX_MAX_VARIABLES];
    if (document->seeds->len == 0 || fabs(value) >= 1e100)
        return false;
    sx_document_seed(document, document->selected, seed);
    seed[variable] = value;
    sx_document_move_seed(document, document->selected, seed);
    return true;
}

static bool duration_cb(void *data, int index, double value)
{
    SxSession *session = ((Orbits *)data)->session;
    return value != 0 && sx_document_set_duration(sx_session_edit(session), isnan(value) ? 0 : value, NULL);
}

static void build_editor(Orbits *self, const SxModel *model)
{
    sx_box_clear(self->editor);
    for (int i = 0; i < model->variable_count; i++) {

        g_autofree char *spoken = g_strdup_printf(_("Start of %s"), model->variables[i].name),
                        *name = g_strconcat("start-", model->variables[i].name, NULL);
        self->entries[i] = sx_number_entry_new(spoken, coordinate_cb, self, i);
        g_object_set(self->entries[i], "hexpand", TRUE, "width-chars", 6, "name", name, NULL);
        self->labels[i] = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_START, NULL);
        gtk_grid_attach(GTK_GRID(self->editor), self->labels[i], 2 * (i % 2), i / 2, 1, 1);
        gtk_grid_attach(GTK_GRID(self->editor), self->entries[i], 2 * (i % 2) + 1, i / 2, 1, 1);
    }
}

static void changed_cb(Orbits *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    const int count = (int)document->seeds->len;
    if (change & SX_CHANGE_MODEL)
        build_editor(self, document->system->model);
    if (!(change & (SX_CHANGE_ORBITS | SX_CHANGE_PARAMETERS)))
        return;
    sx_list_resize(self->list, count, new_row, self);
    for (int k = 0; k < count; k++) {
        double seed[SX_MAX_VARIABLES];
        sx_document_seed(document, k, seed);
        g_autofree char *start = sx_point_title(seed, document->system->dimension, 4);
        const SxModel *model = document->system->model;
        const SxNumberText time = sx_number_pretty(sx_document_seed_time(document, k), 6);
        g_autofree char *timed = sx_document_seed_time(document, k) == model->start_time
                                     ? NULL
                                     : g_strdup_printf("%s,  %s = %s", start, model->scope->time, time.text);
        sx_label_set_text(row_at(self, k)->start, timed ? timed : start);
        for (int i = 0; k == document->selected && i < document->system->dimension; i++) {
            g_autofree char *symbol = sx_symbol_markup(model->variables[i].name),
                            *markup = g_strdup_printf("%s(%s)", symbol, time.text);
            sx_label_set_markup(self->labels[i], markup);
            sx_number_entry_set(self->entries[i], seed[i]);
        }
    }
    GtkListBoxRow *selected = gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->list), document->selected);
    if (selected && !gtk_list_box_row_is_selected(selected))
        gtk_list_box_select_row(GTK_LIST_BOX(self->list), selected);
    gtk_widget_set_visible(self->editor, count > 0);
    sx_number_entry_set(self->duration, document->duration > 0 ? document->duration : (double)NAN);
}

static void activated_cb(Orbits *self, GtkListBoxRow *row)
{
    sx_document_select_seed(sx_session_edit(self->session), gtk_list_box_row_get_index(row));
}

static void add_cb(Orbits *self)
{
    const SxDocument *document = sx_session_document(self->session);
    const SxView view = sx_document_view(document, 1, 1);
    double seed[SX_MAX_VARIABLES];
    sx_view_state(
        &view,
        (SxPoint2){(1 + (5 + 7 * document->seeds->len) % 9) / 10.0, (1 + (2 + 4 * document->seeds->len) % 9) / 10.0},
        seed);
    for (int i = 0; i < view.dimension; i++)
        seed[i] = sx_number_round(seed[i], 12);
    sx_session_add_seed(self->session, seed);
    gtk_widget_grab_focus(self->entries[0]);
}

GtkWidget *sx_orbits_section_new(SxSession *session)
{
    GtkWidget *add = sx_icon_button_new("list-add-symbolic", _("Add an Orbit")),
              *section = sx_section_new(_("Orbits"), add);
    GtkWidget *span = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6), *caption = sx_line_new("");
    Orbits *self = sx_widget_state(section, sizeof *self);
    *self = (Orbits){session,
                     sx_list_new(_("Orbits")),
                     g_object_new(GTK_TYPE_GRID, "column-spacing", 6, "row-spacing", 4, NULL),
                     sx_label_new("", "caption numeric"),
                     sx_number_entry_new(_("Time span"), duration_cb, self, 0),
                     {NULL}};
    g_object_set(self->duration, "placeholder-text", _("auto"), "name", "duration", NULL);
    gtk_widget_set_name(self->details, "orbit-details");
    gtk_widget_set_name(add, "add-orbit");
    sx_label_set_text(caption, _("Time span"));
    gtk_box_append(GTK_BOX(span), caption);
    gtk_box_append(GTK_BOX(span), self->duration);
    GtkWidget *const parts[] = {self->editor, self->details, span, self->list};
    for (size_t k = 0; k < G_N_ELEMENTS(parts); k++)
        gtk_box_append(GTK_BOX(section), parts[k]);
    g_signal_connect_swapped(add, "clicked", G_CALLBACK(add_cb), self);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(activated_cb), self);
    sx_widget_follow(section, session, "changed", G_CALLBACK(changed_cb), self);
    sx_widget_follow(section, session, "report", G_CALLBACK(computed_cb), self);
    return section;
}

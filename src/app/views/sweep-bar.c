/* The choices of what is on the axes of the diagram or the regimes. */
#include "app/views/views.h"
#include "app/widgets/widgets.h"

enum { MOST_QUANTITIES = 100 };

typedef struct {
    SxSession *session;
    bool is_map, updating;
    GtkWidget *across, *up, *up_caption, *whole;
} SweepBar;

/* The period comes last, where cycles can be. */
static GtkStringList *list_quantities(const SxSystem *system)
{
    GtkStringList *names = gtk_string_list_new(NULL);
    const GPtrArray *symbols = system->model->scope->symbols;
    for (guint k = 0, count = 0; k < symbols->len; k++) {
        const SxSymbol *symbol = symbols->pdata[k];
        if (symbol->kind == SX_SYMBOL_VARIABLE || (symbol->kind == SX_SYMBOL_HELPER && count++ < MOST_QUANTITIES))
            gtk_string_list_append(names, symbol->name);
    }
    if (system->columns > 1)
        gtk_string_list_append(names, _("period"));
    return names;
}

static const char *quantity_at(const SweepBar *self, guint position)
{
    GListModel *names = gtk_drop_down_get_model(GTK_DROP_DOWN(self->up));
    const bool is_period =
        sx_session_document(self->session)->system->columns > 1 && position + 1 == g_list_model_get_n_items(names);
    return is_period ? SX_UPRIGHT_PERIOD : gtk_string_list_get_string(GTK_STRING_LIST(names), position);
}

static void choice_cb(SweepBar *self, GParamSpec *property, GtkDropDown *choice)
{
    const guint position = gtk_drop_down_get_selected(choice);
    const bool is_up = GTK_WIDGET(choice) == self->up;
    if (self->updating || position == GTK_INVALID_LIST_POSITION)
        return;
    if (is_up && !self->is_map)
        sx_document_set_upright(sx_session_edit(self->session), quantity_at(self, position), NULL);
    else
        sx_document_set_sweep(sx_session_edit(self->session), is_up, (int)position);
}

static void fill_choices(const SweepBar *self, const SxSystem *system)
{
    const SxModel *model = system->model;
    g_autoptr(GtkStringList) parameters = gtk_string_list_new(NULL), quantities = list_quantities(system);
    for (int i = 0; i < model->parameter_count; i++)
        gtk_string_list_append(parameters, model->parameters[i].name);
    gtk_drop_down_set_model(GTK_DROP_DOWN(self->across), G_LIST_MODEL(parameters));
    gtk_drop_down_set_model(GTK_DROP_DOWN(self->up), G_LIST_MODEL(self->is_map ? parameters : quantities));
    const bool can_vary = model->parameter_count >= (self->is_map ? 2 : 1),
               has_choice = self->is_map || g_list_model_get_n_items(G_LIST_MODEL(quantities)) > 1;
    gtk_widget_set_sensitive(self->across, can_vary);
    gtk_widget_set_sensitive(self->up, can_vary);
    gtk_widget_set_visible(self->up, has_choice);
    gtk_widget_set_visible(self->up_caption, has_choice);
}

static guint upright_position(const SweepBar *self, const SxDocument *document)
{
    if (self->is_map)
        return (guint)MAX(document->sweeps[1].parameter, 0);
    const guint count = g_list_model_get_n_items(gtk_drop_down_get_model(GTK_DROP_DOWN(self->up)));
    for (guint k = 0; k < count; k++)
        if (strcmp(quantity_at(self, k), sx_document_upright(document)) == 0)
            return k;
    return GTK_INVALID_LIST_POSITION;
}

static void changed_cb(SweepBar *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    if (!(change & (SX_CHANGE_AXES | SX_CHANGE_SWEEP_WINDOW)))
        return;
    self->updating = true;
    if (change & SX_CHANGE_MODEL)
        fill_choices(self, document->system);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->across), (guint)MAX(document->sweeps[0].parameter, 0));
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->up), upright_position(self, document));
    self->updating = false;
    const bool is_moved_up = self->is_map ? !sx_range_is_same(document->sweeps[1].range, document->sweep_homes[1])
                                          : sx_range_is_usable(document->upright_range);
    gtk_widget_set_visible(self->whole,
                           is_moved_up || !sx_range_is_same(document->sweeps[0].range, document->sweep_homes[0]));
}

static void whole_cb(SweepBar *self)
{
    sx_document_reset_sweeps(sx_session_edit(self->session));
}

GtkWidget *sx_sweep_bar_new(SxSession *session, bool is_map)
{
    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    SweepBar *self = sx_widget_state(bar, sizeof *self);
    *self = (SweepBar){
        session,
        is_map,
        .across = sx_drop_down_new(_("Parameter of the horizontal axis")),
        .up = sx_drop_down_new(is_map ? _("Parameter of the upright axis") : _("Quantity of the upright axis")),
        .up_caption = gtk_label_new(is_map ? _("against") : _("and show")),
        .whole = sx_icon_button_new("zoom-fit-best-symbolic", _("Show the Whole Range"))};
    gtk_widget_set_name(self->up, is_map ? "second-sweep" : "upright");
    gtk_widget_set_name(self->whole, "whole-range");
    GtkWidget *const parts[] = {gtk_label_new(_("Vary")), self->across, self->up_caption, self->up, self->whole};
    for (size_t k = 0; k < G_N_ELEMENTS(parts); k++)
        gtk_box_append(GTK_BOX(bar), parts[k]);
    g_signal_connect_swapped(self->across, "notify::selected", G_CALLBACK(choice_cb), self);
    g_signal_connect_swapped(self->up, "notify::selected", G_CALLBACK(choice_cb), self);
    g_signal_connect_swapped(self->whole, "clicked", G_CALLBACK(whole_cb), self);
    gtk_widget_add_css_class(bar, "layers");
    gtk_widget_add_css_class(bar, "sweep-bar");
    sx_widget_follow(bar, session, "changed", G_CALLBACK(changed_cb), self);
    return bar;
}

/* The switch that turns a population model into births and deaths, and what comes with it. */
#include "app/sidebar/sections.h"
#include "app/widgets/math-view.h"
#include "app/widgets/slider.h"
#include "app/widgets/widgets.h"
#include "plot/typeset/reactions.h"

#include <glib/gi18n.h>

/* The slider spans so many decades below the suggested number and above it. */
enum { DECADES_BELOW = 2, DECADES_ABOVE = 4 };

typedef struct {
    SxSession *session;
    GtkWidget *row, *toggle, *slider, *redraw, *reactions, *list;
    double last_individuals; /* to which the switch returns; 0 until there has been one */
    bool syncing;
} Chance;

static void toggled_cb(Chance *self)
{
    if (self->syncing)
        return;
    SxDocument *document = sx_session_edit(self->session);
    const bool is_on = gtk_switch_get_active(GTK_SWITCH(self->toggle));
    const double individuals =
        self->last_individuals > 0 ? self->last_individuals : sx_document_suggest_individuals(document);
    sx_document_begin_group(document);
    if (is_on && document->seeds->len == 0) {
        double start[SX_MAX_VARIABLES];
        sx_document_seed(document, -1, start);
        sx_document_add_seed(document, start);
    }
    sx_document_set_individuals(document, is_on ? individuals : 0, NULL);
    sx_document_end_group(document);
}

static bool slid_cb(void *data, int index, double value)
{
    const Chance *self = data;
    g_autoptr(GError) error = NULL;
    if (!sx_document_set_individuals(sx_session_edit(self->session), value, &error))
        sx_session_tell(self->session, error->message);
    return !error;
}

static void redraw_cb(Chance *self)
{
    SxDocument *document = sx_session_edit(self->session);
    sx_document_set_chance_seed(document, document->chance.seed + 1);
}

static SxMath *typeset_cb(void *data, double width)
{
    return sx_reactions_typeset(sx_session_document(((const Chance *)data)->session)->system, 14, width);
}

static void changed_cb(Chance *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    const SxModel *model = document->system->model;
    if (!(change & (SX_CHANGE_MODEL | SX_CHANGE_ORBITS | SX_CHANGE_WINDOW)))
        return;
    if (change & SX_CHANGE_MODEL) {
        self->last_individuals = 0;
        sx_math_view_refresh(self->list);
    }
    const bool counts = document->chance.individuals > 0, applies = sx_chance_applies(document->chance, model);
    self->last_individuals = counts ? document->chance.individuals : self->last_individuals;
    self->syncing = true;
    gtk_switch_set_active(GTK_SWITCH(self->toggle), counts);
    self->syncing = false;
    const double usual = sx_document_suggest_individuals(document);
    if (counts)
        sx_slider_set(self->slider, document->chance.individuals,
                      (SxRange){fmax(usual * pow(10, -DECADES_BELOW), SX_FEWEST_INDIVIDUALS),
                                fmin(usual * pow(10, DECADES_ABOVE), SX_MOST_INDIVIDUALS), true});
    if (!counts || (change & SX_CHANGE_SCENARIO) == SX_CHANGE_SCENARIO)
        sx_slider_stop(self->slider);
    gtk_widget_set_visible(self->row, counts || sx_document_can_count(document));
    gtk_widget_set_visible(self->slider, counts);
    gtk_widget_set_visible(self->redraw, applies);
    gtk_widget_set_visible(self->reactions, counts && !model->is_map);
    gtk_widget_set_visible(gtk_widget_get_parent(self->row), applies || sx_document_can_count(document));
}

GtkWidget *sx_chance_section_new(SxSession *session)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6), *title = sx_label_new(_("Individuals and chance"), "");
    Chance *self = sx_widget_state(box, sizeof *self);
    *self = (Chance){session,
                     gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6),
                     g_object_new(GTK_TYPE_SWITCH, "name", "chance", "valign", GTK_ALIGN_CENTER, NULL),
                     sx_slider_new("Ω", _("individuals per unit"), slid_cb, NULL, self, 0),
                     g_object_new(GTK_TYPE_BUTTON, "name", "redraw", "label", _("New Random Numbers"), NULL),
                     g_object_new(GTK_TYPE_EXPANDER, "name", "reactions", "label", _("Births and Deaths"), NULL),
                     sx_math_view_new(typeset_cb, self, _("Births and Deaths"))};
    gtk_widget_set_hexpand(title, TRUE);
    sx_widget_set_label(self->toggle, _("Individuals and chance"));
    gtk_box_append(GTK_BOX(self->row), title);
    gtk_box_append(GTK_BOX(self->row), self->toggle);
    gtk_expander_set_child(GTK_EXPANDER(self->reactions), self->list);
    GtkWidget *const parts[] = {self->row, self->slider, self->redraw, self->reactions};
    for (size_t k = 0; k < G_N_ELEMENTS(parts); k++)
        gtk_box_append(GTK_BOX(box), parts[k]);
    g_signal_connect_swapped(self->toggle, "notify::active", G_CALLBACK(toggled_cb), self);
    g_signal_connect_swapped(self->redraw, "clicked", G_CALLBACK(redraw_cb), self);
    sx_widget_follow(box, session, "changed", G_CALLBACK(changed_cb), self);
    return box;
}

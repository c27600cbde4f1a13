/* What the model's author wrote: the equations with the scenarios, and the note. */
#include "app/sidebar/editor.h"
#include "app/sidebar/sections.h"
#include "app/widgets/math-view.h"
#include "language/source.h"
#include "plot/typeset/equations.h"

#define EQUATION_SIZE 17.0

/* In lines: more would push the sliders out of view, and are shown on request. */
enum { USUAL_ROOM = 7, MOST_ROOM = 160 };

typedef struct {
    SxSession *session;
    GtkWidget *equations, *scenarios, *warning, *offer, *all;
    bool updating;
} Equations;

static SxMath *typeset_cb(void *data, double width)
{
    const Equations *self = data;
    const SxModel *model = sx_session_document(self->session)->system->model;
    const int room = gtk_expander_get_expanded(GTK_EXPANDER(self->all)) ? MOST_ROOM : USUAL_ROOM;
    return sx_equations_typeset(model, sx_equations_fitting(model, room),
                                EQUATION_SIZE * fmin(sx_session_zoom(self->session), 1.6), width);
}

static const char *const efficiency[] = {"e", NULL};

static void show_warnings(const Equations *self, const SxModel *model)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint k = 0; k < model->warnings->len; k++)
        g_string_append_printf(g_string_append(text, k ? "\n" : ""), _("Line %d: %s"),
                               sx_error_place(model->warnings->pdata[k]).line,
                               sx_error_without_place(model->warnings->pdata[k]));
    sx_label_set_text(self->warning, text->str);
    gtk_widget_set_visible(self->warning, text->len > 0);
}

static void offer_cb(Equations *self)
{
    SxDocument *document = sx_session_edit(self->session);
    g_autofree char *text = sx_source_with_sliders(document->system->model->text, efficiency);
    sx_document_set_draft(document, text);
}

static void changed_cb(Equations *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    const GArray *scenarios = document->system->model->scenarios;
    self->updating = true;
    if (change & SX_CHANGE_MODEL) {
        g_autoptr(GtkStringList) names = gtk_string_list_new((const char *[]){_("Choose a scenario…"), NULL});
        for (guint k = 0; k < scenarios->len; k++)
            gtk_string_list_append(names, g_array_index(scenarios, SxSettings, k).name);
        gtk_drop_down_set_model(GTK_DROP_DOWN(self->scenarios), G_LIST_MODEL(names));
        gtk_widget_set_visible(self->scenarios, scenarios->len > 0);
        sx_math_view_refresh(self->equations);
        show_warnings(self, document->system->model);
        gtk_widget_set_visible(self->all, sx_equations_fitting(document->system->model, USUAL_ROOM) <
                                              sx_equations_count(document->system->model));
    }
    gtk_widget_set_visible(self->offer, document->system->model->offers_e && !document->draft);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(self->scenarios), (guint)(document->scenario + 1));
    self->updating = false;
}

static void scenario_cb(Equations *self)
{
    if (self->updating)
        return;
    if (!sx_session_set_scenario(self->session, (int)gtk_drop_down_get_selected(GTK_DROP_DOWN(self->scenarios)) - 1))
        changed_cb(self, 0);
}

GtkWidget *sx_equations_section_new(SxSession *session)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 12);
    Equations *self = sx_widget_state(box, sizeof *self);
    g_autofree char *offer = sx_sliders_offer_title(efficiency);
    *self = (Equations){session,
                        sx_math_view_new(typeset_cb, self, _("Equations")),
                        sx_drop_down_new(_("Scenario")),
                        sx_label_new("", "warning"),
                        g_object_new(GTK_TYPE_BUTTON, "name", "add-e", "label", offer, "halign", GTK_ALIGN_START, NULL),
                        gtk_expander_new(_("All Equations"))};
    gtk_widget_set_name(self->all, "all-equations");
    g_signal_connect_swapped(self->all, "notify::expanded", G_CALLBACK(sx_math_view_refresh), self->equations);
    gtk_widget_set_name(self->warning, "warning");
    g_signal_connect_swapped(self->offer, "clicked", G_CALLBACK(offer_cb), self);
    gtk_widget_set_name(self->scenarios, "scenarios");
    gtk_box_append(GTK_BOX(box), self->equations);
    gtk_box_append(GTK_BOX(box), self->all);
    gtk_box_append(GTK_BOX(box), self->warning);
    gtk_box_append(GTK_BOX(box), self->offer);
    gtk_box_append(GTK_BOX(box), self->scenarios);
    g_signal_connect_swapped(self->scenarios, "notify::selected", G_CALLBACK(scenario_cb), self);
    sx_widget_follow(box, session, "zoom", G_CALLBACK(sx_math_view_refresh), self->equations);
    sx_widget_follow(box, session, "changed", G_CALLBACK(changed_cb), self);
    return box;
}

static void note_changed_cb(GtkWidget *section, SxChange change, SxSession *session)
{
    if (!(change & SX_CHANGE_MODEL))
        return;
    const GString *note = sx_session_document(session)->system->model->note;
    g_autofree char *shown = g_utf8_substring(note->str, 0, MIN(g_utf8_strlen(note->str, -1), 4000));
    sx_label_set_text(gtk_widget_get_last_child(section), shown);
    gtk_widget_set_visible(section, note->len > 0);
}

GtkWidget *sx_note_section_new(SxSession *session)
{
    GtkWidget *section = sx_section_new(_("What to Notice"), NULL);
    gtk_box_append(GTK_BOX(section), sx_label_new("", "note"));
    sx_widget_follow(section, session, "changed", G_CALLBACK(note_changed_cb), section);
    return section;
}

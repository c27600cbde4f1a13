/*
 * The chosen equilibrium in closed form. A form is derived in the background once the hand has stopped, and then
 * serves for as long as it gives an equilibrium's numbers.
 */
#include "app/session/handoff.h"
#include "app/sidebar/sections.h"
#include "app/widgets/math-view.h"
#include "app/widgets/widgets.h"
#include "base/mailbox.h"
#include "plot/typeset/latex.h"
#include "plot/typeset/linearisation.h"

#include <glib/gi18n.h>

#define MATH_SIZE 15.0
enum { MOST_KEPT = 32 };

typedef struct {
    SxSession *session;
    GtkWidget *section, *math, *status, *copy;
    SxMailbox *deriver;
    SxHandoff *answers;
    GPtrArray *forms;           /* the newest first */
    const SxClosedForm *shown;  /* one of them, or NULL */
    const SxEquilibrium *asked; /* of the set that is held, so that it is asked for once */
    const SxEquilibriumSet *held;
} Formulas;

/* A request, and with the last two its answer. */
typedef struct {
    const SxFieldLayers *field_layers;
    const SxEquilibrium *equilibrium;
    const SxClosedForm *form;
    const char *why_not;
} Question;

static void free_question(gpointer data)
{
    Question *self = data;
    sx_shared_unref(self->field_layers);
    sx_shared_unref(self->form);
    g_free(self);
}

static void derive_cb(SxMailbox *mailbox, void *request, void *data)
{
    Question answer = *(const Question *)request;
    SxFlow flow;
    sx_document_flow(answer.field_layers->document, &flow);
    flow.cancel = (SxCancel){sx_mailbox_is_superseded, mailbox};
    answer.form = sx_closed_form_find(&flow, answer.equilibrium, &answer.why_not);
    sx_shared_ref(answer.field_layers);
    Question *copy = g_memdup2(&answer, sizeof answer);
    if (sx_flow_cancelled(&flow))
        free_question(copy);
    else
        sx_handoff_put(data, copy);
}

static SxMath *typeset_cb(void *data, double width)
{
    const Formulas *self = data;
    return self->shown ? sx_typeset_closed_form(self->shown, MATH_SIZE, width) : sx_math_new();
}

static void show(Formulas *self, const SxClosedForm *form)
{
    gtk_widget_set_visible(self->math, form != NULL);
    gtk_widget_set_visible(self->copy, form != NULL);
    if (form)
        sx_label_set_text(self->status, "");
    if (form == self->shown)
        return;
    self->shown = form;
    sx_math_view_refresh(self->math);
}

static const SxClosedForm *known_form(const Formulas *self, const SxDocument *document,
                                      const SxEquilibrium *equilibrium)
{
    for (guint k = 0; k < self->forms->len; k++) {
        const SxClosedForm *form = self->forms->pdata[k];
        if (form->system == document->system &&
            sx_closed_form_fits(form, document->parameters, &document->home, equilibrium->point))
            return form;
    }
    return NULL;
}

static void computed_cb(Formulas *self)
{
    const SxEquilibrium *chosen = sx_session_chosen(self->session);
    const SxFieldLayers *field_layers = chosen ? sx_session_portrait(self->session)->field_layers : NULL;
    gtk_widget_set_visible(self->section, chosen != NULL);
    show(self, chosen ? known_form(self, field_layers->document, chosen) : NULL);
    if (!chosen || self->shown || chosen == self->asked ||
        sx_session_portrait(self->session)->serial != sx_session_serial(self->session))
        return;
    sx_shared_unref(self->held);
    self->held = sx_shared_ref(field_layers->equilibria);
    self->asked = chosen;
    sx_mailbox_post(self->deriver, g_memdup2(&(Question){sx_shared_ref(field_layers), chosen}, sizeof(Question)));
}

static void receive_cb(void *item, void *data)
{
    Formulas *self = data;
    Question *answer = item;
    if (answer->form) {
        show(self, NULL);
        g_ptr_array_insert(self->forms, 0, (gpointer)g_steal_pointer(&answer->form));
        g_ptr_array_set_size(self->forms, (int)MIN(self->forms->len, MOST_KEPT));
    } else if (answer->equilibrium == self->asked) {
        sx_label_set_text(self->status, answer->why_not);
    }
    free_question(answer);
    computed_cb(self);
}

static void changed_cb(Formulas *self, SxChange change)
{
    if (!(change & SX_CHANGE_MODEL))
        return;
    show(self, NULL);
    sx_label_set_text(self->status, "");
    g_ptr_array_set_size(self->forms, 0);
}

static void copy_cb(Formulas *self)
{
    g_autofree char *latex = self->shown ? sx_closed_form_latex(self->shown) : NULL;
    if (!latex)
        return;
    gdk_clipboard_set_text(gtk_widget_get_clipboard(self->section), latex);
    sx_session_tell(self->session, _("Copied as LaTeX"));
}

static void destroy_cb(Formulas *self)
{
    sx_mailbox_free(self->deriver);
    sx_handoff_free(self->answers);
    self->shown = NULL;
    g_ptr_array_unref(self->forms);
    sx_shared_unref(self->held);
}

GtkWidget *sx_formulas_section_new(SxSession *session)
{
    GtkWidget *copy = sx_icon_button_new("edit-copy-symbolic", _("Copy the Formulas as LaTeX")),
              *section = sx_section_new(_("Formulas"), copy);
    Formulas *self = sx_widget_state(section, sizeof *self);
    *self = (Formulas){session,
                       section,
                       sx_math_view_new(typeset_cb, self, _("Formulas of the equilibrium")),
                       sx_label_new("", "caption dim-label"),
                       copy,
                       .answers = sx_handoff_new(receive_cb, free_question, self),
                       .forms = g_ptr_array_new_with_free_func((GDestroyNotify)sx_shared_unref)};
    self->deriver = sx_mailbox_new(derive_cb, free_question, self->answers);
    gtk_widget_set_name(self->math, "formulas");
    gtk_widget_set_name(self->status, "no-formula");
    gtk_widget_set_name(copy, "copy-formulas");
    gtk_box_append(GTK_BOX(section), self->math);
    gtk_box_append(GTK_BOX(section), self->status);
    g_signal_connect_swapped(copy, "clicked", G_CALLBACK(copy_cb), self);
    g_signal_connect_swapped(section, "destroy", G_CALLBACK(destroy_cb), self);
    sx_widget_follow(section, session, "report", G_CALLBACK(computed_cb), self);
    sx_widget_follow(section, session, "changed", G_CALLBACK(changed_cb), self);
    return section;
}

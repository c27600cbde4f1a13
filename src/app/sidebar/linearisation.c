/* The chosen equilibrium in detail: its eigenvalues in a plot, its Jacobian and its eigenvectors. */
#include "plot/typeset/linearisation.h"

#include "app/sidebar/sections.h"
#include "app/widgets/math-view.h"
#include "app/widgets/picture.h"
#include "plot/panels/spectrum.h"

#define MATH_SIZE 14.5

typedef struct {
    SxSession *session;
    GtkWidget *section, *plot, *trace, *verdict, *numbers, *formulas;
    double reach;
} Linearisation;

static void draw_cb(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const Linearisation *self = data;
    const SxEquilibrium *chosen = sx_session_chosen(self->session);
    const bool by_trace =
        gtk_widget_get_visible(self->trace) && gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(self->trace));
    if (chosen)
        (by_trace ? sx_trace_determinant_draw : sx_spectrum_draw)(cr, (SxRectangle){0, 0, width, height},
                                                                  sx_current_style(), chosen, self->reach);
}

static SxMath *numbers_cb(void *session, double width)
{
    const SxEquilibrium *chosen = sx_session_chosen(session);
    return chosen ? sx_typeset_linearisation(chosen, MATH_SIZE) : sx_math_new();
}

static SxMath *formulas_cb(void *session, double width)
{
    return sx_typeset_jacobian(sx_session_document(session)->system, MATH_SIZE, width);
}

/* How a verdict was reached where the eigenvalues give none. */
static char *explain(const SxEquilibrium *equilibrium)
{
    if (!equilibrium->eigenvectors)
        return g_strdup_printf(
            ngettext("The rightmost roots of the characteristic equation. %d has a positive real part.",
                     "The rightmost roots of the characteristic equation. %d have a positive real part.",
                     (unsigned long)equilibrium->unstable),
            equilibrium->unstable);
    if (equilibrium->detail == SX_DETAIL_WEAK_FOCUS && equilibrium->order)
        return g_strdup_printf(equilibrium->coefficient < 0
                                   ? _("The eigenvalues are imaginary, but Lyapunov coefficient number %d is negative, "
                                       "so orbits spiral in.")
                                   : _("The eigenvalues are imaginary, but Lyapunov coefficient number %d is positive, "
                                       "so orbits spiral out."),
                               equilibrium->order / 2);
    if (equilibrium->detail == SX_DETAIL_WEAK_FOCUS)
        return g_strdup(_("The eigenvalues are imaginary, but small orbits do not close."));
    if (equilibrium->stability == SX_NEUTRAL)
        return g_strdup(_("No Lyapunov coefficient was found to differ from zero, and small orbits close."));
    if (equilibrium->order)
        return g_strdup_printf(_("One eigenvalue is zero. Along its direction, the term of degree %d decides."),
                               equilibrium->order);
    if (equilibrium->type == SX_TYPE_DEGENERATE || equilibrium->type == SX_TYPE_CENTER)
        return g_strdup(_("Linearisation does not decide what orbits do here."));
    return g_strdup("");
}

static void computed_cb(Linearisation *self)
{
    const SxEquilibrium *chosen = sx_session_chosen(self->session);
    gtk_widget_set_visible(self->section, chosen != NULL);
    if (!chosen)
        return;
    g_autofree char *verdict = explain(chosen);
    self->reach = sx_spectrum_reach(chosen, self->reach);
    sx_label_set_text(self->verdict, verdict);
    gtk_widget_set_visible(self->trace, chosen->dimension == 2 && chosen->eigenvalue_count == 2 &&
                                            chosen->eigenvectors && !chosen->has_multipliers);
    gtk_widget_queue_draw(self->plot);
    sx_math_view_refresh(self->numbers);
}

static void changed_cb(Linearisation *self, SxChange change)
{
    if (!(change & SX_CHANGE_MODEL))
        return;
    self->reach = 0;
    sx_math_view_refresh(self->formulas);
}

GtkWidget *sx_linearisation_section_new(SxSession *session)
{
    GtkWidget *trace = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", "tr, det", "name", "trace", "tooltip-text",
                                    _("Show the Plane of Trace and Determinant"), "css-classes",
                                    (const char *[]){"flat", "small", NULL}, NULL);
    GtkWidget *section = sx_section_new(_("Linearisation"), trace), *details = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
    Linearisation *self = sx_widget_state(section, sizeof *self);
    *self = (Linearisation){session,
                            section,
                            g_object_new(GTK_TYPE_DRAWING_AREA, "content-height", 132, NULL),
                            trace,
                            sx_label_new("", "caption"),
                            sx_math_view_new(numbers_cb, session, _("Jacobian, eigenvalues and eigenvectors")),
                            sx_math_view_new(formulas_cb, session, _("Formulas of the Jacobian")),
                            0};
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->plot), draw_cb, self, NULL);
    sx_widget_set_label(self->plot, _("Plot of the eigenvalues"));
    gtk_widget_set_margin_top(details, 6);
    gtk_box_append(GTK_BOX(details), self->numbers);
    gtk_box_append(GTK_BOX(details), self->formulas);
    gtk_box_append(GTK_BOX(section), self->plot);
    gtk_box_append(GTK_BOX(section), self->verdict);
    gtk_box_append(GTK_BOX(section),
                   g_object_new(GTK_TYPE_EXPANDER, "name", "jacobian", "label-widget",
                                sx_label_new(_("Jacobian and eigenvectors"), ""), "child", details, NULL));
    g_signal_connect_swapped(trace, "toggled", G_CALLBACK(gtk_widget_queue_draw), self->plot);
    sx_widget_follow(section, adw_style_manager_get_default(), "notify::dark", G_CALLBACK(gtk_widget_queue_draw),
                     self->plot);
    sx_widget_follow(section, session, "report", G_CALLBACK(computed_cb), self);
    sx_widget_follow(section, session, "changed", G_CALLBACK(changed_cb), self);
    return section;
}

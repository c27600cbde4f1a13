/* The parts of the two sidebars. Each keeps itself up to date with the session, which must outlive it. */
#pragma once

#include "analysis/infinity/blowup.h"
#include "app/widgets/widgets.h"

GtkWidget *sx_equations_section_new(SxSession *session);
GtkWidget *sx_parameters_section_new(SxSession *session);
GtkWidget *sx_slice_section_new(SxSession *session);
GtkWidget *sx_chance_section_new(SxSession *session);
GtkWidget *sx_layers_section_new(SxSession *session);
GtkWidget *sx_axes_section_new(SxSession *session);

GtkWidget *sx_note_section_new(SxSession *session);
GtkWidget *sx_data_section_new(SxSession *session);
GtkWidget *sx_fit_panel_new(SxSession *session);
GtkWidget *sx_equilibria_section_new(SxSession *session);
GtkWidget *sx_linearisation_section_new(SxSession *session);
GtkWidget *sx_formulas_section_new(SxSession *session);
GtkWidget *sx_annotations_section_new(SxSession *session);
GtkWidget *sx_cycles_section_new(SxSession *session);
GtkWidget *sx_doubts_section_new(SxSession *session);

GtkWidget *sx_orbits_section_new(SxSession *session);

typedef struct {
    double place[2]; /* a point, or a direction */
    bool at_infinity;
} SxBlowUpTarget;

/* Gets the window that the section is in. */
typedef void SxBlowUpChosen(GtkWindow *parent, SxBlowUpTarget target, SxChartKind chart);

GtkWidget *sx_blow_up_section_new(SxSession *session, SxBlowUpChosen *chosen);

/* Adds or removes rows at the end of a list until there are `count`. Rows are reused, since lists change with every
 * frame. */
void sx_list_resize(GtkWidget *list, int count, GtkWidget *(*new_row)(void *data), void *data);

/* A list in a sidebar, where one row is selected. */
GtkWidget *sx_list_new(const char *accessible_label);

/* Several lines of text on a periodic orbit: each variable's range and mean. */
char *sx_cycle_markup(const SxCycle *cycle, const SxModel *model);

/* Where the plane cuts the other variables. */
#include "app/sidebar/sections.h"
#include "app/widgets/slider.h"
#include "app/widgets/widgets.h"

static bool slid_cb(void *session, int variable, double value)
{
    sx_document_set_slice(sx_session_edit(session), variable, value);
    return true;
}

static void changed_cb(GtkWidget *box, SxChange change, SxSession *session)
{
    const SxDocument *document = sx_session_document(session);
    const SxView view = sx_document_view(document, 1, 1);
    if (change & SX_CHANGE_MODEL) {
        sx_box_clear(box);
        for (int i = 0; i < view.dimension && view.dimension > 2; i++)
            gtk_box_append(GTK_BOX(box), sx_slider_new(document->system->model->variables[i].name, _("in the slice"),
                                                       slid_cb, NULL, session, i));
    }
    gtk_widget_set_visible(box, view.dimension > 2 && !(document->view & (SX_PANEL_SPACE | SX_PANEL_TIME |
                                                                          SX_PANEL_SECTION | SX_PANEL_MAXIMA)));
    int variable = 0;
    for (GtkWidget *slider = gtk_widget_get_first_child(box); slider;
         slider = gtk_widget_get_next_sibling(slider), variable++) {
        gtk_widget_set_visible(slider, variable != view.axes[0] && variable != view.axes[1]);
        sx_slider_set(slider, view.slice[variable], document->home.of[variable]);
    }
}

GtkWidget *sx_slice_section_new(SxSession *session)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    sx_widget_follow(box, session, "changed", G_CALLBACK(changed_cb), box);
    return box;
}

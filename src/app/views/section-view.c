/* A Poincaré section beside the map of maxima, under an entry for their variable. */
#include "app/views/canvas.h"
#include "app/views/views.h"
#include "app/widgets/widgets.h"

#include <glib/gi18n.h>

typedef struct {
    SxSession *session;
    GtkWidget *entry, *section;
} SectionView;

static void typed_cb(SectionView *self)
{
    g_autoptr(GError) error = NULL;
    if (!sx_document_set_section(sx_session_edit(self->session), gtk_editable_get_text(GTK_EDITABLE(self->entry)),
                                 &error))
        sx_session_tell(self->session, error->message);
}

static void changed_cb(SectionView *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    if (!(change & SX_CHANGE_AXES))
        return;
    g_autofree char *text = sx_document_section_text(document);
    if (strcmp(gtk_editable_get_text(GTK_EDITABLE(self->entry)), text) != 0)
        gtk_editable_set_text(GTK_EDITABLE(self->entry), text);
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->entry),
                                   document->system->model->variables[sx_document_section_variable(document)].name);
    gtk_widget_set_visible(self->section, sx_document_has_panels(document, SX_PANEL_SECTION));
}

GtkWidget *sx_section_view_new(SxSession *session)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0),
              *bar = g_object_new(GTK_TYPE_BOX, "spacing", 6, "halign", GTK_ALIGN_CENTER, "margin-top", 6, NULL),
              *pair = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "vexpand", TRUE, NULL);
    SectionView *self = sx_widget_state(box, sizeof *self);
    *self = (SectionView){session, g_object_new(GTK_TYPE_ENTRY, "name", "section-level", "width-chars", 10, NULL),
                          GTK_WIDGET(sx_canvas_new(session, SX_PANEL_SECTION, "section", _("Poincaré section")))};
    gtk_widget_set_tooltip_text(self->entry, _("A variable, perhaps with a value, as in z = 27"));
    sx_widget_set_label(self->entry, _("Variable and level"));
    gtk_box_append(GTK_BOX(bar), gtk_label_new(_("Variable and level")));
    gtk_box_append(GTK_BOX(bar), self->entry);
    gtk_box_append(GTK_BOX(pair), self->section);
    gtk_box_append(GTK_BOX(pair), GTK_WIDGET(sx_canvas_new(session, SX_PANEL_MAXIMA, "maxima",
                                                           _("Each maximum against the one before"))));
    /* Together they may be as narrow as any one view. */
    for (GtkWidget *canvas = gtk_widget_get_first_child(pair); canvas; canvas = gtk_widget_get_next_sibling(canvas)) {
        int width = 0, height = 0;
        gtk_widget_get_size_request(canvas, &width, &height);
        gtk_widget_set_size_request(canvas, width / 2, height);
    }
    gtk_box_append(GTK_BOX(box), bar);
    gtk_box_append(GTK_BOX(box), pair);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(typed_cb), self);
    sx_widget_follow(box, session, "changed", G_CALLBACK(changed_cb), self);
    return box;
}

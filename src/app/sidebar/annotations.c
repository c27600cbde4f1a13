/* The list of annotations, which also reaches those without a label and those that are out of view. */
#include "app/dialogs/annotation-dialog.h"
#include "app/sidebar/sections.h"
#include "app/widgets/widgets.h"

#include <glib/gi18n.h>

typedef struct {
    SxSession *session;
    GtkWidget *section, *list;
} Annotations;

static const char *key_of(const Annotations *self, GtkWidget *inside)
{
    GtkListBoxRow *row = GTK_LIST_BOX_ROW(gtk_widget_get_ancestor(inside, GTK_TYPE_LIST_BOX_ROW));
    return sx_document_annotation(sx_session_document(self->session), (guint)gtk_list_box_row_get_index(row))->key;
}

static void remove_cb(Annotations *self, GtkWidget *button)
{
    sx_document_erase(sx_session_edit(self->session), key_of(self, button));
}

static void activated_cb(Annotations *self, GtkWidget *row)
{
    sx_annotation_dialog_edit(self->section, self->session, key_of(self, row));
}

static GtkWidget *new_row(void *data)
{
    GtkWidget *grid = gtk_grid_new(), *remove = sx_icon_button_new("user-trash-symbolic", _("Remove This Annotation"));
    gtk_grid_attach(GTK_GRID(grid), sx_line_new(""), 0, 0, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), sx_line_new("caption dim-label"), 0, 1, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), remove, 1, 0, 1, 2);
    g_signal_connect_swapped(remove, "clicked", G_CALLBACK(remove_cb), data);
    return grid;
}

static void changed_cb(Annotations *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    if (!(change & SX_CHANGE_ANNOTATIONS))
        return;
    sx_list_resize(self->list, (int)document->annotations->len, new_row, self);
    gtk_widget_set_visible(self->section, document->annotations->len > 0);
    for (guint k = 0; k < document->annotations->len; k++) {
        const SxDrawing *given = &sx_document_annotation(document, k)->given;
        GtkGrid *grid =
            GTK_GRID(gtk_list_box_row_get_child(gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->list), (int)k)));
        g_autofree char *title =
            g_strconcat(sx_draw_kind_title(given->kind), *given->label ? ": " : "", given->label, NULL);
        sx_label_set_text(gtk_grid_get_child_at(grid, 0, 0), title);
        sx_label_set_text(gtk_grid_get_child_at(grid, 0, 1), given->subject);
    }
}

GtkWidget *sx_annotations_section_new(SxSession *session)
{
    GtkWidget *section = sx_section_new(_("Annotations"), NULL);
    Annotations *self = sx_widget_state(section, sizeof *self);
    *self = (Annotations){session, section, sx_list_new(_("Annotations"))};
    g_object_set(self->list, "name", "annotations", "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_box_append(GTK_BOX(section), self->list);
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(activated_cb), self);
    sx_widget_follow(section, session, "changed", G_CALLBACK(changed_cb), self);
    return section;
}

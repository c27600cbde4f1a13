#include "app/dialogs/library-dialog.h"

#include "app/dialogs/transient.h"
#include "app/widgets/picture.h"
#include "app/widgets/widgets.h"
#include "document/library.h"
#include "document/opening.h"
#include "language/reader.h"
#include "plot/figures/thumbnail.h"

enum { CARD_WIDTH = 190, CARD_HEIGHT = 140 };

typedef struct {
    GtkWidget *parent;
    SxModelChosen *chosen;
    GtkWidget *dialog, *search, *shelves, *pages;
    GPtrArray *cards;
    guint drawn; /* how many of them have been given out to be drawn */
} Library;

typedef struct {
    const char *name;
    const SxStyle *style;
    double scale;
    guint card;
} Order;

/* Pictures are kept until the program ends. */
static GHashTable *pictures;

static char *picture_key(const Order *order)
{
    return g_strdup_printf("%s %d %g", order->name, order->style == &sx_dark_style, order->scale);
}

static void draw_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Order *order = data;
    g_autoptr(SxDocument) document = sx_document_open_built_in(order->name, NULL);
    cairo_t *cr = sx_picture_begin(CARD_WIDTH, CARD_HEIGHT, order->scale, order->style);
    sx_thumbnail_draw(cr, CARD_WIDTH, CARD_HEIGHT, order->style, document);
    g_task_return_pointer(task, sx_picture_finish(cr), g_object_unref);
}

static GtkWidget *picture_of(GtkWidget *card)
{
    return gtk_widget_get_first_child(gtk_flow_box_child_get_child(GTK_FLOW_BOX_CHILD(card)));
}

static void draw_next(Library *self);

static void drawn_cb(GObject *dialog, GAsyncResult *result, gpointer data)
{
    Library *self = data;
    const Order *order = g_task_get_task_data(G_TASK(result));
    GdkTexture *texture = g_task_propagate_pointer(G_TASK(result), NULL);
    g_hash_table_insert(pictures, picture_key(order), texture);
    if (!gtk_widget_get_mapped(GTK_WIDGET(dialog)))
        return;
    gtk_picture_set_paintable(GTK_PICTURE(picture_of(self->cards->pdata[order->card])), GDK_PAINTABLE(texture));
    draw_next(self);
}

static void draw_next(Library *self)
{
    pictures = pictures ? pictures : g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    while (self->drawn < self->cards->len) {
        GtkWidget *card = self->cards->pdata[self->drawn];
        const Order order = {g_intern_string(gtk_widget_get_name(card)), sx_current_style(),
                             sx_widget_scale(self->parent), self->drawn++};
        g_autofree char *key = picture_key(&order);
        GdkPaintable *known = g_hash_table_lookup(pictures, key);
        gtk_picture_set_paintable(GTK_PICTURE(picture_of(card)), known);
        if (known)
            continue;
        g_autoptr(GTask) task = g_task_new(self->dialog, NULL, drawn_cb, self);
        g_task_set_task_data(task, g_memdup2(&order, sizeof order), g_free);
        g_task_run_in_thread(task, draw_in_thread);
        return;
    }
}

static void choose(const Library *self, GtkWidget *card)
{
    self->chosen(self->parent, gtk_widget_get_name(card));
    gtk_window_destroy(GTK_WINDOW(self->dialog));
}

static gboolean matches(GtkFlowBoxChild *card, gpointer data)
{
    return g_str_match_string(gtk_editable_get_text(GTK_EDITABLE(((Library *)data)->search)),
                              g_object_get_data(G_OBJECT(card), "words"), TRUE);
}

/* Returns the first card that is left, preferring one whose title matches. */
static GtkWidget *filter(Library *self)
{
    GtkWidget *first = NULL, *titled = NULL;
    for (GtkWidget *shelf = gtk_widget_get_first_child(self->shelves); shelf;
         shelf = gtk_widget_get_next_sibling(shelf)) {
        gtk_widget_hide(shelf);
        gtk_flow_box_invalidate_filter(GTK_FLOW_BOX(gtk_widget_get_last_child(shelf)));
    }
    for (guint k = 0; k < self->cards->len; k++) {
        GtkWidget *card = self->cards->pdata[k];
        if (!matches(GTK_FLOW_BOX_CHILD(card), self))
            continue;
        gtk_widget_show(gtk_widget_get_parent(gtk_widget_get_parent(card)));
        first = first ? first : card;
        if (!titled &&
            g_str_match_string(gtk_editable_get_text(GTK_EDITABLE(self->search)),
                               gtk_label_get_text(GTK_LABEL(gtk_widget_get_next_sibling(picture_of(card)))), TRUE))
            titled = card;
    }
    gtk_stack_set_visible_child_name(GTK_STACK(self->pages), first ? "models" : "nothing");
    return titled ? titled : first;
}

static void enter_cb(Library *self)
{
    GtkWidget *first = filter(self);
    if (first)
        choose(self, first);
}

static GtkWidget *card_new(const SxShelved *entry)
{
    g_autofree char *text = sx_library_text(entry->name, true, NULL);
    g_autoptr(SxModel) model = sx_model_read(text, entry->name, NULL);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "halign",
                                  GTK_ALIGN_CENTER, NULL);
    GtkWidget *card = g_object_new(GTK_TYPE_FLOW_BOX_CHILD, "child", box, "name", entry->name, NULL);
    gtk_box_append(GTK_BOX(box),
                   g_object_new(GTK_TYPE_PICTURE, "width-request", CARD_WIDTH, "height-request", CARD_HEIGHT,
                                "keep-aspect-ratio", FALSE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
    gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "label", model->title, "wrap", TRUE, "justify",
                                              GTK_JUSTIFY_CENTER, "max-width-chars", 10, NULL));
    sx_widget_set_label(card, model->title);
    gtk_accessible_update_property(GTK_ACCESSIBLE(card), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, model->note->str, -1);
    GString *words = g_string_new(NULL);
    g_string_printf(words, "%s %s %s %s", model->title, entry->name, sx_library_translate(entry->topic),
                    model->note->str);
    for (int i = 0; i < model->variable_count; i++)
        g_string_append_printf(words, " %s", model->variables[i].label ? model->variables[i].label : "");
    g_object_set_data_full(G_OBJECT(card), "words", g_string_free(words, FALSE), g_free);
    return card;
}

static void fill_shelves(Library *self)
{
    GtkWidget *row = NULL;
    const char *topic = NULL;
    for (const SxShelved *entry = sx_library_contents(); entry->name; entry++) {
        if (entry->topic != topic) {
            topic = entry->topic;
            GtkWidget *shelf = sx_section_new(sx_library_translate(topic), NULL);
            row = g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                               "min-children-per-line", 2, "max-children-per-line", 4, "halign", GTK_ALIGN_START, NULL);
            sx_widget_set_label(row, sx_library_translate(topic));
            gtk_flow_box_set_filter_func(GTK_FLOW_BOX(row), matches, self, NULL);
            g_signal_connect_swapped(row, "child-activated", G_CALLBACK(choose), self);
            gtk_box_append(GTK_BOX(shelf), row);
            gtk_box_append(GTK_BOX(self->shelves), shelf);
        }
        g_ptr_array_add(self->cards, card_new(entry));
        gtk_flow_box_append(GTK_FLOW_BOX(row), self->cards->pdata[self->cards->len - 1]);
    }
}

void sx_library_dialog_present(GtkWidget *parent, SxModelChosen *chosen)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource("/separatrix/ui/library.ui");
    GtkWidget *dialog = GTK_WIDGET(gtk_builder_get_object(builder, "dialog"));
    Library *self = sx_widget_state(dialog, sizeof *self);
    *self = (Library){parent,
                      chosen,
                      dialog,
                      GTK_WIDGET(gtk_builder_get_object(builder, "search")),
                      GTK_WIDGET(gtk_builder_get_object(builder, "shelves")),
                      GTK_WIDGET(gtk_builder_get_object(builder, "pages")),
                      g_ptr_array_new()};
    g_object_set_data_full(G_OBJECT(dialog), "cards", self->cards, (GDestroyNotify)g_ptr_array_unref);
    fill_shelves(self);
    gtk_search_entry_set_key_capture_widget(GTK_SEARCH_ENTRY(self->search), dialog);
    sx_widget_follow(dialog, self->search, "search-changed", G_CALLBACK(filter), self);
    g_signal_connect_swapped(self->search, "activate", G_CALLBACK(enter_cb), self);
    g_signal_connect_swapped(self->search, "stop-search", G_CALLBACK(gtk_window_destroy), dialog);
    sx_dialog_present(dialog, parent);
    gtk_widget_grab_focus(self->search);
    for (guint k = 0; k < MIN(g_get_num_processors(), 4); k++)
        draw_next(self);
}

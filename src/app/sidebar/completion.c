#include "app/sidebar/completion.h"

#include "language/completion.h"

/* Names are gathered from so many lines on either side, so that typing in a huge file stays quick. */
enum { REACH = 400 };

G_DECLARE_FINAL_TYPE(SxProposal, sx_proposal, SX, PROPOSAL, GObject)
G_DECLARE_FINAL_TYPE(SxProvider, sx_provider, SX, PROVIDER, GObject)

struct _SxProposal {
    GObject parent;
    char text[SX_LONGEST_COMPLETION + 1];
};

struct _SxProvider {
    GObject parent;
    char rest[SX_LONGEST_COMPLETION + 1]; /* what the first proposal adds, while the list is open */
};

static void init_provider(GtkSourceCompletionProviderInterface *interface);

G_DEFINE_FINAL_TYPE_WITH_CODE(SxProposal, sx_proposal, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL, NULL))
G_DEFINE_FINAL_TYPE_WITH_CODE(SxProvider, sx_provider, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROVIDER, init_provider))

static void sx_proposal_class_init(SxProposalClass *class)
{
}

static void sx_proposal_init(SxProposal *self)
{
}

static void sx_provider_class_init(SxProviderClass *class)
{
}

static void sx_provider_init(SxProvider *self)
{
}

static void refilter(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context, GListModel *proposals)
{
    GtkTextIter start, cursor;
    g_list_store_remove_all(G_LIST_STORE(proposals));
    if (!gtk_source_completion_context_get_bounds(context, &start, &cursor))
        return;
    GtkTextIter first = cursor, last = cursor;
    gtk_text_iter_backward_lines(&first, REACH);
    gtk_text_iter_set_line_offset(&first, 0);
    gtk_text_iter_forward_lines(&last, REACH);
    g_autofree char *before = gtk_text_iter_get_text(&first, &start), *typed = gtk_text_iter_get_text(&start, &cursor),
                    *after = gtk_text_iter_get_text(&cursor, &last);
    g_auto(GStrv) names = sx_complete(before, typed, after);
    g_strlcpy(SX_PROVIDER(provider)->rest, *names ? *names + strlen(typed) : "", SX_LONGEST_COMPLETION + 1);
    for (char **name = names; *name; name++) {
        g_autoptr(SxProposal) proposal = g_object_new(sx_proposal_get_type(), NULL);
        g_strlcpy(proposal->text, *name, sizeof proposal->text);
        g_list_store_append(G_LIST_STORE(proposals), proposal);
    }
}

static GListModel *populate(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context, GError **error)
{
    GListModel *proposals = G_LIST_MODEL(g_list_store_new(sx_proposal_get_type()));
    refilter(provider, context, proposals);
    return proposals;
}

static void display(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                    GtkSourceCompletionProposal *proposal, GtkSourceCompletionCell *cell)
{
    const bool is_name = gtk_source_completion_cell_get_column(cell) == GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT;
    gtk_source_completion_cell_set_text(cell, is_name ? SX_PROPOSAL(proposal)->text : NULL);
}

static void activate(GtkSourceCompletionProvider *provider, GtkSourceCompletionContext *context,
                     GtkSourceCompletionProposal *proposal)
{
    GtkTextIter start, cursor;
    if (!gtk_source_completion_context_get_bounds(context, &start, &cursor))
        return;
    g_autofree char *typed = gtk_text_iter_get_text(&start, &cursor), *name = g_strdup(SX_PROPOSAL(proposal)->text);
    if (g_str_has_prefix(name, typed))
        gtk_text_buffer_insert(gtk_text_iter_get_buffer(&cursor), &cursor, name + strlen(typed), -1);
}

static void init_provider(GtkSourceCompletionProviderInterface *interface)
{
    interface->populate = populate;
    interface->refilter = refilter;
    interface->display = display;
    interface->activate = activate;
}

static void on_hide(SxProvider *provider)
{
    provider->rest[0] = '\0';
}

/* The list opens with nothing selected, so that Enter still begins a line. Tab takes its first name. */
static gboolean on_key(GtkEventController *keys, guint key, guint code, GdkModifierType state, SxProvider *provider)
{
    if (key != GDK_KEY_Tab || !provider->rest[0])
        return FALSE;
    GtkWidget *view = gtk_event_controller_get_widget(keys);
    g_autofree char *rest = g_strdup(provider->rest);
    gtk_text_buffer_insert_at_cursor(gtk_text_view_get_buffer(GTK_TEXT_VIEW(view)), rest, -1);
    gtk_source_completion_hide(gtk_source_view_get_completion(GTK_SOURCE_VIEW(view)));
    on_hide(provider);
    return TRUE;
}

void sx_completion_attach(GtkSourceView *view)
{
    g_autoptr(SxProvider) provider = g_object_new(sx_provider_get_type(), NULL);
    GtkSourceCompletion *completion = gtk_source_view_get_completion(view);
    g_object_set(completion, "show-icons", FALSE, NULL);
    gtk_source_completion_add_provider(completion, GTK_SOURCE_COMPLETION_PROVIDER(provider));
    g_signal_connect_object(completion, "hide", G_CALLBACK(on_hide), provider, G_CONNECT_SWAPPED);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_object(keys, "key-pressed", G_CALLBACK(on_key), provider, 0);
    gtk_widget_add_controller(GTK_WIDGET(view), keys);
}

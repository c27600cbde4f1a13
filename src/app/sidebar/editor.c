#include "app/sidebar/editor.h"

#include "app/session/drafts.h"
#include "app/sidebar/completion.h"
#include "app/widgets/text-scrollbar.h"
#include "app/widgets/widgets.h"
#include "language/missing.h"
#include "language/source.h"

#include <adwaita.h>
#include <gtksourceview/gtksource.h>

typedef struct {
    SxSession *session;
    GtkWidget *scroller, *bar, *message, *offer;
    GtkTextBuffer
        *buffer;   /* NULL until the editor is first shown, since loading the highlighting would slow the launch */
    SxPlace place; /* of the problem; line 0 without one */
    GStrv missing; /* the parameters that are on offer, or NULL */
    bool updating;
} Editor;

static char *buffer_text(const Editor *self)
{
    char *text = NULL;
    g_object_get(self->buffer, "text", &text, NULL);
    return text;
}

/* The word or the character at the place, or at the end of a line the one before. */
static void underline(const Editor *self)
{
    GtkTextIter start, end;
    if (!self->buffer)
        return;
    gtk_text_buffer_get_bounds(self->buffer, &start, &end);
    gtk_text_buffer_remove_tag_by_name(self->buffer, "problem", &start, &end);
    if (self->place.line == 0)
        return;
    gtk_text_buffer_get_iter_at_line_offset(self->buffer, &start, self->place.line - 1, MAX(self->place.column - 1, 0));
    end = start;
    while (g_unichar_isalnum(gtk_text_iter_get_char(&end)) || gtk_text_iter_get_char(&end) == '_')
        gtk_text_iter_forward_char(&end);
    if (gtk_text_iter_equal(&start, &end) && !gtk_text_iter_ends_line(&end))
        gtk_text_iter_forward_char(&end);
    else if (gtk_text_iter_equal(&start, &end))
        gtk_text_iter_backward_char(&start);
    gtk_text_buffer_apply_tag_by_name(self->buffer, "problem", &start, &end);
}

char *sx_sliders_offer_title(const char *const *names)
{
    g_autofree char *list = sx_missing_list(names);
    return names[1] ? g_strdup_printf(_("Make %s Sliders"), list) : g_strdup_printf(_("Make “%s” a Slider"), names[0]);
}

static void judged_cb(const GError *problem, const char *const *missing, void *data)
{
    Editor *self = data;
    self->place = problem ? sx_error_place(problem) : (SxPlace){0, 0};
    g_strfreev(self->missing);
    self->missing = missing && *missing ? g_strdupv((GStrv)missing) : NULL;
    g_autofree char *message =
        problem ? g_strdup_printf(_("Line %d: %s"), MAX(self->place.line, 1), sx_error_without_place(problem))
                : g_strdup("");
    g_autofree char *offer = self->missing ? sx_sliders_offer_title(missing) : g_strdup("");
    sx_label_set_text(self->message, message);
    sx_label_set_text(gtk_button_get_child(GTK_BUTTON(self->offer)), offer);
    gtk_widget_set_visible(self->offer, self->missing != NULL);
    gtk_widget_set_visible(self->bar, problem != NULL);
    underline(self);
}

static void add_slider_cb(Editor *self)
{
    const SxDocument *document = sx_session_document(self->session);
    g_auto(GStrv) names = !document->draft && document->system->model->offers_e ? g_strsplit("e", ",", -1)
                                                                                : g_steal_pointer(&self->missing);
    if (!names)
        return;
    GtkTextIter end, cursor;
    gtk_text_buffer_get_end_iter(self->buffer, &end);
    gtk_text_buffer_get_iter_at_mark(self->buffer, &cursor, gtk_text_buffer_get_insert(self->buffer));
    const int offset = gtk_text_iter_get_offset(&cursor);
    g_autofree char *text = buffer_text(self), *longer = sx_source_with_sliders(text, (const char *const *)names);
    gtk_text_buffer_insert(self->buffer, &end, longer + strlen(text), -1);
    gtk_text_buffer_get_iter_at_offset(self->buffer, &cursor, offset);
    gtk_text_buffer_place_cursor(self->buffer, &cursor);
    gtk_widget_grab_focus(gtk_scrolled_window_get_child(GTK_SCROLLED_WINDOW(self->scroller)));
}

static gboolean key_cb(Editor *self, guint key, guint code, GdkModifierType keys)
{
    const bool accepted = key == GDK_KEY_Return && (keys & GDK_CONTROL_MASK);
    if (accepted)
        add_slider_cb(self);
    return accepted;
}

static void typed_cb(Editor *self)
{
    g_autofree char *text = self->updating ? NULL : buffer_text(self);
    if (text)
        sx_document_set_draft(sx_session_edit(self->session), text);
}

/* Only the part that differs is replaced, so that an undo leaves the view where it is. */
static void replace_text(const Editor *self, const char *old, const char *text)
{
    const char *old_end = old + strlen(old), *end = text + strlen(text), *first = old;
    for (; *old && g_utf8_get_char(old) == g_utf8_get_char(text); old = g_utf8_next_char(old))
        text = g_utf8_next_char(text);
    while (old_end > old && end > text &&
           g_utf8_get_char(g_utf8_prev_char(old_end)) == g_utf8_get_char(g_utf8_prev_char(end))) {
        old_end = g_utf8_prev_char(old_end);
        end = g_utf8_prev_char(end);
    }
    GtkTextIter from, to;
    gtk_text_buffer_get_iter_at_offset(self->buffer, &from, (int)g_utf8_pointer_to_offset(first, old));
    gtk_text_buffer_get_iter_at_offset(self->buffer, &to, (int)g_utf8_pointer_to_offset(first, old_end));
    const int offset = gtk_text_iter_get_offset(&from);
    gtk_text_buffer_delete(self->buffer, &from, &to);
    gtk_text_buffer_insert(self->buffer, &from, text, (int)(end - text));
    gtk_text_buffer_get_iter_at_offset(self->buffer, &from, offset);
    gtk_text_buffer_place_cursor(self->buffer, &from);
}

/* What has just been typed is not tidied under the user's hands. */
static void changed_cb(Editor *self, SxChange change)
{
    if (!self->buffer || !(change & SX_CHANGE_DRAFT) || (change & SX_CHANGE_FOLLOWS))
        return;
    const SxDocument *document = sx_session_document(self->session);
    const char *text = document->draft ? document->draft : document->system->model->text;
    g_autofree char *old = buffer_text(self);
    self->updating = true;
    if (strcmp(old, text) != 0)
        replace_text(self, old, text);
    self->updating = false;
}

/* The bar takes its room from the text, which might otherwise lose the line that is being typed. */
static gboolean show_cursor_cb(gpointer view)
{
    gtk_text_view_scroll_mark_onscreen(view, gtk_text_buffer_get_insert(gtk_text_view_get_buffer(view)));
    return G_SOURCE_REMOVE;
}

static void resized_cb(Editor *self)
{
    GtkWidget *view = gtk_scrolled_window_get_child(GTK_SCROLLED_WINDOW(self->scroller));
    if (view && gtk_widget_is_focus(view))
        g_idle_add_full(G_PRIORITY_HIGH_IDLE, show_cursor_cb, g_object_ref(view), g_object_unref);
}

static void destroy_cb(Editor *self)
{
    g_clear_pointer(&self->missing, g_strfreev);
}

static void scheme_cb(const Editor *self)
{
    const char *name = adw_style_manager_get_dark(adw_style_manager_get_default()) ? "Adwaita-dark" : "Adwaita";
    gtk_source_buffer_set_style_scheme(
        GTK_SOURCE_BUFFER(self->buffer),
        gtk_source_style_scheme_manager_get_scheme(gtk_source_style_scheme_manager_get_default(), name));
}

static GtkSourceLanguage *find_language(void)
{
    static GtkSourceLanguageManager *manager;
    if (!manager) {
        gtk_source_init();
        manager = gtk_source_language_manager_new();
        gtk_source_language_manager_append_search_path(manager, "resource:///separatrix/ui/");
    }
    return gtk_source_language_manager_get_language(manager, "separatrix");
}

static void map_cb(Editor *self, GtkWidget *box)
{
    if (!self->buffer) {
        g_autoptr(GtkSourceBuffer) buffer = gtk_source_buffer_new_with_language(find_language());
        GtkWidget *view = g_object_new(GTK_SOURCE_TYPE_VIEW, "buffer", buffer, "name", "source", "monospace", TRUE,
                                       "show-line-numbers", TRUE, "wrap-mode", GTK_WRAP_WORD_CHAR, "accepts-tab", FALSE,
                                       "top-margin", 8, "bottom-margin", 8, "left-margin", 4, "right-margin", 16, NULL);
        self->buffer = GTK_TEXT_BUFFER(buffer);
        gtk_text_buffer_set_enable_undo(self->buffer, FALSE); /* the window's undo covers typing */
        gtk_text_buffer_create_tag(self->buffer, "problem", "underline", PANGO_UNDERLINE_ERROR, "underline-rgba",
                                   &(GdkRGBA){0.88F, 0.11F, 0.14F, 1}, "background-rgba",
                                   &(GdkRGBA){0.88F, 0.11F, 0.14F, 0.16F}, NULL);
        sx_widget_set_label(view, _("Text of the model"));
        gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(self->scroller), view);
        GtkEventController *keys = gtk_event_controller_key_new();
        gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
        sx_widget_listen(self->scroller, keys, self, "key-pressed", key_cb, NULL);
        sx_widget_follow(box, buffer, "changed", G_CALLBACK(typed_cb), self);
        sx_widget_follow(box, adw_style_manager_get_default(), "notify::dark", G_CALLBACK(scheme_cb), self);
        sx_widget_follow(box, self->session, "changed", G_CALLBACK(changed_cb), self);
        sx_widget_follow(box, gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(self->scroller)),
                         "notify::page-size", G_CALLBACK(resized_cb), self);
        sx_completion_attach(GTK_SOURCE_VIEW(view));
        scheme_cb(self);
        changed_cb(self, SX_CHANGE_DRAFT);
        underline(self);
    }
    gtk_widget_grab_focus(gtk_scrolled_window_get_child(GTK_SCROLLED_WINDOW(self->scroller)));
}

GtkWidget *sx_editor_new(SxSession *session)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    Editor *self = sx_widget_state(box, sizeof *self);
    *self = (Editor){session, g_object_new(GTK_TYPE_SCROLLED_WINDOW, "vexpand", TRUE, "min-content-height", 120, NULL),
                     gtk_box_new(GTK_ORIENTATION_VERTICAL, 6), sx_label_new("", "error"),
                     g_object_new(GTK_TYPE_BUTTON, "name", "add-slider", "halign", GTK_ALIGN_START, "tooltip-text",
                                  _("Add a Slider (Ctrl+Enter)"), "child",
                                  g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                                               "max-width-chars", 30, NULL),
                                  NULL)};
    gtk_widget_set_name(self->message, "problem");
    gtk_widget_add_css_class(self->bar, "problem-bar");
    gtk_widget_hide(self->bar);
    gtk_box_append(GTK_BOX(self->bar), self->message);
    gtk_box_append(GTK_BOX(self->bar), self->offer);
    gtk_box_append(GTK_BOX(box), sx_with_text_scrollbar(GTK_SCROLLED_WINDOW(self->scroller)));
    gtk_box_append(GTK_BOX(box), self->bar);
    g_signal_connect_swapped(self->offer, "clicked", G_CALLBACK(add_slider_cb), self);
    g_signal_connect_data(box, "map", G_CALLBACK(map_cb), self, NULL, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    g_signal_connect_swapped(box, "destroy", G_CALLBACK(sx_drafts_free), sx_drafts_new(session, judged_cb, self));
    g_signal_connect_swapped(box, "destroy", G_CALLBACK(destroy_cb), self);
    return box;
}

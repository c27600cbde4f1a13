#include "app/dialogs/annotation-dialog.h"

#include "app/dialogs/dialogs.h"
#include "app/widgets/math-view.h"
#include "app/widgets/widgets.h"
#include "base/shared.h"
#include "plot/typeset/typeset.h"
#include "plot/typeset/words.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#define PREVIEW_SIZE 17.0

typedef struct {
    SxSession *session;
    GtkWidget *dialog, *subject, *hint, *label, *preview, *ink, *problem;
    SxDrawing given;
    char *old_key;                    /* or NULL */
    char *suggestions[SX_DRAW_COUNT]; /* the subject of each kind that can be chosen */
} Dialog;

static void free_dialog(gpointer data)
{
    Dialog *self = data;
    g_object_unref(self->session);
    g_free(self->old_key);
    for (int k = 0; k < SX_DRAW_COUNT; k++)
        g_free(self->suggestions[k]);
    g_free(self);
}

static const char *hint_of(SxDrawKind kind)
{
    switch (kind) {
    case SX_DRAW_TEXT:
    case SX_DRAW_POINT: return _("Its place. Formulas such as d/c follow the sliders.");
    case SX_DRAW_LINE: return _("One value, as in x = d/c, or two ends, as in x = 0, y = 1, x = K, y = 0");
    case SX_DRAW_TICK: return _("An axis and a formula, as in x = d/c");
    case SX_DRAW_CURVE: return _("An equation, as in y = a x^2");
    case SX_DRAW_REGION: return _("Inequalities, as in 0 < x < K, y < x");
    case SX_DRAW_RATE: return _("A formula of the variables, such as a Lyapunov function");
    case SX_DRAW_EQUILIBRIUM: return _("The conditions that single it out as the sliders move");
    default: return NULL;
    }
}

static SxAnnotation *read_fields(const Dialog *self, GError **error)
{
    SxDrawing given = self->given;
    given.subject = gtk_editable_get_text(GTK_EDITABLE(self->subject));
    given.label = gtk_editable_get_text(GTK_EDITABLE(self->label));
    given.ink =
        sx_draw_kind_has_ink(given.kind) ? (int)gtk_drop_down_get_selected(GTK_DROP_DOWN(self->ink)) - 1 : SX_NO_INK;
    return sx_annotation_new(sx_session_document(self->session)->system, given, error);
}

static SxMath *preview_cb(void *data, double width)
{
    const Dialog *self = data;
    g_autoptr(SxAnnotation) annotation = read_fields(self, NULL);
    g_autofree char *text =
        annotation ? sx_annotation_label(annotation, sx_session_document(self->session)->parameters) : g_strdup("");
    return sx_typeset_below(sx_math_new(), sx_typeset_words(text, PREVIEW_SIZE), PREVIEW_SIZE);
}

/* A text or a name without a label would show nothing. */
static void check_cb(Dialog *self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SxAnnotation) annotation = read_fields(self, &error);
    const SxDrawKind kind = self->given.kind;
    const bool needs_label =
        kind == SX_DRAW_TEXT ||
        (kind >= SX_DRAW_EQUILIBRIUM && !(kind == SX_DRAW_ORBIT && annotation && annotation->given.ink != SX_NO_INK));
    sx_label_set_text(self->problem, error ? error->message : "");
    sx_alert_enable_button(self->dialog, "accept", annotation && (*annotation->given.label || !needs_label));
    sx_math_view_refresh(self->preview);
}

static void response_cb(Dialog *self, const char *response)
{
    SxDocument *document = sx_session_edit(self->session);
    g_autoptr(GError) error = NULL;
    g_autoptr(SxAnnotation) annotation = strcmp(response, "accept") == 0 ? read_fields(self, &error) : NULL;
    sx_document_begin_group(document);
    if (strcmp(response, "remove") == 0)
        sx_document_erase(document, self->old_key);
    if (annotation && sx_document_annotate(document, annotation, self->old_key, &error))
        sx_document_switch_layers(document, SX_LAYER_ANNOTATIONS, true);
    sx_document_end_group(document);
    if (error)
        sx_session_tell(self->session, error->message);
}

static void show_kind(Dialog *self, SxDrawKind kind, const char *subject)
{
    self->given.kind = kind;
    gtk_editable_set_text(GTK_EDITABLE(self->subject), subject);
    gtk_widget_set_visible(self->subject, hint_of(kind) != NULL);
    sx_label_set_text(self->hint, hint_of(kind) ? hint_of(kind) : "");
    gtk_widget_set_visible(self->ink, sx_draw_kind_has_ink(kind));
    check_cb(self);
}

static void kind_cb(Dialog *self, GParamSpec *property, GtkDropDown *choice)
{
    const SxDrawKind kind = (SxDrawKind)gtk_drop_down_get_selected(choice);
    show_kind(self, kind, self->suggestions[kind]);
}

static GtkWidget *new_entry(const char *name, const char *title, const char *text)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "name", name, "text", text, "placeholder-text", title,
                                    "activates-default", TRUE, NULL);
    sx_widget_set_label(entry, title);
    return entry;
}

static GtkWidget *new_ink_choice(int ink)
{
    GtkWidget *choice = sx_drop_down_new(_("Colour"));
    g_autoptr(GtkStringList) titles = gtk_string_list_new((const char *[]){_("Usual colour"), NULL});
    for (int k = 0; k < SX_INK_COUNT; k++)
        gtk_string_list_append(titles, sx_ink_title(k));
    g_object_set(choice, "name", "annotation-ink", "model", titles, "selected", (guint)(ink + 1), NULL);
    return choice;
}

static Dialog *new_dialog(SxSession *session, const char *heading, SxDrawing given, const char *old_key)
{
    Dialog *self = g_new(Dialog, 1);
    GtkWidget *box =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "width-request", 340, NULL);
    *self = (Dialog){g_object_ref(session),
                     sx_alert_new(heading, NULL, box),
                     new_entry("annotation-subject", _("Formula"), ""),
                     sx_label_new("", "caption dim-label"),
                     new_entry("annotation-label", _("Label"), given.label),
                     sx_math_view_new(preview_cb, self, _("The label as it will be set")),
                     new_ink_choice(given.ink),
                     sx_label_new("", "error caption"),
                     given,
                     g_strdup(old_key)};
    GtkWidget *dialog = self->dialog;
    g_object_set_data_full(G_OBJECT(dialog), "state", self, free_dialog);

    GtkWidget *const parts[] = {
        self->subject,
        self->hint,
        self->label,
        sx_label_new(_("$x_1^*$ is set as mathematics, and {a/b} shows that formula's value."), "caption dim-label"),
        self->preview,
        self->ink,
        self->problem};
    for (size_t k = 0; k < G_N_ELEMENTS(parts); k++)
        gtk_box_append(GTK_BOX(box), parts[k]);
    sx_alert_add_button(dialog, "cancel", _("_Cancel"), SX_BUTTON_CLOSING);
    if (old_key)
        sx_alert_add_button(dialog, "remove", _("_Remove"), SX_BUTTON_DESTRUCTIVE);
    sx_alert_add_button(dialog, "accept", _("_Done"), SX_BUTTON_SUGGESTED | SX_BUTTON_DEFAULT);
    if (GTK_IS_WINDOW(dialog))
        gtk_window_set_destroy_with_parent(GTK_WINDOW(dialog), TRUE);
    show_kind(self, given.kind, given.subject);
    sx_widget_follow(self->dialog, self->subject, "changed", G_CALLBACK(check_cb), self);
    sx_widget_follow(self->dialog, self->label, "changed", G_CALLBACK(check_cb), self);
    sx_widget_follow(self->dialog, self->ink, "notify::selected", G_CALLBACK(check_cb), self);
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(response_cb), self);
    return self;
}

static void present(const Dialog *self, GtkWidget *parent)
{
    sx_alert_present(self->dialog, parent);
    gtk_widget_grab_focus(self->label);
}

static void suggest(Dialog *self, SxPointedPlace place)
{
    const char *const *names = place.names, *const *values = place.values;
    const char *level = sx_session_document(self->session)->level;
    for (SxDrawKind kind = SX_DRAW_TEXT; kind <= SX_DRAW_POINT; kind++)
        self->suggestions[kind] = g_strdup_printf("%s = %s, %s = %s", names[0], values[0], names[1], values[1]);
    for (SxDrawKind kind = SX_DRAW_LINE; kind <= SX_DRAW_TICK; kind++)
        self->suggestions[kind] = g_strdup_printf("%s = %s", names[0], values[0]);
    self->suggestions[SX_DRAW_CURVE] = g_strdup_printf("%s = %s", names[1], values[1]);
    self->suggestions[SX_DRAW_REGION] = g_strdup_printf("%s < %s, %s < %s", names[0], values[0], names[1], values[1]);
    self->suggestions[SX_DRAW_RATE] = level ? g_strdup(level) : g_strdup_printf("%s^2 + %s^2", names[0], names[1]);
}

void sx_annotation_dialog_add(GtkWidget *parent, SxSession *session, SxPointedPlace place)
{
    Dialog *self = new_dialog(session, _("New Annotation"), (SxDrawing){SX_DRAW_TEXT, "", "", SX_NO_INK}, NULL);
    suggest(self, place);
    show_kind(self, SX_DRAW_TEXT, self->suggestions[SX_DRAW_TEXT]);
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    for (SxDrawKind kind = SX_DRAW_TEXT; kind <= (place.has_field ? SX_DRAW_RATE : SX_DRAW_REGION); kind++)
        gtk_string_list_append(titles, sx_draw_kind_title(kind));
    GtkWidget *choice = sx_drop_down_new(_("Kind of annotation"));
    g_object_set(choice, "name", "annotation-kind", "model", titles, NULL);
    gtk_box_prepend(GTK_BOX(gtk_widget_get_parent(self->subject)), choice);
    sx_widget_follow(self->dialog, choice, "notify::selected", G_CALLBACK(kind_cb), self);
    present(self, parent);
}

void sx_annotation_dialog_edit(GtkWidget *parent, SxSession *session, const char *key)
{
    const SxDocument *document = sx_session_document(session);
    const int index = sx_document_find_annotation(document, key);
    if (index < 0)
        return;
    const SxDrawing given = sx_document_annotation(document, (guint)index)->given;
    present(new_dialog(session, sx_draw_kind_title(given.kind), given, key), parent);
}

void sx_annotation_dialog_name(GtkWidget *parent, SxSession *session, SxDrawKind kind, const char *subject)
{
    const SxDocument *document = sx_session_document(session);
    const SxDrawing given = {kind, subject, "", SX_NO_INK};
    g_autoptr(SxAnnotation) blank = sx_annotation_new(document->system, given, NULL);
    if (blank && sx_document_find_annotation(document, blank->key) >= 0)
        sx_annotation_dialog_edit(parent, session, blank->key);
    else
        present(new_dialog(session, sx_draw_kind_title(kind), given, NULL), parent);
}

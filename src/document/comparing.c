#include "document/comparing.h"

#include "document/changes.h"

#include <glib/gi18n.h>

static bool apply_item(SxDocument *document, const char *item, GError **error)
{
    const bool has_settings = strchr(item, '=') || strchr(item, '[');
    const int scenario = sx_document_find_scenario(document, item, has_settings ? NULL : error);
    if (scenario >= 0)
        return sx_document_set_scenario(document, scenario, NULL, error);
    return has_settings && sx_document_apply_settings(document, item, error);
}

static void share_window(const GPtrArray *documents)
{
    SxBox window = ((const SxDocument *)documents->pdata[0])->window;
    for (guint k = 1; k < documents->len; k++) {
        const SxDocument *other = documents->pdata[k];
        for (int i = 0; i < other->system->columns; i++) {
            window.of[i].low = fmin(window.of[i].low, other->window.of[i].low);
            window.of[i].high = fmax(window.of[i].high, other->window.of[i].high);
        }
    }
    for (guint k = 0; k < documents->len; k++)
        ((SxDocument *)documents->pdata[k])->window = window;
}

GPtrArray *sx_document_compared(const SxDocument *self, const char *list, GError **error)
{
    g_autoptr(GPtrArray) documents = g_ptr_array_new_with_free_func((GDestroyNotify)sx_document_free);
    g_auto(GStrv) items = g_strsplit(list, ";", -1);
    for (char **item = items; *item; item++) {
        if (!*g_strstrip(*item))
            continue;
        if (documents->len == SX_MAX_COMPARED) {
            sx_fail(error, _("a figure can compare at most %d scenes"), SX_MAX_COMPARED);
            return NULL;
        }
        SxDocument *document = sx_document_copy(self);
        g_ptr_array_add(documents, document);
        sx_document_note_choices(document, &(SxAutomaticChoices){0});
        g_autoptr(GError) cause = NULL;
        if (!apply_item(document, *item, &cause)) {
            sx_fail(error, "%s", sx_error_without_place(cause));
            return NULL;
        }
    }
    if (documents->len > 0)
        share_window(documents);
    return g_steal_pointer(&documents);
}

bool sx_figure_set_compared(SxFigure *self, const SxDocument *document, const char *list, GError **error)
{
    g_autofree char *text = g_strstrip(g_strdelimit(g_utf8_make_valid(list, -1), "\n\r", ' '));
    if (strlen(text) >= sizeof self->compared || strchr(text, '#'))
        return sx_fail(error, _("this value is out of range"));
    g_autoptr(GPtrArray) documents = sx_document_compared(document, text, error);
    if (documents)
        g_strlcpy(self->compared, documents->len ? text : "", sizeof self->compared);
    return documents != NULL;
}

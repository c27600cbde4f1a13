/* Changes of a document's annotations. */
#include "base/shared.h"
#include "document/changes-private.h"

#include <glib/gi18n.h>

int sx_document_find_annotation(const SxDocument *self, const char *key)
{
    for (guint k = 0; k < self->annotations->len; k++)
        if (strcmp(sx_document_annotation(self, k)->key, key) == 0)
            return (int)k;
    return -1;
}

const SxAnnotation *sx_document_name_of(const SxDocument *self, SxDrawKind kind, int index)
{
    for (guint k = 0; k < self->annotations->len; k++)
        if (sx_document_annotation(self, k)->given.kind == kind && sx_document_annotation(self, k)->index == index)
            return sx_document_annotation(self, k);
    return NULL;
}

/* The others take what colours are left, in order. */
void sx_document_orbit_inks(const SxDocument *self, int *inks)
{
    bool taken[SX_INK_COUNT] = {false};
    for (int k = 0; k < (int)self->seeds->len; k++) {
        const SxAnnotation *name = sx_document_name_of(self, SX_DRAW_ORBIT, k);
        inks[k] = name ? name->given.ink : SX_NO_INK;
        if (inks[k] != SX_NO_INK)
            taken[inks[k]] = true;
    }
    for (int k = 0, next = 0; k < (int)self->seeds->len && (self->layers & (SX_LAYER_COLOURS | SX_LAYER_ALL_SERIES));
         k++) {
        while (next < SX_INK_COUNT && taken[next])
            next++;
        if (inks[k] == SX_NO_INK && next + 1 < SX_INK_COUNT) /* the last is too like that of the rest */
            inks[k] = next++;
    }
}

static bool put(SxDocument *self, const SxAnnotation *annotation, int place, GError **error)
{
    const int same = sx_document_find_annotation(self, annotation->key);
    if (same < 0 && place < 0 && self->annotations->len >= SX_MAX_ANNOTATIONS)
        return sx_fail(error, _("a scene can have at most %d annotations"), SX_MAX_ANNOTATIONS);
    const int index = same >= 0 ? same : place;
    g_ptr_array_insert(self->annotations, index, sx_shared_ref(annotation));
    if (index >= 0)
        g_ptr_array_remove_index(self->annotations, (guint)index + 1);
    if (place >= 0 && place != index)
        g_ptr_array_remove_index(self->annotations, (guint)place);
    return true;
}

/* The portrait holds what is said of orbits, since that has to stay with them as they are numbered anew. */
static SxChange change_of(const SxAnnotation *annotation)
{
    return SX_CHANGE_ANNOTATIONS |
           (annotation->given.kind == SX_DRAW_ORBIT || annotation->given.kind == SX_DRAW_FROZEN ? SX_CHANGE_ORBITS : 0);
}

bool sx_document_annotate(SxDocument *self, const SxAnnotation *annotation, const char *old_key, GError **error)
{
    const int old = old_key ? sx_document_find_annotation(self, old_key) : -1;
    const SxChange change =
        change_of(annotation) | (old >= 0 ? change_of(sx_document_annotation(self, (guint)old)) : 0);
    if (!put(self, annotation, old, error))
        return false;
    sx_document_report(self, change);
    return true;
}

bool sx_document_draw(SxDocument *self, const char *text, GError **error)
{
    g_autoptr(SxAnnotation) annotation = sx_annotation_read(self->system, text, error);
    return annotation && sx_document_annotate(self, annotation, NULL, error);
}

void sx_document_erase(SxDocument *self, const char *key)
{
    const int index = sx_document_find_annotation(self, key);
    if (index < 0)
        return;
    const SxChange change = change_of(sx_document_annotation(self, (guint)index));
    g_ptr_array_remove_index(self->annotations, (guint)index);
    sx_document_report(self, change);
}

void sx_document_forget_orbits(SxDocument *self, int first, int count)
{
    for (guint k = self->annotations->len; k-- > 0;) {
        const SxAnnotation *name = sx_document_annotation(self, k);
        if (name->given.kind != SX_DRAW_ORBIT || name->index < first)
            continue;
        g_autofree char *number = g_strdup_printf("%d", name->index + 1 - count);
        SxDrawing given = name->given;
        given.subject = number;
        if (name->index >= first + count)
            g_ptr_array_insert(self->annotations, (int)k + 1, sx_annotation_new(self->system, given, NULL));
        g_ptr_array_remove_index(self->annotations, k);
        self->observer.unreported |= SX_CHANGE_ANNOTATIONS;
    }
}

void sx_document_restore_orbit_names(SxDocument *self)
{
    sx_document_forget_orbits(self, 0, SX_MAX_SEEDS);
    for (guint k = 0; k < self->authored->len; k++)
        if (((const SxAnnotation *)self->authored->pdata[k])->given.kind == SX_DRAW_ORBIT &&
            put(self, self->authored->pdata[k], -1, NULL))
            self->observer.unreported |= SX_CHANGE_ANNOTATIONS;
}

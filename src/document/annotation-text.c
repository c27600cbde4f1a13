/* Annotations as the lines of a file have them. */
#include "base/number.h"
#include "document/annotation.h"

#include <glib/gi18n.h>

typedef struct {
    const char *name, *title;
} Word;

static const Word kinds[SX_DRAW_COUNT] = {
    {"text", N_("Text")},
    {"point", N_("Point")},
    {"line", N_("Line")},
    {"tick", N_("Mark on an axis")},
    {"curve", N_("Curve")},
    {"region", N_("Region")},
    {"rate", N_("Sign of a formula's rate")},
    {"equilibrium", N_("Equilibrium")},
    {"orbit", N_("Orbit")},
    {"nullcline", N_("Nullcline")},
    {"stable cycle", N_("Stable cycle")},
    {"unstable cycle", N_("Unstable cycle")},
    {"stable manifold", N_("Stable manifold")},
    {"unstable manifold", N_("Unstable manifold")},
    {"frozen", N_("Frozen curves")},
};

static const Word inks[SX_INK_COUNT] = {{"blue", N_("Blue")},  {"red", N_("Red")},       {"green", N_("Green")},
                                        {"gold", N_("Gold")},  {"purple", N_("Purple")}, {"cyan", N_("Cyan")},
                                        {"black", N_("Black")}};

const char *sx_draw_kind_name(SxDrawKind kind)
{
    return kinds[kind].name;
}

const char *sx_draw_kind_title(SxDrawKind kind)
{
    return _(kinds[kind].title);
}

const char *sx_ink_name(int ink)
{
    return inks[ink].name;
}

const char *sx_ink_title(int ink)
{
    return _(inks[ink].title);
}

static char *list_words(const Word *words, int count)
{
    GString *list = g_string_new(NULL);
    for (int k = 0; k < count; k++)
        g_string_append_printf(list, "%s%s", k ? ", " : "", words[k].name);
    return g_string_free(list, FALSE);
}

/* At the semicolons that are outside quotes. */
static GStrv split(const char *text)
{
    g_autoptr(GStrvBuilder) parts = g_strv_builder_new();
    bool is_quoted = false;
    for (const char *at = text;; at++) {
        is_quoted ^= *at == '"';
        if (*at && (*at != ';' || is_quoted))
            continue;
        g_autofree char *part = g_strndup(text, (gsize)(at - text));
        g_strv_builder_add(parts, g_strstrip(part));
        if (!*at)
            return g_strv_builder_end(parts);
        text = at + 1;
    }
}

static bool read_head(const char *head, SxDrawing *given, GError **error)
{
    for (SxDrawKind kind = 0; kind < SX_DRAW_COUNT; kind++)
        if (g_str_has_prefix(head, kinds[kind].name) && strchr(" \t", head[strlen(kinds[kind].name)])) {
            given->kind = kind;
            given->subject = head + strlen(kinds[kind].name);
            return !strchr(head, '"') || sx_fail(error, _("a semicolon goes before the label"));
        }
    g_autofree char *known = list_words(kinds, SX_DRAW_COUNT);
    return sx_fail(error, _("an annotation begins with one of: %s"), known);
}

/* It borrows from the part, and changes it. */
static bool read_part(char *part, SxDrawing *given, GError **error)
{
    const size_t length = strlen(part);
    if (length > 1 && *part == '"' && part[length - 1] == '"') {
        part[length - 1] = '\0';
        given->label = part + 1;
        return true;
    }
    for (int ink = 0; ink < SX_INK_COUNT; ink++)
        if (strcmp(part, inks[ink].name) == 0) {
            given->ink = ink;
            return true;
        }
    g_auto(GStrv) numbers = g_str_has_prefix(part, "offset ") ? g_strsplit(part + strlen("offset "), ",", 3) : NULL;
    if (numbers && g_strv_length(numbers) == 2 && sx_number_parse(g_strstrip(numbers[0]), &given->offset.u) &&
        sx_number_parse(g_strstrip(numbers[1]), &given->offset.v)) {
        given->offset.v = 0 - given->offset.v;
        given->is_moved = true;
        return true;
    }
    g_autofree char *known = list_words(inks, SX_INK_COUNT);
    return length == 0 ||
           sx_fail(error, _("“%s” is not a \"label\", an offset such as “offset 12, -8”, or a colour: %s"), part,
                   known);
}

SxAnnotation *sx_annotation_read(const SxSystem *system, const char *text, GError **error)
{
    g_auto(GStrv) parts = split(text);
    SxDrawing given = {.label = "", .ink = SX_NO_INK};
    bool good = read_head(parts[0], &given, error);
    for (char **part = parts + 1; good && *part; part++)
        good = read_part(*part, &given, error);
    return good ? sx_annotation_new(system, given, error) : NULL;
}

char *sx_annotation_text(const SxAnnotation *self)
{
    GString *text = g_string_new(sx_draw_kind_name(self->given.kind));
    if (*self->given.subject)
        g_string_append_printf(text, " %s", self->given.subject);
    if (*self->given.label)
        g_string_append_printf(text, "; \"%s\"", self->given.label);
    if (self->given.ink != SX_NO_INK)
        g_string_append_printf(text, "; %s", sx_ink_name(self->given.ink));
    if (self->given.is_moved)
        g_string_append_printf(text, "; offset %s, %s", sx_number_exact(self->given.offset.u).text,
                               sx_number_exact(0 - self->given.offset.v).text);
    return g_string_free(text, FALSE);
}

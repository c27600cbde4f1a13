/* The names of an .ode file, which ignore case, and their spelling in the translation. */
#include "formats/xppaut/reader-private.h"

/* Marks a name as taken by arguments alone, so that other functions may use it too. */
static const char ARGUMENT[] = "";

SxOdeStatement *sx_ode_find_argument(const SxOdeStatement *function, const char *name)
{
    for (guint i = 0; function->arguments && i < function->arguments->len; i++)
        if (g_ascii_strcasecmp(((SxOdeStatement *)function->arguments->pdata[i])->name, name) == 0)
            return function->arguments->pdata[i];
    return NULL;
}

SxOdeStatement *sx_ode_find(GHashTable *table, const char *name)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    return g_hash_table_lookup(table, lower);
}

/* “in” is reserved, and the translation of flr needs “floor”. */
static bool is_usable(const char *name)
{
    return *name && !*sx_ode_skip_name(name) && !strchr(name, '.') && strcmp(name, "in") != 0 &&
           strcmp(name, "floor") != 0 && !sx_ode_word_find(name);
}

/* A name like this one that the translation does not use yet. */
static const char *fresh_name(SxOdeReading *self, const char *name)
{
    g_autoptr(GString) text = g_string_new(g_ascii_isdigit(*name) ? "_" : NULL);
    for (const char *at = name; *at; at = g_utf8_next_char(at))
        if (g_ascii_isdigit(*at) || g_unichar_isalpha(g_utf8_get_char(at)))
            g_string_append_unichar(text, g_utf8_get_char(at));
        else if (*g_utf8_next_char(at))
            g_string_append_c(text, '_');
    if (!is_usable(text->str) || g_hash_table_contains(self->taken, text->str))
        g_string_append_c(text, '_');
    for (const gsize stem = text->len; g_hash_table_contains(self->taken, text->str);)
        g_string_append_printf(g_string_truncate(text, stem), "%d", ++self->renamed);
    char *own = g_string_chunk_insert(self->strings, text->str);
    g_hash_table_add(self->taken, own);
    return own;
}

static bool define(SxOdeReading *self, SxOdeStatement *statement)
{
    if (statement->kind == SX_ODE_AUXILIARY) {
        g_hash_table_insert(self->auxiliaries, g_ascii_strdown(statement->name, -1), statement);
        return true;
    }
    const SxOdeStatement *earlier = sx_ode_find(self->names, statement->name);
    if (earlier)
        return sx_ode_fail(self, statement->at, _("“%s” is already defined on line %d; XPPAUT's names ignore case"),
                           statement->name, sx_ode_source_line(&self->source, earlier->at));
    if (sx_ode_word_find(statement->name))
        return sx_ode_fail(self, statement->at, _("“%s” is reserved in XPPAUT; choose another name"), statement->name);
    if (statement->kind == SX_ODE_VARIABLE && !self->first_variable)
        self->first_variable = statement;
    g_hash_table_insert(self->names, g_ascii_strdown(statement->name, -1), statement);
    if (statement->kind <= SX_ODE_FIXED) {
        statement->rank = (int)self->by_kind[statement->kind]->len;
        g_ptr_array_add(self->by_kind[statement->kind], statement);
    }
    if (is_usable(statement->name))
        statement->own = fresh_name(self, statement->name);
    return true;
}

/* An argument must hide no name in the translation that it does not hide in the file. A delay needs the true t. */
static void name_arguments(SxOdeReading *self, const SxOdeStatement *function)
{
    g_autofree char *body = g_ascii_strdown(function->body, -1);
    const bool delays = strstr(body, "delay") != NULL;
    for (guint i = 0; i < function->arguments->len; i++) {
        SxOdeStatement *argument = function->arguments->pdata[i];
        const SxOdeStatement *hidden = sx_ode_find(self->names, argument->name);
        const void *owner = g_hash_table_lookup(self->taken, argument->name);
        const bool clear = !owner || owner == ARGUMENT || (hidden && strcmp(hidden->own, argument->name) == 0);
        const bool stays = strcmp(argument->name, "t") == 0 ? !delays : clear && is_usable(argument->name);
        argument->own = stays ? argument->name : fresh_name(self, argument->name);
        if (stays && !owner)
            g_hash_table_insert(self->taken, (gpointer)argument->own, (gpointer)ARGUMENT);
    }
}

bool sx_ode_read_names(SxOdeReading *self)
{
    /* Names that can stay as they are come first, so that no new name takes their place. */
    for (guint k = 0; k < self->statements->len; k++) {
        SxOdeStatement *statement = self->statements->pdata[k];
        if (statement->kind <= SX_ODE_AUXILIARY && !define(self, statement))
            return false;
    }
    for (guint k = 0; k < self->statements->len; k++) {
        SxOdeStatement *statement = self->statements->pdata[k];
        if (statement->kind <= SX_ODE_AUXILIARY && !statement->own)
            statement->own = fresh_name(self, statement->name);
    }
    for (guint k = 0; k < self->statements->len; k++)
        if (((SxOdeStatement *)self->statements->pdata[k])->arguments)
            name_arguments(self, self->statements->pdata[k]);
    return true;
}

/* XPPAUT's “global” lines, as “when” lines. */
#include "formats/xppaut/reader-private.h"
#include "language/printer.h"

#include <glib/gi18n.h>

/* NULL if that statement is no effect. */
static SxOdeStatement *effect_at(const SxOdeReading *self, guint index)
{
    SxOdeStatement *statement = index < self->statements->len ? self->statements->pdata[index] : NULL;
    return statement && statement->kind == SX_ODE_EFFECT ? statement : NULL;
}

/* A function would see the new value of a variable that is not its argument, and that cannot be written out. */
static bool check_functions(SxOdeReading *self, guint index)
{
    const SxOdeStatement *effect = effect_at(self, index);
    g_autoptr(GPtrArray) readers = g_ptr_array_new();
    for (guint k = 0; effect->target->users && k < effect->target->users->len; k++)
        if (((const SxOdeStatement *)effect->target->users->pdata[k])->kind == SX_ODE_FUNCTION)
            g_ptr_array_add(readers, effect->target->users->pdata[k]);
    sx_ode_add_users(readers, true);
    for (const SxOdeStatement *later; (later = effect_at(self, ++index));)
        if (g_ptr_array_find(readers, later, NULL))
            return sx_ode_fail(self, later->at,
                               _("a function reads “%s” after this event has changed it; make it an argument"),
                               effect->name);
    return true;
}

/* In XPPAUT each assignment sees those before it. Here they hold at once, so those are written into its formula. */
static bool read_effects(SxOdeReading *self, guint first)
{
    guint index = first;
    for (SxOdeStatement *effect; (effect = effect_at(self, index)); index++) {
        SxOdeStatement *variable = sx_ode_find(self->names, effect->name);
        if (!variable || variable->kind != SX_ODE_VARIABLE)
            return sx_ode_refuse(self, effect->at, effect->name, SX_ODE_OTHER_EVENTS);
        if (index - first == SX_MAX_VARIABLES)
            return sx_ode_fail(self, effect->at, _("a model can have at most %d variables"), SX_MAX_VARIABLES);
        if (!sx_ode_parse(self, effect))
            return false;
        effect->target = variable;
        variable->assigned = effect->formula;
    }
    for (guint k = first; k < index; k++)
        sx_ode_find(self->names, effect_at(self, k)->name)->assigned = NULL;
    return true;
}

bool sx_ode_read_events(SxOdeReading *self)
{
    for (guint k = 0; k < self->statements->len; k++) {
        SxOdeStatement *event = self->statements->pdata[k];
        if (event->kind == SX_ODE_EVENT && !(sx_ode_parse(self, event) && read_effects(self, k + 1)))
            return false;
    }
    for (guint k = 0; k < self->statements->len; k++)
        if (effect_at(self, k) && !check_functions(self, k))
            return false;
    return true;
}

static bool is_overruled(const SxOdeReading *self, guint index)
{
    const SxOdeStatement *target = effect_at(self, index)->target;
    for (const SxOdeStatement *later; (later = effect_at(self, ++index));)
        if (later->target == target)
            return true;
    return false;
}

void sx_ode_write_event(SxOdeReading *self, guint index)
{
    const SxOdeStatement *event = self->statements->pdata[index];
    const SxSyntax *level = event->formula;
    const bool is_difference = level->kind == SX_SYNTAX_SUBTRACT;
    g_autofree char *condition =
        sx_formula_text(sx_syntax_pair(self->arena, event->value > 0 ? SX_SYNTAX_GREATER : SX_SYNTAX_LESS,
                                       is_difference ? level->children[0] : level,
                                       is_difference ? level->children[1] : sx_syntax_number(self->arena, 0)),
                        SX_DIALECT_OWN);
    g_autoptr(GString) effects = g_string_new(NULL);
    for (const SxOdeStatement *effect; (effect = effect_at(self, ++index));) {
        if (is_overruled(self, index))
            continue;
        g_autofree char *value = sx_formula_text(effect->formula, SX_DIALECT_OWN);
        g_string_append_printf(effects, "%s%s = %s", effects->len ? ", " : "", effect->target->own, value);
    }
    sx_ode_write_line(self, event->at, "when %s: %s", condition, effects->str);
}

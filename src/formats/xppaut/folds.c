/* The variables of “@ fold”, which XPPAUT keeps between 0 and tor_per. */
#include "formats/xppaut/reader-private.h"
#include "language/printer.h"

static const SxSyntax *turn_of(const SxOdeReading *self)
{
    const char *text = self->options.of[SX_ODE_TURN].value;
    double turn = 0;
    if (text && sx_ode_leading_number(text, &turn) && turn > 0)
        return sx_syntax_number(self->arena, turn);
    return sx_syntax_pair(self->arena, SX_SYNTAX_MULTIPLY, sx_syntax_number(self->arena, 2),
                          sx_syntax_name(self->arena, "pi"));
}

void sx_ode_read_folds(SxOdeReading *self)
{
    for (guint k = 0; k < self->statements->len; k++) {
        const SxOdeStatement *statement = self->statements->pdata[k];
        const char *list = statement->kind == SX_ODE_OPTIONS ? statement->body : "";
        for (SxOdeItem item; sx_ode_next_item(&list, self->strings, &item);) {
            SxOdeStatement *named = item.value && sx_ode_find_option(item.name) == SX_ODE_FOLD
                                        ? sx_ode_find(self->names, item.value)
                                        : NULL;
            if (named && named->kind == SX_ODE_VARIABLE && !self->ignores_folds)
                named->folded = true;
        }
    }
}

void sx_ode_write_folds(SxOdeReading *self)
{
    const GPtrArray *variables = self->by_kind[SX_ODE_VARIABLE];
    const char *at = self->options.of[SX_ODE_FOLD].at;
    g_autofree char *turn = sx_formula_text(turn_of(self), SX_DIALECT_OWN);
    for (guint k = 0; k < variables->len; k++) {
        const SxOdeStatement *variable = variables->pdata[k];
        if (variable->folded)
            sx_ode_write_line(self, at, "%s in [0, %s] periodic", variable->own, turn);
    }
    if (self->ignores_folds)
        sx_ode_write_line(self, at, "note: %s",
                          _("XPPAUT's window wraps the variables of “fold” round; here they run on."));
}

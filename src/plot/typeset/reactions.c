#include "plot/typeset/reactions.h"

#include "dynamics/chance/reactions.h"
#include "language/formula.h"
#include "plot/drawing/text.h"
#include "plot/typeset/typeset.h"

#include <glib/gi18n.h>

enum { MOST_SHOWN = 30 };

static char *list_names(const SxReaction *reaction, const SxModel *model, int change)
{
    GString *names = g_string_new(NULL);
    for (int k = 0; k < reaction->count; k++) {
        g_autofree char *name = sx_name_markup(model->variables[reaction->variables[k]].name);
        if (reaction->changes[k] == change)
            g_string_append_printf(names, "%s%s", names->len ? " + " : "", name);
    }
    return g_string_free(names, FALSE);
}

static char *title_of(const SxReaction *reaction, const SxModel *model)
{
    g_autofree char *losers = list_names(reaction, model, -1), *gainers = list_names(reaction, model, 1);
    if (*losers && *gainers)
        return g_strconcat(losers, " → ", gainers, NULL);
    return *losers ? g_strdup_printf(_("death of %s"), losers) : g_strdup_printf(_("birth of %s"), gainers);
}

SxMath *sx_reactions_typeset(const SxSystem *system, double size, double width)
{
    g_autoptr(SxReactions) reactions = sx_reactions_new(system);
    SxMath *block = sx_math_new();
    for (guint k = 0; k < MIN(reactions->list->len, MOST_SHOWN); k++) {
        const SxReaction *reaction = sx_reaction_at(reactions, k);
        g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
        g_autofree char *title = title_of(reaction, system->model), *head = g_strconcat(title, ":", NULL);
        SxMath *line = sx_math_text(head, size),
               *rate = sx_typeset_formula(sx_formula_of(system->model, reactions->graph, reaction->rate, arena), size);
        if (line->width + rate->width + 0.5 * size > width) {
            sx_typeset_below(block, line, size);
            line = sx_math_append(sx_math_new(), size, sx_math_new());
        }
        sx_typeset_below(block, sx_math_append(line, 0.5 * size, rate), size);
    }
    return reactions->list->len > MOST_SHOWN ? sx_typeset_below(block, sx_math_text("⋮", size), size) : block;
}

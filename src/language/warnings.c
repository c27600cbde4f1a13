#include "language/warnings.h"

enum { MOST_WARNINGS = 5 };

static GError **next_warning(SxModel *model)
{
    if (model->warnings->len == MOST_WARNINGS)
        return NULL;
    g_ptr_array_add(model->warnings, NULL);
    return (GError **)&model->warnings->pdata[model->warnings->len - 1];
}

static void check_numbering(SxModel *model, const SxStatement *statement)
{
    enum { LENGTH = 4 }; /* with the end */
    const SxToken *open =
        statement->tokens->len > LENGTH ? sx_statement_token(statement, statement->tokens->len - LENGTH) : NULL;
    if (!open || !sx_token_is_numbering(open) || !open->spaced)
        return;
    const SxToken *before = open - 1;
    if (before->kind == SX_TOKEN_NUMBER || sx_token_nesting(before) < 0 || before->kind == SX_TOKEN_RAISED ||
        (before->kind == SX_TOKEN_NAME && sx_scope_find(model->scope, before->text) &&
         sx_scope_find(model->scope, before->text)->kind != SX_SYMBOL_FUNCTION))
        sx_fail_at(next_warning(model), open->place,
                   _("(%s) is read as a factor; if it is the equation's number, remove it"), open[1].text);
}

/* Among a function's arguments, 1,000 is two of them. */
static void check_thousands(SxModel *model, const SxStatement *statement)
{
    int depth = 0, call = 0; /* the depth of the innermost list of arguments that is known to be open */
    for (guint k = 1; k < statement->tokens->len; k++) {
        const SxToken *token = sx_statement_token(statement, k);
        depth += sx_token_nesting(token);
        call = depth < call ? 0 : call;
        if (token->kind == SX_TOKEN_OPEN && (sx_token_is_name(token - 1, "min") || sx_token_is_name(token - 1, "max")))
            call = depth;
        if (call && call == depth && sx_token_is_within_number(token) && strlen(token[1].text) == 3 &&
            token[1].text[0] == '0' && token[1].text[1] != '.') {
            sx_fail_at(next_warning(model), token->place,
                       _("this comma parts two arguments; write thousands without it"));
            return;
        }
    }
}

void sx_warnings_find(SxModel *model, const GArray *statements, const SxNames *names)
{
    model->offers_e = names->bare_e.line && !names->has_power_of_e;
    if (model->offers_e)
        sx_fail_at(next_warning(model), names->bare_e,
                   _("“e” is read as 2.718…; to make it a parameter, add the line e = 1"));
    else if (names->bare_e.line)
        sx_fail_at(next_warning(model), names->bare_e,
                   _("“e” is read as 2.718…, as it is elsewhere; if this one is a parameter, give it another name"));
    for (guint k = 0; k < statements->len; k++) {
        const SxStatement *statement = &g_array_index(statements, SxStatement, k);
        if (!statement->tokens)
            continue;
        check_numbering(model, statement);
        check_thousands(model, statement);
    }
}

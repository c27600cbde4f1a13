/* Divides a text into statements: several may share a line, and one may go on over several. */
#pragma once

#include "language/model.h"
#include "language/token.h"

typedef enum {
    SX_STATEMENT_DEFINITION, /* a parameter, a helper or a function */
    SX_STATEMENT_EQUATION,
    SX_STATEMENT_START,     /* x(0) = … */
    SX_STATEMENT_RANGE,     /* x in […] */
    SX_STATEMENT_DIRECTIVE, /* keyword subject: text */
} SxStatementKind;

typedef struct {
    SxStatementKind kind;
    SxPlace place;
    GArray *tokens; /* closed by SX_TOKEN_END; NULL for a directive */
    SxToken remark; /* after a “%” that might be a remainder; otherwise its text is NULL */

    /* From here on, sx_outline fills in all but what a directive has. */
    guint body;       /* the first token after “=”, the “in” of a range, or 0 for an equation */
    const char *name; /* what it is about: an equation's highest derivative, or a directive's keyword */
    SxSymbol *symbol; /* that it defines */
    double time;      /* of a start */
    const char *subject, *text;
    SxPlace subject_place, text_place;
    bool is_in_figure; /* an indented directive under “figure Name:” */
} SxStatement;

static inline SxToken *sx_statement_token(const SxStatement *self, guint index)
{
    return &g_array_index(self->tokens, SxToken, index);
}

/* The index of its “=”, or of its end. */
guint sx_statement_sign(const SxStatement *self);

/* Returns each SxStatement that says something. */
GArray *sx_statements_read(SxModel *model, const char *text, GError **error);

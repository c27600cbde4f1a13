/* An equilibrium and its linearisation as formulas of the parameters. */
#pragma once

#include "analysis/equilibria/equilibrium.h"

typedef enum {
    SX_LINE_CUBIC, /* in one coordinate, which makes it zero. That says more than the formula of its root. */
    SX_LINE_COORDINATE,
    SX_LINE_TRACE,
    SX_LINE_DETERMINANT,
    SX_LINE_EIGENVALUE
} SxLineKind;

/* A variable in it stands for that coordinate. */
typedef struct {
    SxLineKind kind;
    const SxSyntax *formula; /* NULL only if there is a spread */
    const SxSyntax *spread;  /* that is added and taken away, for a pair of eigenvalues; otherwise NULL */
    bool is_imaginary;       /* the spread is, and its formula leaves that out */
    int variable;            /* of a coordinate */
} SxFormulaLine;

/* Whether it is i itself. */
static inline bool sx_spread_is_unit(const SxFormulaLine *line)
{
    return line->spread && line->is_imaginary && line->spread->kind == SX_SYNTAX_NUMBER && line->spread->value == 1;
}

/* It never changes, and is held with sx_shared_ref. */
typedef struct {
    const SxSystem *system;
    GStrv coordinates; /* in the parameters alone, as text */
    GArray *lines;     /* SxFormulaLine, to be read: the coordinates, and then what else is short enough */
    SxTape *place;     /* of that text */
    SxSyntaxArena *arena;
} SxClosedForm;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxClosedForm, sx_shared_unref)

static inline const SxFormulaLine *sx_closed_form_line(const SxClosedForm *self, guint index)
{
    return &g_array_index(self->lines, SxFormulaLine, index);
}

/*
 * The coordinates solve the equations exactly, and every line has been checked against the numbers. Otherwise it gives
 * NULL, and in `why_not` a translated sentence.
 */
SxClosedForm *sx_closed_form_find(const SxFlow *flow, const SxEquilibrium *equilibrium, const char **why_not);

/* Whether it gives this equilibrium at other values of the parameters. */
bool sx_closed_form_fits(const SxClosedForm *self, const double *parameters, const SxBox *window, const double *point);

/* Formulas as LaTeX, for which the package amsmath is enough. */
#pragma once

#include "analysis/formulas/closed-form.h"

/* Each gives one align* environment. The first has the lines of plot/typeset/equations.h. */
char *sx_equations_latex(const SxModel *model);
char *sx_closed_form_latex(const SxClosedForm *form);

/* What annotations refer to in a portrait, and the annotations that refer to what the pointer finds there. */
#pragma once

#include "portrait/field-layers.h"

/* The one in view that meets the conditions. Otherwise NULL, and `count` tells whether that is for none or several. */
const SxEquilibrium *sx_annotated_equilibrium(const SxAnnotation *self, const SxFieldLayers *field_layers, int *count);

/* Conditions that only this one meets, such as “x > 0, y = 0”, and that last while the parameters change. */
char *sx_equilibrium_conditions(const SxEquilibrium *equilibrium, const SxFieldLayers *field_layers);

typedef enum { SX_USES_ACROSS = 1, SX_USES_UP = 2 } SxAxisUse;

/*
 * A formula and its gradient as a function of two axes, each of which may be a variable, time or a parameter. NULL if
 * it uses another variable, or time that is on neither.
 */
SxTape *sx_chart_formula_compile(const SxModel *model, const char *text, const char *const *axes, SxAxisUse *use);

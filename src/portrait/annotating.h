/* What annotations refer to in a portrait, and the annotations that refer to what the pointer finds there. */
#pragma once

#include "portrait/field-layers.h"

/* The one in view that meets the conditions. Otherwise NULL, and `count` tells whether that is for none or several. */
const SxEquilibrium *sx_annotated_equilibrium(const SxAnnotation *self, const SxFieldLayers *field_layers, int *count);

/* Conditions that only this one meets, such as “x > 0, y = 0”, and that last while the parameters change. */
char *sx_equilibrium_conditions(const SxEquilibrium *equilibrium, const SxFieldLayers *field_layers);

/*
 * The curve of an annotation in a plane of any two of the variables, time and the parameters, as paths with those two
 * columns. NULL if it uses neither, or uses another variable.
 */
GPtrArray *sx_annotated_curve(const SxAnnotation *self, const SxDocument *document, const char *const *axes,
                              const SxRange *ranges, const int *pixels);

/* What the axes show, where a helper is on one of them. */
#pragma once

#include "analysis/equilibria/equilibrium-search.h"
#include "document/document.h"

typedef struct {
    const SxDocument *document; /* borrowed */
    int count;                  /* of axes */
    SxTape *tape;               /* of their values, from every column */
    SxRange ranges[3];
} SxQuantities;

/* A helper's range holds its values on the SxOrbit and at the equilibria, as far as those are in the window. */
SxQuantities *sx_quantities_new(const SxDocument *document, const GPtrArray *orbits,
                                const SxEquilibriumSet *equilibria);
/* With the same ranges, for a copy of its document. */
SxQuantities *sx_quantities_copy(const SxQuantities *self, const SxDocument *document);
void sx_quantities_free(SxQuantities *self);

/* A path with three columns, of one whose times count from `origin`. `parameters` may be those of a frozen twin. */
SxPath *sx_quantities_along(const SxQuantities *self, const double *parameters, const SxPath *path, double origin);

/* Fills three values. A state of the variables alone stands for a constant history. */
void sx_quantities_at(const SxQuantities *self, double time, const double *state, int columns, double *values);

/* Whether the third axis is a function of the other two, which are the only variables. */
bool sx_quantities_form_surface(const SxQuantities *self);

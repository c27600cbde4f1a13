/* A parameter that varies over a range. */
#pragma once

#include "dynamics/flow.h"

typedef struct {
    int parameter;
    SxRange range;
} SxSweep;

/* A flow with parameters of its own, which can be changed. */
typedef struct {
    SxFlow flow;
    double *parameters;
} SxVariant;

void sx_variant_init(SxVariant *self, const SxFlow *flow);
void sx_variant_clear(SxVariant *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxVariant, sx_variant_clear)

/* Sets a parameter to a fraction of its sweep. False if that makes a delay negative. */
bool sx_variant_set(SxVariant *self, SxSweep sweep, double fraction);

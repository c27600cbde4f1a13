/* Chooses between an explicit method and an implicit one, by how stiff the orbit is at present. */
#pragma once

#include "dynamics/stepping/stepper-private.h"

typedef struct SxMethodChoice SxMethodChoice;

SxMethodChoice *sx_method_choice_new(const SxMethodType *explicit_type, const SxMethodType *implicit_type,
                                     int dimension);
void sx_method_choice_free(SxMethodChoice *self);

/* Both set the stepper's method: for a new orbit, and after a step. */
void sx_method_choice_restart(SxMethodChoice *self, SxStepper *stepper);
void sx_method_choice_review(SxMethodChoice *self, SxStepper *stepper);

/* The Jacobian that it last looked at while the implicit method is in use, and otherwise NULL. */
const double *sx_method_choice_stiff_jacobian(const SxMethodChoice *self, const SxStepper *stepper);

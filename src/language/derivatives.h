/* The many ways to write a derivative. */
#pragma once

#include "language/statements.h"

/*
 * Makes each of ẋ, dx/dt, \frac{d^2x}{dt^2}, x'[t] and dxdt one name that ends in primes, and tells the model's scope
 * what its independent variable is called.
 */
bool sx_derivatives_unify(SxModel *model, GArray *statements, GError **error);

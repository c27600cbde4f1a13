#pragma once

#include "formats/xppaut/source.h"

/* Repeats each line with x[1..9], and each block under %[1..9], and turns u[1] and u[j-1] into names such as u1. */
bool sx_ode_expand_arrays(SxOdeSource *source, GError **error);

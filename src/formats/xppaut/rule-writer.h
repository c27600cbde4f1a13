/* Events and noise in XPPAUT's language. */
#pragma once

#include "formats/xppaut/writer.h"

/* Adds the equations, with their noise, and the events. An event that comes at intervals gets a clock, which is one
 * more variable; `time` is when the orbit starts. */
void sx_ode_write_dynamics(SxOdeWriter *writer, const double *parameters, double time, GString *text);

#pragma once

#include "document/document.h"

/* CSV of every orbit at evenly spaced times over the span of the time series, with the columns orbit, t and the
 * variables. */
char *sx_orbit_table(const SxDocument *document, SxCancel cancel);

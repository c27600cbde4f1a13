/* The range of a diagram's upright axis. */
#pragma once

#include "portrait/overview.h"

/* The user's, or else one that the action over this range of the parameter fills. */
SxRange sx_diagram_upright_range(const SxDocument *document, const SxOverview *overview, SxRange across);

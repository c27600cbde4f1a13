#pragma once

#include "language/model.h"

/* The oldest format that has everything in a text whose names are those of the model. */
int sx_oldest_format(const SxModel *model, const char *text);

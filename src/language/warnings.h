/* What has one meaning in the language, but is often meant otherwise. */
#pragma once

#include "language/outline.h"

/* Adds to the model's warnings. `names` has resolved the statements. */
void sx_warnings_find(SxModel *model, const GArray *statements, const SxNames *names);

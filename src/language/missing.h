/* What to say and to offer when names are unknown. */
#pragma once

#include "language/names.h"

/* The parameters that would make every unknown name known. Those that are run together with variables come apart. */
GStrv sx_missing_parameters(SxNames *names);

/* Fails if a name is unknown, with one message for them all. */
bool sx_missing_check(SxNames *names, GError **error);

/* Such as “r”, “K” and “h”; a long list is cut short. */
char *sx_missing_list(const char *const *names);

#pragma once

#include <glib.h>

enum { SX_LONGEST_COMPLETION = 64 }; /* bytes */

/*
 * What the start of a name may become, given the text on both sides of it: the text's own names first, and then
 * functions, Greek letters and keywords. There are none in prose, or for a name that is whole already.
 */
GStrv sx_complete(const char *before, const char *typed, const char *after);

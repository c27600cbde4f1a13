/* What the name of a column says about it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Its runs of letters and of digits, parted also where a capital follows a small letter. */
GStrv sx_heading_words(const char *name);

/* Whether one of them is in a list of small words, each between blanks. */
bool sx_heading_has(const char *name, const char *list);

bool sx_heading_is_time(const char *name);
bool sx_heading_is_species(const char *name);

/* Whether it only tells replicates apart, as “flask” does. */
bool sx_heading_is_replicate(const char *name);

/* Whether it holds a spread or a bound, as “sd” does. */
bool sx_heading_is_spread(const char *name);

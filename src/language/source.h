/* The text of a .sx file: its version, and changes that leave the rest of it as the author wrote it. */
#pragma once

#include "language/model.h"

/* The newest that can be read. Format 2 adds erfc; 3 the notations of books and scripts, time from any value, and the
 * lines “upright”, “vary window” and “view: time”; 4 maps, events, angles, chance and sections; 5 annotations,
 * figures of several scenes, and helpers as axes; and 6 the layer “thorough”. */
enum { SX_FORMAT_VERSION = 6 };
#define SX_SAVED_HEADING "# The scene as it was saved"

/* What an author's lines may begin with. */
#define SX_KEYWORDS                                                                                             \
    "title:, note:, label:, scenario:, orbit:, show:, hide:, level:, graph:, history:, slice:, "                \
    "axes:, series:, log:, frozen:, view:, vary:, upright:, camera:, data:, match:, hold:, misfit:, "           \
    "when:, every:, noise:, period:, section:, individuals:, runs:, seed:, draw:, figure:, panels:, compare:, " \
    "columns:"

/* Fails for a file of a newer version. */
bool sx_source_check_format(const char *text, GError **error);

/* Without the lines that saving adds, and ending in one line break. */
char *sx_source_strip_saved(const char *text);

/* The model's text with other numbers for its parameters. NaN leaves one alone. Sliders keep their ranges. */
char *sx_source_with_values(const SxModel *model, const double *values);
/* The model's text with another range for one slider. */
char *sx_source_with_range(const SxModel *model, int parameter, SxRange range);

/* The text with a line for each of these new parameters. */
char *sx_source_with_sliders(const char *text, const char *const *names);

/* Such as “in [1, 100] log”. */
char *sx_source_range(SxRange range);

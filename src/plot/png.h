/* The chunks of a PNG file that Cairo does not write. */
#pragma once

#include <glib.h>

void sx_png_set_resolution(GByteArray *png, double dots_per_inch);

/* Each reader of users' files, with what must hold of whatever it accepts. */
#pragma once

#include <stddef.h>

/* `reader` is model, ode, table or figure. Aborts on a fault. */
void fuzz_reader(const char *reader, const char *bytes, size_t length);

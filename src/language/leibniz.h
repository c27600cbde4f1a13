/* Derivatives written as quotients: dx/dt, d²x/dt², d/dt x, and the same with \frac. */
#pragma once

#include "language/token.h"

typedef struct {
    char *factor; /* what is run together with it, as in CdV/dt; mostly empty */
    char *variable, *time;
    int order;
} SxQuotient;

/* Returns how many tokens it takes, or 0 if none begins here. */
guint sx_quotient_read(const SxToken *first, SxQuotient *self);

void sx_quotient_clear(SxQuotient *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SxQuotient, sx_quotient_clear)

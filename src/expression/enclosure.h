/* Runs a tape over a box, in interval arithmetic.  An evaluator belongs to one thread. */
#pragma once

#include "expression/interval.h"
#include "expression/tape.h"

typedef struct {
    const SxTape *tape;
    double origin; /* added to every time; 0 at first */
    SxInterval registers[];
} SxEnclosure;

SxEnclosure *sx_enclosure_new(const SxTape *tape, const double *parameters);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxEnclosure, g_free)

/* For the runs to come. Until then, time is 0. */
static inline void sx_enclosure_set_time(SxEnclosure *self, double from, double to)
{
    self->registers[self->tape->variable_count] =
        (SxInterval){self->origin + fmin(from, to), self->origin + fmax(from, to), false};
}

void sx_enclosure_run(SxEnclosure *self, const SxInterval *box, SxInterval *outputs);

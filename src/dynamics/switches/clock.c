#include "dynamics/switches/clock.h"

#include "base/limits.h"

#include <float.h>

/* Of the span that is searched. Near t = 0 numbers go on getting finer, and a pulse shorter than this is missed. */
#define FINEST (DBL_EPSILON * DBL_EPSILON)

/* Every lap of a period map begins at the same time, so the ticks that followed so many times are remembered. */
enum { REMEMBERED = 8 };

typedef struct {
    double time, tick;
    int direction; /* 0 while it is unused */
} Memory;

struct SxClock {
    SxScalar *values;
    SxEnclosure *bounds;
    int count, direction;
    double variables[SX_MAX_VARIABLES];
    SxInterval box[SX_MAX_VARIABLES];
    double *held, *seen;
    SxInterval *ranges;
    double searched, tick; /* nothing changes up to the first; the second is infinite until it is found */
    double since;          /* when it was set */
    Memory memories[REMEMBERED];
    int next_memory;
};

SxClock *sx_clock_new(const SxFlow *flow, const SxTape *ticks)
{
    SxClock *self = g_new0(SxClock, 1);
    self->values = sx_flow_scalar(flow, ticks);
    self->bounds = sx_flow_enclosure(flow, ticks);
    self->count = ticks->output_count;
    self->held = g_new(double, (size_t)self->count);
    self->seen = g_new(double, (size_t)self->count);
    self->ranges = g_new(SxInterval, (size_t)self->count);
    return self;
}

void sx_clock_free(SxClock *self)
{
    g_free(self->values);
    g_free(self->bounds);
    g_free(self->held);
    g_free(self->seen);
    g_free(self->ranges);
    g_free(self);
}

const double *sx_clock_set(SxClock *self, double time, int direction, const double *variables)
{
    for (int i = 0; i < self->values->tape->variable_count; i++) {
        if (self->variables[i] != variables[i])
            memset(self->memories, 0, sizeof self->memories);
        self->variables[i] = variables[i];
        self->box[i] = sx_interval_point(variables[i]);
    }
    self->direction = direction;
    self->searched = self->since = time;
    self->tick = INFINITY;
    for (const Memory *memory = self->memories; memory < self->memories + REMEMBERED; memory++)
        if (memory->time == time && memory->direction == direction)
            self->tick = memory->tick;
    sx_scalar_run(self->values, direction * time, self->variables, self->held);
    return self->held;
}

static bool differs_at(SxClock *self, double time)
{
    sx_scalar_run(self->values, self->direction * time, self->variables, self->seen);
    for (int k = 0; k < self->count; k++)
        if (self->seen[k] != self->held[k] && !(isnan(self->seen[k]) && isnan(self->held[k])))
            return true;
    return false;
}

static bool is_constant(SxClock *self, double from, double to)
{
    sx_enclosure_set_time(self->bounds, self->direction * from, self->direction * to);
    sx_enclosure_run(self->bounds, self->box, self->ranges);
    for (int k = 0; k < self->count; k++) {
        const SxInterval range = self->ranges[k];
        if (isnan(self->held[k]) ? !isnan(range.low) : range.low != self->held[k] || range.high != self->held[k])
            return false;
    }
    return true;
}

static double bisect(SxClock *self, double same, double different, double finest)
{
    for (;;) {
        const double middle = same + 0.5 * (different - same);
        if (middle <= same || middle >= different || different - same < finest)
            return different;
        if (differs_at(self, middle))
            different = middle;
        else
            same = middle;
    }
}

/*
 * Walks on in pieces that the intervals can clear. Where they never can, as for sin(t)^2 + cos(t)^2 > 1, each piece
 * that is passed on the evidence of its end makes the next such piece longer.
 */
double sx_clock_next_tick(SxClock *self, double until)
{
    double width = until - self->searched;
    const double finest = FINEST * width;
    double blind = finest;
    while (isinf(self->tick) && self->searched < until) {
        const double from = self->searched, to = fmin(fmax(from + width, nextafter(from, INFINITY)), until);
        const double middle = from + 0.5 * (to - from);
        if (is_constant(self, from, to)) {
            self->searched = to;
            width *= 2;
        } else if (to - from > blind && middle > from && middle < to) {
            width = middle - from;
        } else if (differs_at(self, to)) {
            self->tick = bisect(self, from, to, finest);
            self->memories[self->next_memory] = (Memory){self->since, self->tick, self->direction};
            self->next_memory = (self->next_memory + 1) % REMEMBERED;
        } else {
            self->searched = to;
            blind = 2 * fmax(blind, to - from);
            width = blind;
        }
    }
    return self->tick <= until ? self->tick : (double)INFINITY;
}

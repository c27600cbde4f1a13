#include "dynamics/switches/forcing.h"

#include "numerics/vector.h"

/*
 * A pulse goes beyond the sampled values by these shares of their spread and of their size. A smaller one on top of
 * a changing term is left to the control of the error, which may miss it.
 */
#define SHARE_OF_SPREAD 0.25
#define SHARE_OF_SIZE 1e-9

enum { MOST_HALVINGS = 64 };

/* A period is searched for pulses in so many pieces, whose ends are off the round phases at which pulses are put. */
enum { GENTLE_PIECES = 8 };
#define ODD_PHASE 0.27

struct SxForcing {
    SxScalar *values;
    SxEnclosure *bounds;
    int count;
    double *seen;
    SxInterval *box, *ranges, *usual;
};

SxForcing *sx_forcing_new(const SxFlow *flow)
{
    const SxSwitches *switches = flow->switches;
    const size_t count = (size_t)switches->forcing->output_count;
    SxForcing *self = g_new(SxForcing, 1);
    *self = (SxForcing){sx_flow_scalar(flow, switches->forcing),
                        sx_flow_enclosure(flow, switches->forcing),
                        (int)count,
                        g_new(double, count),
                        g_new(SxInterval, (size_t)sx_switches_input_count(switches)),
                        g_new(SxInterval, count),
                        g_new(SxInterval, count)};
    return self;
}

void sx_forcing_free(SxForcing *self)
{
    g_free(self->values);
    g_free(self->bounds);
    g_free(self->seen);
    g_free(self->box);
    g_free(self->ranges);
    g_free(self->usual);
    g_free(self);
}

static void sample_usual(SxForcing *self, const double *inputs, double from, double to)
{
    for (int k = 0; k < self->count; k++)
        self->usual[k] = (SxInterval){INFINITY, -INFINITY, false};
    for (int place = 0; place <= 2; place++) {
        sx_scalar_run(self->values, from + 0.5 * place * (to - from), inputs, self->seen);
        for (int k = 0; k < self->count; k++)
            self->usual[k] =
                (SxInterval){fmin(self->usual[k].low, self->seen[k]), fmax(self->usual[k].high, self->seen[k]), false};
    }
    for (int k = 0; k < self->count; k++) {
        const SxInterval usual = self->usual[k];
        const double margin =
            SHARE_OF_SPREAD * sx_interval_width(usual) + SHARE_OF_SIZE * sx_interval_magnitude(usual) + 4 * G_MINDOUBLE;
        self->usual[k] = (SxInterval){usual.low - margin, usual.high + margin, false};
    }
}

/* How far the terms may go beyond the usual. */
static double excess_over(SxForcing *self, double from, double to)
{
    sx_enclosure_set_time(self->bounds, from, to);
    sx_enclosure_run(self->bounds, self->box, self->ranges);
    double excess = 0;
    for (int k = 0; k < self->count; k++)
        excess =
            fmax(excess, fmax(self->ranges[k].high - self->usual[k].high, self->usual[k].low - self->ranges[k].low));
    return excess;
}

static bool is_unusual_at(SxForcing *self, const double *inputs, double time)
{
    sx_scalar_run(self->values, time, inputs, self->seen);
    for (int k = 0; k < self->count; k++)
        if (self->seen[k] > self->usual[k].high || self->seen[k] < self->usual[k].low)
            return true;
    return false;
}

/* A time at which the terms are unusual, on either flank of a pulse, or else `to`. */
static double find_unusual(SxForcing *self, const double *inputs, double from, double to)
{
    sample_usual(self, inputs, from, to);
    if (excess_over(self, from, to) == 0)
        return to;
    double near = from, far = to;
    for (int round = 0; round < MOST_HALVINGS; round++) {
        const double middle = near + 0.5 * (far - near);
        if (is_unusual_at(self, inputs, middle))
            return middle;
        const double early = excess_over(self, near, middle), late = excess_over(self, middle, far);
        if (early == 0 && late == 0)
            break;
        if (early >= late)
            far = middle;
        else
            near = middle;
    }
    return to;
}

double sx_forcing_find_pulse(SxForcing *self, const double *inputs, double from, double to)
{
    for (int i = 0; i < self->values->tape->variable_count; i++)
        self->box[i] = sx_interval_point(inputs[i]);
    for (int round = 0; round < MOST_HALVINGS; round++) {
        const double earlier = find_unusual(self, inputs, from, to);
        if (earlier == to)
            break;
        to = earlier;
    }
    return to;
}

bool sx_forcing_is_gentle(const SxFlow *flow)
{
    const SxSwitches *switches = flow->switches;
    if (flow->period == 0 || !switches->forcing || switches->clock_count > 0 || switches->guard_count > 0)
        return false;
    SxForcing *self = sx_forcing_new(flow);
    const double inputs[SX_MAX_VARIABLES] = {0};
    bool is_gentle = true;
    for (int k = 0; k < GENTLE_PIECES && is_gentle; k++) {
        const double from = flow->period * (k + ODD_PHASE) / GENTLE_PIECES, to = from + flow->period / GENTLE_PIECES;
        is_gentle = sx_forcing_find_pulse(self, inputs, from, to) == to;
    }
    sx_forcing_free(self);
    return is_gentle;
}

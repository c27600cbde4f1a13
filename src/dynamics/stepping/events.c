/* Events. Their conditions are switches, on which the steps land; each jump is then a step that takes no time. */
#include "dynamics/stepping/stepper-private.h"
#include "numerics/vector.h"

#include <math.h>

/*
 * An event piles up if it comes so many times in a row after less than this share of its longest interval, or of the
 * time scale if that is shorter. The orbit then ends about that long before the true limit.
 */
enum { HASTY_IN_A_ROW = 3 };
#define HASTY 1e-6

/*
 * It does so too if its jumps and its intervals shrink together, and the next of both would be below this many roots of
 * the tolerance, in regions and time scales. The next bounce of a ball would then be too low to be seen.
 */
#define UNSEEN 3

typedef struct {
    SxScalar *effects;
    double trigger; /* as it last was */
    double last_time, last_interval, longest_interval, last_jump;
    int hasty;
} Event;

struct SxEvents {
    SxScalar *triggers;
    int count;

    Event list[];
};

SxEvents *sx_events_new(const SxFlow *flow)
{
    const int count = flow->system->model->rule_count;
    SxEvents *self = g_malloc0(sizeof *self + (size_t)count * sizeof(Event));
    self->triggers = sx_flow_scalar(flow, flow->switches->triggers);
    self->count = count;
    for (int k = 0; k < count; k++)
        self->list[k].effects = sx_flow_scalar(flow, flow->system->effects[k]);
    return self;
}

void sx_events_free(SxEvents *self)
{
    for (int k = 0; k < self->count; k++)
        g_free(self->list[k].effects);
    g_free(self->triggers);
    g_free(self);
}

static void read_triggers(const SxStepper *self, double *triggers)
{
    const SxSample *now = &self->now->sample;
    sx_branches_run(self->landing.branches, self->events->triggers, (SxMoment){now->time, now->state, now->rates},
                    triggers);
}

void sx_stepper_start_events(SxStepper *self)
{
    double triggers[SX_MAX_RULES] = {0};
    read_triggers(self, triggers);

    for (int k = 0; k < self->events->count; k++) {
        Event *event = &self->events->list[k];
        *event = (Event){event->effects, triggers[k], self->now->sample.time};
    }
}

/* Returns whether it piles up. */
static bool note_jump(Event *self, const SxStepper *stepper, double jump)
{
    const SxFlow *flow = stepper->flow;
    const double time = stepper->now->sample.time, interval = time - self->last_time;
    const double shrinking = jump / self->last_jump, least = UNSEEN * sqrt(stepper->tolerance);
    const bool fades = shrinking < 1 && interval < self->last_interval && shrinking * jump < least &&
                       shrinking * interval < least * flow->time_scale;
    self->last_jump = jump;
    self->last_interval = interval;
    self->last_time = time;
    self->longest_interval = fmax(self->longest_interval, interval);
    self->hasty = interval <= HASTY * fmin(self->longest_interval, flow->time_scale) ? self->hasty + 1 : 0;
    return fades || self->hasty >= HASTY_IN_A_ROW;
}

/* Events that come together happen in the order of their lines, and each finds what the one before left. */
static void apply(const SxStepper *self, int index, double *state)
{
    const GArray *effects = self->flow->system->model->rules[index].effects;
    double values[SX_MAX_VARIABLES];
    sx_scalar_run(self->events->list[index].effects, self->now->sample.time, state, values);
    for (guint k = 0; k < effects->len; k++)
        state[g_array_index(effects, SxEffect, k).variable] = values[g_array_index(effects, SxEffect, k).variable];
}

bool sx_stepper_take_events(SxStepper *self, SxStopReason *reason)
{
    SxEvents *events = self->events;
    if (!self->landing.on_switch && !self->has_jumped) /* one jump may set off another */
        return false;
    if (self->landing.on_switch && self->scheme->begin_step)
        self->scheme->begin_step(self);
    else if (self->landing.on_switch)
        sx_stepper_renew(self);

    double triggers[SX_MAX_RULES] = {0}, state[SX_MAX_VARIABLES];
    read_triggers(self, triggers);
    sx_copy(state, self->now->sample.state, self->dimension);
    bool any = false;
    for (int k = 0; k < events->count; k++) {
        const bool is_due = triggers[k] > events->list[k].trigger;
        events->list[k].trigger = triggers[k];
        if (!is_due)
            continue;
        any = true;
        apply(self, k, state);
        if (note_jump(&events->list[k], self, sx_flow_distance(self->flow, self->now->sample.state, state)))
            *reason = SX_STOP_PILE_UP;
    }
    for (int i = 0; i < self->dimension; i++)
        if (!isfinite(state[i])) {
            self->culprit = i;
            *reason = SX_STOP_DOMAIN;
        }
    if (any && *reason == SX_STOP_NONE)
        sx_stepper_jump(self, state);
    return any;
}

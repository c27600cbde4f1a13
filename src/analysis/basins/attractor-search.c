/* Finds the attractors that no analysis predicts, by following an orbit and seeing what it does. */
#include "analysis/basins/attractors.h"
#include "analysis/basins/fates.h"
#include "analysis/basins/lap-search.h"
#include "analysis/basins/wandering.h"
#include "analysis/cycles/confirmation.h"
#include "analysis/cycles/lingering.h"

/* Distances are in regions, and times in time scales. */

/*
 * An orbit is still if it has moved less than STILL while its age doubled, from FIRST_CHECKPOINT on. It is then at the
 * equilibrium that Newton's method finds within AT_EQUILIBRIUM. A slow approach to a degenerate point is seen late.
 */
#define FIRST_CHECKPOINT 5
#define STILL 1e-5
#define AT_EQUILIBRIUM 1e-3

/* After so many e-foldings by a saddle it must be on the stable manifold, or a population is too deep to tell. */
#define SADDLE_FOLDINGS 200

/* A coordinate below this is taken as zero, to try for a singular point there. One off the axes is not found. */
#define AT_ZERO 1e-4

/* A neutral cycle draws orbits in from some side if the product of its multipliers is below this. */
#define CONTRACTING 0.999

/* More returns than this at a steady period may be a slow spiral, so only its exponents can name such an orbit. */
enum { REGULAR_STREAK = 10 };

/*
 * Only an orbit that lingers ever longer by saddles is still invading at CHAIN_TIME, within CHAIN_REACH. A true cycle
 * with troughs that long is taken for a chain.
 */
#define CHAIN_TIME 1e7
#define CHAIN_REACH 10

typedef struct {
    SxAttractors *attractors;
    const SxFlow *flow;
    SxStepper *stepper;
    const SxPath *path;
    SxRecurrence recurrence;
    double checkpoint[SX_MAX_VARIABLES], checkpoint_time;
} Search;

static int judge_rest(const Search *self, const SxSample *now)
{
    const SxFlow *flow = self->flow;
    bool isolated = true;
    g_autoptr(SxEquilibrium) equilibrium = sx_equilibrium_near(flow, now->state, &isolated);
    if (equilibrium && sx_flow_gap(flow, now->state, equilibrium->point) < AT_EQUILIBRIUM) {
        const int fate = isolated ? sx_attractors_add_equilibrium(self->attractors, equilibrium, false)
                                  : sx_attractors_add_curve(self->attractors, now->state);
        const bool only_waits = fate == SX_FATE_UNDECIDED && equilibrium->unstable &&
                                sx_equilibrium_growth(equilibrium, 1) * now->time < SADDLE_FOLDINGS;
        return only_waits ? SX_FATE_PENDING : fate;
    }
    double point[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES];
    for (int i = 0; i < flow->dimension; i++)
        point[i] = fabs(now->state[i]) < AT_ZERO * flow->scale[i] ? 0 : now->state[i];
    g_autoptr(SxScalar) field = sx_scalar_new(flow->system->field, flow->parameters);
    sx_scalar_run(field, 0, point, rates);
    return sx_all_finite(rates, flow->dimension) ? SX_FATE_PENDING
                                                 : sx_attractors_add_singular(self->attractors, point);
}

/* A start that lies on a limit cycle closes too. */
static bool is_among_closed_orbits(const Search *self)
{
    if (!sx_flow_is_planar(self->flow))
        return false;
    g_autoptr(SxCycle) loop =
        sx_cycle_measure(self->flow, self->attractors->view, self->recurrence.anchor, self->recurrence.period, 1);
    return loop && fabs(log(cabs(loop->multipliers[0]))) < 1 - CONTRACTING;
}

/* Within an invariant slice, a cycle attracts although a species could invade it. */
static bool attracts_in_slice(const SxAttractors *attractors, const SxCycle *cycle)
{
    int repelling = 0;
    for (int k = 0; k < cycle->multiplier_count; k++)
        if (cabs(cycle->multipliers[k]) >= 1)
            repelling++;
    for (int i = 0; i < cycle->dimension; i++)
        if (attractors->extinct[i])
            repelling--;
    return repelling <= 0;
}

static int judge_cycle(Search *self)
{
    SxAttractors *attractors = self->attractors;
    g_autoptr(SxCycle) cycle = sx_cycle_confirm(self->flow, attractors->view, self->stepper, &self->recurrence);
    if (cycle && cycle->stability == SX_NEUTRAL) {
        double volume = 1;
        for (int k = 0; k < cycle->multiplier_count; k++)
            volume *= cabs(cycle->multipliers[k]);
        attractors->dissipative |= volume < CONTRACTING;
        return SX_FATE_CLOSED;
    }
    if (cycle && cycle->stability == SX_UNDECIDED) {
        if (cycle->multiplier_count &&
            !sx_flow_is_planar(self->flow)) /* otherwise it is not sure, or the scan has it */
            sx_cycle_scan_add(attractors->cycles, g_steal_pointer(&cycle));
        return SX_FATE_UNDECIDED;
    }
    if (cycle && attracts_in_slice(attractors, cycle))
        return sx_attractors_add_cycle(attractors, sx_cycle_scan_add(attractors->cycles, g_steal_pointer(&cycle)));
    if (!cycle && sx_lingers_by_saddle(self->flow, self->path, self->recurrence.period, SX_PATIENT_TOLERANCE))
        return sx_attractors_add_chain(attractors, self->path);
    sx_recurrence_distrust(&self->recurrence);
    return SX_FATE_PENDING;
}

static int judge_step(Search *self, SxStay *stay)
{
    const SxSample *now = sx_stepper_now(self->stepper);
    const int fate = sx_traps_judge_stepper(self->attractors->traps, self->stepper, stay);
    if (fate != SX_FATE_PENDING)
        return fate;
    const SxStopReason recurrence =
        sx_flow_can_return(self->flow) ? sx_recurrence_watch(&self->recurrence, self->stepper) : SX_STOP_NONE;
    if (recurrence == SX_STOP_CLOSED && is_among_closed_orbits(self))
        return SX_FATE_CLOSED;
    if (recurrence != SX_STOP_NONE)
        return judge_cycle(self);
    if (now->time < 2 * self->checkpoint_time)
        return SX_FATE_PENDING;
    const bool still = sx_flow_gap(self->flow, now->state, self->checkpoint) < STILL;
    sx_copy(self->checkpoint, now->state, self->flow->dimension);
    self->checkpoint_time = now->time;
    return still && !sx_stepper_is_invading(self->stepper) ? judge_rest(self, now) : SX_FATE_PENDING;
}

int sx_attractors_search_from(SxAttractors *self, const double *start)
{
    const SxFlow *flow = self->flow;
    if (flow->period > 0)
        return sx_attractors_search_by_laps(self, start);
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, SX_PATIENT_TOLERANCE);
    g_autoptr(SxPath) path = sx_path_new(flow->columns);
    sx_stepper_hold_history(stepper);
    sx_stepper_start(stepper, start, 1);
    Search search = {self, flow, stepper, path,
                     .checkpoint_time = FIRST_CHECKPOINT * (flow->time_scale + flow->memory)};
    sx_recurrence_init(&search.recurrence, flow, stepper);
    sx_copy(search.checkpoint, start, flow->dimension);
    SxStay stay = {0, 0};
    for (int steps = sx_flow_budget(flow, SX_PATIENT_STEPS); steps > 0; steps--) {
        const SxStopReason reason = sx_stepper_step(stepper, SX_FOREVER * flow->time_scale);
        if (reason == SX_STOP_ROUNDING)
            return sx_attractors_add_chain(self, path);
        const int fate = reason == SX_STOP_NONE ? judge_step(&search, &stay) : sx_fate_of_failure(reason);
        if (fate != SX_FATE_PENDING)
            return fate;
        const SxSample *now = sx_stepper_now(stepper);
        sx_path_add(path, now->time, now->state);
        if (now->time > CHAIN_TIME * (flow->time_scale + flow->memory) && sx_stepper_is_invading(stepper) &&
            sx_flow_outside(flow, now->state) < CHAIN_REACH)
            return sx_attractors_judge_wandering(self, path, SX_WANDERING_CHAIN);
    }
    /* An orbit that is still spiralling slowly may be near enough to its cycle for Newton's method. */
    if (search.recurrence.streak <= REGULAR_STREAK)
        return sx_attractors_judge_wandering(self, path, SX_WANDERING_IRREGULAR);
    const int fate =
        sx_flow_can(flow, SX_ABILITY_SHOOTING) && search.recurrence.is_steady ? judge_cycle(&search) : SX_FATE_PENDING;
    return fate != SX_FATE_PENDING ? fate : sx_attractors_judge_wandering(self, path, SX_WANDERING_REGULAR);
}

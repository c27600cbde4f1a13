#include "analysis/basins/attractors.h"

/* Distances are in regions. */

/* Equilibria nearer than this are one attractor. A singular point is placed only roughly, and hides a sink nearer. */
#define SAME_EQUILIBRIUM 1e-9
#define SAME_SINGULAR_POINT 1e-3

/*
 * The box round a sink of histories, and at most this share of the way to another equilibrium. It is not tested, so a
 * sink with a smaller basin claims too much.
 */
#define BOX_RADIUS 0.01
#define SHARE_OF_NEIGHBOUR 0.1

/* How far an orbit must go in a cycle's tube, in sizes of the cycle. One that leaves more slowly is claimed by it. */
#define CYCLE_STAY 8

/*
 * Two tubes are round one attractor if this share of each one's path is in the other. In many variables one orbit does
 * not outline it all. Two attractors that differ only in the variables that a cover does not divide pass for one.
 */
#define SHARED_GROUND 0.85

static void clear_attractor(gpointer attractor)
{
    g_clear_pointer(&((SxAttractor *)attractor)->path, sx_path_free);
}

GArray *sx_attractor_list_new(void)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(SxAttractor));
    g_array_set_clear_func(list, clear_attractor);
    return list;
}

static bool has_room(const SxAttractors *self)
{
    return self->list->len < SX_MAX_ATTRACTORS;
}

static int append(SxAttractors *self, SxAttractor attractor, const double *point, const double *middle)
{
    sx_copy(attractor.point, point, self->flow->dimension);
    sx_copy(attractor.middle, middle, self->flow->dimension);
    g_array_append_val(self->list, attractor);
    return (int)self->list->len - 1;
}

static int find(const SxAttractors *self, SxShape shape, const double *point, double reach)
{
    for (guint k = 0; k < self->list->len; k++) {
        const SxAttractor *known = &g_array_index(self->list, SxAttractor, k);
        if (known->shape == shape && sx_flow_gap(self->flow, known->point, point) <= reach)
            return (int)k;
    }
    return -1;
}

/* Whether orbits in the slice can come to it and stay, for all that its eigenvalues say. */
static bool may_attract(const SxAttractors *self, const SxEquilibrium *equilibrium)
{
    const int n = self->flow->dimension;
    int unstable = equilibrium->unstable;
    for (int i = 0; i < n; i++) {
        const bool barrier = self->flow->axes[i] != SX_AXIS_OPEN && !equilibrium->has_multipliers;
        if ((self->extinct[i] && equilibrium->point[i] != 0) ||
            (barrier && equilibrium->point[i] < 0 && self->flow->region.of[i].low >= 0))
            return false;
        if (self->extinct[i] && equilibrium->jacobian[i * n + i] > 0)
            unstable--;
    }
    return unstable <= 0 && equilibrium->type != SX_TYPE_CENTER &&
           (equilibrium->detail != SX_DETAIL_WEAK_FOCUS || equilibrium->stability == SX_STABLE) &&
           (equilibrium->order % 2 == 0 || equilibrium->coefficient < 0);
}

/* `stay` is how far an orbit must go in the tube, in units of the attractor's size; with a period map, in laps. */
static void add_tube(const SxAttractors *self, int label, const SxPath *path, double stay)
{
    SxTube tube = {label, sx_cell_cover_new(self->flow, path, 0, path->count), 0};
    tube.distance = self->flow->period > 0 ? stay : stay * tube.cover->size;
    g_array_append_val(self->traps->tubes, tube);
}

/* With delays the state is a whole history, so a trap is a small box in which all of that lies. */
static bool add_box(const SxAttractors *self, int label, const SxEquilibrium *sink)
{
    const SxFlow *flow = self->flow;
    double radius = BOX_RADIUS, corner[SX_MAX_VARIABLES];
    for (guint k = 0; k < self->traps->equilibria->len; k++) {
        const double distance =
            sx_flow_distance(flow, ((const SxEquilibrium *)self->traps->equilibria->pdata[k])->point, sink->point);
        if (distance > SAME_EQUILIBRIUM)
            radius = fmin(radius, SHARE_OF_NEIGHBOUR * distance);
    }
    g_autoptr(SxPath) diagonal = sx_path_new(flow->columns);
    for (int side = -1; side <= 1; side += 2) {
        for (int i = 0; i < flow->columns; i++)
            corner[i] = sink->point[i] + side * radius * flow->scale[i];
        sx_path_add(diagonal, 0, corner);
    }
    add_tube(self, label, diagonal, 0);
    sx_cell_cover_fill(g_array_index(self->traps->tubes, SxTube, self->traps->tubes->len - 1).cover);
    return true;
}

static bool set_trap(const SxAttractors *self, int label, const SxEquilibrium *equilibrium)
{
    if (self->flow->period > 0)
        return equilibrium->stability == SX_STABLE &&
               sx_traps_add_periodic_point(self->traps, label, equilibrium->point, 1);
    if (!sx_flow_can(self->flow, SX_ABILITY_POINT_STATE))
        return equilibrium->stability == SX_STABLE && add_box(self, label, equilibrium);
    if (equilibrium->type == SX_TYPE_DEGENERATE || equilibrium->detail == SX_DETAIL_PSEUDO)
        return sx_traps_add_cone(self->traps, label, equilibrium->point, self->extinct);
    if (equilibrium->detail != SX_DETAIL_NONE)
        return false;
    /* No ellipsoid fits round a sink on the edge of the domain. */
    return sx_traps_add_ellipsoid(self->traps, label, equilibrium, self->extinct) ||
           (equilibrium->stability == SX_STABLE &&
            sx_traps_add_cone(self->traps, label, equilibrium->point, self->extinct));
}

int sx_attractors_add_equilibrium(SxAttractors *self, const SxEquilibrium *equilibrium, bool certain)
{
    const int known = find(self, SX_SHAPE_EQUILIBRIUM, equilibrium->point, SAME_EQUILIBRIUM),
              label = (int)self->list->len;
    if (known >= 0)
        return known;
    if (!has_room(self) || !may_attract(self, equilibrium))
        return SX_FATE_UNDECIDED;
    const bool stable = equilibrium->stability == SX_STABLE;
    if (!set_trap(self, label, equilibrium) && !stable)
        return SX_FATE_UNDECIDED;
    return append(self, (SxAttractor){.shape = SX_SHAPE_EQUILIBRIUM, .certain = certain && stable}, equilibrium->point,
                  equilibrium->point);
}

int sx_attractors_add_singular(SxAttractors *self, const double *point)
{
    if (!has_room(self) || !sx_flow_can(self->flow, SX_ABILITY_POINT_STATE) ||
        find(self, SX_SHAPE_SINGULAR, point, SAME_SINGULAR_POINT) >= 0 ||
        find(self, SX_SHAPE_EQUILIBRIUM, point, SAME_SINGULAR_POINT) >= 0 ||
        !sx_traps_add_cone(self->traps, (int)self->list->len, point, self->extinct))
        return SX_FATE_UNDECIDED;
    return append(self, (SxAttractor){.shape = SX_SHAPE_SINGULAR}, point, point);
}

int sx_attractors_add_curve(SxAttractors *self, const double *point)
{
    if (self->traps->resting == SX_FATE_PENDING && has_room(self))
        self->traps->resting = append(self, (SxAttractor){.shape = SX_SHAPE_CURVE}, point, point);
    return self->traps->resting == SX_FATE_PENDING ? SX_FATE_UNDECIDED : self->traps->resting;
}

static int append_cycle(SxAttractors *self, const SxCycle *cycle)
{
    SxAttractor attractor = {.path = sx_path_copy(cycle->path),
                             .period = cycle->period,
                             .certain = sx_cycle_meets_window(cycle, self->view)};
    /* A forced model may have a solution that stands still, as extinction does. */
    const bool is_still = cycle->laps > 0 && sx_flow_extent(self->flow, cycle->min, cycle->max) < SAME_EQUILIBRIUM;
    attractor.shape = is_still ? SX_SHAPE_EQUILIBRIUM : SX_SHAPE_CYCLE;
    const int label = append(self, attractor, sx_path_state(cycle->path, 0), cycle->mean);
    if (cycle->laps > 0)
        sx_traps_add_periodic_point(self->traps, label, sx_path_state(cycle->path, 0), cycle->laps);
    return label;
}

int sx_attractors_add_cycle(SxAttractors *self, const SxCycle *cycle)
{
    int label = find(self, SX_SHAPE_CYCLE, sx_path_state(cycle->path, 0), 0);
    if (label < 0 && cycle->laps > 0)
        label = find(self, SX_SHAPE_EQUILIBRIUM, sx_path_state(cycle->path, 0), SAME_EQUILIBRIUM);
    if (label < 0 && !has_room(self))
        return SX_FATE_UNDECIDED;
    if (label < 0)
        label = append_cycle(self, cycle);
    if (cycle->laps > 0)
        return label;
    for (guint k = 0; k < self->traps->tubes->len; k++)
        if (g_array_index(self->traps->tubes, SxTube, k).label == label)
            return label;
    add_tube(self, label, cycle->path, CYCLE_STAY);
    return label;
}

static bool holds_most(const SxCellCover *cover, const SxPath *path)
{
    int held = 0;
    for (int k = 0; k < path->count; k++)
        if (sx_cell_cover_has(cover, sx_path_state(path, k)))
            held++;
    return held >= SHARED_GROUND * path->count;
}

static int find_on_same_ground(const SxAttractors *self, SxShape shape, const SxPath *path)
{
    g_autoptr(SxCellCover) cover = NULL;
    for (guint k = 0; k < self->traps->tubes->len; k++) {
        const SxTube *tube = &g_array_index(self->traps->tubes, SxTube, k);
        const SxAttractor *known = &g_array_index(self->list, SxAttractor, tube->label);
        if (known->shape != shape || !holds_most(tube->cover, path))
            continue;
        if (!cover)
            cover = sx_cell_cover_new(self->flow, path, 0, path->count);
        if (holds_most(cover, known->path))
            return tube->label;
    }
    return -1;
}

int sx_attractors_add_bounded(SxAttractors *self, SxShape shape, const SxPath *path, double stay)
{
    const int known = find_on_same_ground(self, shape, path);
    if (known >= 0 && self->traps->tubes->len < SX_MAX_ATTRACTORS)
        add_tube(self, known, path, stay);
    if (known >= 0)
        return known;
    if (!has_room(self))
        return SX_FATE_UNDECIDED;
    double middle[SX_MAX_VARIABLES] = {0};
    for (int k = 0; k < path->count; k++)
        for (int i = 0; i < path->dimension; i++)
            middle[i] += sx_path_state(path, k)[i] / path->count;
    const int label = append(self, (SxAttractor){.shape = shape, .path = sx_path_copy(path)},
                             sx_path_state(path, path->count - 1), middle);
    add_tube(self, label, path, stay);
    return label;
}

int sx_attractors_add_wandering(SxAttractors *self, const SxLyapunov *spectrum, const SxPath *path, double stay)
{
    static const SxShape shapes[] = {[SX_MOTION_UNKNOWN] = SX_SHAPE_UNNAMED,
                                     [SX_MOTION_CHAOTIC] = SX_SHAPE_CHAOTIC,
                                     [SX_MOTION_QUASIPERIODIC] = SX_SHAPE_QUASIPERIODIC};
    const int label = sx_attractors_add_bounded(self, shapes[sx_lyapunov_verdict(spectrum, self->flow)], path, stay);
    if (label != SX_FATE_UNDECIDED) {
        g_array_index(self->list, SxAttractor, label).exponent = spectrum->exponents[0];
        g_array_index(self->list, SxAttractor, label).exponent_error = spectrum->errors[0];
    }
    return label;
}

static void add_gates(SxAttractors *self)
{
    for (guint k = 0; k < self->cycles->stretches->len; k++) {
        SxGate gate = {SX_FATE_CLOSED, g_array_index(self->cycles->stretches, SxStretch, k)};
        if (gate.stretch.cycle)
            gate.label = find(self, SX_SHAPE_CYCLE, sx_path_state(gate.stretch.cycle->path, 0), 0);
        else if (gate.stretch.equilibrium)
            gate.label = find(self, SX_SHAPE_EQUILIBRIUM, gate.stretch.equilibrium->point, 0);
        if (gate.label >= 0)
            g_array_append_val(self->traps->gates, gate);
    }
}

SxAttractors *sx_attractors_new(const SxFlow *flow, const SxView *view, const SxEquilibriumSet *equilibria,
                                SxCycleScan *cycles)
{
    SxAttractors *self = g_new(SxAttractors, 1);
    *self = (SxAttractors){.flow = flow,
                           .view = view,
                           .cycles = cycles,
                           .list = sx_attractor_list_new(),
                           .traps = sx_traps_new(flow, equilibria->points)};
    for (int i = 0; i < flow->dimension; i++)
        self->extinct[i] =
            i != view->axes[0] && i != view->axes[1] && flow->axes[i] != SX_AXIS_OPEN && view->slice[i] == 0;
    for (guint k = 0; k < equilibria->points->len && !sx_flow_cancelled(flow); k++)
        sx_attractors_add_equilibrium(self, sx_equilibrium_set_at(equilibria, k),
                                      sx_equilibrium_set_at(equilibria, k)->in_view);
    if (equilibria->curves->len && flow->period == 0)
        sx_attractors_add_curve(self, sx_path_state(sx_equilibrium_curve_at(equilibria->curves, 0)->path, 0));
    for (guint k = 0; k < cycles->cycles->len && has_room(self); k++) {
        const SxCycle *cycle = cycles->cycles->pdata[k];
        if ((cycle->stability == SX_STABLE || cycle->is_semi_stable) && sx_flow_is_planar(flow))
            append_cycle(self, cycle);
        else if (cycle->stability == SX_STABLE)
            sx_attractors_add_cycle(self, cycle);
    }
    add_gates(self);
    return self;
}

void sx_attractors_free(SxAttractors *self)
{
    g_array_unref(self->list);
    sx_traps_free(self->traps);
    g_free(self);
}

const char *sx_shape_detail(SxShape shape)
{
    if (shape == SX_SHAPE_CHAOTIC)
        return "chaotic";
    return shape == SX_SHAPE_QUASIPERIODIC ? "quasi-periodic" : NULL;
}

const char *sx_shape_kind(SxShape shape)
{
    if (shape == SX_SHAPE_EQUILIBRIUM || shape == SX_SHAPE_SINGULAR)
        return "equilibrium";
    return shape == SX_SHAPE_CYCLE ? "cycle" : "other";
}

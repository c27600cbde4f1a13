/* Every kind of dynamics, and the one place where a model's kind is decided. */
#include "dynamics/kind.h"
#include "dynamics/kinds/delay.h"
#include "dynamics/kinds/map.h"
#include "dynamics/kinds/ordinary.h"
#include "dynamics/period.h"

#include <glib/gi18n.h>

#define NEEDS_PERIOD \
    N_("the equations contain t, and do not repeat in it. If they do, give their period in a line such as period: 2.")
#define NO_REGIMES N_("Regimes are not found for maps and forced models; vary one parameter at a time.")
#define FIELD_MOVES N_("The equations contain t, so the field changes with time.")

static const SxRefusal because_of_steadiness[] = {
    {SX_ABILITY_PERIOD_MAP, N_("The equations do not change with time, so they have no period."), NULL},
    {0},
};

static const SxRefusal because_of_time[] = {
    {SX_ABILITY_FIELD, FIELD_MOVES, NULL},
    {SX_ABILITY_EQUILIBRIA | SX_ABILITY_CYCLES | SX_ABILITY_SHOOTING | SX_ABILITY_LANES | SX_ABILITY_PLANAR_THEORY |
         SX_ABILITY_PERIOD_MAP,
     N_("The equations change with time and do not repeat, so there are no equilibria, cycles or basins."),
     NEEDS_PERIOD},
    {SX_ABILITY_BIFURCATIONS | SX_ABILITY_REGIMES, N_("The equations contain t, so there are no equilibria to follow."),
     NEEDS_PERIOD},
    {SX_ABILITY_BASINS,
     N_("the equations contain t. Where an orbit ends then depends on when it starts, so there are no basins."), NULL},
    {0},
};

static const SxRefusal because_of_time_with_delay[] = {
    {SX_ABILITY_FIELD, FIELD_MOVES, NULL},
    {SX_ABILITY_EQUILIBRIA | SX_ABILITY_CYCLES | SX_ABILITY_BIFURCATIONS | SX_ABILITY_REGIMES | SX_ABILITY_BASINS |
         SX_ABILITY_PERIOD_MAP,
     N_("The equations have a delay, and contain t or events, so only orbits are followed."), NULL},
    {0},
};

static const SxRefusal because_of_index[] = {
    {SX_ABILITY_FIELD, FIELD_MOVES, NULL},
    {SX_ABILITY_EQUILIBRIA | SX_ABILITY_CYCLES | SX_ABILITY_SHOOTING | SX_ABILITY_LANES | SX_ABILITY_BIFURCATIONS |
         SX_ABILITY_BASINS | SX_ABILITY_PERIOD_MAP,
     N_("This map uses its index, so only orbits are followed. For seasons, let one step be the whole year."), NULL},
    {0},
};

static const SxRefusal because_of_seasons[] = {
    {SX_ABILITY_FIELD, FIELD_MOVES, NULL},
    {SX_ABILITY_EQUILIBRIA | SX_ABILITY_PLANAR_THEORY,
     N_("The model is forced, so periodic solutions take the place of equilibria."), NULL},
    {SX_ABILITY_REGIMES, NO_REGIMES, NULL},
    {0},
};

static const SxRefusal because_of_delay[] = {
    {SX_ABILITY_BACKWARD_TIME, N_("With a delay there is no going backwards."), NULL},
    {SX_ABILITY_POINT_STATE | SX_ABILITY_SHOOTING | SX_ABILITY_LANES | SX_ABILITY_PLANAR_THEORY,
     N_("With a delay the state is a whole history, not a point."), NULL},
    {0},
};

static const SxRefusal because_of_events[] = {
    {SX_ABILITY_BACKWARD_TIME, N_("An event cannot be undone, so there is no going backwards."), NULL},
    {SX_ABILITY_LANES | SX_ABILITY_PLANAR_THEORY, N_("With events, orbits can jump over one another."), NULL},
    {0},
};

static const SxRefusal because_of_steps[] = {
    {SX_ABILITY_BACKWARD_TIME, N_("A map is followed only forwards."), NULL},
    {SX_ABILITY_CONTINUOUS | SX_ABILITY_PLANAR_THEORY, N_("The orbit of a map is a row of points, not a curve."), NULL},
    {SX_ABILITY_REGIMES, NO_REGIMES, NULL},
    {0},
};

static double real_part(double complex eigenvalue)
{
    return creal(eigenvalue);
}

static double modulus_less_one(double complex multiplier)
{
    return cabs(multiplier) - 1;
}

enum {
    OF_ATTRACTORS = SX_ABILITY_CYCLES | SX_ABILITY_BASINS | SX_ABILITY_BIFURCATIONS,
    OF_STEADY_FIELD = SX_ABILITY_FIELD | SX_ABILITY_EQUILIBRIA | OF_ATTRACTORS,
    OF_PERIOD = SX_ABILITY_PERIOD_MAP | SX_ABILITY_POINT_STATE | SX_ABILITY_SHOOTING | OF_ATTRACTORS,
};

static const SxKind ordinary = {
    .abilities = SX_ABILITIES_ALL & ~SX_ABILITY_PERIOD_MAP,
    .refusals = {because_of_steadiness},
    .scheme = &sx_ordinary_scheme,
    .advance = sx_ordinary_advance,
    .growth = real_part,
};

static const SxKind forced = {
    .abilities = SX_ABILITY_CONTINUOUS | SX_ABILITY_POINT_STATE | SX_ABILITY_BACKWARD_TIME,
    .refusals = {because_of_time},
    .scheme = &sx_ordinary_scheme,
};

static const SxKind seasonal = {
    .abilities = SX_ABILITY_CONTINUOUS | SX_ABILITY_BACKWARD_TIME | SX_ABILITY_LANES | OF_PERIOD,
    .refusals = {because_of_seasons},
    .without_period = &forced,
    .scheme = &sx_ordinary_scheme,
    .advance = sx_ordinary_advance,
};

static const SxKind with_events = {
    .abilities =
        SX_ABILITY_CONTINUOUS | SX_ABILITY_POINT_STATE | SX_ABILITY_SHOOTING | SX_ABILITY_REGIMES | OF_STEADY_FIELD,
    .refusals = {because_of_steadiness, because_of_events},
    .scheme = &sx_ordinary_scheme,
    .advance = sx_ordinary_advance,
    .growth = real_part,
};

static const SxKind forced_with_events = {
    .abilities = SX_ABILITY_CONTINUOUS | SX_ABILITY_POINT_STATE,
    .refusals = {because_of_time, because_of_events},
    .scheme = &sx_ordinary_scheme,
};

static const SxKind seasonal_with_events = {
    .abilities = SX_ABILITY_CONTINUOUS | OF_PERIOD,
    .refusals = {because_of_seasons, because_of_events},
    .without_period = &forced_with_events,
    .scheme = &sx_ordinary_scheme,
    .advance = sx_ordinary_advance,
};

/* Only its events depend on time. */
static const SxKind pulsed = {
    .abilities = SX_ABILITY_CONTINUOUS | SX_ABILITY_FIELD | OF_PERIOD,
    .refusals = {because_of_seasons, because_of_events},
    .without_period = &forced_with_events,
    .scheme = &sx_ordinary_scheme,
    .advance = sx_ordinary_advance,
};

static const SxKind delayed = {
    .abilities = SX_ABILITY_CONTINUOUS | SX_ABILITY_REGIMES | OF_STEADY_FIELD,
    .refusals = {because_of_delay, because_of_steadiness},
    .line_caveat = N_("Rate and basins are those of constant histories."),
    .plane_caveat = N_("Field, nullclines and basins are those of constant histories."),
    .without_lags = &ordinary,
    .compile = sx_delay_compile,
    .scheme = &sx_delay_scheme,
    .characteristic_roots = sx_delay_characteristic_roots,
    .growth = real_part,
};

static const SxKind forced_and_delayed = {
    .abilities = SX_ABILITY_CONTINUOUS,
    .refusals = {because_of_time_with_delay, because_of_delay},
    .plane_caveat = N_("Field and nullclines are those of constant histories."),
    .without_lags = &forced,
    .compile = sx_delay_compile,
    .scheme = &sx_delay_scheme,
};

static const SxKind delayed_with_events = {
    .abilities = SX_ABILITY_CONTINUOUS,
    .refusals = {because_of_time_with_delay, because_of_delay},
    .plane_caveat = N_("Field and nullclines are those of constant histories."),
    .without_lags = &forced_with_events,
    .compile = sx_delay_compile,
    .scheme = &sx_delay_scheme,
};

static const SxKind map = {
    .abilities = SX_ABILITY_LANES | OF_PERIOD | OF_STEADY_FIELD,
    .refusals = {because_of_steps},
    .compile = sx_map_compile,
    .scheme = &sx_map_scheme,
    .advance = sx_map_advance,
    .growth = modulus_less_one,
};

static const SxKind forced_map = {
    .abilities = SX_ABILITY_POINT_STATE,
    .refusals = {because_of_index, because_of_steps},
    .compile = sx_map_compile,
    .scheme = &sx_map_scheme,
};

static bool rates_use_time(const SxModel *model)
{
    for (int i = 0; i < model->variable_count; i++)
        if (sx_graph_term(model->graph, model->variables[i].rate).uses & SX_USES_TIME)
            return true;
    return false;
}

const SxKind *sx_kind_of(const SxModel *model)
{
    const bool has_events = sx_model_has_events(model), is_forced = sx_model_uses_time(model);
    if (model->is_map)
        return is_forced ? &forced_map : &map;
    if (model->delay_count > 0 && has_events)
        return &delayed_with_events;
    if (model->delay_count > 0)
        return is_forced ? &forced_and_delayed : &delayed;
    if (!is_forced)
        return has_events ? &with_events : &ordinary;

    g_autofree double *parameters = g_new(double, (size_t)model->parameter_count + 1);
    for (int i = 0; i < model->parameter_count; i++)
        parameters[i] = model->parameters[i].value;
    const SxKind *kind = &seasonal;
    if (has_events)
        kind = rates_use_time(model) ? &seasonal_with_events : &pulsed;
    return sx_model_period(model, parameters) > 0 ? kind : kind->without_period;
}

#include "dynamics/kinds/ordinary.h"
#include "dynamics/stepping/method-choice.h"

/* Below this tolerance the eighth order is cheaper than the fifth. */
#define FINE_TOLERANCE 1e-9

static void *new_state(const SxFlow *flow, double tolerance)
{
    if (tolerance < FINE_TOLERANCE)
        return sx_method_choice_new(&sx_prince_dormand, &sx_bulirsch_stoer, flow->dimension);
    return sx_method_choice_new(&sx_cash_karp, &sx_radau, flow->dimension);
}

static void free_state(void *state)
{
    sx_method_choice_free(state);
}

static void restart(SxStepper *stepper)
{
    sx_method_choice_restart(stepper->scheme_state, stepper);
}

static void choose_method(SxStepper *stepper)
{
    sx_method_choice_review(stepper->scheme_state, stepper);
}

static double try_step(SxStepper *stepper, double length)
{
    double errors[SX_MAX_VARIABLES];
    if (!sx_stepper_attempt(stepper, stepper->method, stepper->now, length, stepper->next, errors))
        return INFINITY;
    return sx_stepper_error_ratio(stepper, errors);
}

/* There are such columns if a model's delays are all zero. */
static void fill_columns(const SxStepper *stepper, double time, double *state, double *rates)
{
    if (state)
        sx_system_extend(stepper->flow->system, state);
    for (int i = stepper->dimension; rates && i < stepper->flow->columns; i++)
        rates[i] = 0;
}

const SxScheme sx_ordinary_scheme = {
    .new_state = new_state,
    .free_state = free_state,
    .restart = restart,
    .try_step = try_step,
    .accept_step = choose_method,
    .fill_columns = fill_columns,
};

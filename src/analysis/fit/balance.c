#include "analysis/fit/balance.h"

/* Logarithms are tried in so many strides on each side. Parameters depend on one another, so each is set several times.
 */
enum { STRIDES = 12, ROUNDS = 3 };
#define STRIDE 3.0
#define NUDGE 0.05

/* In logarithms: how far each parameter's own rate may be from the common one. */
#define JITTER 0.8

/* Of values that come equally near, the one that moves least wins. */
#define COST_OF_MOVING 1e-3

typedef struct {
    const SxProblem *problem;
    const double *sizes;
    double *parameters;
    double state[SX_MAX_VARIABLES];
} Balance;

static void find_rates(const Balance *self, int unknown, double at, double *rates)
{
    const SxFit *fit = self->problem->fit;
    self->parameters[fit->unknowns[unknown].index] = self->problem->sign[unknown] * exp(at);
    g_autoptr(SxScalar) field = sx_scalar_new(fit->flow->system->field, self->parameters);
    sx_scalar_run(field, fit->flow->origin + fit->observations->times[fit->observations->rows / 2], self->state, rates);
}

/* The logarithm of how fast a relative change of the parameter moves the variable that it moves most. */
static double influence(const Balance *self, int unknown, double at)
{
    double lower[SX_MAX_VARIABLES], upper[SX_MAX_VARIABLES], most = 0;
    find_rates(self, unknown, at - NUDGE / 2, lower);
    find_rates(self, unknown, at + NUDGE / 2, upper);
    for (int i = 0; i < self->problem->fit->flow->dimension; i++)
        most = fmax(most, fabs(upper[i] - lower[i]) / NUDGE / self->sizes[i]);
    return log(most);
}

/* NaN if it has no influence anywhere. */
static double find_balance(const Balance *self, int unknown, double from, double wanted)
{
    double best = NAN, least = INFINITY, last = NAN;
    for (int k = -STRIDES; k <= STRIDES; k++) {
        const double at = from + k * STRIDE, excess = influence(self, unknown, at) - wanted;
        const bool crosses = excess * last < 0 && isfinite(excess * last);
        const double place = crosses ? at - STRIDE * excess / (excess - last) : at,
                     miss = (crosses ? 0 : fabs(excess)) + COST_OF_MOVING * fabs(place - from);
        if (miss < least) {
            least = miss;
            best = place;
        }
        last = excess;
    }
    return best;
}

void sx_guess_balance(const SxProblem *problem, SxGuess *guess, const double *sizes, double rate, GRand *random)
{
    const SxFit *fit = problem->fit;
    g_autofree double *parameters =
        g_memdup2(fit->flow->parameters, (size_t)fit->flow->system->model->parameter_count * sizeof(double));
    Balance self = {problem, sizes, parameters};
    for (int i = 0; i < fit->flow->dimension; i++)
        self.state[i] = sizes[i] * exp(g_rand_double_range(random, -JITTER, JITTER / 2));
    double wanted[SX_MAX_UNKNOWNS];
    for (int k = 0; k < fit->count; k++)
        wanted[k] = log(rate) + g_rand_double_range(random, -JITTER, JITTER);
    const int first = g_rand_int_range(random, 0, fit->count);
    for (int turn = 0; turn < ROUNDS * fit->count; turn++) {
        const int k = (first + turn) % fit->count;
        if (fit->unknowns[k].start || !problem->sign[k])
            continue;
        const double at = find_balance(&self, k, guess->at[k], wanted[k]);
        guess->at[k] = isnan(at) ? -wanted[k] : at;
        parameters[fit->unknowns[k].index] = sx_problem_value(problem, guess, k);
    }
}

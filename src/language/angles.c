#include "language/angles.h"

#include "expression/scalar.h"

#include <math.h>

/* The share of a rate's size by which it may differ, which allows for a turn that is written as 6.283. */
#define SAME_RATE 2e-3
enum { SAMPLES = 24 };

bool sx_model_repeats_in(const SxModel *self, const double *parameters, int variable, double turn)
{
    const int n = self->variable_count, columns = n + self->delay_count;
    SxNode rates[SX_MAX_VARIABLES] = {0};
    for (int i = 0; i < n; i++)
        rates[i] = self->variables[i].rate;
    g_autoptr(SxTape) tape = sx_tape_compile(self->graph, columns, rates, n);
    g_autoptr(SxScalar) evaluator = sx_scalar_new(tape, parameters);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double sizes[SX_MAX_VARIABLES] = {0}, changes[SX_MAX_VARIABLES] = {0};
    for (int k = 0; k < SAMPLES; k++) {
        double state[SX_MAX_VARIABLES], here[SX_MAX_VARIABLES], there[SX_MAX_VARIABLES];
        for (int j = 0; j < columns; j++)
            state[j] = sx_range_at(self->variables[sx_model_source(self, j)].range, g_rand_double(random));
        sx_scalar_run(evaluator, k, state, here);
        for (int j = 0; j < columns; j++)
            state[j] += sx_model_source(self, j) == variable ? turn : 0;
        sx_scalar_run(evaluator, k, state, there);
        for (int i = 0; i < n; i++) {
            const double own_turn = self->is_map ? self->variables[i].turn : 0;
            sizes[i] = fmax(sizes[i], fabs(here[i]));
            changes[i] =
                fmax(changes[i], fabs(own_turn > 0 ? remainder(there[i] - here[i], own_turn) : there[i] - here[i]));
        }
    }
    for (int i = 0; i < n; i++)
        if (changes[i] > SAME_RATE * sizes[i])
            return false;
    return true;
}

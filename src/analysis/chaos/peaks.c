#include "analysis/chaos/peaks.h"

#include "language/references.h"
#include "numerics/vector.h"

SxTape *sx_peaks_compile(const SxSystem *system, const char *formula)
{
    g_autoptr(SxGraph) graph = sx_graph_copy(system->model->graph);
    const SxNode node = sx_model_read_formula(system->model, formula, (SxPlace){1, 1}, graph, NULL);
    g_autofree SxNode *row = node == SX_NO_NODE ? NULL : sx_with_gradients(graph, system->columns, &node, 1);
    return row ? sx_tape_compile(graph, system->columns, row, system->columns + 1) : NULL;
}

static double value_at(const SxSample *sample, SxScalar *quantity, double *rate)
{
    double row[SX_MAX_VARIABLES + 1];
    sx_scalar_run(quantity, sample->time, sample->state, row);
    *rate = sx_dot(row + 1, sample->rates, quantity->tape->variable_count);
    return row[0];
}

static double rate_at(const SxSample *sample, const void *quantity)
{
    double rate = 0;
    value_at(sample, (SxScalar *)quantity, &rate);
    return rate;
}

bool sx_peaks_find(SxScalar *quantity, SxStepper *stepper, double *height)
{
    double rising = 0, falling = 0;
    const double before = value_at(sx_stepper_before(stepper), quantity, &rising),
                 now = value_at(sx_stepper_now(stepper), quantity, &falling);
    if (sx_stepper_has_jumped(stepper)) {
        *height = MAX(before, now);
        return (rising > 0 || now > before) && (falling <= 0 || now < before);
    }
    if (!(rising > 0 && falling <= 0))
        return false;
    SxSample top;
    sx_stepper_locate(stepper, rate_at, quantity, &top);
    *height = value_at(&top, quantity, &rising);
    return true;
}

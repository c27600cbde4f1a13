#include "dynamics/sweep.h"

void sx_variant_init(SxVariant *self, const SxFlow *flow)
{
    self->flow = *flow;
    self->parameters = g_memdup2(flow->parameters, (size_t)flow->system->model->parameter_count * sizeof(double));
    self->flow.parameters = self->parameters;
}

void sx_variant_clear(SxVariant *self)
{
    g_free(self->parameters);
}

bool sx_variant_set(SxVariant *self, SxSweep sweep, double fraction)
{
    const SxFlow old = self->flow;
    double lags[SX_MAX_VARIABLES];
    self->parameters[sweep.parameter] = sx_range_at(sweep.range, fraction);
    sx_flow_init(&self->flow, old.system, self->parameters, &old.region);
    self->flow.cancel = old.cancel;
    return sx_model_lags(old.system->model, self->parameters, lags, NULL);
}

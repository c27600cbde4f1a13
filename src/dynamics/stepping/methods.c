#include "dynamics/stepping/methods.h"

#include "numerics/radau.h"

#include <glib.h>

/* About half of the interval of stability. A larger reach only puts off the implicit method. */
#define CASH_KARP_REACH 1.5

const SxMethodType sx_cash_karp = {.gsl_type = &gsl_odeiv2_step_rkck,
                                   .order = 5,
                                   .cost = 1,
                                   .smooth_slopes = true,
                                   .short_steps = true,
                                   .stable_reach = CASH_KARP_REACH};

const SxMethodType sx_prince_dormand = {
    .gsl_type = &gsl_odeiv2_step_rk8pd, .order = 8, .cost = 2, .smooth_slopes = true, .stable_reach = 1};

const SxMethodType sx_bulirsch_stoer = {.gsl_type = &gsl_odeiv2_step_bsimp, .order = 8, .cost = 16};

const SxMethodType sx_radau = {
    .gsl_type = &sx_radau_step, .order = 4, .cost = 6, .overstates_error = true, .smooth_slopes = true};

SxMethod sx_method_new(const SxMethodType *type, int dimension)
{
    return (SxMethod){type, gsl_odeiv2_step_alloc(*type->gsl_type, (size_t)dimension)};
}

void sx_method_clear(SxMethod *self)
{
    g_clear_pointer(&self->gsl, gsl_odeiv2_step_free);
}

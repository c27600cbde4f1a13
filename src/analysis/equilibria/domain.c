#include "analysis/equilibria/domain.h"

#include "dynamics/limit.h"

/* Added to the error of a proved root, or an exact zero would hide a pole; and the error of a root that was approached.
 */
#define LEAST_ERROR 1e-200
#define APPROACHED_ERROR 1e-12

/* In regions per time scale: a limit of a rate below this is zero. */
#define ZERO_LIMIT 1e-8

/* A rate that is undefined at so many points is taken to be so everywhere, though a thin domain may lie between them.
 */
enum { DOMAIN_SAMPLES = 500 };

SxRootVerdict sx_root_judge(const SxFlow *flow, const SxRoot *root)
{
    const int n = flow->dimension;
    g_autoptr(SxScalar) field = sx_flow_scalar(flow, flow->system->field);
    g_autoptr(SxEnclosure) enclosure = sx_flow_enclosure(flow, flow->system->field);
    SxInterval box[SX_MAX_VARIABLES], bounds[SX_MAX_VARIABLES];
    for (int i = 0; i < n; i++) {
        const double error = root->proved ? root->error[i] : APPROACHED_ERROR * fabs(root->point[i]);
        box[i] = sx_interval_around(root->point[i], error + LEAST_ERROR);
    }
    sx_enclosure_run(enclosure, box, bounds);
    double rates[SX_MAX_VARIABLES];
    sx_scalar_run(field, 0, root->point, rates);
    const bool has_values = sx_all_finite(rates, n);
    for (int i = 0; i < n; i++)
        rates[i] = isfinite(rates[i]) && sx_interval_is_bounded(bounds[i]) ? 0 : (double)NAN;
    if (!sx_all_finite(rates, n) && !sx_take_limits(flow, field, 0, root->point, rates, NULL))
        return has_values ? SX_ROOT_BESIDE_POLE : SX_ROOT_NOT_AT_REST;
    for (int i = 0; i < n; i++)
        if (fabs(rates[i]) > ZERO_LIMIT * flow->scale[i] / flow->time_scale)
            return SX_ROOT_NOT_AT_REST;
    return SX_ROOT_AT_REST;
}

bool sx_is_undefined_all_over(const SxFlow *flow, const SxBox *window)
{
    g_autoptr(SxScalar) field = sx_flow_scalar(flow, flow->system->field);
    bool defined[SX_MAX_VARIABLES] = {false};
    int first = 0;
    for (int k = 0; k < DOMAIN_SAMPLES && first < flow->dimension; k++) {
        double point[SX_MAX_VARIABLES], rates[SX_MAX_VARIABLES];
        sx_box_sample(window, flow->dimension, k, point);
        sx_scalar_run(field, k * flow->time_scale, point, rates);
        for (int i = 0; i < flow->dimension; i++)
            defined[i] |= isfinite(rates[i]);
        while (first < flow->dimension && defined[first])
            first++;
    }
    return first < flow->dimension;
}

/*
 * A branch leaves the saddle, in the direction of time in which the cycle attracts, comes back past it, and leaves
 * again on one side. At a loop that side changes, and the pass comes arbitrarily close.
 */
#include "analysis/bifurcations/homoclinic.h"

#include "dynamics/stepping/stepper.h"

/* In sizes of the cycle: where a branch starts, and within what distance it passes the saddle. */
#define OFFSET 1e-6
#define PASSING 0.15

#define TOLERANCE 1e-10
enum { STEP_BUDGET = 3000 };

/*
 * In shares of the range. The search starts BEFORE_END, and goes on in growing steps up to FURTHEST beyond it, since
 * the scan may have lost the cycle early. The value is placed to PLACED, and trusted to VALUE_ERROR.
 */
#define BEFORE_END 2e-4
#define FURTHEST 0.02
#define PLACED 1e-10
#define VALUE_ERROR 1e-7

/* At the loop the pass must be this much closer than at the start of the search. A canard's stays as it is. */
#define CLOSING 0.1

typedef struct {
    SxVariant variant;
    SxSweep sweep;
    const SxCycleEnd *end;
    double saddle[2], heading[2]; /* where it is at the last value, and which way the branch leaves */
} Search;

typedef struct {
    int side;       /* 1 if it leaves the way it first did, -1 if the other way, and 0 if it does not come by */
    double closest; /* in regions */
} Pass;

static double cross(const double *a, const double *b)
{
    return a[0] * b[1] - a[1] * b[0];
}

static Pass follow_branch(const Search *self, const double *out, const double *in)
{
    const SxFlow *flow = &self->variant.flow;
    const double size = self->end->size, *saddle = self->saddle;
    g_autoptr(SxStepper) stepper = sx_stepper_new(flow, TOLERANCE);
    sx_stepper_focus(stepper, saddle, (double[]){OFFSET * size * flow->scale[0], OFFSET * size * flow->scale[1]});
    sx_stepper_start(stepper, (double[]){saddle[0] + OFFSET * size * out[0], saddle[1] + OFFSET * size * out[1]},
                     self->end->stable ? 1 : -1);
    Pass pass = {0, INFINITY};
    bool has_left = false;
    for (int steps = 0; steps < STEP_BUDGET && sx_stepper_step(stepper, INFINITY) == SX_STOP_NONE; steps++) {
        const double distance = sx_flow_distance(flow, sx_stepper_now(stepper)->state, saddle);
        if (distance < PASSING * size)
            pass.closest = has_left ? fmin(pass.closest, distance) : pass.closest;
        else if (isfinite(pass.closest))
            break;
        else
            has_left = true;
    }
    /* It may also have come to rest at a node close by. */
    const double *state = sx_stepper_now(stepper)->state;
    if (isfinite(pass.closest))
        pass.side = sx_sign(cross((double[]){sx_flow_difference(flow, 0, state[0], saddle[0]),
                                             sx_flow_difference(flow, 1, state[1], saddle[1])},
                                  in) /
                            cross(out, in));
    return pass;
}

static Pass try_value(Search *self, double fraction)
{
    const SxFlow *flow = &self->variant.flow;
    bool isolated = true;
    sx_variant_set(&self->variant, self->sweep, fraction);
    g_autoptr(SxEquilibrium) saddle = sx_equilibrium_near(flow, self->end->saddle, &isolated);
    if (!saddle || saddle->type != SX_TYPE_SADDLE || saddle->eigenvalue_count != 2)
        return (Pass){0, INFINITY};
    const int leaving = self->end->stable ? 0 : 1;
    double out[2], in[2], agreement = 0;
    for (int i = 0; i < 2; i++) {
        out[i] = creal(saddle->eigenvectors[2 * leaving + i]);
        in[i] = creal(saddle->eigenvectors[2 * (1 - leaving) + i]);
        agreement += out[i] / flow->scale[i] * self->heading[i];
    }
    for (int i = 0; i < 2; i++) {
        out[i] *= copysign(1, agreement);
        self->heading[i] = out[i] / flow->scale[i];
    }
    sx_copy(self->saddle, saddle->point, 2);
    return follow_branch(self, out, in);
}

static bool find_loop(Search *self, double *fraction)
{
    const double way = copysign(1, self->end->gone - self->end->last);
    double before = self->end->last - way * BEFORE_END, after = before;
    const Pass first = try_value(self, before);
    Pass near = first, far = first;
    for (int doublings = 1; far.side == first.side; doublings++) {
        const double step = ldexp(BEFORE_END, doublings);
        if (first.side == 0 || step > FURTHEST)
            return false;
        before = after;
        after = self->end->last + way * (step - BEFORE_END);
        far = try_value(self, after);
    }
    while (fabs(after - before) > PLACED && !sx_flow_cancelled(&self->variant.flow)) {
        const double middle = 0.5 * (before + after);
        const Pass pass = try_value(self, middle);
        if (pass.side == first.side) {
            before = middle;
            near = pass;
        } else {
            after = middle;
            far = pass;
        }
    }
    *fraction = before;
    return far.side == -first.side && fmax(near.closest, far.closest) < CLOSING * first.closest;
}

bool sx_homoclinic_find(const SxFlow *flow, SxSweep sweep, const SxCycleEnd *end, SxBifurcation *found)
{
    Search self = {.sweep = sweep, .end = end, .heading = {1, 1}};
    sx_variant_init(&self.variant, flow);
    double fraction = 0;
    bool has_loop = find_loop(&self, &fraction);
    if (!has_loop) {
        self.heading[0] *= -1;
        self.heading[1] *= -1;
        has_loop = find_loop(&self, &fraction);
    }
    sx_variant_clear(&self.variant);
    *found = (SxBifurcation){
        .kind = SX_HOMOCLINIC, .value = sx_range_at(sweep.range, fraction), .point = {self.saddle[0], self.saddle[1]}};
    found->error = VALUE_ERROR * sx_range_stretch(sweep.range, found->value);
    return has_loop;
}

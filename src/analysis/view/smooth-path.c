#include "analysis/view/smooth-path.h"

enum { MAX_DEPTH = 30, MAX_POINTS_PER_STEP = 600 };

#define FLATNESS 0.3        /* pixels */
#define LEEWAY_OUTSIDE 0.02 /* of the distance from the window */

typedef struct {
    SxPath *path;
    SxStepper *stepper;
    const SxView *view;
    double tolerance;
    int last_point;
} Smoothing;

/* Outside the window, an error only has to stay outside. */
static bool is_flat(const Smoothing *self, const double *a, const double *middle, const double *b)
{
    double bend = 0, clearance = 0;
    for (int i = 0; i < self->path->dimension; i++) {
        const SxRange range = self->view->window.of[i];
        const double from = sx_range_fraction(range, a[i]), to = sx_range_fraction(range, b[i]);
        const double part = fabs(sx_range_fraction(range, middle[i]) - 0.5 * (from + to));
        const double outside = self->view->turns[i] > 0 ? 0 : MAX(MIN(from, to) - 1, -MAX(from, to));
        /* A variable that is not on an axis has only a series to be seen in, which frames itself. */
        bend = MAX(bend, outside > 0 ? part / (1 + outside) : part);
        if (i == self->view->axes[0] || i == self->view->axes[1])
            clearance = MAX(clearance, outside);
    }
    return !(bend > self->tolerance + LEEWAY_OUTSIDE * clearance);
}

static void subdivide(const Smoothing *self, double until, const double *end, int depth)
{
    const int last = self->path->count - 1;
    if (depth < MAX_DEPTH && last < self->last_point) {
        const double time = 0.5 * (sx_path_time(self->path, last) + until);
        double middle[SX_MAX_VARIABLES];
        sx_stepper_interpolate(self->stepper, time, middle);
        if (!is_flat(self, sx_path_state(self->path, last), middle, end)) {
            subdivide(self, time, middle, depth + 1);
            subdivide(self, until, end, depth + 1);
            return;
        }
    }
    sx_path_add(self->path, until, end);
}

void sx_smooth_path_add_step(SxPath *path, SxStepper *stepper, const SxView *view, double until)
{
    const Smoothing smoothing = {path, stepper, view, FLATNESS / MAX(view->pixels[0], view->pixels[1]),
                                 path->count + MAX_POINTS_PER_STEP};
    if (sx_stepper_has_jumped(stepper)) {
        sx_path_add(path, sx_stepper_now(stepper)->time, sx_stepper_now(stepper)->state);
        return;
    }
    double end[SX_MAX_VARIABLES];
    if (until < sx_stepper_now(stepper)->time)
        sx_stepper_interpolate(stepper, until, end);
    else
        sx_copy(end, sx_stepper_now(stepper)->state, path->dimension);
    subdivide(&smoothing, until, end, 0);
}

/* What is being looked at: a window, and a plane through it. */
#pragma once

#include "dynamics/flow.h"
#include "numerics/geometry.h"

#include <glib.h>

typedef struct {
    int dimension;
    SxBox window;
    /* The columns across, up and, in space, in depth; -1 where there is none. With one variable the second is -1. */
    int axes[3];
    double slice[SX_MAX_VARIABLES]; /* where the other variables are held */
    int pixels[2];                  /* the size of the plane, which sets how finely things are computed */
    double time;                    /* at which a field that changes is seen */
    double turns[SX_MAX_VARIABLES]; /* as in SxFlow */
    bool
        polar; /* the first axis is the distance from the middle, as far as its window's end, and the second an angle */
} SxView;

/* The middle of a polar plane has no angle, so a place so near it stands for it. */
#define SX_BESIDE_POLE 1e-6

static inline void sx_view_state(const SxView *self, SxPoint2 place, double *state)
{
    sx_copy(state, self->slice, self->dimension);
    if (self->polar) {
        state[self->axes[0]] =
            2 * fmax(hypot(place.u - 0.5, place.v - 0.5), SX_BESIDE_POLE) * self->window.of[self->axes[0]].high;
        state[self->axes[1]] = atan2(place.v - 0.5, place.u - 0.5) / (2 * G_PI) * self->turns[self->axes[1]];
        return;
    }
    state[self->axes[0]] = sx_range_at(self->window.of[self->axes[0]], place.u);
    if (self->axes[1] >= 0)
        state[self->axes[1]] = sx_range_at(self->window.of[self->axes[1]], place.v);
}

/* An angle outside its window is taken by whole turns to the nearest place. */
static inline double sx_view_fraction(const SxView *self, int column, double value)
{
    const SxRange range = self->window.of[column];
    if (self->turns[column] > 0 && (value < range.low || value > range.high))
        value -= self->turns[column] * rint((value - sx_range_at(range, 0.5)) / self->turns[column]);
    return sx_range_fraction(range, value);
}

/* a − b as a fraction of the window, which for an angle goes the short way round. */
static inline double sx_view_difference(const SxView *self, int column, double a, double b)
{
    const SxRange range = self->window.of[column];
    if (self->turns[column] > 0)
        return remainder(a - b, self->turns[column]) / sx_range_span(range);
    return sx_range_fraction(range, a) - sx_range_fraction(range, b);
}

static inline SxPoint2 sx_view_place(const SxView *self, const double *state)
{
    const int x = self->axes[0], y = self->axes[1];
    if (self->polar)
        return sx_polar_place(state[x] / self->window.of[x].high, state[y] / self->turns[y]);
    return (SxPoint2){sx_view_fraction(self, x, state[x]), y < 0 ? 0.5 : sx_view_fraction(self, y, state[y])};
}

/* Whether the window holds a state. */
static inline bool sx_view_has(const SxView *self, const double *state)
{
    for (int i = 0; i < self->dimension; i++)
        if (!(fabs(sx_view_fraction(self, i, state[i]) - 0.5) <= 0.5))
            return false;
    return true;
}

/* Rates of change at a state, in pixels. */
static inline SxPoint2 sx_view_velocity(const SxView *self, const double *state, const double *rates)
{
    const int x = self->axes[0], y = self->axes[1];
    if (self->polar) {
        const double angle = 2 * G_PI * state[y] / self->turns[y], unit = 0.5 / self->window.of[x].high;
        const double outwards = unit * rates[x], round = unit * state[x] * 2 * G_PI * rates[y] / self->turns[y];
        return (SxPoint2){(outwards * cos(angle) - round * sin(angle)) * self->pixels[0],
                          (outwards * sin(angle) + round * cos(angle)) * self->pixels[1]};
    }
    return (SxPoint2){rates[x] / sx_range_stretch(self->window.of[x], state[x]) * self->pixels[0],
                      y < 0 ? 0 : rates[y] / sx_range_stretch(self->window.of[y], state[y]) * self->pixels[1]};
}

/* The slopes of a function across and up the whole plane, from those by each variable at a state. */
static inline SxPoint2 sx_view_gradient(const SxView *self, const double *state, const double *slopes)
{
    const int x = self->axes[0], y = self->axes[1];
    if (!self->polar)
        return (SxPoint2){slopes[x] * sx_range_stretch(self->window.of[x], state[x]),
                          slopes[y] * sx_range_stretch(self->window.of[y], state[y])};
    const double angle = 2 * G_PI * state[y] / self->turns[y], width = 2 * self->window.of[x].high;
    const double outwards = width * slopes[x], round = width * slopes[y] * self->turns[y] / (2 * G_PI * state[x]);
    return (SxPoint2){outwards * cos(angle) - round * sin(angle), outwards * sin(angle) + round * cos(angle)};
}

/* The largest difference in any variable, as a fraction of the window. */
static inline double sx_view_distance(const SxView *self, const double *a, const double *b)
{
    double distance = 0;
    for (int i = 0; i < self->dimension; i++) {
        const double part = fabs(sx_view_difference(self, i, a[i], b[i]));
        distance = MAX(distance, part);
    }
    return distance;
}

/* Of the window: about a pixel. A point nearer to the slice is drawn as in it. */
#define SX_SLICE_THICKNESS 2e-3

static inline bool sx_view_in_slice(const SxView *self, const double *state)
{
    for (int i = 0; i < self->dimension; i++)
        if (i != self->axes[0] && i != self->axes[1] &&
            fabs(state[i] - self->slice[i]) > SX_SLICE_THICKNESS * sx_range_span(self->window.of[i]))
            return false;
    return true;
}

/* With a delayed value on an axis, a place in the plane is not a state, and only orbits can be drawn. */
static inline bool sx_view_is_lagged(const SxView *self)
{
    return self->axes[0] >= self->dimension || self->axes[1] >= self->dimension;
}

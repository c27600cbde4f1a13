/* A function of period 1 as polynomials on a mesh, together with a few numbers that belong to it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Each interval has so many evenly spaced nodes of its own, and ends at the first of the next. */
enum { SX_DEGREE = 4, SX_EXTRAS = 3 };

typedef struct {
    int dimension, intervals;
    double *mesh;   /* from 0 to 1 */
    double *values; /* node by node, and then the extras */
} SxPeriodic;

/* What the nodes of one interval contribute at a time. */
typedef struct {
    int interval; /* negative in earlier periods */
    double values[SX_DEGREE + 1], slopes[SX_DEGREE + 1];
} SxStencil;

/* Gauss's points in an interval of length 1, and their weights. */
extern const double sx_gauss_points[SX_DEGREE], sx_gauss_weights[SX_DEGREE];

/* All zero. A mesh of NULL is an even one. */
SxPeriodic *sx_periodic_new(int dimension, int intervals, const double *mesh);
SxPeriodic *sx_periodic_copy(const SxPeriodic *self);
void sx_periodic_free(SxPeriodic *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxPeriodic, sx_periodic_free)

static inline int sx_periodic_nodes(const SxPeriodic *self)
{
    return self->intervals * SX_DEGREE;
}

/* How many values it has, with the extras. */
static inline int sx_periodic_size(const SxPeriodic *self)
{
    return sx_periodic_nodes(self) * self->dimension + SX_EXTRAS;
}

static inline double *sx_periodic_extras(const SxPeriodic *self)
{
    return self->values + sx_periodic_size(self) - SX_EXTRAS;
}

/* Of any period. */
static inline double *sx_periodic_node(const SxPeriodic *self, int node)
{
    const int count = sx_periodic_nodes(self);
    return self->values + (node >= 0 && node < count ? node : (node % count + count) % count) * self->dimension;
}

static inline double sx_periodic_width(const SxPeriodic *self, int interval)
{
    return self->mesh[interval + 1] - self->mesh[interval];
}

double sx_periodic_node_time(const SxPeriodic *self, int node);

/* The node's share in an integral over the period. */
double sx_periodic_node_weight(const SxPeriodic *self, int node);

/* At a share of the way through an interval of this period, or at any time. */
SxStencil sx_periodic_stencil_in(const SxPeriodic *self, int interval, double share);
SxStencil sx_periodic_stencil(const SxPeriodic *self, double time);

/* One component, with a stencil's values or slopes as the weights. */
static inline double sx_periodic_mix(const SxPeriodic *self, int interval, const double *weights, int component)
{
    const double *first = sx_periodic_node(self, interval * SX_DEGREE) + component;
    double sum = weights[SX_DEGREE] * sx_periodic_node(self, (interval + 1) * SX_DEGREE)[component];
    for (int l = 0; l < SX_DEGREE; l++)
        sum += weights[l] * first[l * self->dimension];
    return sum;
}

void sx_periodic_at(const SxPeriodic *self, double time, double *values);

/* Between the nodes too. */
void sx_periodic_extremes(const SxPeriodic *self, double *lowest, double *highest);

/* These two take functions on one mesh, and include the extras. */
void sx_periodic_add(SxPeriodic *self, const SxPeriodic *other, double factor);
void sx_periodic_scale(SxPeriodic *self, double factor);

/* The same function on the mesh of another. */
SxPeriodic *sx_periodic_move(const SxPeriodic *self, const SxPeriodic *onto);

/* The same function, with each interval halved. */
SxPeriodic *sx_periodic_refine(const SxPeriodic *self);

/* Two periods as one. */
SxPeriodic *sx_periodic_double(const SxPeriodic *self);

/*
 * The same function on a mesh that spreads the error evenly (de Boor, 1973), with as many intervals as keep each
 * component's error within its entry of `allowed`. `excess` is how many times more than `most` that would take.
 */
SxPeriodic *sx_periodic_adapt(const SxPeriodic *self, const double *allowed, int fewest, int most, double *excess);

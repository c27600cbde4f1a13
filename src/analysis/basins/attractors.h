/* The attractors of a flow, each with its traps. */
#pragma once

#include "analysis/basins/traps.h"
#include "analysis/chaos/lyapunov.h"

typedef enum {
    SX_SHAPE_EQUILIBRIUM,
    SX_SHAPE_CYCLE,
    SX_SHAPE_CURVE,         /* of equilibria */
    SX_SHAPE_SINGULAR,      /* a point where the equations are undefined */
    SX_SHAPE_CHAIN,         /* of saddles, by which orbits linger ever longer */
    SX_SHAPE_CHAOTIC,       /* it has a positive Lyapunov exponent */
    SX_SHAPE_QUASIPERIODIC, /* a torus, or a closed curve of a period map */
    SX_SHAPE_UNNAMED,       /* bounded, and shown to be none of these */
} SxShape;

typedef struct {
    SxShape shape;
    double point[SX_MAX_VARIABLES];  /* on it */
    double middle[SX_MAX_VARIABLES]; /* of it, by which it is recognised after a change of parameters */
    SxPath *path; /* along a cycle or a bounded attractor, or NULL; for the latter of a period map, only points */
    double period;
    double exponent, exponent_error; /* the largest Lyapunov exponent of a chaotic one */
    bool certain;                    /* known from the analysis, not only met by an orbit */
} SxAttractor;

typedef struct {
    const SxFlow *flow;
    const SxView *view;
    SxCycleScan *cycles;            /* borrowed; gains the cycles that orbits lead to */
    bool extinct[SX_MAX_VARIABLES]; /* variables that the slice holds on an invariant axis */
    GArray *list;                   /* SxAttractor */
    SxTraps *traps;

    /* See sx_attractors_sample. A damping too weak for the tests of closing passes for none. */
    bool without_basins; /* some orbits are closed or neutral, and none tends to anything */
    bool dissipative;    /* a neutral cycle was met that draws orbits in from some side */
    bool some_undecided;
    bool has_slow_orbits;  /* that reach no trap at a glance */
    double work_at_glance; /* for each orbit of the sample; see sx_fates_find */
} SxAttractors;

/* Starts with those among the equilibria and cycles. All arguments must outlive it. */
SxAttractors *sx_attractors_new(const SxFlow *flow, const SxView *view, const SxEquilibriumSet *equilibria,
                                SxCycleScan *cycles);
void sx_attractors_free(SxAttractors *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxAttractors, sx_attractors_free)

/* Follows one orbit with patience, adds the attractor that it finds if that is new, and returns its fate. */
int sx_attractors_search_from(SxAttractors *self, const double *start);

/* Follows an orbit that has escaped much further. If it comes back or settles, this widens the traps and returns false.
 */
bool sx_attractors_check_escape(SxAttractors *self, const double *start);

static inline bool sx_attractors_are_conservative(const SxAttractors *self)
{
    return self->without_basins && !self->dissipative;
}

/* Each returns the attractor's label, or SX_FATE_UNDECIDED if it is none or there is no room. */
int sx_attractors_add_equilibrium(SxAttractors *self, const SxEquilibrium *equilibrium, bool certain);
int sx_attractors_add_singular(SxAttractors *self, const double *point);
int sx_attractors_add_curve(SxAttractors *self, const double *point);
int sx_attractors_add_cycle(SxAttractors *self, const SxCycle *cycle);
int sx_attractors_add_bounded(SxAttractors *self, SxShape shape, const SxPath *path, double stay);

/* The same for one that its exponents name, or leave unnamed. */
int sx_attractors_add_wandering(SxAttractors *self, const SxLyapunov *spectrum, const SxPath *path, double stay);

/* An array that owns SxAttractor. */
GArray *sx_attractor_list_new(void);

/* "chaotic", "quasi-periodic", or NULL. */
const char *sx_shape_detail(SxShape shape);

/* "equilibrium", "cycle" or "other". */
const char *sx_shape_kind(SxShape shape);

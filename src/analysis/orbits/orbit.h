/* Orbits for drawing, which run until there is nothing more to see and say why they stopped. */
#pragma once

#include "analysis/cycles/cycle.h"
#include "analysis/equilibria/equilibrium-search.h"

typedef struct {
    const SxFlow *flow;
    const SxView *view;
    const SxEquilibriumSet *equilibria;
    double duration;       /* 0 for no limit in time */
    bool logarithmic_time; /* a series needs points at its very beginning too */
    double longest_path;   /* in regions, if it should be cut shorter than usual */
    bool unlisted;         /* the equilibria are not listed, so an orbit ends wherever it comes to rest */
    double past;           /* the duration backwards, if that is longer */
} SxTracer;

/* Half an orbit. The path starts at the seed, and its times count up in both directions. */
typedef struct {
    SxPath *path;
    SxStop stop;
    double period;   /* if it closed or reached a cycle */
    SxPath *section; /* of a forced orbit: its states at whole periods, for longer than the path goes; or NULL */
    SxCycle *loop;   /* see SX_TRACE_MEASURED; may be NULL */
} SxTrace;

typedef enum {
    SX_TRACE_ORBIT,
    SX_TRACE_MEASURED,   /* an orbit, whose loop is measured if it closes, or with delays, settles into one */
    SX_TRACE_SEPARATRIX, /* starts beside a saddle and ends at any equilibrium that it comes to */
    SX_TRACE_SERIES,     /* runs for the whole duration, wherever it goes */
} SxTraceKind;

SxTrace sx_trace(const SxTracer *tracer, SxTraceKind kind, const double *start, int direction);
void sx_trace_clear(SxTrace *self);

typedef struct {
    SxTrace forward, backward; /* the past is empty for a closed orbit, a forced one, and without backward time */
} SxOrbit;

SxOrbit *sx_orbit_new(const SxTracer *tracer, const double *seed, bool measure);
void sx_orbit_free(SxOrbit *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxOrbit, sx_orbit_free)

/* A bifurcation diagram: what the equilibria and cycles that meet the window do as one parameter varies. */
#pragma once

#include "analysis/bifurcations/branch.h"
#include "analysis/doubts/doubts.h"
#include "analysis/equilibria/equilibrium-search.h"
#include "analysis/view/view.h"
#include "dynamics/sweep.h"

typedef enum {
    SX_FOLD,
    SX_TRANSCRITICAL,
    SX_PITCHFORK,
    SX_HOPF,
    SX_CYCLE_FOLD,
    SX_PERIOD_DOUBLING,
    SX_TORUS,
    SX_CYCLE_BRANCH_POINT,
    SX_HOMOCLINIC,
    SX_HETEROCLINIC,
    SX_UNNAMED
} SxBifurcationKind;
typedef enum { SX_CRITICALITY_NONE, SX_SUPERCRITICAL, SX_SUBCRITICAL, SX_CRITICALITY_DEGENERATE } SxCriticality;

typedef struct {
    SxBifurcationKind kind;
    SxCriticality criticality; /* of a Hopf point */
    double value, point[SX_MAX_VARIABLES];
    double error;           /* of the value */
    double frequency;       /* of a Hopf point */
    bool on_cycle;          /* a fold at which a cycle ends */
    bool touches_attractor; /* something is stable on one side of it */
    SxCycle *cycle;         /* that it happens to, or the last before an end; may be NULL */
} SxBifurcation;

typedef struct {
    SxSweep sweep;
    GPtrArray *branches; /* SxBranch: those of equilibria, and then those of cycles */
    GArray *points;      /* SxBifurcation, by value */
    GArray *spirals;     /* likewise, of which only the value and the point count: where a node becomes a focus */
    SxBox possible;      /* the states that a branch may have */
    SxDoubts doubts;
} SxDiagram;

/* An empty one, for the equilibria and then the cycles to be added to. */
SxDiagram *sx_diagram_new(SxSweep sweep);

SxDiagram *sx_diagram_copy(const SxDiagram *self);
void sx_diagram_free(SxDiagram *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxDiagram, sx_diagram_free)

/*
 * Copies a point to its place in the order, unless it is there already, and returns whether it was new. What is zero to
 * within its error becomes zero.
 */
bool sx_diagram_add_point(SxDiagram *self, const SxFlow *flow, const SxBifurcation *point);

static inline SxBifurcation *sx_diagram_point(const SxDiagram *self, guint index)
{
    return &g_array_index(self->points, SxBifurcation, index);
}

const char *sx_bifurcation_kind_title(SxBifurcationKind kind);
const char *sx_bifurcation_name(SxBifurcationKind kind);
const char *sx_criticality_name(SxCriticality criticality);
const char *sx_bifurcation_title(const SxBifurcation *point);

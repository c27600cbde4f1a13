/* A diagram measured by the quantity on its upright axis. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "document/document.h"

/* Over a cycle; both are the same at an equilibrium. NaN where the quantity has no value. */
typedef struct {
    double low, high;
} SxExtremes;

typedef struct {
    char *quantity; /* see sx_document_upright */
    int variable;   /* that it is, or -1 */
    bool is_period;
    GPtrArray *branches;      /* for each of the diagram's, an array with the SxExtremes of each sample */
    GArray *points, *spirals; /* likewise */
    GPtrArray
        *strands; /* for each branch of a period map's cycles, the height at every lap of each sample; otherwise NULL */
} SxHeights;

SxHeights *sx_heights_new(const SxDiagram *diagram, const SxDocument *document);
void sx_heights_free(SxHeights *self);

static inline SxExtremes sx_heights_of_sample(const SxHeights *self, guint branch, int sample)
{
    return ((const SxExtremes *)self->branches->pdata[branch])[sample];
}

/* How many lines a branch is drawn as: one for each lap of a period map's cycle, or else its extremes. */
int sx_heights_count_strands(const SxHeights *self, const SxDiagram *diagram, guint branch);

double sx_heights_of_strand(const SxHeights *self, const SxDiagram *diagram, guint branch, int sample, int strand);

/* Whether the period grows without bound there. */
static inline bool sx_bifurcation_ends_cycles(const SxBifurcation *point)
{
    return point->kind == SX_HOMOCLINIC || point->kind == SX_HETEROCLINIC || point->on_cycle;
}

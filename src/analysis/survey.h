/*
 * What a flow does, as seen from one view: equilibria, separatrices, cycles, attractors and basins. The window, the
 * commands, the diagram and the map all get them here. Each part is computed when it is first asked for, on one thread
 * at a time.
 */
#pragma once

#include "analysis/basins/basins.h"
#include "analysis/doubts/doubts.h"
#include "analysis/orbits/separatrices.h"

typedef struct SxSurvey SxSurvey;

/* Finds the equilibria. It borrows the flow, and copies the view. */
SxSurvey *sx_survey_new(const SxFlow *flow, const SxView *view);
/* The same, but in the plane its region is widened to any distant equilibrium that a cycle could go round. */
SxSurvey *sx_survey_new_for_sweep(const SxFlow *flow, const SxView *view);

void sx_survey_free(SxSurvey *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxSurvey, sx_survey_free)

const SxFlow *sx_survey_flow(const SxSurvey *self);
const SxView *sx_survey_view(const SxSurvey *self);

/* In the window and round it. These two never change, and outlive the survey if they are held with sx_shared_ref. */
const SxEquilibriumSet *sx_survey_equilibria(const SxSurvey *self);
const SxSeparatrices *sx_survey_separatrices(SxSurvey *self);

/* Those further out that are easily had. */
const SxEquilibriumSet *sx_survey_distant_equilibria(SxSurvey *self);

/* The SxCycle from the scan of the plane and from sample orbits, in the window or not. Basins may add to them. */
const GPtrArray *sx_survey_cycles(SxSurvey *self);

/*
 * The same for a sweep, which makes thousands of surveys and cannot wait for sample orbits in each. In the plane it
 * follows them only if the scan was cut short.
 */
const GPtrArray *sx_survey_cycles_for_sweep(SxSurvey *self);

/* Only those of the scan, without any sample orbit. */
const GPtrArray *sx_survey_scanned_cycles(SxSurvey *self);

/* Takes one that is known already, which spares the sample orbits the search for it. */
void sx_survey_add_cycle(SxSurvey *self, SxCycle *cycle);

/* Traps for the equilibria and those cycles, without any sample orbit. It must not outlive the survey. */
SxAttractors *sx_survey_attractors_for_sweep(SxSurvey *self);

/* Copies of those that reach into the window. */
GPtrArray *sx_survey_cycles_in_window(SxSurvey *self);

/* Likewise from the equilibria, the cycles and the sample orbits. */
const SxAttractors *sx_survey_attractors(SxSurvey *self);

/* A map of so many cells, still to be refined, which must not outlive the survey. See sx_basins_new. */
SxBasins *sx_survey_basins_new(SxSurvey *self, int width, int height, bool exhaustive);

/* Of the parts that have been computed. */
SxDoubts sx_survey_doubts(const SxSurvey *self);

/* The same with what the shares of a map of basins show. */
SxDoubts sx_survey_doubts_of_map(const SxSurvey *self, const double *shares);

/* Forgets the cycles and attractors, which a cancellation spoils. Free any basins first. */
void sx_survey_forget_attractors(SxSurvey *self);

/* For a draft, since cycles can cost more than the basins: the plane is scanned more coarsely, and unstable cycles of
 * several laps are sought only on a line. */
void sx_survey_hurry(SxSurvey *self);

bool sx_survey_is_hasty(const SxSurvey *self);

/* Ends that, and forgets the attractors. */
void sx_survey_take_time(SxSurvey *self);

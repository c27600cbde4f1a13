#include "analysis/bifurcations/stages.h"

#include "analysis/bifurcations/cycle-branches.h"
#include "analysis/bifurcations/degenerate-branches.h"
#include "analysis/bifurcations/equilibrium-branches.h"
#include "analysis/bifurcations/lap-branches.h"

/* Branches start from the equilibria at so many values and one more, so an isolated one between two of them is missed.
 */
enum { SEEDS = 24 };

void sx_diagram_add_stage(SxDiagram *diagram, SxDiagramStage stage, const SxFamily *family, const SxView *view,
                          const bool *confined)
{
    if (family->flow.period > 0) {
        if (stage == SX_STAGE_EQUILIBRIA)
            sx_diagram_add_fixed_points(diagram, &family->flow, view, confined);
        else if (stage == SX_STAGE_FOUND_CYCLES)
            sx_diagram_add_periodic_points(diagram, &family->flow, view);
    } else if (stage == SX_STAGE_EQUILIBRIA) {
        sx_diagram_add_equilibria(diagram, family, view, confined, SEEDS);
        sx_diagram_judge_degenerate_branches(diagram, &family->flow);
    } else if (stage == SX_STAGE_BORN_CYCLES) {
        sx_diagram_add_born_cycles(diagram, family);
    } else {
        sx_diagram_add_found_cycles(diagram, family, view);
    }
}

SxDiagram *sx_diagram_compute(const SxFlow *flow, SxSweep sweep, const SxView *view, const bool *confined)
{
    g_autoptr(SxFamily) family = sx_family_new(flow, &sweep, 1);
    SxDiagram *diagram = sx_diagram_new(sweep);
    for (SxDiagramStage stage = 0; stage < SX_DIAGRAM_STAGES; stage++)
        sx_diagram_add_stage(diagram, stage, family, view, confined);
    return diagram;
}

#include "analysis/regimes/transects.h"

#include "analysis/bifurcations/cycle-branches.h"
#include "analysis/bifurcations/equilibrium-branches.h"
#include "analysis/cycles/collocated.h"
#include "analysis/regimes/cycle-curves.h"
#include "analysis/regimes/local-curves.h"
#include "base/parallel.h"

/* Off the round values. Cycles are followed only along those in the middle, since at the edges they are often extreme.
 */
static const double levels[] = {0.0213, 0.2291, 0.4871, 0.7433, 0.9817};
enum { LEVELS = G_N_ELEMENTS(levels), MOST_LINES = 2 * LEVELS + 16, SEEDS = 4, MOST_CURVES = 120 };

/* A line passes a meeting at this distance, and reaches so far to either side. */
#define BESIDE_MEETING 0.02
#define NEAR_MEETING 0.1

typedef struct {
    int along;
    double level, from, to; /* of the other parameter, and of its own */
    SxDiagram *diagram;
} Line;

struct SxTransects {
    int count;
    Line lines[MOST_LINES];
};

typedef struct {
    const SxFamily *family;
    const SxView *view;
    SxTransects *transects;
    bool with_cycles;

} Job;

static void clear_transects(gpointer data)
{
    SxTransects *self = data;
    for (int k = 0; k < self->count; k++)
        g_clear_pointer(&self->lines[k].diagram, sx_diagram_free);
}

static void draw_up(void *data, int index, SxCancel cancel)
{
    const Job *job = data;
    Line *line = &job->transects->lines[index];
    g_auto(SxVariant) variant = {0};
    sx_variant_init(&variant, &job->family->flow);
    variant.flow.threads = 1;
    variant.flow.cancel = cancel;
    const double middle = 0.5 * (line->from + line->to);
    sx_family_set_variant(job->family, &variant,
                          (double[]){line->along ? line->level : middle, line->along ? middle : line->level});
    SxSweep sweep = job->family->sweeps[line->along];
    sweep.range = sx_range_part(sweep.range, line->from, line->to);
    g_autoptr(SxFamily) family = sx_family_new(&variant.flow, &sweep, 1);
    if (!line->diagram) {
        line->diagram = sx_diagram_new(sweep);
        sx_diagram_add_equilibria(line->diagram, family, job->view, NULL, SEEDS);
    }
    if (!job->with_cycles)
        return;
    const guint equilibria = line->diagram->branches->len;
    sx_diagram_add_born_cycles(line->diagram, family);
    /* Its cycles may all have been born beyond the map. */
    if (line->diagram->branches->len == equilibria && line->to - line->from == 1)
        sx_diagram_add_found_cycles(line->diagram, family, job->view);
}

static void follow_from_line(SxBoundaries *self, const SxFamily *family, const Line *line, bool of_cycles)
{
    for (guint k = 0; k < line->diagram->points->len && !sx_flow_cancelled(&family->flow); k++) {
        const SxBifurcation *seed = sx_diagram_point(line->diagram, k);
        const double fraction = sx_range_fraction(family->sweeps[line->along].range, seed->value);
        const SxPoint2 place = line->along ? (SxPoint2){line->level, fraction} : (SxPoint2){fraction, line->level};
        if (of_cycles != (seed->cycle != NULL) || (seed->kind == SX_UNNAMED && of_cycles) ||
            seed->kind == SX_CYCLE_BRANCH_POINT || sx_boundaries_pass(self, seed->kind, place))
            continue;
        if (self->curves->len >= MOST_CURVES)
            self->doubts |= SX_DOUBT_BOUNDARIES_CUT_SHORT;
        else if (of_cycles)
            sx_boundaries_follow_cycle(self, family, seed, place);
        else
            sx_boundaries_follow_local(self, family, &line->diagram->possible, seed, place);
    }
}

static void run(SxBoundaries *self, Job *job)
{
    if (!sx_parallel_items(job->family->flow.threads, sx_cancel_with_reserve(job->family->flow.cancel),
                           job->transects->count, draw_up, job))
        self->doubts |= SX_DOUBT_OUT_OF_BUDGET;
    for (int k = 0; k < job->transects->count; k++) {
        if (!job->transects->lines[k].diagram)
            continue;
        follow_from_line(self, job->family, &job->transects->lines[k], job->with_cycles);
        self->doubts |= job->transects->lines[k].diagram->doubts &
                        (SX_DOUBT_SWITCHES_LEFT_OUT | SX_DOUBT_DOUBLINGS_LEFT_OUT | SX_DOUBT_OUT_OF_BUDGET);
    }
}

SxTransects *sx_boundaries_add_local(SxBoundaries *self, const SxFamily *family, const SxView *view)
{
    SxTransects *transects = sx_shared_new(sizeof *transects, clear_transects);
    transects->count = 2 * LEVELS;
    for (int k = 0; k < transects->count; k++)
        transects->lines[k] = (Line){k % 2, levels[(k / 2 + LEVELS / 2) % LEVELS], 0, 1};
    run(self, &(Job){family, view, transects, false});
    return transects;
}

static void add_lines_by(SxTransects *self, SxPoint2 place)
{
    for (int k = 0; k < 4 && self->count < MOST_LINES; k++) {
        const int along = k % 2;
        const double level = (along ? place.u : place.v) + (k < 2 ? BESIDE_MEETING : -BESIDE_MEETING),
                     middle = along ? place.v : place.u;
        if (level > 0 && level < 1)
            self->lines[self->count++] =
                (Line){along, level, fmax(middle - NEAR_MEETING, 0), fmin(middle + NEAR_MEETING, 1)};
    }
}

void sx_boundaries_add_global(SxBoundaries *self, const SxFamily *family, const SxView *view,
                              const SxTransects *transects)
{
    const SxFlow *flow = &family->flow;
    if (flow->columns > flow->dimension || flow->dimension == 1 || !sx_can_follow_cycles(flow))
        return;
    SxTransects *own = sx_shared_new(sizeof *own, clear_transects);
    for (int k = 0; k < transects->count; k++)
        if (transects->lines[k].diagram && transects->lines[k].level > levels[0] &&
            transects->lines[k].level < levels[LEVELS - 1]) {
            own->lines[own->count] = transects->lines[k];
            own->lines[own->count++].diagram = sx_diagram_copy(transects->lines[k].diagram);
        }
    for (guint k = 0; k < self->meetings->len; k++)
        if (g_array_index(self->meetings, SxMeeting, k).kind != SX_CUSP)
            add_lines_by(own, g_array_index(self->meetings, SxMeeting, k).place);
    run(self, &(Job){family, view, own, true});
    sx_shared_unref(own);
}

/* Results that look beyond one set of parameters or beyond the window. They never change, and are held with
 * sx_shared_ref. */
#pragma once

#include "analysis/bifurcations/diagram.h"
#include "analysis/chaos/orbit-diagram.h"
#include "analysis/chaos/poincare.h"
#include "analysis/infinity/poincare-disc.h"
#include "analysis/orbits/period-function.h"
#include "analysis/regimes/regimes.h"
#include "portrait/heights.h"

typedef enum {
    SX_OVERVIEW_DIAGRAM,
    SX_OVERVIEW_MAP,
    SX_OVERVIEW_DISC,
    SX_OVERVIEW_SECTION,
    SX_OVERVIEW_PERIODS,
    SX_OVERVIEW_NONE
} SxOverviewKind;

/* The one that a panel shows. */
SxOverviewKind sx_panel_overview(SxPanels panel);

typedef struct {
    SxOverviewKind kind;
    SxDocument *document;
    SxDiagram *diagram;
    SxHeights *heights;           /* of the diagram */
    const SxOrbitDiagram *orbits; /* behind the diagram; may be NULL */
    SxPoincareSection *section;
    SxRegimes *map;
    SxDisc *disc;
    SxPeriodFunction *periods;
    char *why_not; /* why there is none of these */
    int stage;     /* from 0 */
    bool finished;
    int64_t work; /* of its stages so far */
} SxOverview;

/* The first stage of it, or the one after `previous`. NULL if it was cancelled. */
SxOverview *sx_overview_new(SxOverviewKind kind, const SxDocument *document, const SxOverview *previous, int threads,
                            SxCancel cancel);

/* Whether an orbit diagram would be the same for both, if their overviews are. */
bool sx_same_upright(const SxDocument *a, const SxDocument *b);

/* The same stage of a diagram, by the upright axis of a document that has the same overview. */
SxOverview *sx_overview_measure_anew(const SxOverview *overview, const SxDocument *document);

/* All the stages at once. */
SxOverview *sx_overview_complete(SxOverviewKind kind, const SxDocument *document, int threads, SxCancel cancel);

/* The diagram without its orbits, for the marks of a slider. */
SxOverview *sx_overview_of_branches(const SxDocument *document, SxCancel cancel);

/* Whether two documents have the same overview, which the swept parameters' own values do not change. */
bool sx_same_overview(SxOverviewKind kind, const SxDocument *a, const SxDocument *b);

/* Whether they would, but for a pan or a zoom of the sweeps. What one shows is then true of the other. */
bool sx_same_overview_but_for_ranges(SxOverviewKind kind, const SxDocument *a, const SxDocument *b);

enum { SX_MOST_MARKED = 16 };

/* Any entry may be NULL, or out of date. */
typedef struct {
    const SxOverview *by_kind[SX_OVERVIEW_NONE];
    const SxOverview *marks[SX_MOST_MARKED]; /* a diagram over each slider's range */
} SxOverviewSet;

/* A copy, or an empty set for NULL. */
SxOverviewSet *sx_overview_set_new(const SxOverviewSet *from);

/* The bifurcations along a slider, or NULL unless they are known for the document as it is. */
const GArray *sx_overview_set_marks(const SxOverviewSet *self, const SxDocument *document, int parameter);

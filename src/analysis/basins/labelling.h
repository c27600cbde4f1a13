/* Gives starts their fates, and finds the attractors that are not known yet on the way. */
#pragma once

#include "analysis/basins/attractors.h"
#include "analysis/basins/fates.h"

/* Orbits followed with patience that may find nothing, for one map. An attractor with a small basin may then be missed.
 */
enum { SX_FRUITLESS_SEARCHES = 3 };

typedef struct {
    SxAttractors *attractors;
    SxEffort effort;
    int searches_left; /* that may be fruitless */
    int escapes_checked;
    bool met_slow_orbit; /* one that the effort left undecided, and whose search set no new trap */
    double work;         /* so far; see sx_fates_find */
} SxLabeller;

/* As sx_fates_find. Undecided nodes are searched from in a fixed order, and tried again whenever that sets a trap. */
void sx_labeller_run(SxLabeller *self, const SxLattice *lattice, const guint32 *nodes, size_t count, guint8 *labels);

/* Follows a few dozen orbits from all over the view, and sets `without_basins`, `some_undecided` and `has_slow_orbits`.
 * In haste it gives up after one fruitless search. */
void sx_attractors_sample(SxAttractors *attractors, bool is_hasty);

/* What the files that change a document share. */
#pragma once

#include "document/changes.h"

#define SX_STEEPEST_TILT 90.0
#define SX_LEAST_ZOOM 0.3
#define SX_GREATEST_ZOOM 20.0

/* As a share of the values. Continuation takes steps of a hundredth of a sweep, and rounding must stay well below them.
 */
#define SX_NARROWEST_SWEEP 1e-6

/* The last thing that a change does, since the observer may replace the document. */
void sx_document_report(SxDocument *self, SxChange change);

/* As sx_document_set_scenario, unchecked: for a document that is still being made, or that is only read out. */
void sx_document_apply_scenario(SxDocument *self, int scenario);

/* Keeps nothing yet: every frozen value follows the document. */
void sx_document_begin_frozen(SxDocument *self);

static inline double *sx_document_seed_row(const SxDocument *self, int index)
{
    return &g_array_index(self->seeds, double, index *(self->system->dimension + 1));
}

/* annotating.c. Both leave their report to the caller's. */

/* Drops the names of so many orbits, and numbers those after them anew. */
void sx_document_forget_orbits(SxDocument *self, int first, int count);
void sx_document_restore_orbit_names(SxDocument *self);

/* data.c */

/* Unchecked and unreported. */
void sx_data_set_match(SxDocument *self, int column, const char *name);
/* Whether the first column only numbers the rows. */
bool sx_data_numbers_rows(const SxDataset *data);

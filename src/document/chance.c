/* Changes of how chance is shown. */
#include "analysis/chance/ensemble.h"
#include "base/number.h"
#include "document/changes-private.h"

#include <glib/gi18n.h>
#include <math.h>

enum { USUAL_MEMBERS = 200 };

bool sx_document_set_individuals(SxDocument *self, double individuals, GError **error)
{
    if (individuals != 0 && !(individuals >= SX_FEWEST_INDIVIDUALS && individuals <= SX_MOST_INDIVIDUALS))
        return sx_fail(error, _("there can be from %s to %s individuals to a unit"),
                       sx_number_pretty(SX_FEWEST_INDIVIDUALS, 1).text, sx_number_pretty(SX_MOST_INDIVIDUALS, 1).text);
    self->chance.individuals = individuals;
    sx_document_report(self, SX_CHANGE_ORBITS);
    return true;
}

double sx_document_suggest_individuals(const SxDocument *self)
{
    double smallest = INFINITY;
    for (int i = 0; i < self->system->dimension; i++)
        smallest = fmin(smallest, fabs(self->home.of[i].high));
    /* A model that counts heads already is taken at its word. */
    return smallest >= USUAL_MEMBERS ? 1 : fmin(sx_number_nice_above(USUAL_MEMBERS / smallest), SX_MOST_INDIVIDUALS);
}

void sx_document_set_chance_seed(SxDocument *self, guint32 seed)
{
    self->chance.seed = seed;
    sx_document_report(self, SX_CHANGE_ORBITS);
}

bool sx_document_set_runs(SxDocument *self, double runs, GError **error)
{
    if (!(runs >= 1 && runs <= SX_MOST_DRAWN_RUNS && runs == floor(runs)))
        return sx_fail(error, _("a picture can have from 1 to %d runs"), SX_MOST_DRAWN_RUNS);
    self->runs = (int)runs;
    sx_document_report(self, SX_CHANGE_ORBITS);
    return true;
}

#include "analysis/basins/labelling.h"

/* Sample orbits along each side of the view. An attractor whose basin holds none of them is found only by a map. */
enum { SAMPLE_SIDE = 8 };

/*
 * An orbit that reaches a known attractor after all shows that the glance was only short of patience. After so many
 * of those, the other undecided ones are taken to be the same, though one of them may lead somewhere new.
 */
enum { CONFIRMATIONS = 6 };

/* Escapes that are checked for one map, unless it is a draft. If only others would come back, those are misnamed. */
enum { CHECKED_ESCAPES = 5 };

/* Picks among the undecided nodes so that successive ones lie far apart. */
#define GOLDEN_SHARE 0.618

static guint count_finds(const SxAttractors *attractors)
{
    return attractors->list->len + attractors->traps->tubes->len;
}

static GArray *list_nodes(const guint32 *nodes, size_t count, const guint8 *labels, int fate)
{
    GArray *open = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (size_t k = 0; k < count; k++) {
        const guint32 node = nodes ? nodes[k] : (guint32)k;
        if (labels[node] == fate)
            g_array_append_val(open, node);
    }
    return open;
}

static void try_again(SxLabeller *self, const SxLattice *lattice, GArray *open, guint8 *labels)
{
    self->work += sx_fates_find(self->attractors->traps, lattice, &g_array_index(open, guint32, 0), open->len,
                                self->effort, labels);
    for (guint k = open->len; k > 0; k--)
        if (labels[g_array_index(open, guint32, k - 1)] != SX_FATE_UNDECIDED)
            g_array_remove_index_fast(open, k - 1);
}

static void check_escapes(SxLabeller *self, const SxLattice *lattice, const guint32 *nodes, size_t count,
                          guint8 *labels)
{
    if (self->effort == SX_EFFORT_DRAFT || self->escapes_checked >= CHECKED_ESCAPES)
        return;
    g_autoptr(GArray) escaped = list_nodes(nodes, count, labels, SX_FATE_ESCAPED);
    for (guint k = 0; k < escaped->len && self->escapes_checked < CHECKED_ESCAPES; k++) {
        self->escapes_checked++;
        const guint32 node = g_array_index(escaped, guint32, (guint)(fmod(GOLDEN_SHARE * k, 1) * escaped->len));
        double start[SX_MAX_VARIABLES];
        sx_lattice_state(lattice, node, start);
        if (labels[node] == SX_FATE_ESCAPED && !sx_attractors_check_escape(self->attractors, start))
            self->work += sx_fates_find(self->attractors->traps, lattice, &g_array_index(escaped, guint32, 0),
                                        escaped->len, self->effort, labels);
    }
}

void sx_labeller_run(SxLabeller *self, const SxLattice *lattice, const guint32 *nodes, size_t count, guint8 *labels)
{
    SxAttractors *attractors = self->attractors;
    self->work += sx_fates_find(attractors->traps, lattice, nodes, count, self->effort, labels);
    check_escapes(self, lattice, nodes, count, labels);
    g_autoptr(GArray) open = list_nodes(nodes, count, labels, SX_FATE_UNDECIDED);
    const bool glance = self->effort == SX_EFFORT_GLANCE;
    int confirmed = 0;
    while (open->len && self->searches_left > 0 && confirmed < CONFIRMATIONS && !sx_flow_cancelled(attractors->flow)) {
        const guint finds_before = count_finds(attractors), chosen = (guint)(GOLDEN_SHARE * open->len);
        const guint32 node = g_array_index(open, guint32, chosen);
        g_array_remove_index_fast(open, chosen);
        double start[SX_MAX_VARIABLES];
        sx_lattice_state(lattice, node, start);
        int fate = sx_attractors_search_from(attractors, start);
        if (fate == SX_FATE_ESCAPED && self->escapes_checked++ < CHECKED_ESCAPES &&
            !sx_attractors_check_escape(attractors, start))
            fate = sx_attractors_search_from(attractors, start);

        /* On a map, a lone node that was given more patience than its neighbours would only be a speck. */
        const bool fruitful = count_finds(attractors) > finds_before;
        if (glance || fruitful)
            labels[node] = (guint8)fate;
        self->met_slow_orbit |= !fruitful;
        if (fruitful)
            try_again(self, lattice, open, labels);
        else if (glance && fate != SX_FATE_UNDECIDED)
            confirmed++;
        else
            self->searches_left--;
    }
}

static bool seems_without_basins(const SxAttractors *attractors, const guint8 *labels, size_t count)
{
    for (guint k = 0; k < attractors->list->len; k++)
        if (g_array_index(attractors->list, SxAttractor, k).certain || memchr(labels, (int)k, count))
            return false;
    for (guint k = 0; k < attractors->traps->gates->len; k++)
        if (g_array_index(attractors->traps->gates, SxGate, k).label == SX_FATE_CLOSED)
            return true;
    return memchr(labels, SX_FATE_CLOSED, count) != NULL;
}

void sx_attractors_sample(SxAttractors *attractors, bool is_hasty)
{
    SxLattice lattice =
        sx_lattice_new(attractors->view, SAMPLE_SIDE, attractors->flow->dimension > 1 ? SAMPLE_SIDE : 1, 1);
    /* Off the diagonals of the view, where symmetry would lead them into saddles. */
    for (int k = 0; k < lattice.rows; k++)
        lattice.up[k] = sx_range_at(attractors->view->window.of[MAX(attractors->view->axes[1], 0)],
                                    (k + GOLDEN_SHARE) / lattice.rows);
    guint8 labels[SAMPLE_SIDE * SAMPLE_SIDE] = {0};
    const int searches = is_hasty ? 1 : SX_FRUITLESS_SEARCHES;
    SxLabeller labeller = {attractors, SX_EFFORT_GLANCE, searches};
    sx_labeller_run(&labeller, &lattice, NULL, sx_lattice_size(&lattice), labels);
    attractors->without_basins = seems_without_basins(attractors, labels, sx_lattice_size(&lattice));
    attractors->work_at_glance = labeller.work / (double)sx_lattice_size(&lattice);
    attractors->has_slow_orbits = labeller.met_slow_orbit;
    attractors->some_undecided = labeller.searches_left < searches;
    sx_lattice_clear(&lattice);
}

/*
 * The nodes of a coarse lattice are surveyed. Each finer node takes the regime of those round it that no curve parts it
 * from, and is surveyed only if they disagree or there are none. So a thin regime between two curves is named, and one
 * whose curve is not known is still outlined.
 */
#include "analysis/regimes/regimes.h"

#include "analysis/regimes/regime-names.h"
#include "base/parallel.h"

#include <stdatomic.h>

/* A regime without curves that fits between the first nodes is missed, and one is outlined only to the last stride. */
enum {
    SKETCH_STRIDE = 64,
    FIRST_STRIDE = 32,
    LAST_STRIDE = 2,
    SIDE = SX_MAP_SIDE,
    NODES = SIDE * SIDE,
    UNKNOWN = 0xff
};

/* The side of the view in which cycles are measured. Their paths are not kept, so it is small. */
enum { VIEW_PIXELS = 30 };

/* Nodes lie a hair off the round values, which are often exactly on a boundary, and differently for each parameter. */
static const struct {
    double first, span;
} node_fractions[] = {{1.13e-3, 0.99817}, {1.51e-3, 0.99751}};

typedef struct {
    SxRegimes *map;
    SxFlow flow;
    SxView view;
    guint8 *cuts; /* for each node: bit k if a curve passes between it and the next along parameter k */

    GArray *wanted; /* the nodes to survey */
    char **names;
    atomic_uint doubts;
} Filling;

static double fraction_of(int sweep, int index)
{
    return node_fractions[sweep].first + node_fractions[sweep].span * index / (SIDE - 1);
}

static double index_of(int sweep, double fraction)
{
    return (fraction - node_fractions[sweep].first) / node_fractions[sweep].span * (SIDE - 1);
}

static void cut_along_chord(guint8 *cuts, SxPoint2 from, SxPoint2 to)
{
    const double a[] = {index_of(0, from.u), index_of(1, from.v)}, b[] = {index_of(0, to.u), index_of(1, to.v)};
    for (int along = 0; along < 2; along++) {
        const int other = 1 - along;
        const double low = fmax(fmin(a[other], b[other]), 0), high = fmin(fmax(a[other], b[other]), SIDE - 1);
        for (int line = (int)ceil(fmin(low, SIDE)); line <= high && a[other] != b[other]; line++) {
            const double place = floor(a[along] + (line - a[other]) / (b[other] - a[other]) * (b[along] - a[along]));
            if (place >= 0 && place < SIDE)
                cuts[along ? (int)place * SIDE + line : line * SIDE + (int)place] |= (guint8)(1 << along);
        }
    }
}

/* Going so many nodes along a parameter. */
static bool is_open(const Filling *self, int node, int along, int count)
{
    const int stride = along ? SIDE : 1;
    for (int k = MIN(count, 0); k < MAX(count, 0); k++)
        if (self->cuts[node + k * stride] >> along & 1)
            return false;
    return true;
}

static bool sees(const Filling *self, int node, int right, int up)
{
    return is_open(self, node, 0, right) && is_open(self, node + right, 1, up) && is_open(self, node, 1, up) &&
           is_open(self, node + up * SIDE, 0, right);
}

/* A node that is all but on a curve may have got the regime of the curve itself, such as a centre's. */
static bool hugs_curve(const Filling *self, int node)
{
    return self->cuts[node] || (node % SIDE > 0 && self->cuts[node - 1] & 1) ||
           (node >= SIDE && self->cuts[node - SIDE] & 2);
}

/* From the nodes of the coarser lattice that it sees. `is_sure` is false if they disagree, or none is to be trusted. */
static guint8 inherit(const Filling *self, int column, int row, int stride, bool *is_sure)
{
    const int node = row * SIDE + column, across = column / stride % 2 * stride, upright = row / stride % 2 * stride;
    guint8 label = UNKNOWN;
    bool is_trusted = false;
    *is_sure = true;
    for (int k = 0; k < 4; k++) {
        const int right = k % 2 ? across : -across, up = k / 2 ? upright : -upright;
        if (!sees(self, node, right, up))
            continue;
        const guint8 other = self->map->labels[node + up * SIDE + right];
        *is_sure &= label == UNKNOWN || label == other || stride < LAST_STRIDE;
        label = other;
        is_trusted |= stride <= LAST_STRIDE || !hugs_curve(self, node + up * SIDE + right);
    }
    *is_sure &= is_trusted;
    return label != UNKNOWN ? label : self->map->labels[node - upright * SIDE - across];
}

static void name_node(void *data, int index, SxCancel cancel)
{
    Filling *self = data;
    const SxSweep *sweeps = self->map->sweeps;
    g_auto(SxVariant) variant = {0};
    sx_variant_init(&variant, &self->flow);
    variant.flow.cancel = cancel;
    const div_t at = div(g_array_index(self->wanted, int, index), SIDE);
    sx_variant_set(&variant, sweeps[0], fraction_of(0, at.rem));
    SxDoubts doubts = 0;
    g_autofree char *name = sx_variant_set(&variant, sweeps[1], fraction_of(1, at.quot))
                                ? sx_regime_name(&variant.flow, &self->view, &doubts)
                                : g_strdup(_("negative delay"));
    if (sx_cancel_is_requested(cancel))
        return;
    self->names[index] = g_steal_pointer(&name);
    atomic_fetch_or(&self->doubts, doubts);
}

static void survey_wanted(Filling *self)
{
    GPtrArray *known = self->map->names;
    g_autofree char **names = self->names = g_new0(char *, self->wanted->len + 1);
    if (!sx_parallel_items(self->flow.threads, self->flow.cancel, (int)self->wanted->len, name_node, self))
        self->doubts |= SX_DOUBT_OUT_OF_BUDGET;
    for (guint k = 0; k < self->wanted->len; k++) {
        g_autofree char *name = names[k] ? names[k] : g_strdup(_("undecided"));
        guint label = known->len;
        if (!g_ptr_array_find_with_equal_func(known, name, g_str_equal, &label) && label < SX_LABEL_MASK)
            g_ptr_array_add(known, g_strdup(name));
        self->map->labels[g_array_index(self->wanted, int, k)] = (guint8)label;
    }
    g_array_set_size(self->wanted, 0);
}

static void fill_in(Filling *self, int stride, bool may_survey)
{
    for (int row = 0; row < SIDE; row += stride)
        for (int column = 0; column < SIDE; column += stride) {
            const int node = row * SIDE + column;
            bool is_sure = false;
            if (stride < SKETCH_STRIDE && (row | column) / stride % 2 == 0)
                continue;
            if (stride < SKETCH_STRIDE)
                self->map->labels[node] = inherit(self, column, row, stride, &is_sure);
            if (may_survey && (!is_sure || stride >= FIRST_STRIDE))
                g_array_append_val(self->wanted, node);
        }
    survey_wanted(self);
}

static void fill(Filling *self)
{
    const SxBoundaries *boundaries = self->map->boundaries;
    g_autofree guint8 *cuts = self->cuts = g_malloc0(NODES);
    g_autoptr(GArray) wanted = self->wanted = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint c = 0; c < boundaries->curves->len; c++)
        for (guint k = 1; k < sx_boundary_at(boundaries, c)->places->len; k++)
            cut_along_chord(cuts, sx_boundary_place(sx_boundary_at(boundaries, c), k - 1),
                            sx_boundary_place(sx_boundary_at(boundaries, c), k));
    if (self->map->stage == 0)
        fill_in(self, SKETCH_STRIDE, true);
    if (self->map->stage <= 1)
        fill_in(self, FIRST_STRIDE, self->map->stage == 1);
    for (int stride = FIRST_STRIDE / 2; stride >= 1; stride /= 2)
        fill_in(self, stride, self->map->finished);
}

static SxRegimes *go_on_from(const SxRegimes *previous, const SxSweep *sweeps)
{
    SxRegimes *self = g_new(SxRegimes, 1);
    *self = (SxRegimes){{sweeps[0], sweeps[1]},
                        g_malloc0(NODES),
                        g_ptr_array_new_with_free_func(g_free),
                        .boundaries = previous ? sx_boundaries_copy(previous->boundaries) : sx_boundaries_new()};
    if (!previous)
        return self;
    memcpy(self->labels, previous->labels, NODES);
    for (guint k = 0; k < previous->names->len; k++)
        g_ptr_array_add(self->names, g_strdup(previous->names->pdata[k]));
    self->doubts = previous->doubts & ~(SxDoubts)SX_DOUBT_UNFINISHED;
    self->stage = previous->stage + 1;
    self->finished = self->stage == 2;
    return self;
}

SxRegimes *sx_regimes_new(const SxFlow *flow, const SxView *view, const SxSweep *sweeps, const SxRegimes *previous)
{
    SxRegimes *self = go_on_from(previous, sweeps);
    Filling filling = {self, *flow, *view};
    filling.view.pixels[0] = filling.view.pixels[1] = VIEW_PIXELS;
    sx_box_sample(&view->window, view->dimension, 1, filling.view.slice);
    for (int k = 0; k < 3; k++)
        filling.view.axes[k] = k < view->dimension ? k : -1;
    SxFlow for_curves = *flow;
    for_curves.cancel = sx_cancel_with_reserve(flow->cancel);
    g_autoptr(SxFamily) family = sx_family_new(&for_curves, sweeps, 2);
    if (self->stage == 1)
        self->transects = sx_boundaries_add_local(self->boundaries, family, view);
    else if (previous)
        sx_boundaries_add_global(self->boundaries, family, view, previous->transects);
    if (sx_cancel_is_spent(for_curves.cancel))
        self->doubts |= SX_DOUBT_OUT_OF_BUDGET;

    fill(&filling);
    self->doubts |= filling.doubts | self->boundaries->doubts | (self->finished ? 0 : SX_DOUBT_UNFINISHED);
    self->regions = sx_regions_trace(&(SxGrid){SIDE, SIDE, {0, 0}, {1.0 / (SIDE - 1), 1.0 / (SIDE - 1)}}, self->labels);
    return self;
}

void sx_regimes_free(SxRegimes *self)
{
    g_free(self->labels);
    g_ptr_array_unref(self->names);
    sx_regions_free(self->regions);
    sx_boundaries_free(self->boundaries);
    sx_shared_unref(self->transects);
    g_free(self);
}

int sx_regimes_label_at(const SxRegimes *self, SxPoint2 place)
{
    const long column = lround(CLAMP(index_of(0, place.u), 0, SIDE - 1)),
               row = lround(CLAMP(index_of(1, place.v), 0, SIDE - 1));
    return self->labels[row * SIDE + column];
}

bool sx_regimes_use_label(const SxRegimes *self, int label)
{
    return memchr(self->labels, label, NODES) != NULL;
}

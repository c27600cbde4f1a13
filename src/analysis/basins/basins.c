#include "analysis/basins/basins.h"

#include "analysis/basins/labelling.h"

enum { INHERITED = 0x80 }; /* marks a label that was not integrated */

/* Nodes along the shorter side of the first lattice, at least. An island that falls between them and touches no hint is
 * missed. */
enum { COARSEST_SIDE = 24 };

/* A draft begins on a lattice that is so many times as coarse as it ends, down to so few nodes along that side. */
enum { DRAFT_COARSENING = 4, COARSEST_DRAFT_SIDE = 8 };

/* Waves of fewer than SMALL_WAVE nodes look further ahead each time, up to FURTHEST_REACH nodes, to fill the lanes. */
enum { SMALL_WAVE = 8 * SX_LANES, FURTHEST_REACH = 4 };

/* Bounds the work on a chord of a hint that is far longer than the window. */
#define MOST_PIECES 1e5

/* The work that a picture of up to so many cells may take, which is one to three seconds' on two cores. */
#define PICTURE_WORK 1e10
#define PICTURE_CELLS 1.5e6

/*
 * Nodes go in helpings that would fit what is left of it if they cost so many times the mean. Until some have been
 * followed, that mean is taken as many times a glance's again.
 */
enum { CAUTION = 8, LEAST_HELPING = 16 };

struct SxBasins {
    SxAttractors *attractors;
    GPtrArray *hints;
    int width, height;
    bool exhaustive;
    SxLabeller labeller;
    int spacing, first_spacing; /* 0 before the first lattice */
    SxLattice lattice;
    guint8 *labels;
    double budget;
    size_t followed; /* nodes */
    bool is_cut_short;
};

SxBasins *sx_basins_new(SxAttractors *attractors, int width, int height, GPtrArray *hints, bool exhaustive)
{
    SxBasins *self = g_new(SxBasins, 1);
    *self = (SxBasins){.attractors = attractors,
                       .hints = hints,
                       .width = width,
                       .height = attractors->flow->dimension > 1 ? height : 1,
                       .exhaustive = exhaustive,
                       .labeller = {attractors, SX_EFFORT_FULL, SX_FRUITLESS_SEARCHES},
                       .budget = INFINITY};
    return self;
}

void sx_basins_free(SxBasins *self)
{
    sx_lattice_clear(&self->lattice);
    g_free(self->labels);
    g_ptr_array_unref(self->hints);
    g_free(self);
}

void sx_basins_limit(SxBasins *self, int patience)
{
    self->budget = patience * PICTURE_WORK * fmax(1, (double)self->width * self->height / PICTURE_CELLS);
}

bool sx_basins_are_cut_short(const SxBasins *self)
{
    return self->is_cut_short;
}

double sx_basins_affordable_orbits(const SxBasins *self)
{
    return self->budget * (double)self->followed / self->labeller.work;
}

/* Those that the budget does not reach keep their labels. */
static void follow(SxBasins *self, const GArray *nodes)
{
    for (guint done = 0; done < nodes->len && !sx_flow_cancelled(self->attractors->flow);) {
        const double left = self->budget - self->labeller.work,
                     mean = self->followed ? self->labeller.work / (double)self->followed
                                           : CAUTION * self->attractors->work_at_glance;
        self->is_cut_short = left <= 0;
        if (self->is_cut_short)
            return;
        const guint count = (guint)fmin(fmax(left / (CAUTION * mean), LEAST_HELPING), nodes->len - done);
        sx_labeller_run(&self->labeller, &self->lattice, &g_array_index(nodes, guint32, done), count, self->labels);
        self->followed += count;
        done += count;
    }
}

static void lay_first_lattice(SxBasins *self, int spacing)
{
    self->spacing = self->first_spacing = spacing;
    sx_lattice_clear(&self->lattice);
    g_free(self->labels);
    self->lattice = sx_lattice_new(self->attractors->view, self->width, self->height, spacing);
    self->labels = g_malloc(sx_lattice_size(&self->lattice));
    memset(self->labels, self->attractors->without_basins ? SX_FATE_CLOSED : SX_FATE_UNDECIDED,
           sx_lattice_size(&self->lattice));
    g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint32 node = 0; node < sx_lattice_size(&self->lattice) && !self->attractors->without_basins; node++)
        g_array_append_val(nodes, node);
    follow(self, nodes);
}

/* Queues the inherited nodes of a rectangle. They keep their labels until they are integrated. */
static void enqueue(const SxBasins *self, GArray *queue, int left, int bottom, int right, int top)
{
    for (int row = MAX(bottom, 0); row <= MIN(top, self->lattice.rows - 1); row++)
        for (int column = MAX(left, 0); column <= MIN(right, self->lattice.columns - 1); column++) {
            const guint32 node = (guint32)row * (guint32)self->lattice.columns + (guint32)column;
            if (self->labels[node] & INHERITED) {
                self->labels[node] &= SX_LABEL_MASK;
                g_array_append_val(queue, node);
            }
        }
}

static void enqueue_place(const SxBasins *self, GArray *queue, SxPoint2 place)
{
    if (place.u < 0 || place.u > 1 || place.v < 0 || place.v > 1)
        return;
    const int column = (int)floor((place.u * self->width - 0.5) / self->spacing),
              row = (int)floor((place.v * self->height - 0.5) / self->spacing);
    enqueue(self, queue, column, row, column + 1, row + 1);
}

static void enqueue_hints(const SxBasins *self, GArray *queue)
{
    const SxView *view = self->attractors->view;
    for (guint k = 0; k < self->attractors->list->len; k++)
        enqueue_place(self, queue, sx_view_place(view, g_array_index(self->attractors->list, SxAttractor, k).point));
    for (guint h = 0; h < self->hints->len; h++) {
        const SxPath *path = self->hints->pdata[h];
        for (int k = 1; k < path->count; k++) {
            const SxPoint2 a = sx_view_place(view, sx_path_state(path, k - 1)),
                           b = sx_view_place(view, sx_path_state(path, k));
            const bool unseen = MAX(a.u, b.u) < 0 || MIN(a.u, b.u) > 1 || MAX(a.v, b.v) < 0 || MIN(a.v, b.v) > 1;
            if (unseen || isnan(a.u + b.u))
                continue;
            const double cells = fmax(fabs(b.u - a.u) * self->width, fabs(b.v - a.v) * self->height);
            const int pieces = 1 + (int)fmin(cells / self->spacing, MOST_PIECES);
            for (int piece = 0; piece < pieces; piece++)
                enqueue_place(self, queue,
                              (SxPoint2){a.u + (b.u - a.u) * piece / pieces, a.v + (b.v - a.v) * piece / pieces});
        }
    }
}

/* Copies each coarse label to the fine nodes above and to the right, and queues the squares whose corners disagree. */
static void inherit(const SxBasins *self, const SxLattice *coarse, const guint8 *old, GArray *queue)
{
    const size_t columns = (size_t)self->lattice.columns, wide = (size_t)coarse->columns;
    for (size_t row = 0; row < (size_t)self->lattice.rows; row++) {
        const guint8 *from = old + row / 2 * wide, mark = (guint8)(row % 2 ? INHERITED : 0);
        guint8 *to = self->labels + row * columns;
#pragma omp simd
        for (size_t pair = 0; pair < columns / 2; pair++) {
            to[2 * pair] = from[pair] | mark;
            to[2 * pair + 1] = from[pair] | INHERITED;
        }
        if (columns % 2)
            to[columns - 1] = from[columns / 2] | mark;
    }
    for (int row = 0; row < MAX(coarse->rows - 1, 1); row++) {
        const guint8 *low = old + (size_t)row * wide, *high = coarse->rows > 1 ? low + wide : low;
        for (int first = 0; first + 1 < coarse->columns; first += 32) {
            const int end = MIN(first + 32, coarse->columns - 1);
            guint8 any = 0;
#pragma omp simd reduction(| : any)
            for (int k = first; k < end; k++)
                any |= (guint8)((low[k] ^ low[k + 1]) | (low[k] ^ high[k]) | (low[k] ^ high[k + 1]));
            if (!(any & SX_LABEL_MASK))
                continue;
            for (int k = first; k < end; k++)
                if (((low[k] ^ low[k + 1]) | (low[k] ^ high[k]) | (low[k] ^ high[k + 1])) & SX_LABEL_MASK)
                    enqueue(self, queue, 2 * k, 2 * row, 2 * k + 2, 2 * row + 2);
        }
    }
}

static bool contradicts_neighbour(const SxBasins *self, int column, int row)
{
    const size_t columns = (size_t)self->lattice.columns;
    const guint8 own = self->labels[(size_t)row * columns + (size_t)column];
    for (int j = MAX(row - 1, 0); j <= MIN(row + 1, self->lattice.rows - 1); j++)
        for (int i = MAX(column - 1, 0); i <= MIN(column + 1, self->lattice.columns - 1); i++) {
            const guint8 other = self->labels[(size_t)j * columns + (size_t)i];
            if ((other & INHERITED) && (other & SX_LABEL_MASK) != own)
                return true;
        }
    return false;
}

static void halve_spacing(SxBasins *self)
{
    SxLattice coarse = self->lattice;
    g_autofree guint8 *old = self->labels;
    self->spacing /= 2;
    self->lattice = sx_lattice_new(self->attractors->view, self->width, self->height, self->spacing);
    self->labels = g_malloc(sx_lattice_size(&self->lattice));
    g_autoptr(GArray) queue = g_array_new(FALSE, FALSE, sizeof(guint32));
    inherit(self, &coarse, old, queue);
    sx_lattice_clear(&coarse);
    enqueue_hints(self, queue);

    for (int reach = 1; queue->len && !self->attractors->without_basins && !self->is_cut_short &&
                        !sx_flow_cancelled(self->attractors->flow);
         reach = MIN(reach + 1, FURTHEST_REACH)) {
        g_autoptr(GArray) wave = queue;
        queue = g_array_new(FALSE, FALSE, sizeof(guint32));
        follow(self, wave);
        const int ahead = wave->len < SMALL_WAVE ? reach : 1;
        for (guint k = 0; k < wave->len; k++) {
            const div_t at = div((int)g_array_index(wave, guint32, k), self->lattice.columns);
            if (contradicts_neighbour(self, at.rem, at.quot))
                enqueue(self, queue, at.rem - ahead, at.quot - ahead, at.rem + ahead, at.quot + ahead);
        }
    }
}

static int choose_first_spacing(const SxBasins *self, int spacing)
{
    const int side = self->height > 1 ? MIN(self->width, self->height) : self->width;
    int first = 1;
    while (self->height > 1 && side >= 2 * first * COARSEST_SIDE)
        first *= 2;
    while (spacing > 1 && 2 * first <= DRAFT_COARSENING * spacing && side >= 2 * first * COARSEST_DRAFT_SIDE)
        first *= 2;
    return self->exhaustive ? 1 : first;
}

bool sx_basins_refine(SxBasins *self, int spacing)
{
    const SxFlow *flow = self->attractors->flow;
    const int first = choose_first_spacing(self, spacing);
    if (self->spacing == 0 || (first < self->first_spacing && !self->is_cut_short)) {
        const bool is_draft = first > choose_first_spacing(self, 1) && self->height > 1;
        self->labeller.effort = is_draft ? SX_EFFORT_DRAFT : SX_EFFORT_FULL;
        self->labeller.searches_left = is_draft ? 0 : SX_FRUITLESS_SEARCHES;
        lay_first_lattice(self, first);
    }
    if (self->height == 1) /* where a boundary is a single node */
        spacing = 1;
    while (self->spacing > MAX(spacing, 1) && !self->is_cut_short && !sx_flow_cancelled(flow))
        halve_spacing(self);
    return !sx_flow_cancelled(flow);
}

int sx_basins_spacing(const SxBasins *self)
{
    return self->spacing;
}

const guint8 *sx_basins_labels(const SxBasins *self, SxGrid *grid)
{
    *grid = (SxGrid){self->lattice.columns,
                     self->lattice.rows,
                     {0.5 / self->width, 0.5 / self->height},
                     {(double)self->spacing / self->width, (double)self->spacing / self->height}};
    return self->labels;
}

/* Labels come in long runs, so they are counted eight at a time where they can be. */
void sx_basins_shares(const SxBasins *self, double *shares)
{
    const guint64 ones = 0x0101010101010101U;
    const size_t total = sx_lattice_size(&self->lattice);
    size_t counts[SX_LABEL_MASK + 1] = {0};
    for (size_t k = 0; k < total;) {
        const guint64 label = self->labels[k] & SX_LABEL_MASK;
        const size_t first = k++;
        for (guint64 word; k + 8 <= total; k += 8) {
            memcpy(&word, self->labels + k, sizeof word);
            if ((word & SX_LABEL_MASK * ones) != label * ones)
                break;
        }
        counts[label] += k - first;
    }
    for (int label = 0; label <= SX_LABEL_MASK; label++)
        shares[label] = (double)counts[label] / (double)total;
}

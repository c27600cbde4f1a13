#include "analysis/collocation/floquet.h"

#include "numerics/leading-eigenvalues.h"

/* No exponent is known better than this. In the plane, the error is this share of the gross change of areas. */
#define LEAST_ERROR 1e-10
#define QUADRATURE_ERROR 1e-9

/* It errs by these shares of the collocation's tolerance too. */
#define SHARE_OF_TOLERANCE 1e-3
#define SHARE_WITH_DELAYS 0.05

/* An exponent may err by so many times the defect of the multiplier that should be 1. */
#define ERROR_MARGIN 3

/* With delays, the images that Arnoldi's method takes, and more for each period in the delay; and how many are kept. */
enum { IMAGES = 16, IMAGES_PER_PERIOD = 8, MOST_IMAGES = 60, FEWEST_KEPT = 4 };

#define LARGEST_EXPONENT 690

/* A variable is stiff if it decays by so many e-foldings in an interval. */
enum { STIFF_FOLDINGS = 50 };

/* Liouville's formula. */
static void find_in_plane(SxMultipliers *self, const SxCollocation *collocation)
{
    double exponent = 0, gross = 0;
    for (int point = 0; point < collocation->point_count; point++) {
        const double part = sx_gauss_weights[point % SX_DEGREE] * (sx_collocation_slopes(collocation, point, 0)[0] +
                                                                   sx_collocation_slopes(collocation, point, 1)[1]);
        exponent += part;
        gross += fabs(part);
    }
    self->count = 1;
    self->values[0] = exp(fmin(exponent, LARGEST_EXPONENT));
    self->error = QUADRATURE_ERROR * gross;
}

/* The mirror that takes the direction of the flow at a mesh point to an axis. */
static void find_mirror(SxCollocation *collocation, const SxPeriodic *orbit, int interval, int axis, double *mirror)
{
    const int n = orbit->dimension;
    const double *rows = sx_inner_field_run(&collocation->field, sx_periodic_node(orbit, interval * SX_DEGREE));
    for (int i = 0; i < n; i++)
        mirror[i] = rows[i * collocation->field.member->width];
    mirror[axis] += copysign(sqrt(sx_dot(mirror, mirror, n)), mirror[axis]);
    const double length = sqrt(sx_dot(mirror, mirror, n));
    for (int i = 0; i < n; i++)
        mirror[i] = length > 0 ? mirror[i] / length : 0;
}

/* Each line of a matrix: its rows or its columns, by the strides. */
static void reflect(double *matrix, int n, const double *mirror, int along, int across)
{
    for (int line = 0; line < n; line++) {
        double share = 0;
        for (int k = 0; k < n; k++)
            share += 2 * mirror[k] * matrix[line * across + k * along];
        for (int k = 0; k < n; k++)
            matrix[line * across + k * along] -= share * mirror[k];
    }
}

/* The flow's own direction is taken out of each interval, where it would drown the others beside a saddle. */
static void find_in_space(SxMultipliers *self, SxCollocation *collocation, const SxPeriodic *orbit)
{
    const int n = orbit->dimension;
    int present[SX_MAX_VARIABLES] = {0}, count = 0;
    for (int i = 0; i < n; i++)
        if (!collocation->field.absent[i])
            present[count++] = i;
    const int m = count - 1;
    if (m < 1)
        return;
    g_autofree double *factors = g_new(double, (size_t)(orbit->intervals * m * m)),
                      *transfer = g_new(double, (size_t)(n * n));
    double before[SX_MAX_VARIABLES] = {0}, after[SX_MAX_VARIABLES] = {0}, along = 0;
    find_mirror(collocation, orbit, 0, present[0], after);
    for (int j = 0; j < orbit->intervals; j++) {
        sx_copy(before, after, n);
        find_mirror(collocation, orbit, j + 1, present[0], after);
        if (!sx_cyclic_system_transfer(collocation->cyclic, j, transfer))
            return;
        reflect(transfer, n, before, 1, n);
        reflect(transfer, n, after, n, 1);
        along += log(fabs(transfer[present[0] * (n + 1)]));
        for (int k = 0; k < m * m; k++)
            factors[j * m * m + k] = transfer[present[1 + k / m] * n + present[1 + k % m]];
    }
    if (!sx_product_eigenvalues(m, orbit->intervals, factors, self->values))
        return;
    self->count = m;
    self->error = ERROR_MARGIN * fabs(along);
}

/* The variational equation with delays, which takes the nodes of a history to those one period later. */
typedef struct {
    const SxCollocation *collocation;
    const SxPeriodic *orbit;
    int past;         /* intervals in a history */
    double *nodes;    /* from its start to the end of the period */
    SxTableau *steps; /* for each interval, the equations in its new nodes */
    double surge;     /* the most that a history has grown on its way, by which errors grow too */
} Monodromy;

static double *node_of(const Monodromy *self, int interval, int node)
{
    return self->nodes + ((self->past + interval) * SX_DEGREE + node) * self->orbit->dimension;
}

static bool factor_step(const Monodromy *self, int interval)
{
    const SxCollocation *collocation = self->collocation;
    const int n = self->orbit->dimension;
    for (int row = 0; row < SX_DEGREE * n; row++) {
        const int point = interval * SX_DEGREE + row / n, i = row % n;
        const SxStencil *stencils = sx_collocation_stencils(collocation, point);
        const double *slopes = sx_collocation_slopes(collocation, point, i);
        for (int l = 1; l <= SX_DEGREE; l++) {
            double *entries = sx_tableau_row(&self->steps[interval], row) + (l - 1) * n;
            entries[i] += sx_periodic_width(self->orbit, interval) * stencils->slopes[l];
            for (int j = 0; j < collocation->field.flow->columns; j++) {
                const SxStencil *stencil = j < n ? stencils : &stencils[1 + j - n];
                if (stencil->interval == interval)
                    entries[collocation->field.member->sources[j]] -= slopes[j] * stencil->values[l];
            }
        }
    }
    return sx_tableau_eliminate(&self->steps[interval]);
}

/*
 * Collocation at Gauss's points hardly damps a stiff variable's departure from its slow path, which would pass for a
 * multiplier near 1. That departure is Legendre's polynomial, which is taken out of the interval's end.
 */
static void damp_stiff_variables(const Monodromy *self, int interval)
{
    G_STATIC_ASSERT(SX_DEGREE == 4);
    static const double fourth_difference[SX_DEGREE + 1] = {1, -4, 6, -4, 1}, legendre_difference = 105.0 / 16;
    for (int i = 0; i < self->orbit->dimension; i++) {
        if (sx_collocation_slopes(self->collocation, interval * SX_DEGREE + SX_DEGREE / 2, i)[i] > -STIFF_FOLDINGS)
            continue;
        double difference = 0;
        for (int l = 0; l <= SX_DEGREE; l++)
            difference += fourth_difference[l] * node_of(self, interval, l)[i];
        node_of(self, interval, SX_DEGREE)[i] -= difference / legendre_difference;
    }
}

/* The interval's new nodes are still zero, so that only what is known counts. */
static void take_step(const Monodromy *self, int interval)
{
    const SxCollocation *collocation = self->collocation;
    const int n = self->orbit->dimension;
    double right[SX_DEGREE * SX_MAX_VARIABLES], columns[SX_MAX_VARIABLES];
    for (int c = 0; c < SX_DEGREE; c++) {
        const int point = interval * SX_DEGREE + c;
        const SxStencil *stencils = sx_collocation_stencils(collocation, point);
        for (int j = 0; j < collocation->field.flow->columns; j++) {
            const SxStencil *stencil = j < n ? stencils : &stencils[1 + j - n];
            const double *first = node_of(self, stencil->interval, 0) + collocation->field.member->sources[j];
            columns[j] = 0;
            for (int l = 0; l <= SX_DEGREE; l++)
                columns[j] += stencil->values[l] * first[l * n];
        }
        for (int i = 0; i < n; i++)
            right[c * n + i] =
                sx_dot(sx_collocation_slopes(collocation, point, i), columns, collocation->field.flow->columns) -
                sx_periodic_width(self->orbit, interval) * stencils->slopes[0] * node_of(self, interval, 0)[i];
    }
    sx_tableau_forward(&self->steps[interval], right);
    sx_tableau_back(&self->steps[interval], right, node_of(self, interval, 1));
    for (int k = 0; k < SX_DEGREE * n; k++)
        if (collocation->field.absent[k % n])
            node_of(self, interval, 1)[k] = 0;
    damp_stiff_variables(self, interval);
}

static double largest(const double *values, int count)
{
    double size = 0;
    for (int k = 0; k < count; k++)
        size = fmax(size, fabs(values[k]));
    return size;
}

static void advance_history(const double *history, double *image, void *data)
{
    Monodromy *self = data;
    const int n = self->orbit->dimension, size = (self->past * SX_DEGREE + 1) * n, intervals = self->orbit->intervals;
    sx_copy(self->nodes, history, size);
    sx_fill(self->nodes + size, 0, intervals * SX_DEGREE * n);
    for (int k = 0; k < size; k++)
        if (self->collocation->field.absent[k % n])
            self->nodes[k] = 0;
    for (int j = 0; j < intervals; j++)
        take_step(self, j);
    sx_copy(image, node_of(self, intervals - self->past, 0), size);
    self->surge = fmax(self->surge, largest(self->nodes, size + intervals * SX_DEGREE * n) / largest(history, size));
}

static int nearest_to_one(const SxMultipliers *self)
{
    int best = 0;
    for (int k = 1; k < self->count; k++)
        if (cabs(self->values[k] - 1) < cabs(self->values[best] - 1))
            best = k;
    return best;
}

/* Every error mixes it with its nearest neighbour, but hardly changes their product. */
static void drop_trivial(SxMultipliers *self)
{
    const int place = nearest_to_one(self);
    const double complex trivial = self->values[place];
    self->count--;
    memmove(self->values + place, self->values + place + 1, (size_t)(self->count - place) * sizeof *self->values);
    self->error = ERROR_MARGIN * cabs(trivial - 1);
    double complex *next = &self->values[nearest_to_one(self)];
    if (self->count > 0 && (cimag(trivial) != 0 || cimag(*next) == 0)) {
        self->error *= fmin(fmax(cabs(*next - 1), cabs(trivial - 1)), 1);
        *next = creal(*next * trivial);
    }
}

static void find_with_delays(SxMultipliers *self, const SxCollocation *collocation, const SxPeriodic *orbit)
{
    const int n = orbit->dimension, rows = SX_DEGREE * n, intervals = orbit->intervals;
    int past = 0;
    for (int k = 1; k <= sx_collocation_delays(collocation); k++)
        past = MAX(past, -sx_collocation_stencils(collocation, 0)[k].interval);
    g_autofree double *nodes = g_new(double, (size_t)((past + intervals) * rows + n)),
                      *entries = g_new0(double, (size_t)(intervals * rows * rows));
    g_autofree int *pivots = g_new(int, (size_t)(intervals * rows));
    g_autofree SxTableau *steps = g_new(SxTableau, (size_t)intervals);
    Monodromy monodromy = {collocation, orbit, past, nodes, steps};
    for (int j = 0; j < intervals; j++) {
        steps[j] = (SxTableau){rows, rows, rows, rows, entries + j * rows * rows, pivots + j * rows};
        if (!factor_step(&monodromy, j))
            return;
    }
    const int images = MIN(IMAGES + n + IMAGES_PER_PERIOD * past / intervals, MOST_IMAGES);
    self->count = sx_operator_eigenvalues(advance_history, &monodromy, past * rows + n, images, self->values);
    if (self->count == 0)
        return;
    const double growth = fmax(cabs(self->values[0]), 1);
    drop_trivial(self);
    self->error += collocation->tolerance * monodromy.surge / growth;
    int kept = 0;
    while (kept < self->count &&
           (kept < FEWEST_KEPT || cabs(self->values[kept - 1]) > 1 || cimag(self->values[kept]) < 0))
        kept++;
    self->count = kept;
}

/* An absent population grows by itself, often by factors that would drown the other multipliers. */
static void add_invasions(SxMultipliers *self, const SxCollocation *collocation)
{
    for (int i = 0; i < collocation->field.flow->dimension && self->count > 0; i++) {
        if (!collocation->field.absent[i])
            continue;
        double exponent = 0;
        for (int point = 0; point < collocation->point_count; point++)
            exponent += sx_gauss_weights[point % SX_DEGREE] * sx_collocation_slopes(collocation, point, i)[i];
        const double value = exp(fmin(exponent, LARGEST_EXPONENT));
        self->count = MIN(self->count + 1, SX_MAX_VARIABLES);
        int place = self->count - 1;
        for (; place > 0 && cabs(self->values[place - 1]) < value; place--)
            self->values[place] = self->values[place - 1];
        self->values[place] = value;
    }
}

void sx_multipliers_set_error(SxMultipliers *self, double error)
{
    self->error = error;
    self->outside = 0;
    for (int k = 0; k < self->count; k++)
        self->outside += sx_multipliers_exponent(self, k) > error;
}

void sx_multipliers_find(SxMultipliers *self, SxCollocation *collocation, const SxPeriodic *orbit,
                         const SxPeriodic *const *held)
{
    self->count = self->outside = 0;
    self->error = 0;
    if (sx_collocation_delays(collocation))
        find_with_delays(self, collocation, orbit);
    else if (orbit->dimension == 2)
        find_in_plane(self, collocation);
    else if (sx_collocation_linearise(collocation, orbit, held))
        find_in_space(self, collocation, orbit);
    add_invasions(self, collocation);
    const double share = sx_collocation_delays(collocation) ? SHARE_WITH_DELAYS : SHARE_OF_TOLERANCE;
    sx_multipliers_set_error(self, self->error + LEAST_ERROR + share * collocation->tolerance);
}

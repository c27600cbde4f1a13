#include "numerics/periodic.h"

#include "numerics/vector.h"

/* Interpolation errs by about this times the fifth power of the width and the fifth derivative. */
#define ERROR_FACTOR 3e-5

/* No stretch gets a lower density of intervals than this share of the mean, since the estimate vanishes at places. */
#define LEAST_DENSITY 0.1

enum { EXTREME_ROUNDS = 3 };

const double sx_gauss_points[SX_DEGREE] = {0.0694318442029737124, 0.330009478207571868, 0.669990521792428132,
                                           0.930568155797026288};
const double sx_gauss_weights[SX_DEGREE] = {0.173927422568726929, 0.326072577431273071, 0.326072577431273071,
                                            0.173927422568726929};

SxPeriodic *sx_periodic_new(int dimension, int intervals, const double *mesh)
{
    const int size = intervals * SX_DEGREE * dimension + SX_EXTRAS;
    SxPeriodic *self = g_malloc0(sizeof *self + (size_t)(intervals + 1 + size) * sizeof(double));
    *self = (SxPeriodic){dimension, intervals, (double *)(self + 1), (double *)(self + 1) + intervals + 1};
    for (int j = 0; j <= intervals; j++)
        self->mesh[j] = mesh ? mesh[j] : (double)j / intervals;
    return self;
}

SxPeriodic *sx_periodic_copy(const SxPeriodic *self)
{
    SxPeriodic *copy = sx_periodic_new(self->dimension, self->intervals, self->mesh);
    sx_copy(copy->values, self->values, sx_periodic_size(self));
    return copy;
}

void sx_periodic_free(SxPeriodic *self)
{
    g_free(self);
}

double sx_periodic_node_time(const SxPeriodic *self, int node)
{
    const div_t at = div(node, SX_DEGREE);
    return self->mesh[at.quot] + (at.rem ? sx_periodic_width(self, at.quot) * at.rem / SX_DEGREE : 0);
}

/* Boole's rule. */
double sx_periodic_node_weight(const SxPeriodic *self, int node)
{
    static const double shares[SX_DEGREE] = {7.0 / 90, 32.0 / 90, 12.0 / 90, 32.0 / 90};
    const div_t at = div(node, SX_DEGREE);
    const double before = at.rem ? 0 : sx_periodic_width(self, (at.quot ? at.quot : self->intervals) - 1);
    return shares[at.rem] * (sx_periodic_width(self, at.quot) + before);
}

SxStencil sx_periodic_stencil_in(const SxPeriodic *self, int interval, double share)
{
    const double s = SX_DEGREE * share, pace = SX_DEGREE / sx_periodic_width(self, interval);
    const double a = s, b = s - 1, c = s - 2, d = s - 3, e = s - 4;
    const double ab = a * b, de = d * e, abc = ab * c, cde = c * de, dab = a + b, dde = d + e, dabc = dab * c + ab,
                 dcde = de + c * dde;
    return (SxStencil){interval,
                       {b * cde / 24, -a * cde / 6, ab * de / 4, -abc * e / 6, abc * d / 24},
                       {pace * (cde + b * dcde) / 24, -pace * (cde + a * dcde) / 6, pace * (dab * de + ab * dde) / 4,
                        -pace * (dabc * e + abc) / 6, pace * (dabc * d + abc) / 24}};
}

SxStencil sx_periodic_stencil(const SxPeriodic *self, double time)
{
    const double periods = floor(time), phase = time - periods;
    int low = 0, high = self->intervals;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        if (self->mesh[middle] <= phase)
            low = middle;
        else
            high = middle;
    }
    SxStencil stencil = sx_periodic_stencil_in(self, low, (phase - self->mesh[low]) / sx_periodic_width(self, low));
    stencil.interval += (int)periods * self->intervals;
    return stencil;
}

void sx_periodic_at(const SxPeriodic *self, double time, double *values)
{
    const SxStencil stencil = sx_periodic_stencil(self, time);
    for (int i = 0; i < self->dimension; i++)
        values[i] = sx_periodic_mix(self, stencil.interval, stencil.values, i);
}

static double slope_at(const SxPeriodic *self, double time, int component)
{
    const SxStencil stencil = sx_periodic_stencil(self, time);
    return sx_periodic_mix(self, stencil.interval, stencil.slopes, component);
}

/* Of `sign` times the component: from its highest node, by false position on the slope. */
static double peak_of(const SxPeriodic *self, int component, int sign)
{
    const int count = sx_periodic_nodes(self), n = self->dimension;
    int best = 0;
    for (int k = 1; k < count; k++)
        if (sign * self->values[k * n + component] > sign * self->values[best * n + component])
            best = k;
    double peak = sign * self->values[best * n + component];
    double a = best ? sx_periodic_node_time(self, best - 1) : sx_periodic_node_time(self, count - 1) - 1,
           b = sx_periodic_node_time(self, best + 1), time = sx_periodic_node_time(self, best);
    double at_a = sign * slope_at(self, a, component), at_b = sign * slope_at(self, b, component);
    for (int round = 0; round < EXTREME_ROUNDS && at_a > 0 && at_b < 0; round++) {
        const double slope = sign * slope_at(self, time, component);
        if (slope > 0) {
            a = time;
            at_a = slope;
        } else {
            b = time;
            at_b = slope;
        }
        time = a + (b - a) * at_a / (at_a - at_b);
    }
    const SxStencil stencil = sx_periodic_stencil(self, time);
    return sign * fmax(peak, sign * sx_periodic_mix(self, stencil.interval, stencil.values, component));
}

void sx_periodic_extremes(const SxPeriodic *self, double *lowest, double *highest)
{
    for (int i = 0; i < self->dimension; i++) {
        lowest[i] = peak_of(self, i, -1);
        highest[i] = peak_of(self, i, 1);
    }
}

void sx_periodic_add(SxPeriodic *self, const SxPeriodic *other, double factor)
{
    const int size = sx_periodic_size(self);
    for (int k = 0; k < size; k++)
        self->values[k] += factor * other->values[k];
}

void sx_periodic_scale(SxPeriodic *self, double factor)
{
    const int size = sx_periodic_size(self);
    for (int k = 0; k < size; k++)
        self->values[k] *= factor;
}

static void fill_from(SxPeriodic *self, const SxPeriodic *source)
{
    for (int k = 0; k < sx_periodic_nodes(self); k++)
        sx_periodic_at(source, sx_periodic_node_time(self, k), sx_periodic_node(self, k));
    sx_copy(sx_periodic_extras(self), sx_periodic_extras(source), SX_EXTRAS);
}

SxPeriodic *sx_periodic_move(const SxPeriodic *self, const SxPeriodic *onto)
{
    SxPeriodic *moved = sx_periodic_new(self->dimension, onto->intervals, onto->mesh);
    fill_from(moved, self);
    return moved;
}

SxPeriodic *sx_periodic_refine(const SxPeriodic *self)
{
    SxPeriodic *finer = sx_periodic_new(self->dimension, 2 * self->intervals, NULL);
    for (int j = 0; j <= finer->intervals; j++)
        finer->mesh[j] = 0.5 * (self->mesh[j / 2] + self->mesh[(j + 1) / 2]);
    fill_from(finer, self);
    return finer;
}

SxPeriodic *sx_periodic_double(const SxPeriodic *self)
{
    SxPeriodic *twice = sx_periodic_new(self->dimension, 2 * self->intervals, NULL);
    const int size = sx_periodic_nodes(self) * self->dimension;
    for (int lap = 0; lap < 2; lap++) {
        for (int j = 0; j < self->intervals; j++)
            twice->mesh[lap * self->intervals + j] = 0.5 * (lap + self->mesh[j]);
        sx_copy(twice->values + lap * size, self->values, size);
    }
    sx_copy(sx_periodic_extras(twice), sx_periodic_extras(self), SX_EXTRAS);
    return twice;
}

/* It is constant in an interval. */
static double fourth_derivative(const SxPeriodic *self, int interval, int component)
{
    static const double differences[SX_DEGREE + 1] = {1, -4, 6, -4, 1};
    const double pace = SX_DEGREE / sx_periodic_width(self, interval);
    return sx_periodic_mix(self, interval, differences, component) * pace * pace * pace * pace;
}

/* The intervals that a unit of time needs, in each interval. Returns their integral. */
static double measure_density(const SxPeriodic *self, const double *allowed, double *density)
{
    const int count = self->intervals;
    g_autofree double *at_ends = g_new0(double, (size_t)count);
    for (int j = 0; j < count; j++) {
        const int next = (j + 1) % count;
        double worst = 0;
        for (int i = 0; i < self->dimension; i++)
            worst = fmax(worst, fabs(fourth_derivative(self, next, i) - fourth_derivative(self, j, i)) / allowed[i]);
        const double gap = 0.5 * (sx_periodic_width(self, j) + sx_periodic_width(self, next));
        at_ends[j] = pow(ERROR_FACTOR * worst / gap, 1.0 / (SX_DEGREE + 1));
    }
    double total = 0;
    for (int j = 0; j < count; j++) {
        density[j] = 0.5 * (at_ends[j] + at_ends[(j + count - 1) % count]);
        total += density[j] * sx_periodic_width(self, j);
    }
    for (int j = 0; j < count; j++)
        density[j] += LEAST_DENSITY * total;
    return (1 + LEAST_DENSITY) * total;
}

SxPeriodic *sx_periodic_adapt(const SxPeriodic *self, const double *allowed, int fewest, int most, double *excess)
{
    g_autofree double *density = g_new0(double, (size_t)self->intervals);
    const double total = measure_density(self, allowed, density);
    *excess = total / most;
    if (!(total > 0 && isfinite(total)))
        return sx_periodic_copy(self);
    SxPeriodic *adapted = sx_periodic_new(self->dimension, (int)CLAMP(ceil(total), fewest, most), NULL);
    double passed = 0;
    for (int k = 1, j = 0; k < adapted->intervals; k++) {
        const double wanted = total * k / adapted->intervals;
        while (j + 1 < self->intervals && passed + density[j] * sx_periodic_width(self, j) < wanted) {
            passed += density[j] * sx_periodic_width(self, j);
            j++;
        }
        adapted->mesh[k] = self->mesh[j] + (wanted - passed) / density[j];
    }
    fill_from(adapted, self);
    return adapted;
}

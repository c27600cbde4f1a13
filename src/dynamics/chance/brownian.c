#include "dynamics/chance/brownian.h"

#include <float.h>
#include <gsl/gsl_randist.h>
#include <math.h>

/* Of the first stretch. */
enum { MOST_HALVINGS = 130 };

/*
 * Above this mean, a Poisson number comes from the Cornish-Fisher expansion, which is off by one for a few draws in a
 * hundred and keeps the mean and the variance.
 */
#define LARGE_MEAN 10

typedef struct {
    double end, length;
    guint64 key;
} Stretch;

struct SxBrownian {
    int channels, top; /* the stretches below the present one are the second halves that are still to come */
    Stretch stack[MOST_HALVINGS + 1];
    double normals[];
};

/* The finaliser of Steele, Lea and Flood's SplitMix64. */
static guint64 mix(guint64 key, guint64 index)
{
    guint64 bits = key + (index + 1) * 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

static double uniform(guint64 key, guint64 index)
{
    return ((double)(mix(key, index) >> 12) + 0.5) * 0x1p-52;
}

/* The indices of a stretch's numbers: the keys of its halves, of its halving and of its start, and then all others. */
enum { HALVING = 2, START, FIRST_UNIFORM };

/* The numbers of one key in a row, as a generator for GSL's ziggurat. */
typedef struct {
    guint64 key, index;
} Stream;

static unsigned long next_bits(void *state)
{
    Stream *self = state;
    return (guint32)mix(self->key, self->index++);
}

static double next_uniform(void *state)
{
    Stream *self = state;
    return uniform(self->key, self->index++);
}

static const gsl_rng_type stream_type = {"stream", G_MAXUINT32, 0, sizeof(Stream), NULL, next_bits, next_uniform};

SxBrownian *sx_brownian_new(int channels)
{
    SxBrownian *self = g_malloc0(sizeof *self + (MOST_HALVINGS + 1) * (size_t)channels * sizeof(double));
    self->channels = channels;
    return self;
}

void sx_brownian_free(SxBrownian *self)
{
    g_free(self);
}

void sx_brownian_start(SxBrownian *self, guint64 seed, guint64 run)
{
    self->top = 0;
    self->stack[0] = (Stretch){SX_BROWNIAN_SPAN, SX_BROWNIAN_SPAN, mix(mix(seed, 0), run)};
    const gsl_rng generator = {&stream_type, &(Stream){mix(self->stack[0].key, START), 0}};
    for (int k = 0; k < self->channels; k++)
        self->normals[k] = gsl_ran_gaussian_ziggurat(&generator, 1);
}

double sx_brownian_end(const SxBrownian *self)
{
    return self->stack[self->top].end;
}

double sx_brownian_length(const SxBrownian *self)
{
    return self->stack[self->top].length;
}

const double *sx_brownian_normals(const SxBrownian *self)
{
    return self->normals + self->top * self->channels;
}

double sx_brownian_uniform(const SxBrownian *self, guint64 index)
{
    return uniform(self->stack[self->top].key, FIRST_UNIFORM + index);
}

bool sx_brownian_halve(SxBrownian *self)
{
    const Stretch whole = self->stack[self->top];
    if (self->top == MOST_HALVINGS || whole.end - whole.length / 2 == whole.end)
        return false;
    double *second = self->normals + self->top * self->channels, *first = second + self->channels;
    const gsl_rng generator = {&stream_type, &(Stream){mix(whole.key, HALVING), 0}};
    for (int k = 0; k < self->channels; k++) {
        const double difference = gsl_ran_gaussian_ziggurat(&generator, 1);
        first[k] = (second[k] + difference) * (G_SQRT2 / 2);
        second[k] = (second[k] - difference) * (G_SQRT2 / 2);
    }
    self->stack[self->top++] = (Stretch){whole.end, whole.length / 2, mix(whole.key, 1)};
    self->stack[self->top] = (Stretch){whole.end - whole.length / 2, whole.length / 2, mix(whole.key, 0)};
    return true;
}

void sx_brownian_next(SxBrownian *self)
{
    self->top = MAX(self->top - 1, 0);
}

static double lower_tail(double normal)
{
    return 0.5 * erfc(-normal / G_SQRT2);
}

double sx_poisson_quantile(double mean, double normal)
{
    if (mean > LARGE_MEAN) {
        const double deviation = sqrt(mean), square = normal * normal;
        const double count =
            floor(mean + deviation * normal + (square - 1) / 6 - normal * (square + 2) / (72 * deviation) + 0.5);
        return MAX(count, 0);
    }
    if (!(mean > 0))
        return 0;
    double chance = exp(-mean), left = lower_tail(normal) - chance;
    int count = 0;
    while (left > 0 && chance > DBL_EPSILON) {
        chance *= mean / ++count;
        left -= chance;
    }
    return count;
}

double sx_exponential_quantile(double normal)
{
    return -log(lower_tail(normal));
}

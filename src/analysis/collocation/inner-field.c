#include "analysis/collocation/inner-field.h"

#include <float.h>

/*
 * The equations see no population below these logarithms: the first keeps products of a few from underflow, and below
 * the second, a rate that vanishes by cancellation is noise. Rates per head that still change further down are wrong.
 */
#define DEEPEST (-200)
#define DEEPEST_CANCELLING (-18)

void sx_inner_field_init(SxInnerField *self, const SxFamily *family, const double *point)
{
    *self = (SxInnerField){&family->flow, sx_member_new(family)};
    for (int j = 0; j < self->flow->columns; j++) {
        const int i = self->member->sources[j];
        self->signs[j] = self->flow->axes[i] != SX_AXIS_OPEN ? sx_sign(point[i]) : 0;
        self->absent[j] = self->flow->axes[i] != SX_AXIS_OPEN && point[i] == 0;
    }
}

void sx_inner_field_clear(SxInnerField *self)
{
    sx_member_free(self->member);
}

double sx_inner_field_enter(const SxInnerField *self, int column, double value)
{
    const double share = value / self->flow->scale[column];
    return self->signs[column] ? log(fmax(fabs(share), DBL_MIN)) : share;
}

double sx_inner_field_leave(const SxInnerField *self, int column, double inner)
{
    const double scale = self->flow->scale[column];
    return self->signs[column] ? self->signs[column] * fmax(scale * exp(inner), DBL_MIN) : scale * inner;
}

bool sx_inner_field_move(SxInnerField *self, const double *fractions)
{
    self->pushing = fractions[0];
    return sx_member_move(self->member, fractions);
}

static void add_push(const SxInnerField *self, const double *inner)
{
    const SxPush *push = self->push;
    const int n = self->flow->dimension, width = self->member->width;
    const bool everywhere = sx_dot(push->plane[0], push->plane[0], n) == 0;
    for (int i = 0; i < n; i++) {
        double *row = self->member->rows + i * width;
        for (int j = 0; j < n; j++) {
            const double share =
                everywhere ? i == j : push->plane[0][i] * push->plane[0][j] + push->plane[1][i] * push->plane[1][j];
            const double force = push->rate * share * (inner[j] - push->centre[j]);
            row[0] += self->pushing * force;
            row[1 + j] += self->pushing * push->rate * share;
            row[width - SX_MOST_SWEEPS] += force;
        }
    }
}

const double *sx_inner_field_run(SxInnerField *self, const double *inner)
{
    const SxFlow *flow = self->flow;
    const int width = self->member->width;
    double state[SX_MAX_VARIABLES], units[SX_MAX_VARIABLES] = {0};
    for (int j = 0; j < flow->columns; j++) {
        const double deepest = flow->axes[self->member->sources[j]] == SX_AXIS_CANCELS ? DEEPEST_CANCELLING : DEEPEST;
        state[j] = flow->scale[j] * (self->signs[j] ? self->signs[j] * exp(MAX(inner[j], deepest)) : inner[j]);
        units[j] = self->signs[j] ? state[j] : flow->scale[j];
    }
    sx_member_run(self->member, state);
    for (int i = 0; i < flow->dimension; i++) {
        double *row = self->member->rows + i * width;
        const double per_unit = 1 / units[i];
        for (int k = 0; k < width; k++)
            row[k] *= per_unit;
        for (int j = 0; j < flow->columns; j++)
            row[1 + j] *= units[j];
        if (self->signs[i])
            row[1 + i] -= row[0];
    }
    if (self->push)
        add_push(self, inner);
    return self->member->rows;
}

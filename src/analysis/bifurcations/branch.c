#include "analysis/bifurcations/branch.h"

typedef struct {
    double value, period;
    SxStability stability;
    SxCycle *cycle;
    double extremes[]; /* the minima, then the maxima */
} Row;

struct SxBranch {
    SxBranchKind kind;
    int dimension;
    GPtrArray *rows;
};

static void free_row(gpointer row)
{
    g_clear_pointer(&((Row *)row)->cycle, sx_cycle_free);
    g_free(row);
}

SxBranch *sx_branch_new(SxBranchKind kind, int dimension)
{
    SxBranch *self = g_new(SxBranch, 1);
    *self = (SxBranch){kind, dimension, g_ptr_array_new_with_free_func(free_row)};
    return self;
}

SxBranch *sx_branch_copy(const SxBranch *self)
{
    SxBranch *copy = sx_branch_new(self->kind, self->dimension);
    for (int k = 0; k < sx_branch_count(self); k++)
        sx_branch_add(copy, sx_branch_at(self, k));
    return copy;
}

void sx_branch_free(SxBranch *self)
{
    g_ptr_array_unref(self->rows);
    g_free(self);
}

SxBranchKind sx_branch_kind(const SxBranch *self)
{
    return self->kind;
}

int sx_branch_count(const SxBranch *self)
{
    return (int)self->rows->len;
}

SxBranchSample sx_branch_at(const SxBranch *self, int index)
{
    const Row *row = self->rows->pdata[index];
    return (SxBranchSample){row->value, row->stability, row->period, row->extremes, row->extremes + self->dimension,
                            row->cycle};
}

void sx_branch_add(SxBranch *self, SxBranchSample sample)
{
    Row *row = g_malloc(sizeof *row + 2 * (size_t)self->dimension * sizeof *row->extremes);
    row->value = sample.value;
    row->period = sample.period;
    row->stability = sample.stability;
    row->cycle = sample.cycle ? sx_cycle_copy(sample.cycle) : NULL;
    sx_copy(row->extremes, sample.min, self->dimension);
    sx_copy(row->extremes + self->dimension, sample.max, self->dimension);
    g_ptr_array_add(self->rows, row);
}

void sx_branch_set_stability(SxBranch *self, int index, SxStability stability)
{
    ((Row *)self->rows->pdata[index])->stability = stability;
}

void sx_branch_reverse(SxBranch *self)
{
    gpointer *rows = self->rows->pdata;
    for (int i = 0, j = sx_branch_count(self) - 1; i < j; i++, j--) {
        gpointer kept = rows[i];
        rows[i] = rows[j];
        rows[j] = kept;
    }
}

SxStability sx_branch_chord_stability(const SxBranch *self, int index)
{
    const SxStability own = sx_branch_at(self, index).stability;
    return own == SX_UNDECIDED ? sx_branch_at(self, index - 1).stability : own;
}

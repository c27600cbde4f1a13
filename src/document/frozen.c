/* The part of a document that is kept for comparison. */
#include "document/changes-private.h"

static void thaw(SxDocument *self)
{
    g_clear_pointer(&self->frozen.parameters, g_free);
    g_clear_pointer(&self->frozen.seeds, g_array_unref);
}

void sx_document_begin_frozen(SxDocument *self)
{
    const int count = self->system->model->parameter_count;
    thaw(self);
    self->frozen.parameters = g_new0(double, (size_t)count + 1);
    self->frozen.seeds = g_array_new(FALSE, FALSE, g_array_get_element_size(self->seeds));
    sx_fill(self->frozen.parameters, NAN, count);
    sx_fill(self->frozen.slice, NAN, SX_MAX_VARIABLES);
}

static void keep_present(SxDocument *self)
{
    sx_document_begin_frozen(self);
    sx_copy(self->frozen.parameters, self->parameters, self->system->model->parameter_count);
    if (self->system->dimension > 2)
        sx_copy(self->frozen.slice, sx_document_view(self, 1, 1).slice, self->system->dimension);
    for (int k = 0; k < (int)self->seeds->len; k++) {
        double seed[SX_MAX_VARIABLES + 1];
        sx_document_seed(self, k, seed);
        seed[self->system->dimension] = sx_document_seed_row(self, k)[self->system->dimension];
        g_array_append_vals(self->frozen.seeds, seed, 1);
    }
}

void sx_document_freeze(SxDocument *self, bool frozen)
{
    if (frozen)
        keep_present(self);
    else
        thaw(self);
    sx_document_report(self, SX_CHANGE_ORBITS);
}

SxDocument *sx_document_frozen(const SxDocument *self)
{
    const SxFrozen *frozen = &self->frozen;
    const int n = self->system->dimension;
    if (!frozen->parameters)
        return NULL;
    g_autoptr(SxDocument) twin = sx_document_copy(self);
    thaw(twin);
    sx_copy_known(twin->parameters, frozen->parameters, self->system->model->parameter_count);
    sx_copy_known(twin->slice, frozen->slice, n);
    const double *first = (const double *)(gconstpointer)frozen->seeds->data;
    if (frozen->seeds->len == 1 && !sx_all_finite(first, n)) {
        for (guint k = 0; k < twin->seeds->len; k++)
            sx_copy_known(sx_document_seed_row(twin, (int)k), first, n);
    } else if (frozen->seeds->len) {
        g_array_append_vals(g_array_set_size(twin->seeds, 0), first, frozen->seeds->len);
        twin->selected = MIN(twin->selected, (int)twin->seeds->len - 1);
    }
    twin->layers &= SX_LAYER_NULLCLINES | SX_LAYER_EQUILIBRIA | SX_LAYER_SEPARATRICES | SX_LAYER_CYCLES |
                    SX_LAYER_ORBITS | SX_LAYER_ALL_SERIES | SX_LAYER_COLOURS;
    return sx_document_check(twin, NULL) ? g_steal_pointer(&twin) : NULL;
}

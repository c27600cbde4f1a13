/* Changes of the orbits' starts, and of their span of time. */
#include "document/changes-private.h"

static bool has_seed(const SxDocument *self, int index)
{
    return index >= 0 && index < (int)self->seeds->len;
}

bool sx_document_add_seed(SxDocument *self, const double *state)
{
    if (self->seeds->len >= SX_MAX_SEEDS)
        return false;
    self->selected = (int)self->seeds->len;
    g_array_set_size(self->seeds, self->seeds->len + 1);
    double *row = sx_document_seed_row(self, self->selected);
    sx_copy(row, state, self->system->dimension);
    row[self->system->dimension] = NAN;
    sx_document_report(self, SX_CHANGE_ORBITS);
    return true;
}

void sx_document_move_seed(SxDocument *self, int index, const double *state)
{
    g_return_if_fail(has_seed(self, index));
    sx_copy(sx_document_seed_row(self, index), state, self->system->dimension);
    sx_document_report(self, SX_CHANGE_ORBITS);
}

void sx_document_set_seed_time(SxDocument *self, int index, double time)
{
    g_return_if_fail(has_seed(self, index) && isfinite(time));
    sx_document_seed_row(self, index)[self->system->dimension] =
        time == self->system->model->start_time ? (double)NAN : time;
    sx_document_report(self, SX_CHANGE_ORBITS);
}

void sx_document_remove_seed(SxDocument *self, int index)
{
    g_return_if_fail(has_seed(self, index));
    g_array_remove_index(self->seeds, (guint)index);
    sx_document_forget_orbits(self, index, 1);
    if (self->selected > index || self->selected == (int)self->seeds->len)
        self->selected = MAX(self->selected - 1, 0);
    sx_document_report(self, SX_CHANGE_ORBITS);
}

void sx_document_clear_seeds(SxDocument *self)
{
    g_array_set_size(self->seeds, 0);
    sx_document_forget_orbits(self, 0, SX_MAX_SEEDS);
    self->selected = 0;
    sx_document_report(self, SX_CHANGE_ORBITS);
}

void sx_document_select_seed(SxDocument *self, int index)
{
    g_return_if_fail(has_seed(self, index));
    self->selected = index;
    sx_document_report(self, SX_CHANGE_ORBITS);
}

bool sx_document_set_duration(SxDocument *self, double duration, GError **error)
{
    if (duration != 0 && !sx_range_is_usable((SxRange){self->time_from, self->time_from + duration, false}))
        return sx_fail(error, _("this value is out of range"));
    self->duration = duration;
    sx_document_report(self, SX_CHANGE_ORBITS);
    return true;
}

void sx_document_set_time_span(SxDocument *self, SxRange span)
{
    if (!sx_range_is_usable(span))
        return;
    self->time_from = span.low;
    self->duration = sx_range_span(span);
    sx_document_report(self, SX_CHANGE_ORBITS);
}

void sx_document_let_travel(SxDocument *self)
{
    self->travels = true;
}

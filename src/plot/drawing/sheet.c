#include "plot/drawing/sheet.h"

#define TOP_MARGIN 12.0

double sx_sheet_top(SxSheet *self, int rows)
{
    self->legend_room = self->is_in_grid || rows == 0 ? 0 : fmax(rows * SX_LEGEND_ROW, self->legend_height);
    return TOP_MARGIN + self->legend_room;
}

SxRange sx_sheet_share(const SxSheet *self, int which, SxRange range)
{
    SxRange *shared = self->scales ? &self->scales->ranges[which] : NULL;
    if (shared && sx_range_is_usable(*shared) && shared->logarithmic == range.logarithmic)
        range = (SxRange){fmin(range.low, shared->low), fmax(range.high, shared->high), range.logarithmic};
    if (shared)
        *shared = range;
    return range;
}

void sx_sheet_draw_axes(const SxSheet *self, const SxFrame *frame, SxAxis across, SxAxis up)
{
    across.title = self->hides_across ? NULL : across.title;
    up.title = self->hides_up ? NULL : up.title;
    sx_axes_draw(frame, self->cr, self->style, across, up);
}

#include "plot/drawing/axes.h"

#include "plot/drawing/text.h"

#define DIGIT_WIDTH (0.52 * SX_TICK_SIZE)
#define TICK_LENGTH 4.5
#define LABEL_ROOM 26.0
#define BOTTOM_MARGIN 46.0
#define LEAST_MARK_SCALE 0.8

static void add_tick(SxTicks *self, double value, SxNumberText label)
{
    if (self->count == SX_MAX_TICKS)
        return;
    self->values[self->count] = value;
    self->labels[self->count++] = label;
    self->widest = fmax(self->widest, DIGIT_WIDTH * (double)g_utf8_strlen(label.text, -1));
}

/* All labels of an axis get the same number of decimals, unless they need a power of ten. */
static SxNumberText tick_label(double value, double step, double largest)
{
    const int decimals = MAX(0, -(int)floor(log10(step) + 1e-9));
    if (value == 0 || largest >= 1e6 || largest < 1e-3 || decimals > 14)
        return sx_number_pretty(value, sx_number_known_digits(value, step / 10, 14));
    char format[16], digits[G_ASCII_DTOSTR_BUF_SIZE];
    SxNumberText label;
    g_snprintf(format, sizeof format, "%%.%df", decimals);
    g_snprintf(label.text, sizeof label.text, "%s%s", value < 0 ? "−" : "",
               g_ascii_formatd(digits, sizeof digits, format, fabs(value)));
    return label;
}

static SxTicks linear_ticks(SxRange range, double step)
{
    SxTicks ticks = {0};
    const double first = ceil(range.low / step - 1e-6), largest = fmax(fabs(range.low), fabs(range.high));
    for (int k = 0; k < SX_MAX_TICKS && (first + k) * step <= range.high + 1e-6 * step; k++) {
        const double value = sx_number_round((first + k) * step, 14);
        add_tick(&ticks, value, tick_label(value, step, largest));
    }
    return ticks;
}

static SxTicks logarithmic_ticks(SxRange range, double length, double spacing)
{
    static const double leads[] = {1, 2, 5};
    SxTicks ticks = {0};
    const double decade = length / log10(range.high / range.low);
    const int stride = decade >= spacing ? 1 : (int)sx_number_nice_above(spacing / decade),
              marks = decade > 3.3 * spacing ? 3 : 1;
    for (int power = (int)floor(log10(range.low)); power <= log10(range.high) + 1e-9; power++)
        for (int k = 0; k < marks && power % stride == 0; k++) {
            const double value = sx_number_round(leads[k] * pow(10, power), 1);
            if (value >= range.low * (1 - 1e-9) && value <= range.high * (1 + 1e-9))
                add_tick(&ticks, value, sx_number_pretty(value, 1));
        }
    return ticks;
}

SxTicks sx_ticks(SxRange range, double length, bool across)
{
    length = fmax(length, 20);
    if (range.logarithmic && range.high > 20 * range.low)
        return logarithmic_ticks(range, length, across ? 52 : 26);
    double step =
        sx_number_nice_above(sx_range_span(range) * fmax(across ? 62 : fmin(48, length / 4.5), length / 11) / length);
    for (;;) {
        const SxTicks ticks = linear_ticks(range, step);
        const double gap = length * step / sx_range_stretch(range, range.high);
        if (ticks.count < 2 || gap > (across ? ticks.widest + 12 : SX_TICK_SIZE + 2))
            return ticks;
        step = sx_number_nice_above(1.5 * step);
    }
}

static double side_margin(const SxTicks *ticks)
{
    return LABEL_ROOM + TICK_LENGTH + 5 + fmax(ticks->widest, 4 * DIGIT_WIDTH);
}

SxFrame sx_frame_fit(SxRectangle outer, SxRange across, SxRange up, double above, double right)
{
    const double height = fmax(floor(outer.height - above - BOTTOM_MARGIN), 20);
    const SxTicks ticks = sx_ticks(up, height, false);
    const double left = ceil(side_margin(&ticks));
    return (SxFrame){
        {outer.x + left + 0.5, round(outer.y + above) + 0.5, fmax(floor(outer.width - left - right), 20), height},
        across,
        up};
}

static double into_view(SxRange range, double turn, double value)
{
    return turn > 0 && (value < range.low || value > range.high) ? value - turn * floor((value - range.low) / turn)
                                                                 : value;
}

SxPoint2 sx_frame_state_point(const SxFrame *self, double across, double up)
{
    if (self->kind == SX_FRAME_POLAR)
        return sx_frame_place(self, sx_polar_place(across / self->across.high, up / self->turns[1]));
    return sx_frame_point(self, into_view(self->across, self->turns[0], across),
                          into_view(self->up, self->turns[1], up));
}

SxFrame sx_frame_split(SxFrame *self, double height, SxRange up)
{
    enum { GAP = 14 };
    const SxFrame strip = {
        {self->area.x, self->area.y + self->area.height - round(height), self->area.width, round(height)},
        self->across,
        up};
    self->area.height = fmax(self->area.height - round(height) - GAP, 10);
    return strip;
}

static double extent_of(SxRange range)
{
    return range.logarithmic ? log(range.high / range.low) : sx_range_span(range);
}

void sx_frame_equalise(SxFrame *self)
{
    const SxRectangle area = self->area;
    if (self->across.logarithmic != self->up.logarithmic)
        return;
    const double unit = fmin(area.width / extent_of(self->across), area.height / extent_of(self->up));
    const double width = fmax(round(unit * extent_of(self->across)), 1),
                 height = fmax(round(unit * extent_of(self->up)), 1);
    self->area = (SxRectangle){area.x + floor((area.width - width) / 2), area.y, width, height};
}

void sx_frame_clip(const SxFrame *self, cairo_t *cr, double margin)
{
    /* On whole units, which is far quicker to clip to. */
    const double left = ceil(self->area.x - margin - 0.5), top = ceil(self->area.y - margin - 0.5);
    cairo_save(cr);
    cairo_rectangle(cr, left, top, ceil(self->area.x + self->area.width + margin) - left,
                    ceil(self->area.y + self->area.height + margin) - top);
    cairo_clip(cr);
}

static double crisp(double coordinate)
{
    return floor(coordinate + 1e-6) + 0.5;
}

void sx_axes_draw_grid(const SxFrame *frame, cairo_t *cr, const SxStyle *style)
{
    const SxTicks ticks = sx_ticks(frame->up, frame->area.height, false);
    for (int k = 0; k < ticks.count; k++) {
        cairo_move_to(cr, frame->area.x, crisp(sx_frame_point(frame, frame->across.low, ticks.values[k]).v));
        cairo_rel_line_to(cr, frame->area.width, 0);
    }
    sx_use_pen(cr, (SxPen){style->rule, 1, SX_SOLID});
    cairo_stroke(cr);
}

double sx_axes_room_for_mark(const SxFrame *frame)
{
    const SxTicks ticks = sx_ticks(frame->up, frame->area.height, false);
    return (side_margin(&ticks) - LABEL_ROOM - TICK_LENGTH - 1) / LEAST_MARK_SCALE;
}

/* Whether a number that reaches so far to both sides of a place would touch a mark. */
static bool is_marked(const GArray *marks, double fraction, double length, double reach, bool is_across)
{
    for (guint k = 0; marks && k < marks->len; k++) {
        const SxAxisMark *mark = &g_array_index(marks, SxAxisMark, k);
        if (fabs(mark->fraction - fraction) * length <
            reach + (is_across ? mark->words->width / 2 + 6 : 0.65 * SX_TICK_SIZE))
            return true;
    }
    return false;
}

static void draw_marks(const SxFrame *frame, cairo_t *cr, const SxStyle *style, SxAxis axis, bool is_across)
{
    sx_use_pen(cr, (SxPen){style->ink, 1.3, SX_SOLID});
    for (guint k = 0; axis.marks && k < axis.marks->len; k++) {
        const SxAxisMark *mark = &g_array_index(axis.marks, SxAxisMark, k);
        const SxPoint2 at =
            sx_frame_place(frame, is_across ? (SxPoint2){mark->fraction, 0} : (SxPoint2){0, mark->fraction});
        cairo_move_to(cr, at.u + (is_across ? 0 : TICK_LENGTH), at.v - (is_across ? TICK_LENGTH : 0));
        cairo_rel_line_to(cr, is_across ? 0 : -2 * TICK_LENGTH, is_across ? 2 * TICK_LENGTH : 0);
        cairo_stroke(cr);
        const double scale =
            is_across ? 1 : fmin(1, LEAST_MARK_SCALE * sx_axes_room_for_mark(frame) / mark->words->width);
        if (axis.title && is_across)
            sx_math_draw(
                mark->words, cr,
                fmin(at.u - mark->words->width / 2, frame->area.x + frame->area.width + 16 - mark->words->width),
                at.v + TICK_LENGTH + fmax(1.1 * SX_TICK_SIZE, mark->words->ascent + 2));
        else if (axis.title)
            sx_math_draw_scaled(mark->words, cr, at.u - TICK_LENGTH - 4 - scale * mark->words->width,
                                at.v + 0.3 * SX_TICK_SIZE, scale);
    }
}

/* `side` is -1 on the left and 1 on the right. */
static void draw_upright_scale(const SxFrame *frame, cairo_t *cr, const SxStyle *style, int side, SxAxis axis)
{
    const char *label = axis.title;
    const SxRectangle area = frame->area;
    const SxTicks ticks = sx_ticks(frame->up, area.height, false);
    const double edge = side < 0 ? area.x : area.x + area.width;
    sx_use_pen(cr, (SxPen){style->muted, 1, SX_SOLID});
    for (int k = 0; k < ticks.count; k++) {
        const double y = crisp(sx_frame_point(frame, frame->across.low, ticks.values[k]).v);
        cairo_move_to(cr, edge, y);
        cairo_rel_line_to(cr, side * TICK_LENGTH, 0);
        cairo_stroke(cr);
        if (label && !is_marked(axis.marks, sx_range_fraction(frame->up, ticks.values[k]), area.height,
                                0.45 * SX_TICK_SIZE, false))
            sx_text_draw(cr, ticks.labels[k].text, SX_TICK_SIZE, edge + side * (TICK_LENGTH + 5),
                         y + 0.33 * SX_TICK_SIZE, side < 0);
    }
    if (!label)
        return;
    const double width = sx_text_width(label, SX_LABEL_SIZE),
                 size = SX_LABEL_SIZE * fmin(1, (area.height + 30) / fmax(width, 1));
    cairo_save(cr);
    sx_use_colour(cr, style->ink, 1);
    cairo_translate(cr, edge + side * (side_margin(&ticks) - LABEL_ROOM / 2), area.y + area.height / 2);
    if (width > 1.3 * SX_LABEL_SIZE) /* a lone symbol stays upright */
        cairo_rotate(cr, -G_PI_2);
    sx_text_draw(cr, label, size, 0, 0.3 * size, 0.5);
    cairo_restore(cr);
}

void sx_axes_draw(const SxFrame *frame, cairo_t *cr, const SxStyle *style, SxAxis across, SxAxis up)
{
    const SxRectangle area = frame->area;
    const SxTicks ticks = sx_ticks(frame->across, area.width, true);
    const double bottom = area.y + area.height;
    sx_use_pen(cr, (SxPen){style->muted, 1, SX_SOLID});
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_MITER);
    cairo_rectangle(cr, area.x, area.y, area.width, area.height);
    cairo_stroke(cr);
    for (int k = 0; k < ticks.count; k++) {
        const double x = crisp(sx_frame_point(frame, ticks.values[k], frame->up.low).u);
        cairo_move_to(cr, x, bottom);
        cairo_rel_line_to(cr, 0, TICK_LENGTH);
        cairo_stroke(cr);
        if (!across.title || is_marked(across.marks, sx_range_fraction(frame->across, ticks.values[k]), area.width,
                                       ticks.widest / 2, true))
            continue;
        /* The last label may not hang out of the figure. */
        const double overhang = x + sx_text_width(ticks.labels[k].text, SX_TICK_SIZE) / 2 - (area.x + area.width + 16);
        sx_text_draw(cr, ticks.labels[k].text, SX_TICK_SIZE, x - fmax(overhang, 0),
                     bottom + TICK_LENGTH + 1.1 * SX_TICK_SIZE, 0.5);
    }
    sx_use_colour(cr, style->ink, 1);
    if (across.title)
        sx_text_draw(cr, across.title, SX_LABEL_SIZE, area.x + area.width / 2, bottom + BOTTOM_MARGIN - 8, 0.5);
    draw_upright_scale(frame, cr, style, -1, up);
    draw_marks(frame, cr, style, across, true);
    draw_marks(frame, cr, style, up, false);
}

void sx_axes_draw_right(const SxFrame *frame, cairo_t *cr, const SxStyle *style, const char *label)
{
    draw_upright_scale(frame, cr, style, 1, (SxAxis){label});
}

double sx_snap_to_pixel(SxRange range, double fraction, double pixels)
{
    const double value = sx_range_at(range, fraction),
                 unit = pow(10, floor(log10(1.5 * sx_range_stretch(range, value) / pixels)));
    return sx_number_round(round(value / unit) * unit, 14);
}

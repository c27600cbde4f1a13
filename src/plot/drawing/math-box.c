#include "plot/drawing/math-box.h"

/* In units of the type size: the height of a minus sign, and the thickness of rules. */
#define AXIS 0.26
#define RULE 0.052

typedef enum { MARK_TEXT, MARK_RULE, MARK_BRACKET, MARK_ROOT } MarkKind;

typedef struct {
    MarkKind kind;
    double x, y, width, height, size; /* y is the top, but the baseline of text */
    PangoLayout *layout;
    char bracket;
} Mark;

static void clear_mark(gpointer mark)
{
    g_clear_object(&((Mark *)mark)->layout);
}

SxMath *sx_math_new(void)
{
    SxMath *self = g_new0(SxMath, 1);
    self->marks = g_array_new(FALSE, FALSE, sizeof(Mark));
    g_array_set_clear_func(self->marks, clear_mark);
    return self;
}

void sx_math_free(SxMath *self)
{
    g_array_unref(self->marks);
    g_free(self);
}

static SxMath *from_mark(Mark mark, double ascent, double descent)
{
    SxMath *self = sx_math_new();
    g_array_append_val(self->marks, mark);
    *self = (SxMath){mark.width, ascent, descent, self->marks};
    return self;
}

SxMath *sx_math_text(const char *markup, double size)
{
    PangoLayout *layout = sx_text_layout(markup, size);
    PangoRectangle ink, logical;
    pango_layout_get_extents(layout, &ink, &logical);
    const int baseline = pango_layout_get_baseline(layout);
    /* An italic letter may lean out of its box on either side. */
    const double lead = fmax(0, -pango_units_to_double(ink.x)) * 0.6,
                 width = lead + pango_units_to_double(MAX(logical.width, ink.x + ink.width));
    return from_mark((Mark){MARK_TEXT, lead, 0, width, 0, size, layout, 0}, pango_units_to_double(baseline - ink.y),
                     pango_units_to_double(ink.y + ink.height - baseline));
}

SxMath *sx_math_place(SxMath *self, SxMath *part, double x, double y)
{
    for (guint k = 0; k < part->marks->len; k++) {
        Mark mark = g_array_index(part->marks, Mark, k);
        g_array_index(part->marks, Mark, k).layout = NULL;
        mark.x += x;
        mark.y += y;
        g_array_append_val(self->marks, mark);
    }
    self->width = fmax(self->width, x + part->width);
    self->ascent = fmax(self->ascent, part->ascent - y);
    self->descent = fmax(self->descent, part->descent + y);
    sx_math_free(part);
    return self;
}

SxMath *sx_math_append(SxMath *self, double gap, SxMath *part)
{
    return sx_math_place(self, part, self->width + gap, 0);
}

SxMath *sx_math_fraction(SxMath *above, SxMath *below, double size)
{
    const double margin = 0.1 * size, width = fmax(above->width, below->width) + 0.2 * size, axis = AXIS * size;
    SxMath *self =
        from_mark((Mark){MARK_RULE, margin, -axis - RULE * size / 2, width, RULE * size, size, NULL, 0}, 0, 0);
    sx_math_place(self, above, margin + (width - above->width) / 2,
                  -axis - 0.14 * size - fmax(above->descent, 0.2 * size));
    sx_math_place(self, below, margin + (width - below->width) / 2,
                  -axis + 0.16 * size + fmax(below->ascent, 0.68 * size));
    self->width = width + 2 * margin;
    return self;
}

SxMath *sx_math_root(SxMath *radicand, double size)
{
    const double ascent = fmax(radicand->ascent, 0.55 * size) + 0.2 * size,
                 descent = fmax(radicand->descent, 0.1 * size);
    SxMath *self = from_mark(
        (Mark){MARK_ROOT, 0, -ascent, radicand->width + 0.8 * size, ascent + descent, size, NULL, 0}, ascent, descent);
    return sx_math_place(self, radicand, 0.72 * size, 0);
}

SxMath *sx_math_accent(SxMath *base, const char *accent, double size)
{
    const double width = base->width;
    if (strcmp(accent, "¯") == 0 && width > size)
        return sx_math_place(base, from_mark((Mark){MARK_RULE, 0, 0, width, RULE * size, size, NULL, 0}, 0, 0), 0,
                             -base->ascent - 0.18 * size);
    SxMath *mark = sx_math_text(accent, size);
    sx_math_place(base, mark, (width - mark->width) / 2 + 0.06 * size, -base->ascent - mark->descent - 0.1 * size);
    base->width = width;
    return base;
}

SxMath *sx_math_scripts(SxMath *base, SxMath *lower, SxMath *upper, double size)
{
    const double x = base->width + 0.02 * size, rise = fmax(0.4 * size, base->ascent - 0.38 * size);
    if (lower)
        sx_math_place(base, lower, x, (upper ? 0.28 : 0.2) * size);
    if (upper)
        sx_math_place(base, upper, x + 0.02 * size, -fmax(rise, upper->descent + 0.2 * size));
    return base;
}

static SxMath *tall_bracket(char bracket, double reach, double size)
{
    if (bracket == ' ')
        return sx_math_new();
    if (reach < 0.62 * size && bracket != '|')
        return sx_math_text((char[]){bracket, '\0'}, size);
    const double width = (bracket == '|' ? 0.25 : bracket == '{' ? 0.65 : 0.48) * size;
    return from_mark((Mark){MARK_BRACKET, 0, -AXIS * size - reach, width, 2 * reach, size, NULL, bracket},
                     reach + AXIS * size, reach - AXIS * size);
}

SxMath *sx_math_bracket(SxMath *inside, const char *brackets, double size)
{
    const double reach =
        fmax(fmax(inside->ascent - AXIS * size, inside->descent + AXIS * size), 0.42 * size) + 0.05 * size;
    return sx_math_append(sx_math_append(tall_bracket(brackets[0], reach, size), 0, inside), 0.02 * size,
                          tall_bracket(brackets[1], reach, size));
}

SxMath *sx_math_table(SxMath **cells, int rows, int columns, double align, double size)
{
    g_autofree double *widths = g_new0(double, (size_t)columns);
    for (int k = 0; k < rows * columns; k++)
        widths[k % columns] = fmax(widths[k % columns], cells[k]->width);
    SxMath *table = sx_math_new();
    for (int row = 0; row < rows; row++) {
        SxMath *line = sx_math_new();
        *line = (SxMath){0, 0.7 * size, 0.2 * size, line->marks};
        double x = 0.1 * size;
        for (int column = 0; column < columns; column++) {
            SxMath *cell = cells[row * columns + column];
            sx_math_place(line, cell, x + align * (widths[column] - cell->width), 0);
            x += widths[column] + 0.9 * size;
        }
        line->width = x - 0.8 * size;
        sx_math_place(table, line, 0, table->descent + (row ? 0.35 * size : 0) + line->ascent);
    }
    SxMath *self = sx_math_new();
    const double half = table->descent / 2;
    sx_math_place(self, table, 0, -half - AXIS * size);
    return self;
}

/* Each shape is drawn as an opening one, and mirrored if it closes. */
static void draw_bracket(const Mark *mark, cairo_t *cr)
{
    const double w = mark->width, h = mark->height, size = mark->size;
    if (mark->bracket == ')' || mark->bracket == ']') {
        cairo_translate(cr, w, 0);
        cairo_scale(cr, -1, 1);
    }
    if (mark->bracket == '(' || mark->bracket == ')') {
        cairo_move_to(cr, 0.92 * w, 0);
        cairo_curve_to(cr, -0.04 * w, 0.22 * h, -0.04 * w, 0.78 * h, 0.92 * w, h);
        cairo_rel_line_to(cr, 0.03 * size, -0.02 * size);
        cairo_curve_to(cr, 0.19 * w, 0.77 * h, 0.19 * w, 0.23 * h, 0.92 * w + 0.03 * size, 0.02 * size);
        cairo_fill(cr);
        return;
    }
    if (mark->bracket == '{') {
        cairo_move_to(cr, 0.85 * w, 0);
        cairo_curve_to(cr, 0.1 * w, 0, 0.8 * w, 0.5 * h, 0.1 * w, 0.5 * h);
        cairo_curve_to(cr, 0.8 * w, 0.5 * h, 0.1 * w, h, 0.85 * w, h);
    } else {
        const double serif = mark->bracket == '|' ? 0.5 * w : w;
        cairo_move_to(cr, serif, 0);
        cairo_line_to(cr, 0.5 * w, 0);
        cairo_line_to(cr, 0.5 * w, h);
        cairo_line_to(cr, serif, h);
    }
    cairo_stroke(cr);
}

static void draw_root(const Mark *mark, cairo_t *cr)
{
    const double size = mark->size, h = mark->height;
    cairo_move_to(cr, 0.05 * size, h - 0.42 * size);
    cairo_line_to(cr, 0.18 * size, h - 0.5 * size);
    cairo_line_to(cr, 0.38 * size, h);
    cairo_line_to(cr, 0.68 * size, 0.03 * size);
    cairo_line_to(cr, mark->width, 0.03 * size);
    cairo_stroke(cr);
}

void sx_math_draw(const SxMath *self, cairo_t *cr, double x, double baseline)
{
    for (guint k = 0; k < self->marks->len; k++) {
        const Mark *mark = &g_array_index(self->marks, Mark, k);
        cairo_save(cr);
        cairo_translate(cr, x + mark->x, baseline + mark->y);
        cairo_set_line_width(cr, RULE * mark->size);
        cairo_set_dash(cr, NULL, 0, 0);
        switch (mark->kind) {
        case MARK_TEXT: sx_text_show(cr, mark->layout, 0, 0); break;
        case MARK_BRACKET: draw_bracket(mark, cr); break;
        case MARK_ROOT: draw_root(mark, cr); break;
        case MARK_RULE:
            cairo_rectangle(cr, 0, 0, mark->width, mark->height);
            cairo_fill(cr);
            break;
        }
        cairo_restore(cr);
    }
}

void sx_math_draw_scaled(const SxMath *self, cairo_t *cr, double x, double baseline, double scale)
{
    cairo_save(cr);
    cairo_translate(cr, x, baseline);
    cairo_scale(cr, scale, scale);
    sx_math_draw(self, cr, 0, 0);
    cairo_restore(cr);
}

#include "plot/drawing/legend.h"

#include "plot/drawing/text.h"

#define KEY_GAP 15.0
#define SMALLEST_TYPE 10.5

static void clear_key(gpointer key)
{
    g_free(((SxKey *)key)->markup);
}

SxLegend *sx_legend_new(void)
{
    SxLegend *self = g_array_new(FALSE, FALSE, sizeof(SxKey));
    g_array_set_clear_func(self, clear_key);
    return self;
}

void sx_legend_add(SxLegend *self, SxKey key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *markup = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (guint k = 0; k < self->len; k++)
        if (key.kind != SX_KEY_AREA && key.mark.fill == g_array_index(self, SxKey, k).mark.fill &&
            strcmp(g_array_index(self, SxKey, k).markup, markup) == 0)
            return;
    key.markup = g_steal_pointer(&markup);
    g_array_append_val(self, key);
}

void sx_legend_add_text(SxLegend *self, SxKey key, const char *text)
{
    g_autofree char *markup = g_markup_escape_text(text, -1);
    sx_legend_add(self, key, "%s", markup);
}

void sx_legend_add_doubts(SxLegend *self, SxDoubts doubts)
{
    for (int i = 0; i < SX_DOUBT_COUNT; i++)
        if (doubts >> i & 1)
            sx_legend_add_text(self, (SxKey){SX_KEY_DOUBT}, sx_doubt_brief(i));
}

static double symbol_width(const SxKey *key)
{
    static const double widths[] = {[SX_KEY_NOTE] = 0,  [SX_KEY_LINE] = 30, [SX_KEY_MARK] = 18,
                                    [SX_KEY_RING] = 13, [SX_KEY_AREA] = 23, [SX_KEY_DOUBT] = 0};
    return widths[key->kind];
}

static void draw_key(const SxKey *key, cairo_t *cr, const SxStyle *style, double x, double baseline, double size)
{
    const double middle = baseline - 0.3 * size;
    if (key->kind == SX_KEY_LINE) {
        sx_use_pen(cr, key->pen);
        cairo_move_to(cr, x, middle);
        cairo_rel_line_to(cr, 25, 0);
        cairo_stroke(cr);
    } else if (key->kind == SX_KEY_MARK) {
        sx_mark_draw(key->mark, cr, style, (SxPoint2){x + 6.5, middle});
    } else if (key->kind == SX_KEY_RING) {
        sx_ring_draw(cr, style, (SxPoint2){x + 4, middle}, 2.6, key->pen);
    } else if (key->kind == SX_KEY_AREA) {
        const double left = floor(x) + 0.5, top = floor(middle - 6) + 0.5;
        cairo_rectangle(cr, left, top, 17, 12);
        sx_fill_textured(cr, style, key->pen.colour, key->texture);
        cairo_rectangle(cr, left, top, 17, 12);
        sx_use_pen(cr, (SxPen){style->field, 1, SX_SOLID});
        cairo_stroke(cr);
    }
    sx_use_colour(cr, key->kind == SX_KEY_NOTE || key->kind == SX_KEY_DOUBT ? style->muted : style->ink, 1);
    sx_text_draw(cr, key->markup, size, x + symbol_width(key), baseline, 0);
}

/* Sets each key's place as an offset and a row, and returns the number of rows. */
static int flow_keys(const SxLegend *self, double size, double width, SxPoint2 *places)
{
    SxPoint2 next = {0, 0};
    for (guint k = 0; k < self->len; k++) {
        const SxKey *key = &g_array_index(self, SxKey, k);
        const double own = symbol_width(key) + sx_text_width(key->markup, size);
        if (next.u > 0 && next.u + own > width)
            next = (SxPoint2){0, next.v + 1};
        places[k] = next;
        next.u += own + KEY_GAP;
    }
    return (int)next.v + 1;
}

int sx_legend_rows(const SxLegend *self, double width)
{
    g_autofree SxPoint2 *places = g_new0(SxPoint2, self->len + 1);
    return flow_keys(self, SMALLEST_TYPE, width, places);
}

void sx_legend_draw(SxLegend *self, cairo_t *cr, const SxStyle *style, const SxFrame *frame, int rows)
{
    g_autofree SxPoint2 *places = g_new0(SxPoint2, self->len + 1);
    double size = SX_TICK_SIZE;
    int needed = flow_keys(self, size, frame->area.width, places);
    while (needed > rows && size > SMALLEST_TYPE)
        needed = flow_keys(self, size -= 1, frame->area.width, places);
    for (guint k = self->len; k-- > 0 && needed > rows;)
        if (g_array_index(self, SxKey, k).kind != SX_KEY_DOUBT) {
            g_array_remove_index(self, k);
            needed = flow_keys(self, size, frame->area.width, places);
        }
    rows = MIN(rows, needed);
    for (guint k = 0; k < self->len && places[k].v < rows; k++)
        draw_key(&g_array_index(self, SxKey, k), cr, style, frame->area.x + places[k].u,
                 frame->area.y - 11 - (rows - 1 - places[k].v) * SX_LEGEND_ROW, size);
}

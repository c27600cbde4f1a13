#include "plot/drawing/legend.h"

#include "plot/drawing/text.h"

#define KEY_GAP 15.0
/* Of the type size: each step of shrinking, and how far that goes. */
#define SHRINKING 0.94
#define SMALLEST 0.05

static void clear_key(gpointer key)
{
    SxKey *self = key;
    g_free(self->identity);
    g_clear_pointer(&self->words, sx_math_free);
}

SxLegend *sx_legend_new(void)
{
    SxLegend *self = g_array_new(FALSE, FALSE, sizeof(SxKey));
    g_array_set_clear_func(self, clear_key);
    return self;
}

static bool look_alike(const SxKey *a, const SxKey *b)
{
    return a->kind == b->kind && a->pen.colour == b->pen.colour && a->pen.dashes == b->pen.dashes &&
           a->texture == b->texture && a->mark.shape == b->mark.shape && a->mark.fill == b->mark.fill &&
           a->mark.is_small == b->mark.is_small;
}

static bool has_key(const SxLegend *self, const SxKey *key, const char *identity)
{
    for (guint k = 0; k < self->len; k++)
        if (look_alike(key, &g_array_index(self, SxKey, k)) &&
            strcmp(g_array_index(self, SxKey, k).identity, identity) == 0)
            return true;
    return false;
}

void sx_legend_add_math(SxLegend *self, SxKey key, const char *identity, SxMath *words)
{
    if (has_key(self, &key, identity)) {
        sx_math_free(words);
        return;
    }
    key.identity = g_strdup(identity);
    key.words = words;
    g_array_append_val(self, key);
}

void sx_legend_add(SxLegend *self, SxKey key, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *markup = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!has_key(self, &key, markup))
        sx_legend_add_math(self, key, markup, sx_math_text(markup, SX_TICK_SIZE));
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

SxNumberText sx_panel_letter(guint index)
{
    enum { LETTERS = 26 };
    SxNumberText letter = {""};
    memset(letter.text, 'a' + (int)(index % LETTERS), MIN(1 + index / LETTERS, sizeof letter.text - 1));
    return letter;
}

static bool has_symbol(const SxKey *key)
{
    return key->kind != SX_KEY_NOTE && key->kind != SX_KEY_DOUBT;
}

/* The letters of the panels that have it, or an empty text if they go without saying. */
static char *letters_of(const SxKey *key, SxLegend *const *legends, guint count)
{
    g_autoptr(GString) letters = g_string_new(NULL);
    guint holders = 0;
    bool is_ambiguous = !has_symbol(key);
    for (guint panel = 0; panel < count; panel++) {
        if (has_key(legends[panel], key, key->identity)) {
            g_string_append_printf(letters, "%s%s", holders++ ? ", " : "", sx_panel_letter(panel).text);
            continue;
        }
        for (guint k = 0; k < legends[panel]->len; k++) {
            const SxKey *other = &g_array_index(legends[panel], SxKey, k);
            is_ambiguous |=
                key->kind != SX_KEY_MARK && (look_alike(key, other) || strcmp(key->identity, other->identity) == 0);
        }
    }
    return is_ambiguous && holders < count ? g_strdup_printf("(%s)", letters->str) : g_strdup("");
}

SxLegend *sx_legend_join(SxLegend *const *legends, guint count)
{
    static const SxKeyKind order[] = {SX_KEY_AREA, SX_KEY_LINE, SX_KEY_MARK, SX_KEY_RING, SX_KEY_NOTE, SX_KEY_DOUBT};
    SxLegend *self = sx_legend_new();
    for (size_t turn = 0; turn < G_N_ELEMENTS(order); turn++)
        for (guint panel = 0; panel < count; panel++)
            for (guint k = 0; k < legends[panel]->len; k++) {
                SxKey *key = &g_array_index(legends[panel], SxKey, k);
                if (key->kind != order[turn] || has_key(self, key, key->identity))
                    continue;
                g_autofree char *letters = letters_of(key, legends, count);
                SxMath *words = g_steal_pointer(&key->words);
                if (*letters)
                    words = sx_math_append(sx_math_text(letters, SX_TICK_SIZE), 0.25 * SX_TICK_SIZE, words);
                sx_legend_add_math(self, *key, key->identity, words);
            }
    return self;
}

static double symbol_width(const SxKey *key)
{
    static const double widths[] = {[SX_KEY_NOTE] = 0,  [SX_KEY_LINE] = 30, [SX_KEY_MARK] = 18,
                                    [SX_KEY_RING] = 13, [SX_KEY_AREA] = 23, [SX_KEY_DOUBT] = 0};
    return widths[key->kind];
}

static void draw_key(const SxKey *key, cairo_t *cr, const SxStyle *style, double x, double baseline, double scale)
{
    const double middle = baseline - 0.3 * SX_TICK_SIZE * scale;
    if (key->kind == SX_KEY_LINE) {
        sx_use_pen(cr, key->pen);
        cairo_move_to(cr, x, middle);
        cairo_rel_line_to(cr, 25, 0);
        cairo_stroke(cr);
        if (key->has_dot) {
            cairo_arc(cr, x + 12.5, middle, 3, 0, 2 * G_PI);
            cairo_fill(cr);
        }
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
    sx_use_colour(cr, has_symbol(key) ? style->ink : style->muted, 1);
    sx_math_draw_scaled(key->words, cr, x + symbol_width(key), baseline, scale);
}

/* A key that is wider than a whole row is set smaller. */
static double scale_of(const SxKey *key, double scale, double width)
{
    return fmin(scale, fmax(width - symbol_width(key), 1) / key->words->width);
}

/* Returns the height, and sets the start of each key's baseline, unless `places` is NULL. */
static double flow_keys(const SxLegend *self, double scale, double width, SxPoint2 *places)
{
    const double row = SX_LEGEND_ROW * fmin(1, 1.3 * scale);
    double height = 0;
    for (guint first = 0, end = 0; first < self->len; first = end) {
        double x = 0, above = row - 4, below = 4;
        for (; end < self->len; end++) {
            const SxKey *key = &g_array_index(self, SxKey, end);
            const double own = scale_of(key, scale, width), length = symbol_width(key) + own * key->words->width;
            if (end > first && x + length > width)
                break;
            if (places)
                places[end].u = x;
            x += length + KEY_GAP;
            above = fmax(above, own * key->words->ascent);
            below = fmax(below, own * key->words->descent - 1);
        }
        for (guint k = first; k < end && places; k++)
            places[k].v = height + above;
        height += above + below;
    }
    return height;
}

double sx_legend_height(const SxLegend *self, double width, double size)
{
    return ceil(flow_keys(self, size / SX_TICK_SIZE, width, NULL));
}

void sx_legend_draw(const SxLegend *self, cairo_t *cr, const SxStyle *style, SxRectangle area)
{
    g_autofree SxPoint2 *places = g_new0(SxPoint2, self->len + 1);
    double scale = 1, height = flow_keys(self, scale, area.width, places);
    while (height > area.height + 0.5 && scale > SMALLEST) {
        scale *= SHRINKING;
        height = flow_keys(self, scale, area.width, places);
    }
    for (guint k = 0; k < self->len; k++) {
        const SxKey *key = &g_array_index(self, SxKey, k);
        draw_key(key, cr, style, area.x + places[k].u, area.y + area.height - height + places[k].v,
                 scale_of(key, scale, area.width));
    }
}

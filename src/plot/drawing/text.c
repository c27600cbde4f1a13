#include "plot/drawing/text.h"

#include "base/number.h"
#include "language/builtins.h"

enum { LONGEST_NAME = 40, MOST_REMEMBERED = 2000 };

/* Pango's objects belong to one thread. Labels repeat from frame to frame, so their layouts are kept. */
typedef struct {
    PangoContext *context;
    GHashTable *layouts;
} Typesetter;

static void free_typesetter(gpointer data)
{
    Typesetter *self = data;
    g_hash_table_unref(self->layouts);
    g_object_unref(self->context);
    g_free(self);
}

static Typesetter *own_typesetter(void)
{
    static GPrivate key = G_PRIVATE_INIT(free_typesetter);
    Typesetter *self = g_private_get(&key);
    if (self)
        return self;
    self = g_new(Typesetter, 1);
    g_autoptr(PangoFontMap) fonts = pango_cairo_font_map_new();
    self->context = pango_font_map_create_context(fonts);
    self->layouts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(self->context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(self->context, FALSE);
    pango_context_set_base_dir(self->context, PANGO_DIRECTION_LTR);
    g_private_set(&key, self);
    return self;
}

PangoLayout *sx_text_layout(const char *markup, double size)
{
    Typesetter *self = own_typesetter();
    g_autofree char *key = g_strdup_printf("%ld %s", lround(size * PANGO_SCALE), markup);
    PangoLayout *layout = g_hash_table_lookup(self->layouts, key);
    if (layout)
        return g_object_ref(layout);
    if (g_hash_table_size(self->layouts) >= MOST_REMEMBERED)
        g_hash_table_remove_all(self->layouts);
    layout = pango_layout_new(self->context);
    g_autoptr(PangoFontDescription) font = pango_font_description_new();
    pango_font_description_set_family_static(font, SX_FIGURE_FONT);
    pango_font_description_set_absolute_size(font, size * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_markup(layout, markup, -1);
    g_hash_table_insert(self->layouts, g_steal_pointer(&key), layout);
    return g_object_ref(layout);
}

static double width_of(PangoLayout *layout)
{
    int width = 0;
    pango_layout_get_size(layout, &width, NULL);
    return pango_units_to_double(width);
}

double sx_text_width(const char *markup, double size)
{
    g_autoptr(PangoLayout) layout = sx_text_layout(markup, size);
    return width_of(layout);
}

void sx_text_show(cairo_t *cr, PangoLayout *layout, double x, double baseline)
{
    cairo_move_to(cr, x, baseline - pango_units_to_double(pango_layout_get_baseline(layout)));
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
}

double sx_text_draw(cairo_t *cr, const char *markup, double size, double x, double y, double align)
{
    g_autoptr(PangoLayout) layout = sx_text_layout(markup, size);
    const double width = width_of(layout);
    sx_text_show(cr, layout, x - align * width, y);
    return width;
}

/* Digits and capital Greek stand upright, as do subscripts that are words. */
static char *letters_markup(const char *text, size_t length, bool subscript)
{
    g_autofree char *word = g_strndup(text, length);
    const char *greek = sx_greek_letter(word), *shown = greek ? greek : word;
    const gunichar first = g_utf8_get_char(shown);
    const bool upright = g_unichar_isdigit(first) ||
                         (g_unichar_get_script(first) == G_UNICODE_SCRIPT_GREEK && g_unichar_isupper(first)) ||
                         (subscript && g_utf8_strlen(shown, -1) > 2);
    g_autofree char *cut = g_utf8_substring(shown, 0, MIN(g_utf8_strlen(shown, -1), LONGEST_NAME));
    return g_markup_printf_escaped(upright ? "%s%s" : "<i>%s%s</i>", cut, strlen(cut) < strlen(shown) ? "…" : "");
}

/* The step in braces joins any subscript before it. */
static SxNameParts parts_with_step(const char *name, const char *step)
{
    g_autofree char *variable = g_strndup(name, (gsize)(step - name));
    SxNameParts parts = sx_name_parts(variable);
    g_autofree char *own = parts.subscript;
    const char *index = step + strlen("_{"), *offset = *index ? g_utf8_next_char(index) : index;
    g_autofree char *letter = g_markup_escape_text(index, offset - index);
    const int digits = *offset ? (int)strspn(offset + 1, "0123456789") : 0;
    parts.subscript = g_strdup_printf("%s%s<i>%s</i>%s%.*s", own ? own : "", own ? "," : "", letter,
                                      *offset == '+'   ? "+"
                                      : *offset == '-' ? "−"
                                                       : "",
                                      digits, digits ? offset + 1 : "");
    return parts;
}

char *sx_name_at_step(const char *name, const char *index, bool is_next)
{
    const char *step = strstr(name, "_{");
    const int length = (int)(step ? (size_t)(step - name) : strcspn(name, "'"));
    const int offset =
        (step ? (int)g_ascii_strtoll(step + strlen("_{n"), NULL, 10) : 0) + (is_next || strchr(name, '\'') ? 1 : 0);
    return offset ? g_strdup_printf("%.*s_{%s%+d}", length, name, index, offset)
                  : g_strdup_printf("%.*s_{%s}", length, name, index);
}

SxNameParts sx_name_parts(const char *name)
{
    const char *step = strstr(name + 1, "_{");
    if (step)
        return parts_with_step(name, step);
    const SxNameSpans spans = sx_name_spans(name);
    SxNameParts parts = {NULL, NULL, spans.star};
    g_autofree char *letters = letters_markup(name, spans.base, false);
    GString *primed = g_string_new(letters);
    for (int k = 0; k < sx_name_order(name); k++)
        g_string_append(primed, "′");
    parts.base = g_string_free(primed, FALSE);
    parts.subscript =
        spans.lowered < spans.end ? letters_markup(name + spans.lowered, spans.end - spans.lowered, true) : NULL;
    return parts;
}

void sx_name_parts_clear(SxNameParts *self)
{
    g_free(self->base);
    g_free(self->subscript);
}

char *sx_name_markup(const char *name)
{
    g_auto(SxNameParts) parts = sx_name_parts(name);
    if (!parts.subscript)
        return g_strconcat(parts.base, parts.star ? "*" : "", NULL);
    /* Pango 1.50 warns of "leftover font scales" when a label with <sub> is ellipsized. */
    return g_strconcat(parts.base, "<span size='74%' rise='-2600'>", parts.subscript, "</span>", parts.star ? "*" : "",
                       NULL);
}

char *sx_labelled_markup(const char *label, const char *name)
{
    g_autofree char *symbol = sx_name_markup(name);
    if (!label || !*label)
        return g_steal_pointer(&symbol);
    g_autofree char *cut = g_utf8_substring(label, 0, MIN(g_utf8_strlen(label, -1), 2 * LONGEST_NAME)),
                    *words = g_markup_escape_text(cut, -1);
    return g_strconcat(words, "  ", symbol, NULL);
}

char *sx_formula_markup(const char *formula)
{
    GString *markup = g_string_new(NULL);
    const char *at = formula;
    while (*at && g_utf8_pointer_to_offset(formula, at) < LONGEST_NAME) {
        const char *end = g_utf8_next_char(at);
        const bool name = (g_unichar_isalpha(g_utf8_get_char(at)) || *at == '_') &&
                          !(at > formula && g_ascii_isdigit(at[-1]) && g_ascii_tolower(*at) == 'e');
        while (name && (g_unichar_isalnum(g_utf8_get_char(end)) || *end == '_'))
            end = g_utf8_next_char(end);
        end += name ? strspn(end, "'") : 0;
        const size_t digits = *at == '^' ? strspn(end, "0123456789.") : 0;
        end += digits;
        g_autofree char *word = g_strndup(at, (gsize)(end - at));
        g_autofree char *set = NULL;
        if (digits > 0)
            set = g_strconcat("<span size='74%' rise='5200'>", word + 1, "</span>", NULL);
        else if (name && !(sx_builtin_find(word) && *end == '('))
            set = sx_name_markup(word);
        else
            set = g_markup_escape_text(*at == '-' ? "−" : *at == '*' ? "·" : word, -1);
        g_string_append(markup, set);
        at = end;
    }
    return g_string_free(g_string_append(markup, *at ? "…" : ""), FALSE);
}

char *sx_column_markup(const SxModel *model, int column, bool labelled)
{
    const SxVariable *variable = &model->variables[sx_model_source(model, column)];
    g_autofree char *name = sx_labelled_markup(labelled ? variable->label : NULL, variable->name);
    if (column < model->variable_count)
        return g_steal_pointer(&name);
    const SxTerm lag = sx_graph_term(model->graph, model->delays[column - model->variable_count].lag);
    g_autofree char *amount = lag.op == SX_OP_PARAMETER ? sx_name_markup(model->parameters[lag.index].name)
                              : lag.op == SX_OP_CONSTANT
                                  ? g_strdup(sx_number_pretty(lag.value, 6).text)
                                  : g_markup_printf_escaped(_("delay %d"), column - model->variable_count + 1);
    return g_strdup_printf("%s(<i>t</i> − %s)", name, amount);
}

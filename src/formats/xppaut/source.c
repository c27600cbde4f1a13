#include "formats/xppaut/source.h"

#include "base/number.h"

/* One character for one, so that columns stay true. */
static gunichar plain(gunichar c)
{
    static const char *const spellings[][2] = {{"−–‐", "-"}, {"′’´", "'"}, {"·⋅×∗", "*"}, {"µ", "μ"}};
    for (size_t i = 0; c > 127 && i < G_N_ELEMENTS(spellings); i++)
        if (g_utf8_strchr(spellings[i][0], -1, c))
            return g_utf8_get_char(spellings[i][1]);
    return g_unichar_isspace(c) || g_unichar_type(c) == G_UNICODE_FORMAT ? ' ' : c;
}

void sx_ode_source_init(SxOdeSource *self, const char *text)
{
    *self = (SxOdeSource){g_string_new(NULL), g_array_new(FALSE, FALSE, sizeof(SxOdeLineStart))};
    bool comment = false;
    do {
        const SxOdeLineStart start = {(guint)self->text->len, (int)self->starts->len + 1, false};
        g_array_append_val(self->starts, start);
        bool continued = false;
        /* A backslash continues its line wherever it stands, even in a comment, unless that is the first line. */
        for (; *text && *text != '\n'; text = g_utf8_next_char(text)) {
            continued |= *text == '\\' && !(comment && self->starts->len == 1);
            comment |= !continued && strchr("#%\"", *text);
            if (comment || !continued)
                g_string_append_unichar(self->text, comment ? g_utf8_get_char(text) : plain(g_utf8_get_char(text)));
        }
        text += *text == '\n';
        comment &= continued;
        if (!continued || !*text)
            g_string_append_c(self->text, '\0');
    } while (*text);
}

void sx_ode_source_clear(SxOdeSource *self)
{
    g_string_free(self->text, TRUE);
    g_array_unref(self->starts);
}

static SxOdeLineStart start_before(const SxOdeSource *self, const char *at)
{
    guint low = 0, high = self->starts->len;
    while (high - low > 1) {
        const guint middle = (low + high) / 2;
        if (self->text->str + g_array_index(self->starts, SxOdeLineStart, middle).offset <= at)
            low = middle;
        else
            high = middle;
    }
    return g_array_index(self->starts, SxOdeLineStart, low);
}

int sx_ode_source_line(const SxOdeSource *self, const char *at)
{
    return start_before(self, at).line;
}

SxPlace sx_ode_source_place(const SxOdeSource *self, const char *at)
{
    const SxOdeLineStart start = start_before(self, at);
    return (SxPlace){start.line,
                     start.is_element ? 1 : 1 + (int)g_utf8_pointer_to_offset(self->text->str + start.offset, at)};
}

bool sx_ode_source_is_element(const SxOdeSource *self, const char *at)
{
    return start_before(self, at).is_element;
}

const char *sx_ode_skip_blanks(const char *at)
{
    return at + strspn(at, " ");
}

const char *sx_ode_skip_name(const char *at)
{
    const char *end = at;
    while (g_unichar_isalpha(g_utf8_get_char(end)) || *end == '_' ||
           (end > at && (g_ascii_isdigit(*end) || *end == '.')))
        end = g_utf8_next_char(end);
    return end;
}

const char *sx_ode_skip_number(const char *at)
{
    static const char digits[] = "0123456789";
    if (!g_ascii_isdigit(at[*at == '.']))
        return at;
    at += strspn(at, digits);
    if (*at == '.')
        at += 1 + strspn(at + 1, digits);
    if (g_ascii_tolower(*at) != 'e')
        return at;
    const char *exponent = at + 1 + (at[1] == '+' || at[1] == '-');
    return g_ascii_isdigit(*exponent) ? exponent + strspn(exponent, digits) : at;
}

const char *sx_ode_skip_new_name(const char *at)
{
    const char *letters = at + strspn(at, "0123456789"), *end = sx_ode_skip_name(letters);
    return end > letters && end > sx_ode_skip_number(at) ? end : at;
}

bool sx_ode_accept(const char **at, const char *signs)
{
    const char *next = *at;
    for (; *signs; signs++, next++) {
        next = sx_ode_skip_blanks(next);
        if (g_ascii_tolower(*next) != *signs)
            return false;
    }
    *at = next;
    return true;
}

bool sx_ode_leading_number(const char *text, double *value)
{
    text = sx_ode_skip_blanks(text);
    const char *digits = sx_ode_skip_blanks(text + (*text == '-' || *text == '+')), *end = sx_ode_skip_number(digits);
    g_autofree char *number = g_strndup(digits, (gsize)(end - digits));
    const bool valid = sx_number_parse(number, value);
    *value = !valid ? 0 : *text == '-' ? -*value : *value;
    return valid && !*sx_ode_skip_blanks(end);
}

bool sx_ode_next_item(const char **at, GStringChunk *strings, SxOdeItem *item)
{
    const char *start = *at + strspn(*at, " ,;");
    if (!*start)
        return false;
    *at = start + strcspn(start, " ,;=");
    *item = (SxOdeItem){start, g_string_chunk_insert_len(strings, start, *at - start), NULL};
    if (sx_ode_accept(at, "=")) {
        const char *value = sx_ode_skip_blanks(*at);
        *at = value + strcspn(value, " ,;");
        item->value = g_string_chunk_insert_len(strings, value, *at - value);
    }
    return true;
}

/* Arrays are written out as text before anything is read, as XPPAUT does. */
#include "formats/xppaut/arrays.h"

#include "base/limits.h"

typedef struct {
    int first, last;
} Indices;

typedef struct {
    const SxOdeSource *from;
    SxOdeSource to;
    guint next_start; /* the first of the source's that has not been passed */
} Expansion;

static bool read_whole(const char **at, int *value)
{
    enum { MOST_DIGITS = 6 };
    const char *start = sx_ode_skip_blanks(*at), *digits = start + (*start == '-');
    const size_t length = strspn(digits, "0123456789");
    if (length == 0 || length > MOST_DIGITS)
        return false;
    *value = (int)g_ascii_strtoll(start, NULL, 10);
    *at = digits + length;
    return true;
}

/* [1..9]. Returns its end, or NULL. */
static const char *read_indices(const char *at, Indices *indices)
{
    return sx_ode_accept(&at, "[") && read_whole(&at, &indices->first) && sx_ode_accept(&at, "..") &&
                   read_whole(&at, &indices->last) && sx_ode_accept(&at, "]")
               ? at
               : NULL;
}

/* [3], or given j, also [j], [j-1], [j*2] and the range itself. Returns its end, or NULL. */
static const char *read_subscript(const char *at, const int *j, gint64 *value)
{
    Indices indices;
    const char *end = j ? read_indices(at, &indices) : NULL;
    int number = 0;
    *value = j ? *j : 0;
    if (end || !sx_ode_accept(&at, "["))
        return end;
    if (read_whole(&at, &number)) {
        *value = number;
    } else if (!j || !sx_ode_accept(&at, "j")) {
        return NULL;
    } else {
        const char sign = *sx_ode_skip_blanks(at), *after = sx_ode_skip_blanks(at) + 1;
        if (sign && strchr("+-*", sign) && read_whole(&after, &number)) {
            *value = sign == '*' ? *value * number : *value + (sign == '+' ? number : -number);
            at = after;
        }
    }
    return sx_ode_accept(&at, "]") ? at : NULL;
}

static const char *end_of_code(const char *line)
{
    line = sx_ode_skip_blanks(line);
    return strchr("\"%", *line) ? line : line + strcspn(line, "#");
}

static void begin_line(Expansion *self, const char *line, bool is_element)
{
    const SxOdeLineStart start = {(guint)self->to.text->len, sx_ode_source_line(self->from, line), is_element};
    g_array_append_val(self->to.starts, start);
}

/* A line without subscripts keeps the places of the lines that continue it. */
static void copy_line(Expansion *self, const char *line)
{
    const guint offset = (guint)(line - self->from->text->str), length = (guint)strlen(line);
    for (; self->next_start < self->from->starts->len; self->next_start++) {
        SxOdeLineStart start = g_array_index(self->from->starts, SxOdeLineStart, self->next_start);
        if (start.offset > offset + length)
            break;
        if (start.offset < offset)
            continue;
        start.offset = start.offset - offset + (guint)self->to.text->len;
        g_array_append_val(self->to.starts, start);
    }
    g_string_append_len(self->to.text, line, length + 1);
}

static void write_line(Expansion *self, const char *at, const int *j, bool keeps_comment)
{
    const char *end = end_of_code(at);
    begin_line(self, at, j != NULL);
    while (at < end) {
        gint64 value = 0;
        const char *after = *at == '[' ? read_subscript(at, j, &value) : NULL;
        if (after)
            g_string_append_printf(self->to.text, value < 0 ? "(%" G_GINT64_FORMAT ")" : "%" G_GINT64_FORMAT, value);
        else
            g_string_append_c(self->to.text, *at);
        at = after ? after : at + 1;
    }
    g_string_append_c(g_string_append(self->to.text, keeps_comment ? end : ""), '\0');
}

static const char *next_line(const char *line)
{
    return line + strlen(line) + 1;
}

/* The lines from `first` up to `end`, once for each index. */
static bool repeat(Expansion *self, const char *first, const char *end, Indices indices, GError **error)
{
    const SxPlace place = {sx_ode_source_line(self->from, first), 1};
    if (indices.last < indices.first)
        return sx_fail_at(error, place, _("an array must go from a lower to a higher index"));
    for (int j = indices.first; j <= indices.last && first < end; j++)
        for (const char *line = first; line < end; line = next_line(line)) {
            if (j == indices.first || end_of_code(line) > sx_ode_skip_blanks(line))
                write_line(self, line, &j, j == indices.first);
            if (self->to.text->len + (size_t)(j - indices.first) * (size_t)(end - first) > 2 * SX_MAX_FILE_BYTES)
                return sx_fail_at(error, place, _("the file is larger than the limit of %d MB"),
                                  SX_MAX_FILE_BYTES >> 20);
        }
    return true;
}

static bool find_indices(const char *line, Indices *indices)
{
    for (const char *at = line, *end = end_of_code(line); at < end; at++)
        if (*at == '[' && read_indices(at, indices))
            return true;
    return false;
}

static bool expand(Expansion *self, GError **error)
{
    const char *line = self->from->text->str, *const end = line + self->from->text->len;
    for (bool is_done = false; line < end;) {
        const char *at = line, *next = next_line(line);
        Indices indices;
        is_done |= sx_ode_accept(&at, "done") && !*sx_ode_skip_blanks(at);
        if (is_done || !strchr(line, '[')) {
            copy_line(self, line);
        } else if (sx_ode_accept(&at, "%") && read_indices(at, &indices)) {
            const char *first = next;
            while (next < end && *sx_ode_skip_blanks(next) != '%')
                next = next_line(next);
            if (!repeat(self, first, next, indices, error))
                return false;
            next = next < end && !strchr(next, '[') ? next_line(next) : next;
        } else if (!find_indices(line, &indices)) {
            write_line(self, line, NULL, true);
        } else if (!repeat(self, line, next, indices, error)) {
            return false;
        }
        line = next;
    }
    return true;
}

bool sx_ode_expand_arrays(SxOdeSource *source, GError **error)
{
    Expansion self = {source, {g_string_new(NULL), g_array_new(FALSE, FALSE, sizeof(SxOdeLineStart))}};
    const bool good = expand(&self, error);
    if (self.to.starts->len == 0)
        write_line(&self, source->text->str + source->text->len - 1, NULL, false);
    sx_ode_source_clear(source);
    *source = self.to;
    return good;
}

#include "language/leibniz.h"

#include "language/builtins.h"

enum { HIGHEST_ORDER = 9, MOST_BRACES = 3 };

typedef struct {
    const SxToken *token;
    int braces; /* that are open */
} Cursor;

void sx_quotient_clear(SxQuotient *self)
{
    g_clear_pointer(&self->factor, g_free);
    g_clear_pointer(&self->variable, g_free);
    g_clear_pointer(&self->time, g_free);
}

/* Braces only group here. */
static const SxToken *peek(Cursor *self)
{
    for (;; self->token++)
        if (self->token->kind == SX_TOKEN_OPEN_CURLY && self->braces < MOST_BRACES)
            self->braces++;
        else if (self->token->kind == SX_TOKEN_CLOSE_CURLY && self->braces > 0)
            self->braces--;
        else
            return self->token;
}

static bool accept(Cursor *self, SxTokenKind kind)
{
    Cursor ahead = *self;
    if (peek(&ahead)->kind != kind)
        return false;
    *self = (Cursor){ahead.token + 1, ahead.braces};
    return true;
}

/* Letters from slides are italic characters of their own. */
static char *read_name(Cursor *self)
{
    return accept(self, SX_TOKEN_NAME) ? sx_name_fold(self->token[-1].text) : NULL;
}

/* 1 if there is none. */
static int read_power(Cursor *self)
{
    const bool is_raised =
        accept(self, SX_TOKEN_RAISED) || (accept(self, SX_TOKEN_POWER) && accept(self, SX_TOKEN_NUMBER));
    const double power = is_raised ? self->token[-1].value : 1;
    return power >= 1 && power <= HIGHEST_ORDER && power == (int)power ? (int)power : 0;
}

static void close_braces(Cursor *self)
{
    for (; self->braces > 0 && self->token->kind == SX_TOKEN_CLOSE_CURLY; self->token++)
        self->braces--;
}

static void skip_argument(Cursor *self)
{
    const SxToken *open = self->token;
    if (open->kind == SX_TOKEN_OPEN && open[1].kind == SX_TOKEN_NAME && open[2].kind == SX_TOKEN_CLOSE)
        self->token += 3;
}

/* dx, d x, d²x or d2x; or d or d² alone, which leaves the variable NULL. */
static bool read_above(Cursor *cursor, SxQuotient *self, bool is_fraction)
{
    g_autofree char *name = read_name(cursor);
    const char *sign = name ? strchr(name, 'd') : NULL;
    if (!sign || sx_greek_letter(name))
        return false;
    self->factor = g_strndup(name, (gsize)(sign - name));
    const char *rest = sign + 1;
    self->order = g_ascii_isdigit(*rest) ? *rest++ - '0' : *rest ? 1 : read_power(cursor);
    if (*rest)
        self->variable = g_strdup(
            sign == name && self->order == 1 && cursor->token[-1].text[0] == 'd' ? cursor->token[-1].text + 1 : rest);
    close_braces(cursor);
    if (!*rest && (!is_fraction || cursor->braces > 0))
        self->variable = read_name(cursor);
    if (self->variable)
        skip_argument(cursor);
    return self->order > 0;
}

/* dt, d t, dt² or dt2. */
static bool read_below(Cursor *cursor, SxQuotient *self)
{
    g_autofree char *name = read_name(cursor);
    if (!name || name[0] != 'd')
        return false;
    self->time = name[1] ? g_strdup(name + 1) : read_name(cursor);
    if (!self->time)
        return false;
    char *last = self->time + strlen(self->time) - 1;
    if (self->order > 1 && *last == '0' + self->order)
        *last = '\0';
    else if (self->order > 1 && read_power(cursor) != self->order)
        return false;
    return sx_name_is_letter(self->time);
}

/* After d/dt: x, x(t) or (x). */
static char *read_operand(Cursor *cursor)
{
    const bool is_bracketed = accept(cursor, SX_TOKEN_OPEN);
    g_autofree char *name = read_name(cursor);
    skip_argument(cursor);
    return !is_bracketed || accept(cursor, SX_TOKEN_CLOSE) ? g_steal_pointer(&name) : NULL;
}

guint sx_quotient_read(const SxToken *first, SxQuotient *self)
{
    const bool is_fraction = first->kind == SX_TOKEN_FRACTION;
    if (!is_fraction && (first->kind != SX_TOKEN_NAME || (g_str_is_ascii(first->text) && !strchr(first->text, 'd'))))
        return 0;
    Cursor cursor = {first + is_fraction, 0};
    if (!read_above(&cursor, self, is_fraction))
        return 0;
    close_braces(&cursor);
    if (cursor.braces > 0 || !(is_fraction || accept(&cursor, SX_TOKEN_DIVIDE)) || !read_below(&cursor, self))
        return 0;
    close_braces(&cursor);
    if (!self->variable && cursor.braces == 0)
        self->variable = read_operand(&cursor);
    close_braces(&cursor);
    return self->variable && cursor.braces == 0 ? (guint)(cursor.token - first) : 0;
}

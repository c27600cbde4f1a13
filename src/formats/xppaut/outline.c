/* Tells the lines of an .ode file apart. */
#include "formats/xppaut/reader-private.h"

#include <math.h>

enum { QUOTED_CHARACTERS = 24 };

bool sx_ode_refuse(SxOdeReading *self, const char *at, const char *word, SxOdeFeature feature)
{
    return sx_ode_fail(self, at, _("“%s”: Separatrix does not model %s"), word, sx_ode_feature_name(feature));
}

bool sx_ode_expected(SxOdeReading *self, const char *at, const char *what)
{
    at = sx_ode_skip_blanks(at);
    if (!*at)
        return sx_ode_fail(self, at, _("expected %s, but the line ends"), what);
    char found[4 * QUOTED_CHARACTERS + 1];
    return sx_ode_fail(self, at, _("expected %s, but found “%s”"), what, g_utf8_strncpy(found, at, QUOTED_CHARACTERS));
}

bool sx_ode_item_number(SxOdeReading *self, const SxOdeItem *item, double *value)
{
    *value = 0;
    return !item->value || sx_ode_leading_number(item->value, value) ||
           sx_ode_fail(self, item->at, _("XPPAUT takes a plain number for “%s”, not “%s”"), item->name, item->value);
}

void sx_ode_statement_free(gpointer statement)
{
    g_clear_pointer(&((SxOdeStatement *)statement)->arguments, g_ptr_array_unref);
    g_clear_pointer(&((SxOdeStatement *)statement)->users, g_ptr_array_unref);
    g_free(statement);
}

static SxOdeStatement *add(SxOdeReading *self, SxOdeKind kind, const char *at, const char *name, const char *body)
{
    SxOdeStatement *statement = g_new(SxOdeStatement, 1);
    *statement = (SxOdeStatement){.kind = kind, .at = at, .name = name, .body = body};
    g_ptr_array_add(self->statements, statement);
    self->counts[kind]++;
    return statement;
}

static const char *keep(SxOdeReading *self, const char *from, const char *to)
{
    return g_strstrip(g_string_chunk_insert_len(self->strings, from, to - from));
}

static bool check_size(SxOdeReading *self, const char *at)
{
    if (self->counts[SX_ODE_VARIABLE] > SX_MAX_VARIABLES)
        return sx_ode_fail(self, at, _("a model can have at most %d variables"), SX_MAX_VARIABLES);
    if (self->counts[SX_ODE_PARAMETER] > SX_MAX_PARAMETERS)
        return sx_ode_fail(self, at, _("a model can have at most %d parameters"), SX_MAX_PARAMETERS);
    if (self->counts[SX_ODE_EVENT] + self->counts[SX_ODE_WIENER] > SX_MAX_RULES)
        return sx_ode_fail(self, at, _("a model can have at most %d events and sources of noise"), SX_MAX_RULES);
    if (self->counts[SX_ODE_SET] > SX_MAX_SCENARIOS)
        return sx_ode_fail(self, at, _("a model can have at most %d scenarios"), SX_MAX_SCENARIOS);
    return self->statements->len <= SX_MAX_EXPANSION ||
           sx_ode_fail(self, at, _("the model is too large: written out, it has more than %d operations"),
                       SX_MAX_EXPANSION);
}

static bool read_values(SxOdeReading *self, SxOdeKind kind, const char *list)
{
    for (SxOdeItem item; sx_ode_next_item(&list, self->strings, &item);) {
        if (!*item.name || *sx_ode_skip_new_name(item.name))
            return sx_ode_expected(self, item.at, _("a name"));
        if (!sx_ode_item_number(self, &item, &add(self, kind, item.at, item.name, NULL)->value) ||
            !check_size(self, item.at))
            return false;
    }
    return true;
}

static bool read_arguments(SxOdeReading *self, SxOdeStatement *function, const char **at)
{
    function->arguments = g_ptr_array_new_with_free_func(sx_ode_statement_free);
    do {
        const char *name = sx_ode_skip_blanks(*at);
        if ((*at = sx_ode_skip_new_name(name)) == name)
            return sx_ode_expected(self, name, _("a name"));
        if (function->arguments->len == SX_MAX_VARIABLES)
            return sx_ode_fail(self, name, _("a function can have at most %d arguments"), SX_MAX_VARIABLES);
        SxOdeStatement *argument = g_new0(SxOdeStatement, 1);
        argument->name = keep(self, name, *at);
        const bool again = sx_ode_find_argument(function, argument->name) != NULL;
        g_ptr_array_add(function->arguments, argument);
        if (again)
            return sx_ode_fail(self, name, _("the argument “%s” is named twice"), argument->name);
    } while (sx_ode_accept(at, ","));
    return sx_ode_accept(at, ")") || sx_ode_expected(self, *at, "“)”");
}

static bool read_definition(SxOdeReading *self, SxOdeKind kind, const char *line)
{
    const char *at = sx_ode_skip_new_name(line);
    if (at == line)
        return sx_ode_expected(self, line, _("a name"));
    SxOdeStatement *statement = add(self, kind, line, keep(self, line, at), NULL);

    if (kind == SX_ODE_DERIVED) {
        /* It has a name and no more. */
    } else if (sx_ode_accept(&at, "(t+1)")) {
        statement->kind = SX_ODE_VARIABLE;
        self->is_map = true;
    } else if (sx_ode_accept(&at, "'")) {
        statement->kind = SX_ODE_VARIABLE;
    } else if (g_ascii_tolower(*line) == 'd' && sx_ode_skip_new_name(line + 1) > line + 1 &&
               sx_ode_accept(&at, "/dt")) {
        statement->kind = SX_ODE_VARIABLE;
        statement->name++;
    } else if (sx_ode_accept(&at, "(0)")) {
        statement->kind = SX_ODE_AT_ZERO;
    } else if (sx_ode_accept(&at, "(")) {
        statement->kind = SX_ODE_FUNCTION;
        if (!read_arguments(self, statement, &at))
            return false;
    }
    self->counts[SX_ODE_VARIABLE] += statement->kind == SX_ODE_VARIABLE;
    if (!sx_ode_accept(&at, "="))
        return sx_ode_expected(self, at, "“=”");
    statement->body = at;
    return true;
}

/* The name of a set or of an auxiliary quantity is only shown, so it may hold any signs. */
static bool read_titled(SxOdeReading *self, SxOdeKind kind, const char *line, char *rest)
{
    char *end = rest + strcspn(rest, kind == SX_ODE_SET ? "{:=" : "=");
    if (end == rest)
        return sx_ode_expected(self, rest, _("a name"));
    if (*end != (kind == SX_ODE_SET ? '{' : '='))
        return sx_ode_expected(self, end, kind == SX_ODE_SET ? "“{”" : "“=”");
    add(self, kind, line, keep(self, rest, end), end + 1);
    if (kind != SX_ODE_SET)
        return true;
    end += strcspn(end, "}");
    if (!*end)
        return sx_ode_expected(self, end, "“}”");
    *end = '\0';
    return !*sx_ode_skip_blanks(end + 1) || sx_ode_expected(self, end + 1, _("the end of the line"));
}

static bool read_effects(SxOdeReading *self, char *list)
{
    for (char *next; *sx_ode_skip_blanks(list); list = next) {
        next = list + strcspn(list, ";");
        if (*next)
            *next++ = '\0';
        const char *name = sx_ode_skip_blanks(list), *end = sx_ode_skip_new_name(name), *at = end;
        if (end == name)
            return sx_ode_expected(self, name, _("a name"));
        if (!sx_ode_accept(&at, "="))
            return sx_ode_expected(self, at, "“=”");
        add(self, SX_ODE_EFFECT, name, keep(self, name, end), at);
        if (!check_size(self, name))
            return false;
    }
    return true;
}

/* global 1 x-1 {x=0;y=y+1}, whose condition may stand in braces too. */
static bool read_event(SxOdeReading *self, const char *line, const char *word, char *rest)
{
    char *condition = rest + strspn(rest, "+-0123456789"), *effects = strrchr(rest, '{');
    const double direction = g_ascii_strtod(keep(self, rest, condition), NULL);
    if (condition == rest)
        return sx_ode_expected(self, rest, "“1”");
    if (fabs(direction) != 1)
        return sx_ode_refuse(self, line, word, SX_ODE_OTHER_EVENTS);
    char *end = effects ? strchr(effects, '}') : NULL;
    if (!end)
        return sx_ode_expected(self, rest + strlen(rest), effects ? "“}”" : "“{”");
    *effects++ = *end++ = '\0';
    add(self, SX_ODE_EVENT, line, NULL, g_strdelimit(condition, "{}", ' '))->value = direction;
    if (!*sx_ode_skip_blanks(effects))
        return sx_ode_expected(self, effects, _("a name"));
    return read_effects(self, effects) &&
           (!*sx_ode_skip_blanks(end) || sx_ode_expected(self, end, _("the end of the line")));
}

/* XPPAUT knows a keyword by its first letter or two. */
static bool read_command(SxOdeReading *self, const char *line, const char *word, char *rest)
{
    static const struct {
        const char *prefix;
        SxOdeKind kind;
        SxOdeFeature feature;
    } commands[] = {
        {"p", SX_ODE_PARAMETER},
        {"n", SX_ODE_PARAMETER},
        {"i", SX_ODE_INIT},
        {"au", SX_ODE_AUXILIARY},
        {"se", SX_ODE_SET},
        {"on", SX_ODE_REMARK},
        {"w", SX_ODE_WIENER},
        {"ma", .feature = SX_ODE_RANDOM},
        {"g", SX_ODE_EVENT},
        {"t", .feature = SX_ODE_TABLES},
        {"sp", .feature = SX_ODE_NETWORKS},
        {"v", .feature = SX_ODE_INTEGRALS},
        {"b", SX_ODE_REMARK}, /* boundary conditions leave the equations as they are */
        {"so", .feature = SX_ODE_ALGEBRAIC},
        {"ex", .feature = SX_ODE_OTHER_FILES},
        {"o", .feature = SX_ODE_OTHER_FILES},
    };
    for (size_t i = 0; *rest && i < G_N_ELEMENTS(commands); i++) {
        const SxOdeKind kind = commands[i].kind;
        if (g_ascii_strncasecmp(word, commands[i].prefix, strlen(commands[i].prefix)) != 0)
            continue;
        if (commands[i].feature)
            return sx_ode_refuse(self, line, word, commands[i].feature);
        if (kind == SX_ODE_REMARK)
            return add(self, kind, line, NULL, line) != NULL;
        if (kind == SX_ODE_EVENT)
            return read_event(self, line, word, rest);
        if (kind == SX_ODE_AUXILIARY || kind == SX_ODE_SET)
            return read_titled(self, kind, line, rest);
        return read_values(self, kind, rest);
    }
    return *rest ? sx_ode_fail(self, line, _("“%s” is not a keyword of XPPAUT, and no “=” follows it"), word)
                 : sx_ode_expected(self, rest, "“=”");
}

static bool read_code(SxOdeReading *self, char *line, bool *done)
{
    const char *brace = strpbrk(line, "{["), *at = line, *end = sx_ode_skip_name(line);
    char *rest = line + (sx_ode_skip_blanks(end) - line);
    const bool command = end > line && (!*rest || (rest > end && !strchr("='(/[", *rest)));
    if (brace && brace - line >= 3 && g_ascii_strncasecmp(brace - 3, "int", 3) == 0 && strchr(brace, '{') && !command)
        return sx_ode_refuse(self, brace - 3, "int", SX_ODE_INTEGRALS);
    if (brace && *brace == '[' && !(command && strchr("tTvVbB", *line)))
        return sx_ode_expected(self, brace, _("an index such as [1..9], [j-1] or [3]"));
    if (sx_ode_accept(&at, "0="))
        return sx_ode_refuse(self, line, "0=", SX_ODE_ALGEBRAIC);
    if (*line == '@')
        return add(self, SX_ODE_OPTIONS, line, NULL, line + 1) != NULL;
    if (*line == '!')
        return read_definition(self, SX_ODE_DERIVED, sx_ode_skip_blanks(line + 1));
    if (!command)
        return read_definition(self, SX_ODE_FIXED, line);
    /* Any other line that begins with a d ends the file too in XPPAUT, which its author hardly meant. */
    *done = g_ascii_strncasecmp(line, "done", 4) == 0 || (g_ascii_tolower(*line) == 'd' && !*rest);
    return *done || read_command(self, line, keep(self, line, end), rest);
}

static bool read_line(SxOdeReading *self, char *line, bool *done)
{
    const guint first = self->statements->len;
    if (!*line) {
        const SxOdeStatement *last = first ? self->statements->pdata[first - 1] : NULL;
        if (last && (last->kind != SX_ODE_REMARK || last->remark || last->body))
            add(self, SX_ODE_REMARK, line, NULL, NULL);
        return true;
    }
    if (*done)
        return add(self, SX_ODE_REMARK, line, NULL, line + strspn(line, "# ")) != NULL;
    if (g_str_has_prefix(line, "#include "))
        return sx_ode_refuse(self, line, "#include", SX_ODE_OTHER_FILES);

    if (*line == '"')
        return add(self, SX_ODE_NOTE, line, NULL, sx_ode_skip_blanks(line + 1)) != NULL;
    char *sign = line + strcspn(line, "#%");
    /* “5%2” is a mistake, and no comment. */
    if (*sign == '%' && sign > line && (sign[-1] != ' ' || g_ascii_isdigit(*sx_ode_skip_blanks(sign + 1))))
        sign += strcspn(sign, "#");
    const char *remark = *sign ? sign + 1 : NULL;
    *sign = '\0';
    if (*line && !read_code(self, line, done))
        return false;
    if (remark && self->statements->len == first)
        add(self, SX_ODE_REMARK, line, NULL, NULL);
    if (remark)
        ((SxOdeStatement *)self->statements->pdata[self->statements->len - 1])->remark = remark;
    return true;
}

bool sx_ode_outline(SxOdeReading *self)
{
    bool done = false;
    const GString *text = self->source.text;
    for (char *line = text->str, *next; line < text->str + text->len; line = next) {
        next = line + strlen(line) + 1;
        if (!read_line(self, g_strchomp(line + strspn(line, " ")), &done) || !check_size(self, line))
            return false;
    }
    return true;
}

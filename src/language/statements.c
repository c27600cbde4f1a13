#include "language/statements.h"

#include "language/lexer.h"

typedef struct {
    SxModel *model;
    GArray *statements;
    GArray *tokens; /* of the statement under way */
    SxToken remark;
    int depth;       /* of its brackets */
    bool is_waiting; /* it has come to a line's end or another break, and the next token decides whether it goes on */
    bool is_wrapped; /* a brace round the whole system is open */
} Divider;

static void clear_statement(gpointer statement)
{
    g_clear_pointer(&((SxStatement *)statement)->tokens, g_array_unref);
}

static const char *keep_trimmed(SxModel *model, const char *from, const char *to)
{
    return g_strstrip(g_string_chunk_insert_len(model->strings, from, to - from));
}

/* Its condition may hold “>=”, but a definition whose name is “when” has a “?” or a comment before any colon. */
static bool is_event(const char *word, const char *end, const char *colon)
{
    g_autofree char *keyword = g_strndup(word, (gsize)(end - word));
    return (strcmp(keyword, "when") == 0 || strcmp(keyword, "every") == 0) && !strchr("='", end[strspn(end, " \t")]) &&
           end + strcspn(end, "?#%") > colon;
}

/* A directive has a word first and a colon before any “=”, which no formula has. Its subject may hold “=”. */
static bool read_directive(SxModel *model, const char *text, SxStatement *line)
{
    const char *word = text + strspn(text, " \t"), *end = word, *colon = strchr(text, ':');
    while (g_ascii_isalpha(*end))
        end++;
    if (!colon || end == word || (end != colon && !g_ascii_isspace(*end) && !is_event(word, end, colon)))
        return false;
    const char *next = end + strspn(end, " \t");
    const bool scenario =
        end - word == (ptrdiff_t)strlen("scenario") && g_str_has_prefix(word, "scenario") && !strchr("='(", *next);
    if (!scenario && !is_event(word, end, colon) && strpbrk(text, "=#[") && strpbrk(text, "=#[") < colon)
        return false;
    line->kind = SX_STATEMENT_DIRECTIVE;
    line->place.column += (int)(word - text);
    line->name = keep_trimmed(model, word, end);
    line->subject = keep_trimmed(model, end, colon);
    line->subject_place =
        (SxPlace){line->place.line, 1 + (int)g_utf8_pointer_to_offset(text, end + strspn(end, " \t"))};
    const char *rest = colon + 1 + strspn(colon + 1, " \t");
    line->text = keep_trimmed(model, rest, rest + strlen(rest));
    line->text_place = (SxPlace){line->place.line, 1 + (int)g_utf8_pointer_to_offset(text, rest)};
    return true;
}

guint sx_statement_sign(const SxStatement *self)
{
    guint index = 0;
    while (index + 1 < self->tokens->len && sx_statement_token(self, index)->kind != SX_TOKEN_DEFINE)
        index++;
    return index;
}

static bool is_arrow(const SxToken *token)
{
    return token[0].kind == SX_TOKEN_LESS && token[1].kind == SX_TOKEN_MINUS && !token[1].spaced;
}

/* Mathematica writes “==” for “=”, and R writes “<-”. */
static void spell_sign(SxStatement *statement)
{
    if (sx_statement_sign(statement) + 1 < statement->tokens->len)
        return;
    for (guint k = 0; k + 1 < statement->tokens->len; k++) {
        SxToken *token = sx_statement_token(statement, k);
        if (token->kind == SX_TOKEN_IN)
            return;
        if (token->kind != SX_TOKEN_EQUAL && !is_arrow(token))
            continue;
        if (is_arrow(token))
            g_array_remove_index(statement->tokens, k + 1);
        token->kind = SX_TOKEN_DEFINE;
        token->is_new = true;
        return;
    }
}

/* How many tokens the “2.” or “(2)” of a numbered equation takes. */
static guint count_numbering(const SxToken *first)
{
    if (first->kind == SX_TOKEN_NUMBER && g_str_has_suffix(first->text, ".") && first[1].spaced)
        return 1;
    return sx_token_is_numbering(first) && (first[3].spaced || first[3].kind == SX_TOKEN_END) ? 3 : 0;
}

static void finish_statement(Divider *self)
{
    if (self->tokens->len > 0) {
        const SxToken end = {SX_TOKEN_END, g_array_index(self->tokens, SxToken, self->tokens->len - 1).end, .text = ""};
        SxStatement statement = {.tokens = g_array_append_val(self->tokens, end), .remark = self->remark};
        const guint numbering = count_numbering(sx_statement_token(&statement, 0));
        g_array_remove_range(statement.tokens, 0, numbering);
        self->model->is_new |= numbering > 0;
        statement.place = sx_statement_token(&statement, 0)->place;
        spell_sign(&statement);
        if (statement.tokens->len > 1)
            g_array_append_val(self->statements, statement);
        else
            clear_statement(&statement);
        self->tokens = g_array_new(FALSE, FALSE, sizeof(SxToken));
    }
    self->remark.text = NULL;
    self->depth = 0;
    self->is_waiting = false;
}

static bool is_operator(const SxToken *token)
{
    return token->kind >= SX_TOKEN_PLUS && token->kind <= SX_TOKEN_POWER;
}

/* Whether a sign or a range comes before the next break, or with `in_brace` before the first brace closes. */
static bool defines_something(const SxToken *token, bool in_brace)
{
    for (int depth = 0;
         token->kind != SX_TOKEN_END && token->kind != SX_TOKEN_BREAK && token->kind != SX_TOKEN_SEMICOLON; token++) {
        depth += sx_token_nesting(token);
        if (depth <= 0 && (in_brace || token->kind == SX_TOKEN_COMMA))
            return false;
        if (token->kind == SX_TOKEN_DEFINE || token->kind == SX_TOKEN_IN ||
            (depth == in_brace && (token->kind == SX_TOKEN_EQUAL || is_arrow(token))))
            return true;
    }
    return false;
}

/* A piece that defines nothing of its own goes on with a formula that is unfinished, or that it adds to. */
static bool goes_on(const Divider *self, const SxToken *next)
{
    const SxToken *last = &g_array_index(self->tokens, SxToken, self->tokens->len - 1);
    if (next->kind == SX_TOKEN_DEFINE)
        return true;
    return (self->depth > 0 || is_operator(last) || last->kind == SX_TOKEN_DEFINE || is_operator(next)) &&
           !defines_something(next, false);
}

static bool is_separator(const Divider *self, const SxToken *token)
{
    if (token->kind != SX_TOKEN_COMMA)
        return token->kind == SX_TOKEN_SEMICOLON;
    return self->depth == 0 && !(self->tokens->len > 0 && !self->is_waiting && sx_token_is_within_number(token));
}

/* Returns whether the token was only layout. */
static bool take_layout(Divider *self, const SxToken *token)
{
    const bool is_first = self->tokens->len == 0 || self->is_waiting;
    if (token->kind == SX_TOKEN_BREAK) {
        self->is_waiting = true;
    } else if (token->kind == SX_TOKEN_PERCENT) {
        self->remark = is_first ? self->remark : *token;
    } else if (is_separator(self, token)) {
        finish_statement(self);
    } else if (token->kind == SX_TOKEN_OPEN_CURLY && is_first && !self->is_wrapped && defines_something(token, true)) {
        self->is_wrapped = true;
    } else if (token->kind == SX_TOKEN_CLOSE_CURLY && self->depth == 0 && self->is_wrapped) {
        self->is_wrapped = false;
    } else {
        /* “&” aligns beside a sign or a break, and is MATLAB's “and” elsewhere. */
        return token->kind == SX_TOKEN_AND &&
               (is_first || token[-1].kind == SX_TOKEN_DEFINE || token[1].kind == SX_TOKEN_DEFINE ||
                token[1].kind == SX_TOKEN_BREAK || token[1].kind == SX_TOKEN_END) &&
               strcmp(token->text, "&") == 0;
    }
    return true;
}

static bool take_row(Divider *self, const SxToken *token, GError **error)
{
    for (; token->kind != SX_TOKEN_END; token++) {
        self->model->is_new |= token->is_new;
        if (token->kind == SX_TOKEN_PERCENT && self->tokens->len > 0 && !self->is_waiting &&
            (self->depth > 0 || (token[-1].kind == SX_TOKEN_NUMBER && !token->spaced)))
            return sx_fail_percent(token, error);
        if (take_layout(self, token)) {
            self->model->is_new = true;
            continue;
        }
        if (self->is_waiting && (self->tokens->len == 0 || !goes_on(self, token)))
            finish_statement(self);
        self->model->is_new |= self->is_waiting;
        self->is_waiting = false;
        self->depth = MAX(self->depth + sx_token_nesting(token), 0);
        g_array_append_vals(self->tokens, token, 1);
    }
    self->model->is_new |= token->is_new;
    self->is_waiting = true;
    return true;
}

GArray *sx_statements_read(SxModel *model, const char *text, GError **error)
{
    g_autoptr(GArray) statements = g_array_new(FALSE, FALSE, sizeof(SxStatement));
    g_array_set_clear_func(statements, clear_statement);
    Divider self = {model, statements, g_array_new(FALSE, FALSE, sizeof(SxToken))};
    bool good = true;
    int figure_column = 0; /* of the heading that is open */
    for (int number = 1; good && *text; number++) {
        const size_t length = strcspn(text, "\n");
        g_autofree char *row = g_strndup(text, length);
        text += length + (text[length] == '\n');
        SxStatement directive = {.place = {number, 1}};
        if (read_directive(model, row, &directive)) {
            finish_statement(&self);
            directive.is_in_figure = figure_column > 0 && directive.place.column > figure_column;
            if (!directive.is_in_figure)
                figure_column = strcmp(directive.name, "figure") == 0 ? directive.place.column : 0;
            g_array_append_val(statements, directive);
            continue;
        }
        g_autoptr(GArray) tokens = sx_lex(row, directive.place, model->strings, error);
        good = tokens && take_row(&self, &g_array_index(tokens, SxToken, 0), error);
        figure_column = self.tokens->len > 0 ? 0 : figure_column;
    }
    finish_statement(&self);
    g_array_unref(self.tokens);
    return good ? g_steal_pointer(&statements) : NULL;
}

#include "language/latex.h"

#include "language/builtins.h"

enum { MOST_ACCENTS = 4 };

static const struct {
    const char *words; /* each between blanks */
    SxTokenKind kind;
} commands[] = {
    {" , ; : ! [ ] ( ) displaystyle textstyle nonumber notag rm it bf big Big bigg Bigg bigl bigr Bigl Bigr biggl "
     "biggr "
     "Biggl Biggr ",
     SX_TOKEN_BLANK},
    {" \\ quad qquad ", SX_TOKEN_BREAK},
    {" frac dfrac tfrac cfrac ", SX_TOKEN_FRACTION},
    {" cdot times ast ", SX_TOKEN_TIMES},
    {" div ", SX_TOKEN_DIVIDE},
    {" le leq leqslant ", SX_TOKEN_LESS_EQUAL},
    {" ge geq geqslant ", SX_TOKEN_GREATER_EQUAL},
    {" lt ", SX_TOKEN_LESS},
    {" gt ", SX_TOKEN_GREATER},
    {" ne neq ", SX_TOKEN_NOT_EQUAL},
    {" in ", SX_TOKEN_IN},
    {" { lbrace ", SX_TOKEN_OPEN_CURLY},
    {" } rbrace ", SX_TOKEN_CLOSE_CURLY},
    {" vert ", SX_TOKEN_BAR},
    {" lvert ", SX_TOKEN_OPEN_BAR},
    {" rvert ", SX_TOKEN_CLOSE_BAR},
};

static const char fonts[] = " mathrm mathit mathbf mathsf mathcal boldsymbol bm text textrm textit mbox operatorname ";

static const struct {
    const char *word, *mark;
} accents[] = {{"dot", "'"},      {"ddot", "''"},         {"dddot", "'''"},   {"bar", "\u0304"},
               {"hat", "\u0302"}, {"overline", "\u0304"}, {"tilde", "\u0303"}};

static bool is_among(const char *words, const char *word)
{
    g_autofree char *padded = g_strconcat(" ", word, " ", NULL);
    return strstr(words, padded) != NULL;
}

static const char *skip_blanks(const char *at)
{
    return at + strspn(at, " \t");
}

/* The letters after a backslash, or else one character. */
static char *read_word(const char **at)
{
    const char *start = *at + 1, *end = start;
    while (g_ascii_isalpha(*end))
        end++;
    *at = end == start && *end ? g_utf8_next_char(end) : end;
    return g_strndup(start, (gsize)(*at - start));
}

/* Stays where it is unless a whole group begins there. */
static const char *skip_group(const char *at, char open, char close)
{
    int depth = 0;
    for (const char *end = at; *at == open && *end; end++)
        if ((depth += (*end == open) - (*end == close)) == 0)
            return end + 1;
    return at;
}

/* The plain spelling of a letter or a function, or NULL. */
static const char *name_of(const char *word)
{
    const char *plain = g_str_has_prefix(word, "var") ? word + strlen("var") : word;
    if (sx_greek_letter(plain))
        return plain;
    if (strcmp(word, "partial") == 0)
        return "d";
    if (strcmp(word, "ell") == 0)
        return "l";
    return sx_builtin_find(word) ? word : NULL;
}

static const char *scan_letters(const char *at, GString *name)
{
    for (; g_unichar_isalnum(g_utf8_get_char(at)); at = g_utf8_next_char(at))
        g_string_append_unichar(name, g_utf8_get_char(at));
    return at;
}

const char *sx_scan_subscript(const char *at, GString *name)
{
    if (*at != '_')
        return NULL;
    g_autoptr(GString) lowered = g_string_new("_");
    int depth = 0;
    for (at++; depth > 0 || lowered->len == 1;) {
        if (*at == '\\') {
            g_autofree char *word = read_word(&at);
            if (!is_among(fonts, word) && !is_among(commands[0].words, word))
                g_string_append(lowered, g_ascii_isalpha(*word) ? word : "");
        } else if (*at && strchr(depth ? "{}, " : "{", *at)) {
            depth += (*at == '{') - (*at == '}');
            at++;
        } else if (g_unichar_isalnum(g_utf8_get_char(at))) {
            at = scan_letters(at, lowered);
        } else if (depth == 1 && lowered->len == 2 && (*at == '+' || *at == '-')) {
            g_string_append_c(lowered, *at++);
        } else {
            return NULL;
        }
    }
    if (strpbrk(lowered->str, "+-")) /* a step of a map, which keeps its braces */
        g_string_append_c(g_string_insert_c(lowered, 1, '{'), '}');
    g_string_insert(name, (gssize)strcspn(name->str, "'"), lowered->str);
    return at;
}

const char *sx_scan_superscript(const char *at, GString *name)
{
    static const char *const spellings[][2] = {{"^*", "star"},       {"^{*}", "star"},    {"^\\ast", "star"},
                                               {"^{\\ast}", "star"}, {"^\\star", "star"}, {"^{\\star}", "star"},
                                               {"^\\prime", "'"},    {"^{\\prime}", "'"}, {"^{\\prime\\prime}", "''"}};
    for (size_t i = 0; *at == '^' && i < G_N_ELEMENTS(spellings); i++)
        if (strncmp(at, spellings[i][0], strlen(spellings[i][0])) == 0) {
            g_string_append(name, spellings[i][1]);
            return at + strlen(spellings[i][0]);
        }
    return NULL;
}

static const char *scan_named(const char *word, const char *at, GString *name, int depth);

/* What a font or an accent applies to: one letter, or a name in braces. */
static const char *scan_argument(const char *at, GString *name, int depth)
{
    at = skip_blanks(at);
    const bool is_braced = *at == '{';
    at = is_braced ? skip_blanks(at + 1) : at;
    if (*at == '\\') {
        g_autofree char *word = read_word(&at);
        at = scan_named(word, at, name, depth + 1);
    } else if (!g_unichar_isalpha(g_utf8_get_char(at))) {
        return NULL;
    } else if (is_braced) {
        at = scan_letters(at, name);
    } else {
        g_string_append_unichar(name, g_utf8_get_char(at));
        at = g_utf8_next_char(at);
    }
    if (!at || !is_braced)
        return at;
    const char *lowered = sx_scan_subscript(at, name);
    at = skip_blanks(lowered ? lowered : at);
    return *at == '}' ? at + 1 : NULL;
}

static const char *scan_named(const char *word, const char *at, GString *name, int depth)
{
    const char *plain = name_of(word);
    if (plain) {
        g_string_append(name, plain);
        return at;
    }
    if (depth < MOST_ACCENTS && is_among(fonts, word))
        return scan_argument(at, name, depth);
    for (size_t i = 0; depth < MOST_ACCENTS && i < G_N_ELEMENTS(accents); i++)
        if (g_strcmp0(accents[i].word, word) == 0 && (at = scan_argument(at, name, depth))) {
            const char *greek = *accents[i].mark == '\'' ? NULL : sx_greek_letter(name->str);
            g_autofree char *marked = g_strconcat(greek ? greek : name->str, accents[i].mark, NULL),
                            *composed = g_utf8_normalize(marked, -1, G_NORMALIZE_NFC);
            g_string_assign(name, composed);
            return at;
        }
    return NULL;
}

/* After \left or \right. A bracket is left for the lexer, and a full stop stands for none. */
static const char *scan_delimiter(const char *at, bool opens, GString *text, SxToken *token)
{
    at = skip_blanks(at);
    const size_t bar = *at == '|' ? 1 : strncmp(at, "\\vert", strlen("\\vert")) == 0 ? strlen("\\vert") : 0;
    token->kind = !bar ? SX_TOKEN_BLANK : opens ? SX_TOKEN_OPEN_BAR : SX_TOKEN_CLOSE_BAR;
    g_string_append_c(text, '|');
    return at + (*at == '.' ? 1 : bar);
}

static const char *scan_root(const char *at, GString *text, SxToken *token)
{
    const bool is_cubic = strncmp(at, "[3]", strlen("[3]")) == 0;
    at = skip_blanks(is_cubic ? at + strlen("[3]") : at);
    token->kind = *at == '{' ? SX_TOKEN_NAME : SX_TOKEN_ROOT;
    g_string_append(text, is_cubic ? "cbrt" : "sqrt");
    return *at == '{' || (*at != '[' && !is_cubic) ? at : NULL;
}

const char *sx_scan_command(const char *at, GString *text, SxToken *token)
{
    g_autofree char *word = read_word(&at);
    token->kind = SX_TOKEN_BLANK;
    if (*word == '\0' || g_ascii_isspace(*word))
        return at;
    if (is_among(" begin end label tag hspace vspace ", word)) {
        const char *end = skip_group(at, '{', '}');
        const bool has_columns = *word == 'b' && (strncmp(at, "{array", 6) == 0 || strncmp(at, "{alignat", 8) == 0);
        return has_columns ? skip_group(end, '{', '}') : end;
    }
    if (is_among(" left right ", word))
        return scan_delimiter(at, *word == 'l', text, token);
    if (strcmp(word, "sqrt") == 0)
        return scan_root(at, text, token);
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (is_among(commands[i].words, word)) {
            token->kind = commands[i].kind;
            g_string_append_printf(text, "\\%s", word);
            return *word == '\\' ? skip_group(at, '[', ']') : at;
        }
    at = scan_named(word, at, text, 0);
    /* Words that join the equations of a display. */
    token->kind = is_among(fonts, word) && is_among(" and with where ", text->str) ? SX_TOKEN_BREAK : SX_TOKEN_NAME;
    return at;
}

#include "language/lexer.h"

#include "base/limits.h"
#include "language/latex.h"

#include <math.h>

typedef struct {
    const char *text;
    SxTokenKind kind;
} Symbol;

/* Longer spellings come before those they begin with. */
static const Symbol symbols[] = {
    {"**", SX_TOKEN_POWER},        {"<=", SX_TOKEN_LESS_EQUAL}, {">=", SX_TOKEN_GREATER_EQUAL},
    {"==", SX_TOKEN_EQUAL},        {"!=", SX_TOKEN_NOT_EQUAL},  {"&&", SX_TOKEN_AND},
    {"||", SX_TOKEN_OR},           {"+", SX_TOKEN_PLUS},        {"-", SX_TOKEN_MINUS},
    {"−", SX_TOKEN_MINUS},         {"–", SX_TOKEN_MINUS},       {"‐", SX_TOKEN_MINUS},
    {"*", SX_TOKEN_TIMES},         {"·", SX_TOKEN_TIMES},       {"⋅", SX_TOKEN_TIMES},
    {"∙", SX_TOKEN_TIMES},         {"∗", SX_TOKEN_TIMES},       {"×", SX_TOKEN_TIMES},
    {"/", SX_TOKEN_DIVIDE},        {"÷", SX_TOKEN_DIVIDE},      {"∕", SX_TOKEN_DIVIDE},
    {"^", SX_TOKEN_POWER},         {"√", SX_TOKEN_ROOT},        {"(", SX_TOKEN_OPEN},
    {")", SX_TOKEN_CLOSE},         {"[", SX_TOKEN_OPEN_SQUARE}, {"]", SX_TOKEN_CLOSE_SQUARE},
    {",", SX_TOKEN_COMMA},         {"'", SX_TOKEN_PRIME},       {"′", SX_TOKEN_PRIME},
    {"’", SX_TOKEN_PRIME},         {"´", SX_TOKEN_PRIME},       {"=", SX_TOKEN_DEFINE},
    {"<", SX_TOKEN_LESS},          {"≤", SX_TOKEN_LESS_EQUAL},  {">", SX_TOKEN_GREATER},
    {"≥", SX_TOKEN_GREATER_EQUAL}, {"≠", SX_TOKEN_NOT_EQUAL},   {"?", SX_TOKEN_QUESTION},
    {":", SX_TOKEN_COLON},         {"∈", SX_TOKEN_IN},
};

/* Those that format 3 added. */
static const Symbol new_symbols[] = {
    {".*", SX_TOKEN_TIMES},     {"./", SX_TOKEN_DIVIDE},     {".^", SX_TOKEN_POWER}, {"...", SX_TOKEN_BLANK},
    {"~=", SX_TOKEN_NOT_EQUAL}, {"~", SX_TOKEN_BLANK},       {"$", SX_TOKEN_BLANK},  {"&", SX_TOKEN_AND},
    {"{", SX_TOKEN_OPEN_CURLY}, {"}", SX_TOKEN_CLOSE_CURLY}, {"|", SX_TOKEN_BAR},    {"∣", SX_TOKEN_BAR},
    {";", SX_TOKEN_SEMICOLON},  {"—", SX_TOKEN_MINUS},       {"⁄", SX_TOKEN_DIVIDE},
};

/* What scripts put before the names of functions and constants. */
static const char *const modules[] = {"np.", "numpy.", "math.", "Math.", "jnp.", "sp.", "sympy.", "std::"};

/* The value of a character in a row of ten digits, or -1. */
static int digit_in(const char *digits, const char *at)
{
    const char *found = *at ? g_utf8_strchr(digits, -1, g_utf8_get_char(at)) : NULL;
    return found ? (int)g_utf8_pointer_to_offset(digits, found) : -1;
}

/* Unlike g_str_has_prefix, it does not measure the rest of a long line. */
static bool begins_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static const char *skip_digits(const char *at)
{
    return at + strspn(at, "0123456789");
}

static const char *scan_number(const char *at, GString *text, SxToken *token)
{
    const char *end = skip_digits(at);
    if (*end == '.')
        end = skip_digits(end + 1);
    g_string_append_len(text, at, end - at);
    if (*end == 'e' || *end == 'E') {
        const bool typographic = begins_with(end + 1, "−");
        const char *digits = end + 1 + (typographic ? strlen("−") : end[1] == '+' || end[1] == '-');
        if (g_ascii_isdigit(*digits)) {
            g_string_append(text, typographic || end[1] == '-' ? "e-" : "e");
            end = skip_digits(digits);
            g_string_append_len(text, digits, end - digits);
        }
    }
    token->kind = SX_TOKEN_NUMBER;
    token->value = g_ascii_strtod(text->str, NULL);
    return end;
}

/* The bytes of a step of a map in lowered signs, such as ₙ₊₁, or 0. */
static size_t step_length(const char *at)
{
    const size_t sign = strlen("ₙ");
    const bool is_step = (begins_with(at, "ₙ") || begins_with(at, "ₜ") || begins_with(at, "ₖ")) &&
                         (begins_with(at + sign, "₊") || begins_with(at + sign, "₋")) && at[2 * sign] != '\0' &&
                         digit_in("₀₁₂₃₄₅₆₇₈₉", at + 2 * sign) >= 0;
    return is_step ? 3 * sign : 0;
}

static const char *scan_letters(const char *at, GString *text)
{
    for (;; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        const int lowered = c > 127 ? digit_in("₀₁₂₃₄₅₆₇₈₉", at) : -1;
        if (c == '_' && (at[1] == '{' || at[1] == '\\') && text->len > 0)
            return at;
        if (text->len > 0 && step_length(at) > 0) {
            g_autofree char *plain = g_utf8_normalize(at, g_utf8_next_char(at) - at, G_NORMALIZE_NFKC);
            const char *sign = g_utf8_next_char(at), *digit = g_utf8_next_char(sign);
            g_string_append_printf(text, "_{%s%c%d}", plain, begins_with(sign, "₊") ? '+' : '-',
                                   digit_in("₀₁₂₃₄₅₆₇₈₉", digit));
            return at + step_length(at);
        }
        if (lowered >= 0)
            g_string_append_c(text, (char)('0' + lowered));
        else if (g_unichar_isalpha(c) || g_unichar_ismark(c) || g_ascii_isdigit(*at) || c == '_')
            g_string_append_unichar(text, c == 0xb5 ? 0x3bc : c); /* the micro sign looks like mu */
        else
            return at;
    }
}

static const char *scan_prime(const char *at, GString *text)
{
    static const char *const primes[][2] = {{"'", "'"},  {"′", "'"},      {"’", "'"},  {"´", "'"},
                                            {"″", "''"}, {"‴", "\'\'\'"}, {"”", "''"}, {"\"", "''"}};
    at += strspn(at, " \t");
    for (size_t i = 0; i < G_N_ELEMENTS(primes); i++)
        if (begins_with(at, primes[i][0])) {
            g_string_append(text, primes[i][1]);
            return at + strlen(primes[i][0]);
        }
    return NULL;
}

/* The subscript, star and primes after a name's letters. */
static const char *scan_marks(const char *at, GString *text, SxToken *token)
{
    const char *end = at;
    for (int marks = 0; end && marks <= SX_MAX_VARIABLES; marks++) {
        at = end;
        end = scan_prime(at, text);
        if (!end && ((end = sx_scan_subscript(at, text)) || (end = sx_scan_superscript(at, text))))
            token->is_new = true;
    }
    return at;
}

static const char *scan_name(const char *at, GString *text, SxToken *token)
{
    for (size_t i = 0; i < G_N_ELEMENTS(modules); i++)
        if (begins_with(at, modules[i]) && g_ascii_isalpha(at[strlen(modules[i])])) {
            at += strlen(modules[i]);
            token->is_new = true;
        }
    at = scan_letters(at, text);
    token->kind = strcmp(text->str, "in") == 0 ? SX_TOKEN_IN : SX_TOKEN_NAME;
    return token->kind == SX_TOKEN_NAME ? scan_marks(at, text, token) : at;
}

static const char *scan_symbol(const Symbol *table, size_t count, const char *at, GString *text, SxToken *token)
{
    for (size_t i = 0; i < count; i++)
        if (begins_with(at, table[i].text)) {
            token->kind = table[i].kind;
            g_string_append(text, table[i].text);
            return at + text->len;
        }
    return NULL;
}

static const char *scan_new(const char *at, GString *text, SxToken *token)
{
    token->is_new = true;
    if (*at == '\\') {
        const char *end = sx_scan_command(at, text, token);
        return end && token->kind == SX_TOKEN_NAME ? scan_marks(end, text, token) : end;
    }
    if (*at == '%') {
        token->kind = SX_TOKEN_PERCENT;
        g_string_append(text, at + 1);
        return at + strlen(at);
    }
    if (begins_with(at, "∂")) {
        token->kind = SX_TOKEN_NAME;
        g_string_append_c(text, 'd');
        return at + strlen("∂");
    }
    /* The full stop of the sentence that an equation ends. */
    if (*at == '.' && strchr("\\$#%", at[1 + strspn(at + 1, " \t")])) {
        token->kind = SX_TOKEN_BREAK;
        return at + 1;
    }
    return scan_symbol(new_symbols, G_N_ELEMENTS(new_symbols), at, text, token);
}

static const char *scan_raised(const char *at, GString *text, SxToken *token)
{
    static const char digits[] = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    const bool negative = begins_with(at, "⁻");
    const char *end = negative ? g_utf8_next_char(at) : at;
    if (digit_in(digits, end) < 0)
        return NULL;
    for (; digit_in(digits, end) >= 0; end = g_utf8_next_char(end))
        token->value = 10 * token->value + (negative ? -1 : 1) * digit_in(digits, end);
    token->kind = SX_TOKEN_RAISED;
    g_string_append_len(text, at, end - at);
    return end;
}

/* Returns the end of the token, or NULL if none starts here. */
static const char *scan(const char *at, GString *text, SxToken *token)
{
    if (g_ascii_isdigit(*at) || (*at == '.' && g_ascii_isdigit(at[1])))
        return scan_number(at, text, token);
    if (g_unichar_isalpha(g_utf8_get_char(at)) || *at == '_')
        return scan_name(at, text, token);
    const char *end = scan_symbol(symbols, G_N_ELEMENTS(symbols), at, text, token);
    end = end ? end : scan_raised(at, text, token);
    return end ? end : scan_new(at, text, token);
}

static bool is_blank(gunichar c)
{
    return g_unichar_isspace(c) || g_unichar_type(c) == G_UNICODE_FORMAT;
}

static void fail_unreadable(const char *at, SxPlace place, GError **error)
{
    const gunichar c = g_utf8_get_char(at);
    int length = 1;
    while (g_ascii_isalpha(at[length]))
        length++;
    if (c == '\\' && length > 1)
        sx_fail_at(error, place, _("LaTeX's “%.*s” cannot be read here"), MIN(length, 40), at);
    else if (g_unichar_isprint(c))
        sx_fail_at(error, place, _("the character “%.*s” has no meaning here"), (int)(g_utf8_next_char(at) - at), at);
    else
        sx_fail_at(error, place, _("the character U+%04X has no meaning here"), c);
}

/* Among single bars, “||” is two of them, unless it has blanks on both sides. */
static GArray *part_double_bars(GArray *tokens)
{
    bool has_bars = false;
    for (guint k = 0; k < tokens->len; k++)
        has_bars |= g_array_index(tokens, SxToken, k).kind == SX_TOKEN_BAR;
    if (!has_bars)
        return g_array_ref(tokens);
    GArray *parted = g_array_new(FALSE, FALSE, sizeof(SxToken));
    for (guint k = 0; k < tokens->len; k++) {
        SxToken *token = &g_array_index(tokens, SxToken, k);
        if (token->kind == SX_TOKEN_OR && !(token->spaced && token[1].spaced && token[1].kind != SX_TOKEN_END)) {
            token->kind = SX_TOKEN_BAR;
            g_array_append_vals(parted, token, 1);
            token->spaced = false;
        }
        g_array_append_vals(parted, token, 1);
    }
    return parted;
}

GArray *sx_lex(const char *line, SxPlace start, GStringChunk *strings, GError **error)
{
    g_autoptr(GArray) tokens = g_array_new(FALSE, FALSE, sizeof(SxToken));
    g_autoptr(GString) text = g_string_new(NULL);
    SxToken token = {.place = start};
    for (const char *at = line;;) {
        SxPlace place = token.place;
        for (; is_blank(g_utf8_get_char(at)); at = g_utf8_next_char(at), place.column++)
            token.spaced = true;
        if (!*at || *at == '#') {
            const SxToken last = {SX_TOKEN_END, token.place, token.place, "", 0, token.spaced, token.is_new};
            g_array_append_val(tokens, last);
            return part_double_bars(tokens);
        }
        const char *end = scan(at, g_string_truncate(text, 0), &token);
        if (!end) {
            fail_unreadable(at, place, error);
            return NULL;
        }
        if (!isfinite(token.value)) {
            sx_fail_at(error, place, _("this number is too large"));
            return NULL;
        }
        token.text = g_string_chunk_insert_const(strings, text->str);
        token.place = place;
        token.end = (SxPlace){place.line, place.column + (int)g_utf8_pointer_to_offset(at, end)};
        const bool is_layout = token.kind == SX_TOKEN_BLANK;
        if (!is_layout)
            g_array_append_val(tokens, token);
        token = (SxToken){.place = token.end, .spaced = is_layout, .is_new = is_layout};
        at = end;
    }
}

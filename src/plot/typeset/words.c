#include "plot/typeset/words.h"

#include "language/builtins.h"
#include "language/references.h"
#include "language/settings.h"
#include "language/spelling.h"
#include "plot/drawing/text.h"
#include "plot/typeset/typeset.h"

#define SCRIPT 0.72
#define SMALLEST_TYPE 6.0
/* In units of the type size: the space on either side of a relation, and of an operator. */
#define AT_RELATION 0.27
#define AT_OPERATOR 0.2

typedef struct {
    const char *at;
    double full_size; /* smaller type is set without spaces */
} Reader;

typedef struct {
    const char *typed, *shown;
    double space;
} Sign;

static const Sign signs[] = {
    {"\\leq", "≤", AT_RELATION},
    {"\\le", "≤", AT_RELATION},
    {"<=", "≤", AT_RELATION},
    {"≤", "≤", AT_RELATION},
    {"\\geq", "≥", AT_RELATION},
    {"\\ge", "≥", AT_RELATION},
    {">=", "≥", AT_RELATION},
    {"≥", "≥", AT_RELATION},
    {"==", "=", AT_RELATION},
    {"=", "=", AT_RELATION},
    {"<", "&lt;", AT_RELATION},
    {">", "&gt;", AT_RELATION},
    {"\\neq", "≠", AT_RELATION},
    {"\\ne", "≠", AT_RELATION},
    {"\\approx", "≈", AT_RELATION},
    {"\\sim", "∼", AT_RELATION},
    {"\\to", "→", AT_RELATION},
    {"\\rightarrow", "→", AT_RELATION},
    {"\\in", "∈", AT_RELATION},
    {"+", "+", AT_OPERATOR},
    {"-", "−", AT_OPERATOR},
    {"\\pm", "±", AT_OPERATOR},
    {"\\cdot", "·", AT_OPERATOR},
    {"\\times", "×", AT_OPERATOR},
    {"\\mp", "∓", AT_OPERATOR},
    {"\\cup", "∪", AT_OPERATOR},
    {"\\cap", "∩", AT_OPERATOR},
    {"\\ll", "≪", AT_RELATION},
    {"\\gg", "≫", AT_RELATION},
    {"\\equiv", "≡", AT_RELATION},
    {"\\propto", "∝", AT_RELATION},
    {"\\subset", "⊂", AT_RELATION},
    {"\\leftarrow", "←", AT_RELATION},
    {"\\Rightarrow", "⇒", AT_RELATION},
    {"\\mapsto", "↦", AT_RELATION},
    {"\\sum", "∑"},
    {"\\int", "∫"},
    {"\\ell", "ℓ"},
    {"\\circ", "∘"},
    {"\\star", "⋆"},
    {"\\langle", "⟨"},
    {"\\rangle", "⟩"},
    {"\\;", " "},
    {"\\infty", "∞"},
    {"\\partial", "∂"},
    {"\\nabla", "∇"},
    {"\\ast", "∗"},
    {"*", "∗"},
    {"'", "′"},
    {"\\prime", "′"},
    {"\\varepsilon", "<i>ε</i>"},
    {"\\varphi", "<i>φ</i>"},
    {"\\ldots", "…"},
    {"\\dots", "…"},
    {"\\left", ""},
    {"\\right", ""},
    {"\\,", "\u2009"},
    {"\\ ", " "},
    {"\\quad", "\u2003"},
    {",", ",\u2009"},
};

/* Moves past it. A command ends where its letters do. */
static bool take(Reader *self, const char *word)
{
    const size_t length = strlen(word);
    if (strncmp(self->at, word, length) != 0 ||
        (g_ascii_isalpha(word[length - 1]) && g_ascii_isalpha(self->at[length])))
        return false;
    self->at += length;
    return true;
}

static const Sign *take_sign(Reader *self)
{
    for (size_t k = 0; k < G_N_ELEMENTS(signs); k++)
        if (take(self, signs[k].typed))
            return &signs[k];
    return NULL;
}

static SxMath *plain(const char *start, size_t length, double size)
{
    g_autofree char *markup = g_markup_escape_text(start, (gssize)length);
    return sx_math_text(markup, size);
}

static SxMath *spaced(const Sign *sign, double size)
{
    SxMath *math = sx_math_append(sx_math_new(), sign->space * size, sx_math_text(sign->shown, size));
    math->width += sign->space * size;
    return math;
}

static bool is_at_end(const Reader *self)
{
    return strchr("$}", *self->at);
}

static SxMath *set_list(Reader *self, double size);
static SxMath *set_atom(Reader *self, double size);

static SxMath *set_upright(Reader *self, double size)
{
    const char *start = self->at + (*self->at == '{');
    const size_t length = strcspn(start, "$}");
    self->at = start + length + (start[length] == '}');
    return plain(start, length, size);
}

/* Unicode's alphabets of capitals have gaps, for the letters that it had before. */
typedef struct {
    const char *command;
    gunichar first;
    const char *older, *older_letters;
} Alphabet;

static SxMath *set_in_alphabet(Reader *self, const Alphabet *alphabet, double size)
{
    const bool is_braced = take(self, "{");
    g_autoptr(GString) text = g_string_new(NULL);
    self->at += strspn(self->at, " ");
    for (; g_ascii_isalnum(*self->at) && (is_braced || text->len == 0); self->at++) {
        const char *older = strchr(alphabet->older, *self->at);
        g_string_append_unichar(
            text, older ? g_utf8_get_char(g_utf8_offset_to_pointer(alphabet->older_letters, older - alphabet->older))
                  : g_ascii_isupper(*self->at) ? alphabet->first + (gunichar)(*self->at - 'A')
                                               : (gunichar)*self->at);
    }
    SxMath *letters = sx_math_text(text->str, size);
    if (is_braced) {
        sx_math_append(letters, 0, set_list(self, size));
        take(self, "}");
    }
    return letters;
}

static SxMath *set_bold(Reader *self, double size)
{
    const char *start = self->at + (*self->at == '{');
    const size_t length = strspn(start, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS);
    if (start == self->at || start[length] != '}')
        return set_atom(self, size);
    self->at = start + length + 1;
    g_autofree char *markup = g_strdup_printf("<b>%.*s</b>", (int)length, start);
    return sx_math_text(markup, size);
}

static SxMath *set_root(Reader *self, double size)
{
    const size_t length = *self->at == '[' ? strcspn(self->at, "]$") : 0;
    if (self->at[length] != ']' || length == 0)
        return sx_math_root(set_atom(self, size), size);
    SxMath *root =
        sx_math_place(sx_math_new(), plain(self->at + 1, length - 1, SCRIPT * SCRIPT * size), 0, -0.45 * size);
    self->at += length + 1;
    return sx_math_append(root, -0.25 * size, sx_math_root(set_atom(self, size), size));
}

/* One that is not known is shown as it was typed. */
static SxMath *set_command(Reader *self, double size)
{
    static const char *const accents[][2] = {
        {"\\dot", "˙"}, {"\\bar", "¯"}, {"\\overline", "¯"}, {"\\hat", "ˆ"}, {"\\tilde", "˜"}};
    for (size_t k = 0; k < G_N_ELEMENTS(accents); k++)
        if (take(self, accents[k][0]))
            return sx_math_accent(set_atom(self, size), accents[k][1], size);
    if (take(self, "\\frac")) {
        SxMath *above = set_atom(self, size);
        return sx_math_fraction(above, set_atom(self, size), size);
    }
    if (take(self, "\\sqrt"))
        return set_root(self, size);
    static const Alphabet alphabets[] = {{"\\mathcal", 0x1d49c, "BEFHILMR", "ℬℰℱℋℐℒℳℛ"},
                                         {"\\mathscr", 0x1d49c, "BEFHILMR", "ℬℰℱℋℐℒℳℛ"},
                                         {"\\mathbb", 0x1d538, "CHNPQRZ", "ℂℍℕℙℚℝℤ"}};
    for (size_t k = 0; k < G_N_ELEMENTS(alphabets); k++)
        if (take(self, alphabets[k].command))
            return set_in_alphabet(self, &alphabets[k], size);
    if (take(self, "\\mathbf") || take(self, "\\boldsymbol"))
        return set_bold(self, size);
    if (take(self, "\\mathit"))
        return set_atom(self, size);
    if (take(self, "\\mathrm") || take(self, "\\text") || take(self, "\\operatorname"))
        return set_upright(self, size);
    const char *start = self->at++;
    while (g_ascii_isalpha(*self->at))
        self->at++;
    g_autofree char *word = g_strndup(start + 1, (gsize)(self->at - start - 1));
    if (!*word && *self->at && strchr("{}$%&_#", *self->at))
        return plain(self->at++, 1, size);
    if (sx_builtin_find(word) || strcmp(word, "det") == 0)
        return sx_math_append(plain(word, strlen(word), size), 0.15 * size, sx_math_new());
    g_autofree char *letter = sx_greek_letter(word) ? sx_name_markup(word) : NULL;
    return letter ? sx_math_text(letter, size) : plain(start, (size_t)(self->at - start), size);
}

static SxMath *set_atom(Reader *self, double size)
{
    self->at += strspn(self->at, " ");
    if (is_at_end(self))
        return sx_math_new();
    if (take(self, "{")) {
        SxMath *group = set_list(self, size);
        take(self, "}");
        return group;
    }
    const Sign *sign = take_sign(self);
    if (sign)
        return sx_math_text(sign->shown, size);
    if (*self->at == '\\')
        return set_command(self, size);
    const char *start = self->at;
    self->at = g_utf8_next_char(start);
    g_autofree char *letter = g_strndup(start, (gsize)(self->at - start));
    g_autofree char *markup =
        g_unichar_isalpha(g_utf8_get_char(start)) ? sx_name_markup(letter) : g_markup_escape_text(letter, -1);
    return sx_math_text(markup, size);
}

static SxMath *add_scripts(Reader *self, SxMath *base, double size)
{
    SxMath *lower = NULL, *upper = NULL;
    const double smaller = fmax(SCRIPT * size, SMALLEST_TYPE);
    for (int k = 0; k < 2; k++)
        if (!lower && take(self, "_"))
            lower = set_atom(self, smaller);
        else if (!upper && take(self, "^"))
            upper = set_atom(self, smaller);
    return sx_math_scripts(base, lower, upper, size);
}

/* A sign that nothing precedes is a number's own, and gets no space. */
static SxMath *set_list(Reader *self, double size)
{
    SxMath *list = sx_math_new();
    for (bool has_operand = false;;) {
        self->at += strspn(self->at, " ");
        if (is_at_end(self))
            return list;
        Reader ahead = *self;
        const Sign *sign = take_sign(&ahead);
        const bool is_spaced =
            sign && size == self->full_size && (sign->space == AT_RELATION || (sign->space > 0 && has_operand));
        has_operand = !(sign && sign->space > 0) && !strchr("([,", *self->at);
        if (is_spaced)
            *self = ahead;
        sx_math_append(list, 0, is_spaced ? spaced(sign, size) : add_scripts(self, set_atom(self, size), size));
    }
}

SxMath *sx_typeset_words(const char *text, double size)
{
    Reader reader = {text, size};
    SxMath *line = sx_math_new();
    while (*reader.at) {
        g_autoptr(GString) words = g_string_new(NULL);
        for (; *reader.at && (*reader.at != '$' || !strchr(reader.at + 1, '$')); reader.at++) {
            reader.at += *reader.at == '\\' && reader.at[1] && strchr("${}", reader.at[1]);
            g_string_append_c(words, *reader.at);
        }
        if (words->len)
            sx_math_append(line, 0, plain(words->str, words->len, size));
        if (!take(&reader, "$"))
            break;
        do
            sx_math_append(line, 0, set_list(&reader, size));
        while (take(&reader, "}"));
        take(&reader, "$");
    }
    return line;
}

static SxMath *set_side(const SxModel *model, const char *start, const char *end, double size)
{
    g_autofree char *text = g_strstrip(g_strndup(start, (gsize)(end - start)));
    g_autoptr(GPtrArray) arena = sx_syntax_arena_new();
    const SxSyntax *formula = sx_model_parse_formula(model, text, arena);
    g_autofree char *markup = formula ? NULL : sx_formula_markup(text);
    return formula ? sx_typeset_inline(formula, size) : sx_math_text(markup, size);
}

SxMath *sx_typeset_relations(const SxModel *model, const char *text, double size)
{
    g_auto(GStrv) parts = sx_settings_split(text);
    SxMath *line = sx_math_new();
    for (char **part = parts; *part; part++) {
        if (part > parts)
            sx_math_append(line, 0, sx_math_text(", ", size));
        for (Reader reader = {*part}; *reader.at;) {
            size_t length = 0;
            const char *end = sx_find_comparison(reader.at, &length);
            sx_math_append(line, 0, set_side(model, reader.at, end, size));
            reader.at = end;
            if (length > 0)
                sx_math_append(line, 0, spaced(take_sign(&reader), size));
        }
    }
    return line;
}

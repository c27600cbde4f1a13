#include "language/spelling.h"

#include <glib.h>

static const char *const letters[][2] = {
    {"alpha", "α"}, {"beta", "β"},  {"gamma", "γ"}, {"delta", "δ"}, {"epsilon", "ε"}, {"eps", "ε"},     {"zeta", "ζ"},
    {"eta", "η"},   {"theta", "θ"}, {"iota", "ι"},  {"kappa", "κ"}, {"lambda", "λ"},  {"mu", "μ"},      {"nu", "ν"},
    {"xi", "ξ"},    {"pi", "π"},    {"rho", "ρ"},   {"sigma", "σ"}, {"tau", "τ"},     {"upsilon", "υ"}, {"phi", "φ"},
    {"chi", "χ"},   {"psi", "ψ"},   {"omega", "ω"}, {"Gamma", "Γ"}, {"Delta", "Δ"},   {"Theta", "Θ"},   {"Lambda", "Λ"},
    {"Xi", "Ξ"},    {"Pi", "Π"},    {"Sigma", "Σ"}, {"Phi", "Φ"},   {"Psi", "Ψ"},     {"Omega", "Ω"},
};

const char *sx_greek_name_nth(int position)
{
    return position < (int)G_N_ELEMENTS(letters) ? letters[position][0] : NULL;
}

const char *sx_greek_letter(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(letters); i++)
        if (strcmp(letters[i][0], name) == 0)
            return letters[i][1];
    return NULL;
}

int sx_name_order(const char *name)
{
    return (int)strlen(name + strcspn(name, "'"));
}

SxNameSpans sx_name_spans(const char *name)
{
    size_t length = strcspn(name, "'");
    const bool star = length > 4 && strncmp(name + length - 4, "star", 4) == 0;
    length -= star ? 4 : 0;
    length -= star && length > 1 && name[length - 1] == '_';
    const char *underscore = memchr(name + 1, '_', length - 1);
    if (underscore && underscore + 1 < name + length)
        return (SxNameSpans){(size_t)(underscore - name), (size_t)(underscore - name) + 1, length, star};
    size_t base = length;
    while (base > 1 && g_ascii_isdigit(name[base - 1]))
        base--;
    return (SxNameSpans){base, base, length, star};
}

char *sx_name_fold(const char *name)
{
    return g_str_is_ascii(name) ? g_strdup(name) : g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
}

char *sx_name_key(const char *name)
{
    g_autofree char *folded = sx_name_fold(name), *stem = g_strndup(folded, strcspn(folded, "_0123456789'"));
    const char *greek = sx_greek_letter(stem), *rest = folded + strlen(stem);
    return g_strconcat(greek ? greek : stem, rest + (rest[0] == '_' && g_ascii_isdigit(rest[1])), NULL);
}

bool sx_name_is_letter(const char *name)
{
    static const char *const endings[] = {"max", "min", "star"};
    size_t length = strcspn(name, "_0123456789");
    const char *index = name + length + (name[length] == '_');
    const size_t digits = strspn(index, "0123456789");
    if ((digits > 0 && index[digits] != '\0') || strchr(index, '_'))
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(endings) && !name[length]; i++)
        if (length > strlen(endings[i]) && g_str_has_suffix(name, endings[i]))
            length -= strlen(endings[i]);
    g_autofree char *stem = g_strndup(name, length);
    if (!g_unichar_isalpha(g_utf8_get_char(stem)))
        return false;
    const char *after = g_utf8_next_char(stem);
    while (g_unichar_ismark(g_utf8_get_char(after)))
        after = g_utf8_next_char(after);
    return *after == '\0' || sx_greek_letter(stem);
}

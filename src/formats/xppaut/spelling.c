#include "formats/xppaut/spelling.h"

#include "formats/xppaut/reserved-words.h"

char *sx_ode_ascii(const char *text)
{
    static const char *const greek[] = {"alpha",   "beta", "gamma", "delta",  "eps",   "zeta", "eta",
                                        "theta",   "iota", "kappa", "lambda", "mu",    "nu",   "xi",
                                        "omicron", "pi",   "rho",   "sigma",  "sigma", "tau",  "upsilon",
                                        "phi",     "chi",  "psi",   "omega"};
    const gunichar alpha = g_utf8_get_char("α");
    g_autoptr(GString) spelt = g_string_new(NULL);
    for (; *text; text = g_utf8_next_char(text)) {
        const gunichar c = g_utf8_get_char(text), lower = g_unichar_tolower(c);
        const gsize start = spelt->len;
        if (lower - alpha >= G_N_ELEMENTS(greek))
            g_string_append_unichar(spelt, c);
        else if (g_string_append(spelt, greek[lower - alpha]) && c != lower)
            spelt->str[start] = g_ascii_toupper(spelt->str[start]);
    }
    return g_strdelimit(g_str_to_ascii(spelt->str, "C"), "\\\n\t", ' ');
}

/* Besides the words of formulas: names that XPPAUT uses inside, and options that a set could not tell from a name. */
static bool is_free(const char *name, GHashTable *taken)
{
    static const char *const others[] = {"start",   "end",     "set",      "int",      "ceil",  "nxxqq",
                                         "mouse_x", "mouse_y", "mouse_vx", "mouse_vy", "total", "xlo",
                                         "xhi",     "ylo",     "yhi",      "dt",       NULL};
    g_autofree char *lower = g_ascii_strdown(name, -1);
    const bool argument = g_str_has_prefix(lower, "arg") && g_ascii_isdigit(lower[3]) && strlen(lower) <= 5;
    return !argument && !sx_ode_word_find(lower) && !g_strv_contains(others, lower) &&
           !g_hash_table_contains(taken, lower);
}

char *sx_ode_spell(const char *name, int longest, GHashTable *taken, int *serial)
{
    enum { TIDY_TRIES = 9 };
    g_autofree char *ascii = sx_ode_ascii(name);
    g_autoptr(GString) stem = g_string_new(NULL);
    for (const char *at = ascii; *at && (int)stem->len < longest; at++) {
        if (!stem->len && g_ascii_isdigit(*at))
            g_string_append_c(stem, 'n');
        if (g_ascii_isalnum(*at) || (stem->len && stem->str[stem->len - 1] != '_' && *at != '?'))
            g_string_append_c(stem, g_ascii_isalnum(*at) ? *at : '_');
        if (*at == '\'' && (int)stem->len < longest)
            g_string_append_c(stem, 'p');
    }
    char *chosen = g_strdup(stem->len ? stem->str : g_string_append_c(stem, 'u')->str);
    for (int attempt = 2; !is_free(chosen, taken); attempt++) {
        g_autofree char *suffix = g_strdup_printf("_%d", attempt <= TIDY_TRIES ? attempt : TIDY_TRIES + ++*serial);
        g_free(chosen);
        chosen = g_strdup_printf("%.*s%s", MAX(longest - (int)strlen(suffix), 1), stem->str, suffix);
    }
    g_hash_table_add(taken, g_ascii_strdown(chosen, -1));
    return chosen;
}

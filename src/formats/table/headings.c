#include "formats/table/headings.h"

bool sx_heading_is_time(const char *name)
{
    static const char *const words[] = {
        "t",     "time",   "times", "year",  "years",  "yr",      "day",    "days",    "date",       "week", "weeks",
        "month", "months", "hour",  "hours", "minute", "minutes", "second", "seconds", "generation", "čas",  "rok",
        "den",   "datum",  "czas",  "dzień", "data",   "leto",    "dan",    "час",     "рік",        "день", "дата",
        "zeit",  "jahr",   "tag",   "temps", "année",  "jour",    "tiempo", "año",     "día",        NULL};
    g_autofree char *word = g_utf8_strdown(name, (gssize)strcspn(name, " _([.,/"));
    return g_strv_contains(words, word);
}

GStrv sx_heading_words(const char *name)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_autoptr(GString) word = g_string_new(NULL);
    for (gunichar last = 0;; name = g_utf8_next_char(name)) {
        const gunichar c = g_utf8_get_char(name);
        const bool belongs = g_unichar_isalnum(c) || g_unichar_ismark(c);
        if (word->len && (!belongs || g_unichar_isdigit(c) != g_unichar_isdigit(last) ||
                          (g_unichar_isupper(c) && g_unichar_islower(last)))) {
            g_strv_builder_add(words, word->str);
            g_string_truncate(word, 0);
        }
        if (!c)
            return g_strv_builder_end(words);
        if (belongs)
            g_string_append_unichar(word, c);
        last = c;
    }
}

bool sx_heading_has(const char *name, const char *list)
{
    g_auto(GStrv) words = sx_heading_words(name);
    for (char **word = words; *word; word++) {
        g_autofree char *small = g_utf8_strdown(*word, -1), *padded = g_strconcat(" ", small, " ", NULL);
        if (strstr(list, padded))
            return true;
    }
    return false;
}

static bool has_only(const char *name, const char *list)
{
    g_auto(GStrv) words = sx_heading_words(name);
    bool has = *words != NULL;
    for (char **word = words; *word; word++)
        has &= sx_heading_has(*word, list) || (word > words && sx_heading_has(*word, " id no nr number name code "));
    return has;
}

bool sx_heading_is_species(const char *name)
{
    return has_only(name, " species sp spp taxon variable compartment druh gatunek vrsta вид art espèce especie ");
}

bool sx_heading_is_replicate(const char *name)
{
    return has_only(
        name,
        " rep replicate repeat trial run flask tube well plot sample id opakování powtórzenie ponovitev повторність ");
}

bool sx_heading_is_spread(const char *name)
{
    return sx_heading_has(name, " sd se sem std stdev stderr err error deviation variance cv ci lower upper ");
}

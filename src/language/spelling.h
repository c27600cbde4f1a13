/* How names are spelt. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* The Greek letter that a name spells out, or NULL. */
const char *sx_greek_letter(const char *name);

/* The names of those letters in turn, and then NULL. */
const char *sx_greek_name_nth(int position);

/* How many primes it ends in. */
int sx_name_order(const char *name);

/* Where the parts of a name such as “beta1”, “x_max” or “xstar” lie, in bytes. Its primes come after them all. */
typedef struct {
    size_t base, lowered, end; /* the end of the base, and the start and the end of the subscript */
    bool star;
} SxNameSpans;

SxNameSpans sx_name_spans(const char *name);

/* With plain letters for the italic, bold and variant ones of typeset mathematics. */
char *sx_name_fold(const char *name);

/* The same for all ways to write one symbol, such as beta1, beta_1 and β₁. */
char *sx_name_key(const char *name);

/* Whether it is one letter, Greek ones spelt out too, with perhaps an accent, digits, a subscript, or max, min or star.
 */
bool sx_name_is_letter(const char *name);

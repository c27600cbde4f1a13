/* One line of a model as tokens. */
#pragma once

#include "language/token.h"

/* Tokens up to the end of the text or a comment, closed by SX_TOKEN_END. Their texts live in `strings`. */
GArray *sx_lex(const char *line, SxPlace start, GStringChunk *strings, GError **error);

/* What LaTeX adds to the lexer. Each scanner returns the end of what it took, or NULL if that does not begin here. */
#pragma once

#include "language/token.h"

/* At a backslash. Layout, such as \begin{align}, gives SX_TOKEN_BLANK. */
const char *sx_scan_command(const char *at, GString *text, SxToken *token);

/* Appends _{12}, _\max or the like as _12 or _max. */
const char *sx_scan_subscript(const char *at, GString *name);

/* Appends ^* or ^{\ast} as “star”, and ^\prime as a prime. */
const char *sx_scan_superscript(const char *at, GString *name);

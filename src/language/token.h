/* The words and signs of a model. */
#pragma once

#include "base/error.h"

typedef enum {
    SX_TOKEN_END,
    SX_TOKEN_BLANK, /* LaTeX's layout, which the lexer leaves out */
    SX_TOKEN_NUMBER,
    SX_TOKEN_NAME,
    SX_TOKEN_IN,
    SX_TOKEN_RAISED, /* superscript digits, with their value */
    SX_TOKEN_PLUS,
    SX_TOKEN_MINUS,
    SX_TOKEN_TIMES,
    SX_TOKEN_DIVIDE,
    SX_TOKEN_POWER,
    SX_TOKEN_ROOT,
    SX_TOKEN_OPEN,
    SX_TOKEN_CLOSE,
    SX_TOKEN_OPEN_SQUARE,
    SX_TOKEN_CLOSE_SQUARE,
    SX_TOKEN_OPEN_CURLY,
    SX_TOKEN_CLOSE_CURLY,
    SX_TOKEN_OPEN_BAR,
    SX_TOKEN_CLOSE_BAR,
    SX_TOKEN_BAR, /* that may open or close */
    SX_TOKEN_FRACTION,
    SX_TOKEN_COMMA,
    SX_TOKEN_PRIME,
    SX_TOKEN_DEFINE,
    SX_TOKEN_LESS,
    SX_TOKEN_LESS_EQUAL,
    SX_TOKEN_GREATER,
    SX_TOKEN_GREATER_EQUAL,
    SX_TOKEN_EQUAL,
    SX_TOKEN_NOT_EQUAL,
    SX_TOKEN_AND,
    SX_TOKEN_OR,
    SX_TOKEN_QUESTION,
    SX_TOKEN_COLON,
    SX_TOKEN_SEMICOLON,
    SX_TOKEN_BREAK,   /* like the end of a line */
    SX_TOKEN_PERCENT, /* with the rest of the line as its text */
} SxTokenKind;

typedef struct {
    SxTokenKind kind;
    SxPlace place, end;
    const char *text; /* as written, but a name has plain subscripts, and its primes */
    double value;
    bool spaced;  /* white space comes before it */
    bool is_new;  /* format 2 lacks its spelling */
    bool is_part; /* it was run together with the name before it */
} SxToken;

bool sx_token_is_name(const SxToken *token, const char *name);

/* 1 for a bracket that opens, -1 for one that closes, and otherwise 0. */
int sx_token_nesting(const SxToken *token);

/* Whether it can begin a factor that follows another without a sign. A plain bar does not count. */
bool sx_token_starts_factor(const SxToken *token);

/* Whether it is a comma with digits close on both sides. It must not be the first token. */
bool sx_token_is_within_number(const SxToken *token);

/* Whether it begins a number alone in round brackets, as books number their equations. */
bool sx_token_is_numbering(const SxToken *token);

/* For a “%” that is not surely a comment. */
bool sx_fail_percent(const SxToken *token, GError **error);

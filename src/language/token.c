#include "language/token.h"

bool sx_token_is_name(const SxToken *token, const char *name)
{
    return token->kind == SX_TOKEN_NAME && strcmp(token->text, name) == 0;
}

int sx_token_nesting(const SxToken *token)
{
    switch (token->kind) {
    case SX_TOKEN_OPEN:
    case SX_TOKEN_OPEN_SQUARE:
    case SX_TOKEN_OPEN_CURLY:
    case SX_TOKEN_OPEN_BAR: return 1;
    case SX_TOKEN_CLOSE:
    case SX_TOKEN_CLOSE_SQUARE:
    case SX_TOKEN_CLOSE_CURLY:
    case SX_TOKEN_CLOSE_BAR: return -1;
    default: return 0;
    }
}

bool sx_token_starts_factor(const SxToken *token)
{
    return token->kind == SX_TOKEN_NAME || token->kind == SX_TOKEN_ROOT || token->kind == SX_TOKEN_FRACTION ||
           sx_token_nesting(token) > 0;
}

bool sx_token_is_within_number(const SxToken *token)
{
    return token->kind == SX_TOKEN_COMMA && token[-1].kind == SX_TOKEN_NUMBER && token[1].kind == SX_TOKEN_NUMBER &&
           !token->spaced && !token[1].spaced;
}

bool sx_token_is_numbering(const SxToken *token)
{
    return token->kind == SX_TOKEN_OPEN && token[1].kind == SX_TOKEN_NUMBER && token[2].kind == SX_TOKEN_CLOSE;
}

bool sx_fail_percent(const SxToken *token, GError **error)
{
    return sx_fail_at(
        error, token->place,
        _("this “%%” is ambiguous: write mod(a, b) for a remainder, 0.05 for 5%%, or “#” before a comment"));
}

/* Errors that reach the user. */
#pragma once

#include <glib.h>
#include <glib/gi18n.h>
#include <stdbool.h>

#define SX_ERROR (sx_error_quark())

typedef enum {
    SX_ERROR_INPUT,     /* a file or a value is wrong */
    SX_ERROR_USAGE,     /* a command line is malformed */
    SX_ERROR_AMBIGUOUS, /* bad input: the user has to say what the decimal mark is */
} SxErrorCode;

/* A position in a text. Both count from 1; columns count characters. */
typedef struct {
    int line, column;
} SxPlace;

GQuark sx_error_quark(void);

/* Both set an SX_ERROR_INPUT unless an error is set already, and return false. */
bool sx_fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool sx_fail_at(GError **error, SxPlace place, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* What follows the LINE:COLUMN: of a message, or all of it if it has none. */
const char *sx_error_without_place(const GError *error);
/* That place, or line 0. */
SxPlace sx_error_place(const GError *error);
/* Puts a file's name before the message, in the way that suits one with a place or without. */
void sx_error_name_file(GError **error, const char *name);

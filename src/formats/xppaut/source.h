/* The text of an .ode file, with continued lines joined, and the scanning of its words. */
#pragma once

#include "base/error.h"

/* Where a line of the file begins in the joined text. */
typedef struct {
    guint offset;
    int line;
    bool is_element; /* it is one of the lines of an array */
} SxOdeLineStart;

typedef struct {
    GString *text;  /* the joined lines, each ended by a zero */
    GArray *starts; /* SxOdeLineStart */
} SxOdeSource;

/* One “name=value” of a list. */
typedef struct {
    const char *at, *name;
    const char *value; /* NULL if there is no “=” */
} SxOdeItem;

void sx_ode_source_init(SxOdeSource *self, const char *text);
void sx_ode_source_clear(SxOdeSource *self);

/* These take a pointer into the joined text. The place takes time in proportion to the column. */
int sx_ode_source_line(const SxOdeSource *self, const char *at);
SxPlace sx_ode_source_place(const SxOdeSource *self, const char *at);
bool sx_ode_source_is_element(const SxOdeSource *self, const char *at);

/* These return their argument if there is nothing of the kind. */
const char *sx_ode_skip_blanks(const char *at);
const char *sx_ode_skip_name(const char *at);
const char *sx_ode_skip_number(const char *at);
/* A name that is being defined may also begin with a digit, if it is no number. */
const char *sx_ode_skip_new_name(const char *at);

/* Steps over some signs, in any case and with any blanks before and between them, if they are next. */
bool sx_ode_accept(const char **at, const char *signs);

/* The signed number that a text begins with, or 0. True if that is all of it. */
bool sx_ode_leading_number(const char *text, double *value);

/* Steps over the next item of a list that is parted by commas or blanks. False at the end. */
bool sx_ode_next_item(const char **at, GStringChunk *strings, SxOdeItem *item);

/* What reader.c, settings.c and directives.c share while a file is being read. */
#pragma once

#include "language/lowering.h"
#include "language/outline.h"
#include "language/parser.h"

typedef struct {
    SxModel *model;
    SxLowering lowering;
    SxSyntaxArena *arena;
    GStringChunk *strings;
    double *values; /* of the parameters */
    SxNames names;
    GError **error;
} SxReading;

SxParser sx_reading_parser(SxReading *self, const SxToken *first);

/* A formula that must be a finite number at the file's parameter values. */
bool sx_reading_number(SxReading *self, SxParser *parser, double *value);

/* in [low, high], and then perhaps “log” */
bool sx_reading_range(SxReading *self, SxParser *parser, SxRange *range);

/* The same for a variable, which takes no “log”. */
bool sx_reading_window(SxReading *self, SxParser *parser, SxRange *range);
/* The same for time. */
bool sx_reading_span(SxReading *self, SxParser *parser, SxRange *range);

/* sx_model_find, with the place in its message. */
int sx_reading_find(const SxReading *self, SxSymbolKind kind, const char *name, SxPlace place);

typedef enum { SX_LIST_SCENARIO, SX_LIST_SEED, SX_LIST_SLICE } SxSettingList;

/* A list of SxSetting parted by commas, or NULL. */
GArray *sx_reading_settings(SxReading *self, const char *text, SxPlace place, SxSettingList list);

bool sx_reading_directive(SxReading *self, const SxStatement *line);

/* rules.c */

bool sx_statement_is_rule(const SxStatement *line);

/* Adds the unknown names of those lines to the others. */
void sx_rules_note_names(const GArray *lines, SxNames *names);

bool sx_reading_rules(SxReading *self, const GArray *lines);

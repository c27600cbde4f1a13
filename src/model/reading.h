/* What reader.c and directives.c share while a file is being read. */
#pragma once

#include "model/lowering.h"
#include "model/outline.h"
#include "model/parser.h"

typedef struct {
    SxModel *model;
    SxLowering lowering;
    double *values; /* of the parameters */
    GError **error;
} SxReading;

SxParser sx_reading_parser(const SxReading *self, const SxToken *first);

/* A formula that must be a finite number at the file's parameter values. */
bool sx_reading_number(SxReading *self, SxParser *parser, double *value);

/* in [low, high] */
bool sx_reading_range(SxReading *self, SxParser *parser, SxRange *range);

/* The same for t, whose range must begin at 0. */
bool sx_reading_duration(SxReading *self, SxParser *parser, double *duration);

/* sx_model_find, with the place in its message. */
int sx_reading_find(const SxReading *self, SxSymbolKind kind, const char *name, SxPlace place);

bool sx_reading_directive(SxReading *self, const SxLine *line);

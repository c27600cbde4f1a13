/* The functions and constants that every model has, unless it uses their names itself. */
#pragma once

#include "expression/graph.h"
#include "language/spelling.h"

typedef struct {
    const char *name;
    int least, most; /* arguments */
    SxOp op;         /* used where there is no `build` */
    SxNode (*build)(SxGraph *graph, const SxNode *arguments);
} SxBuiltin;

const SxBuiltin *sx_builtin_find(const char *name);

/* The function at a position in the table, or NULL past its end. */
const SxBuiltin *sx_builtin_nth(int position);

/* The name of the function that is exactly this operation. */
const char *sx_builtin_name_of(SxOp op);

SxNode sx_builtin_apply(const SxBuiltin *self, SxGraph *graph, const SxNode *arguments, int count);

bool sx_builtin_constant(const char *name, double *value);

/* The function or constant that other languages call so, such as Sin, arctg or Pi. Otherwise NULL. */
const char *sx_builtin_synonym(const char *name);

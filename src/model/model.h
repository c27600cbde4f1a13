/* A model as its file describes it. It does not change once it is read, so threads may share it. */
#pragma once

#include "model/bounds.h"
#include "model/graph.h"
#include "model/layers.h"
#include "model/range.h"
#include "model/scope.h"

typedef struct {
    const char *name, *label; /* the label may be NULL */
    const SxSyntax *formula;
    SxNode rate;
    SxNode start; /* may use parameters; SX_NO_NODE if the file gives none */
    SxRange range;
} SxVariable;

typedef struct {
    const char *name, *label;
    double value;
    SxRange range;
} SxParameter;

typedef enum { SX_SETTING_PARAMETER, SX_SETTING_START, SX_SETTING_RANGE, SX_SETTING_DURATION } SxSettingKind;

typedef struct {
    SxSettingKind kind;
    int index; /* of the parameter or variable */
    double value;
    SxRange range;
} SxSetting;

typedef struct {
    const char *name; /* NULL for a seed */
    GArray *settings; /* SxSetting */
} SxSettings;

typedef struct {
    const char *title; /* never NULL */
    GString *note;
    int variable_count, parameter_count;
    SxVariable variables[SX_MAX_VARIABLES];
    SxParameter *parameters;
    GArray *scenarios, *seeds; /* SxSettings */
    double duration;           /* 0 leaves it to the program */
    SxLayers layers;
    const char *level; /* the formula of the level curves, or NULL */

    SxScope *scope;
    SxGraph *graph;
    SxSyntaxArena *arena;
    GStringChunk *strings;
} SxModel;

/* An empty model, for readers to fill. */
SxModel *sx_model_new(void);
void sx_model_free(SxModel *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxModel, sx_model_free)

/* The index of a variable or parameter, or -1 and an error that says what there is instead. */
int sx_model_find(const SxModel *self, SxSymbolKind kind, const char *name, GError **error);

/* Reads a formula in the model's names into `graph`, a copy of the model's graph. SX_NO_NODE on an error. */
SxNode sx_model_read_formula(const SxModel *self, const char *text, SxPlace place, SxGraph *graph, GError **error);

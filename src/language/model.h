/* A model as its file describes it. It does not change once it is read, so threads may share it. */
#pragma once

#include "base/limits.h"
#include "base/range.h"
#include "expression/graph.h"
#include "language/scope.h"

typedef struct {
    const char *name, *label; /* the label may be NULL */
    const SxSyntax *formula;
    SxNode rate;    /* in a map, the next value */
    SxNode history; /* a formula in t for the past, or SX_NO_NODE to hold the start */
    SxNode start;   /* may use parameters; SX_NO_NODE if the file gives none */
    SxRange range;
    bool framed; /* the file gives the range */
    double turn; /* after which an angle repeats; 0 for any other variable */
} SxVariable;

typedef struct {
    const char *name, *label;
    double value;
    SxRange range;
} SxParameter;

/* A delayed value. In the graph, delay k is the variable after the last one and k more: together they are columns. */
typedef struct {
    int variable;
    SxNode lag; /* uses parameters at most */
    SxPlace place;
} SxDelay;

typedef enum { SX_RULE_WHEN, SX_RULE_EVERY, SX_RULE_NOISE } SxRuleKind;

/* What a rule does to one variable: its new value, or the factor of the noise. */
typedef struct {
    int variable;
    const SxSyntax *formula;
    SxNode value;
} SxEffect;

/* An event, or one source of noise. */
typedef struct {
    SxRuleKind kind;
    const SxSyntax *formula; /* the condition or the interval; NULL for noise */
    SxNode cause;            /* the same */
    GArray *effects;         /* SxEffect */
} SxRule;

/* The stretch of time that is shown. A length of 0 leaves that to the program. */
typedef struct {
    double from, length;
} SxSpan;

typedef enum { SX_SETTING_PARAMETER, SX_SETTING_START, SX_SETTING_RANGE, SX_SETTING_SPAN } SxSettingKind;

typedef struct {
    SxSettingKind kind;
    int index; /* of the parameter or variable; the time of a start comes after the variables */
    double value;
    SxRange range;
} SxSetting;

typedef struct {
    const char *name; /* NULL for a seed */
    GArray *settings; /* SxSetting */
} SxSettings;

/* A line that document/properties.c interprets, such as “view: space”. */
typedef struct {
    const char *key, *text;
    SxPlace place, text_place;
    bool saved; /* written by the program, and applied after all the author's */
} SxSceneLine;

/* The indented lines under “figure Name:”, which change the scene to that of a figure. */
typedef struct {
    const char *name;
    GArray *lines; /* SxSceneLine */
} SxFigureLines;

typedef struct {
    const char *name;  /* of the file, for messages */
    const char *text;  /* the author's: the file without the lines that saving adds */
    const char *title; /* never NULL */
    bool is_map;
    bool saved;          /* by the program, which has noted its format */
    bool is_new;         /* it uses notation that format 2 lacks */
    GPtrArray *warnings; /* GError, with places: what was read, but perhaps not as it was meant */
    bool offers_e;       /* one of them would go if e were a parameter */
    GString *note;
    int variable_count, parameter_count;
    SxVariable variables[SX_MAX_VARIABLES];
    SxParameter *parameters;
    int delay_count;
    SxDelay delays[SX_MAX_VARIABLES];
    int rule_count;
    SxRule rules[SX_MAX_RULES];
    SxNode period;             /* of the forcing, if the file gives it; otherwise SX_NO_NODE */
    GArray *scenarios, *seeds; /* SxSettings */
    double start_time;         /* at which the starts hold */
    SxSpan span;
    GArray *scene;   /* SxSceneLine */
    GArray *slices;  /* SxSettings */
    GArray *figures; /* SxFigureLines */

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

/* Without ranges, a variable is shown so far on both sides of 0, and the x of dy/dx so far on both sides of the start.
 */
enum { SX_DEFAULT_REACH = 5 };

/* Whether it is one equation such as dy/dx = x − y, whose solutions are graphs rather than motions in time. */
static inline bool sx_model_is_graph(const SxModel *self)
{
    return self->variable_count == 1 && self->delay_count == 0 && !self->is_map && strcmp(self->scope->time, "t") != 0;
}

bool sx_model_has_rule(const SxModel *self, SxRuleKind kind);

static inline bool sx_model_has_events(const SxModel *self)
{
    return sx_model_has_rule(self, SX_RULE_WHEN) || sx_model_has_rule(self, SX_RULE_EVERY);
}

int sx_model_count_angles(const SxModel *self);

/* The variable whose value, now or earlier, a column holds. */
static inline int sx_model_source(const SxModel *self, int column)
{
    return column < self->variable_count ? column : self->delays[column - self->variable_count].variable;
}

/* Whether the rates are the same formulas, of variables and parameters in the same order. */
bool sx_model_same_equations(const SxModel *a, const SxModel *b);

/* Fills `lags`, and fails if one is negative or undefined. */
bool sx_model_lags(const SxModel *self, const double *parameters, double *lags, GError **error);

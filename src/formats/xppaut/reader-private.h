/* What the parts of the .ode reader share. Every `at` points into the source. */
#pragma once

#include "base/limits.h"
#include "formats/xppaut/reserved-words.h"
#include "formats/xppaut/source.h"
#include "language/syntax.h"

typedef enum {
    SX_ODE_VARIABLE,
    SX_ODE_PARAMETER,
    SX_ODE_FIXED,
    SX_ODE_DERIVED,
    SX_ODE_FUNCTION,
    SX_ODE_AUXILIARY,
    /* Those above define a name. */
    SX_ODE_INIT,
    SX_ODE_AT_ZERO,
    SX_ODE_OPTIONS,
    SX_ODE_SET,
    SX_ODE_NOTE,
    SX_ODE_REMARK, /* a comment or a blank line */
} SxOdeKind;

/* A line of the file, or one item of a list of values. */
typedef struct SxOdeStatement SxOdeStatement;
struct SxOdeStatement {
    SxOdeKind kind;
    int rank;      /* among the names of its kind */
    bool delayed;  /* of a variable */
    bool changing; /* with time or the state */
    const char *at, *name;
    const char *own;           /* the name in the translation */
    const char *body, *remark; /* either may be NULL */
    double value;
    const SxSyntax *formula;
    GPtrArray *arguments;                  /* statements with a name and no more */
    GPtrArray *users;                      /* the statements whose formulas name this one, or NULL */
    const SxOdeStatement *start, *history; /* of a variable: the last to give each */
};

/* The options that mean something here. Those of the axes come in the order x, y, z. */
typedef enum {
    SX_ODE_PLOTTED,
    SX_ODE_LOW = SX_ODE_PLOTTED + 3,
    SX_ODE_HIGH = SX_ODE_LOW + 2,
    SX_ODE_LEAST = SX_ODE_HIGH + 2,
    SX_ODE_MOST = SX_ODE_LEAST + 3,
    SX_ODE_AXES = SX_ODE_MOST + 3,
    SX_ODE_CURVE_COUNT,
    SX_ODE_TOTAL,
    SX_ODE_ORIGIN,
    SX_ODE_STEP,
    SX_ODE_METHOD,
    SX_ODE_FOLD,
    SX_ODE_OPTION_COUNT,
} SxOdeOption;

typedef struct {
    SxOdeItem of[SX_ODE_OPTION_COUNT]; /* zeroed where none is given */
} SxOdeOptions;

/* What xp2, yp2 and so on name. The first curve is among the options. */
enum { SX_ODE_MOST_CURVES = 8 };
typedef struct {
    const char *across[SX_ODE_MOST_CURVES], *up[SX_ODE_MOST_CURVES];
} SxOdeCurves;

typedef struct {
    SxOdeSource source;
    GPtrArray *statements;
    GHashTable *names, *auxiliaries;      /* statements by their names in lower case; formulas cannot use the latter */
    GHashTable *taken;                    /* the names of the translation */
    GPtrArray *by_kind[SX_ODE_FIXED + 1]; /* the statements that define names */
    int counts[SX_ODE_REMARK + 1], renamed;
    const SxOdeStatement *first_variable;
    SxOdeOptions options;
    SxOdeCurves curves;
    double origin; /* of time */
    GStringChunk *strings;
    SxSyntaxArena *arena;
    GString *output;
    GArray *lines;
    GError **error;
} SxOdeReading;

#define sx_ode_fail(self, at, ...) sx_fail_at((self)->error, sx_ode_source_place(&(self)->source, at), __VA_ARGS__)

/* outline.c */

/* Finds the statements. */
bool sx_ode_outline(SxOdeReading *self);
void sx_ode_statement_free(gpointer statement);
/* These return false. */
bool sx_ode_refuse(SxOdeReading *self, const char *at, const char *word, SxOdeFeature feature);
bool sx_ode_expected(SxOdeReading *self, const char *at, const char *what);
/* An item without a value is 0. */
bool sx_ode_item_number(SxOdeReading *self, const SxOdeItem *item, double *value);

/* names.c */

bool sx_ode_read_names(SxOdeReading *self);
SxOdeStatement *sx_ode_find(GHashTable *table, const char *name);
SxOdeStatement *sx_ode_find_argument(const SxOdeStatement *function, const char *name);

/* formula.c */

bool sx_ode_parse(SxOdeReading *self, SxOdeStatement *statement);

/* options.c */

bool sx_ode_read_options(SxOdeReading *self);
/* Each writes lines of the translation. */
void sx_ode_write_unused_options(SxOdeReading *self, const SxOdeStatement *statement);
bool sx_ode_write_scenario(SxOdeReading *self, const SxOdeStatement *statement);
void sx_ode_write_scene(SxOdeReading *self);

/* reader.c */

void sx_ode_write_line(SxOdeReading *self, const char *at, const char *format, ...) G_GNUC_PRINTF(3, 4);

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
    SX_ODE_WIENER,
    SX_ODE_AUXILIARY,
    /* Those above define a name. */
    SX_ODE_INIT,
    SX_ODE_AT_ZERO,
    SX_ODE_EVENT,
    SX_ODE_EFFECT, /* one assignment of the event before it */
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
    bool noisy;    /* it uses a wiener process, directly or not */
    bool folded;   /* of a variable that XPPAUT wraps round */
    const char *at, *name;
    const char *own;           /* the name in the translation */
    const char *body, *remark; /* either may be NULL */
    double value;              /* of an event, its direction */
    const SxSyntax *formula;
    GPtrArray *arguments;                  /* statements with a name and no more */
    GPtrArray *users;                      /* the statements whose formulas name this one, or NULL */
    const SxOdeStatement *start, *history; /* of a variable: the last to give each */
    const SxOdeStatement *target;          /* of an effect: its variable */
    const SxSyntax *assigned;              /* of a variable, while an event is read: its new value so far */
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
    SX_ODE_TURN,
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
    GHashTable *noisy;                    /* wiener processes and the fixed quantities that use them, by those names */
    GPtrArray *by_kind[SX_ODE_FIXED + 1]; /* the statements that define names */
    int counts[SX_ODE_REMARK + 1], renamed;
    const SxOdeStatement *first_variable;
    SxOdeOptions options;
    SxOdeCurves curves;
    double origin; /* of time */
    bool is_map;
    bool ignores_folds; /* the equations do not repeat, so the folded variables are no angles */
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

/* events.c */
bool sx_ode_read_events(SxOdeReading *self);
void sx_ode_write_event(SxOdeReading *self, guint index);

/* noise.c */
/* Puts the fixed quantities that hold noise into the equations, and fails unless those are linear in it. */
bool sx_ode_read_noise(SxOdeReading *self);
const SxSyntax *sx_ode_without_noise(SxOdeReading *self, const SxSyntax *formula);
void sx_ode_write_noise(SxOdeReading *self, const SxOdeStatement *source);

/* folds.c */
void sx_ode_read_folds(SxOdeReading *self);

void sx_ode_write_folds(SxOdeReading *self);

/* options.c */

bool sx_ode_read_options(SxOdeReading *self);
/* The option that a name is, or -1. */
int sx_ode_find_option(const char *name);
/* Each writes lines of the translation. */
void sx_ode_write_unused_options(SxOdeReading *self, const SxOdeStatement *statement);
bool sx_ode_write_scenario(SxOdeReading *self, const SxOdeStatement *statement);
void sx_ode_write_scene(SxOdeReading *self);

/* reader.c */

/* Adds to a list all the statements that use those in it, directly or not. With `only_functions`, the others are added
 * but not followed. */
void sx_ode_add_users(GPtrArray *list, bool only_functions);
void sx_ode_write_line(SxOdeReading *self, const char *at, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* A name, a text, a curve or a region that belongs to a model. It never changes, and is held with sx_shared_ref. */
#pragma once

#include "dynamics/system.h"
#include "numerics/geometry.h"

typedef enum {
    /* At coordinates. */
    SX_DRAW_TEXT,
    SX_DRAW_POINT,
    SX_DRAW_LINE,
    SX_DRAW_TICK,
    /* From formulas of the variables. */
    SX_DRAW_CURVE,
    SX_DRAW_REGION,
    SX_DRAW_RATE,
    /* On what the program has found. */
    SX_DRAW_EQUILIBRIUM,
    SX_DRAW_ORBIT,
    SX_DRAW_NULLCLINE,
    SX_DRAW_STABLE_CYCLE,
    SX_DRAW_UNSTABLE_CYCLE,
    SX_DRAW_STABLE_MANIFOLD,
    SX_DRAW_UNSTABLE_MANIFOLD,
    SX_DRAW_FROZEN,
    SX_DRAW_COUNT
} SxDrawKind;

/* The words of a file. The titles are translated. */
const char *sx_draw_kind_name(SxDrawKind kind);
const char *sx_draw_kind_title(SxDrawKind kind);

static inline bool sx_draw_kind_has_ink(SxDrawKind kind)
{
    return kind != SX_DRAW_TICK && kind != SX_DRAW_FROZEN;
}

enum { SX_NO_INK = -1, SX_INK_COUNT = 7 };

const char *sx_ink_name(int ink);
const char *sx_ink_title(int ink);

/* What it says on one axis, such as x = d/c. */
typedef struct {
    char *name, *formula;
    SxTape *value;
} SxCoordinate;

/* A formula that is to be positive, or zero, or either. */
typedef struct {
    char *formula;
    SxTape *slope; /* see sx_system_compile */
    bool may_be_positive, may_be_zero;
    bool uses_time, uses_variable;
} SxRelation;

/* What the user gives, as text. */
typedef struct {
    SxDrawKind kind;
    const char *subject; /* its coordinates, relations, formula, variable or number */
    const char *label;   /* may be empty */
    int ink;
    bool is_moved;
    SxPoint2 offset; /* of the label's middle from its anchor, in units of drawing, downwards */
} SxDrawing;

typedef struct {
    SxDrawing given;
    char *key; /* the kind and the subject, which no two of a document share. A rate has only its kind. */
    int index; /* of an orbit, or the variable of a nullcline */
    GArray *coordinates, *relations; /* a segment has the coordinates of one end and then those of the other */
    enum { SX_ANY_TYPE, SX_SADDLE, SX_ANTISADDLE } type; /* of an equilibrium */
    enum { SX_ANY_STABILITY, SX_ONLY_STABLE, SX_ONLY_UNSTABLE } stability;
    SxTape *rate;       /* along the flow, with its derivative by each variable */
    SxTape *rate_size;  /* that rate, and the sum of its terms' sizes */
    GPtrArray *inserts; /* a tape for each {formula} of the label */
} SxAnnotation;

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxAnnotation, sx_shared_unref)

SxAnnotation *sx_annotation_new(const SxSystem *system, SxDrawing given, GError **error);

/* Such as “point x = d/c, y = a/b; "E"; red”. */
SxAnnotation *sx_annotation_read(const SxSystem *system, const char *text, GError **error);
char *sx_annotation_text(const SxAnnotation *self);

static inline const SxCoordinate *sx_annotation_coordinate(const SxAnnotation *self, guint index)
{
    return &g_array_index(self->coordinates, SxCoordinate, index);
}

static inline const SxRelation *sx_annotation_relation(const SxAnnotation *self, guint index)
{
    return &g_array_index(self->relations, SxRelation, index);
}

/* The value on an axis, or NaN. `end` is 1 for the second end of a segment, and otherwise 0. */
double sx_annotation_value(const SxAnnotation *self, const double *parameters, const char *axis, int end);

/* With the values of its formulas put in. */
char *sx_annotation_label(const SxAnnotation *self, const double *parameters);

/* A list that holds a reference to each annotation of another, or an empty one for NULL. */
GPtrArray *sx_annotation_list_copy(const GPtrArray *list);

/* One equilibrium and its type. */
#pragma once

#include "analysis/equilibria/roots.h"

#include <complex.h>

typedef enum {
    SX_TYPE_NODE,
    SX_TYPE_FOCUS,
    SX_TYPE_SADDLE,
    SX_TYPE_SADDLE_FOCUS,
    SX_TYPE_CENTER,
    SX_TYPE_DEGENERATE
} SxType;

typedef enum { SX_STABLE, SX_UNSTABLE, SX_NEUTRAL, SX_UNDECIDED } SxStability;

/* What was found where the eigenvalues alone do not decide. */
typedef enum {
    SX_DETAIL_NONE,
    SX_DETAIL_WEAK_FOCUS,
    SX_DETAIL_SADDLE_NODE,
    SX_DETAIL_SEMI_STABLE,
    SX_DETAIL_WEAK_NODE,
    SX_DETAIL_WEAK_SADDLE,
    SX_DETAIL_ZERO_EIGENVALUE,
    SX_DETAIL_MULTIPLE_ZERO,
    SX_DETAIL_ZERO_JACOBIAN,
    SX_DETAIL_NOT_SMOOTH,
    SX_DETAIL_LONG_DELAY,
    SX_DETAIL_PSEUDO, /* on a switch, where the fields of its sides cancel */
} SxDetail;

typedef struct {
    int dimension;
    double point[SX_MAX_VARIABLES];
    bool has_multipliers; /* its eigenvalues are those of a map, by falling modulus */
    bool proved;          /* to exist */
    bool in_view;         /* false for one that was found round the window */
    double *jacobian;
    int eigenvalue_count;        /* 0 if there is no Jacobian; with delays, they are the rightmost roots */
    double complex *eigenvalues; /* by falling real part; parts that are zero to within rounding are exactly zero */
    /* NULL for roots; otherwise a row for each, whose largest entry in units of the region is real and positive. */
    double complex *eigenvectors;
    int unstable; /* eigenvalues with a positive real part */
    SxType type;
    SxStability stability;
    SxDetail detail;
    int order;          /* of the first term that decides on the centre manifold, or 0 */
    double coefficient; /* of that term, along the eigenvector; see sx_normal_form */
    /* Of a pseudo-saddle in the plane: the rate along the switching line, and the line's normal in units of the region.
     */
    double sliding_rate, normal[2];
} SxEquilibrium;

SxEquilibrium *sx_equilibrium_new(const SxFlow *flow, const SxRoot *root);
void sx_equilibrium_free(SxEquilibrium *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxEquilibrium, sx_equilibrium_free)

/* Whether everything near it tends to it, forwards (1) or backwards (-1) in time. */
bool sx_equilibrium_attracts(const SxEquilibrium *self, int direction);

/* The fastest rate at which orbits leave it in that direction of time, or 0. */
double sx_equilibrium_growth(const SxEquilibrium *self, int direction);

/* The words of the command line's JSON. */
const char *sx_type_name(SxType type);
const char *sx_stability_name(SxStability stability);
const char *sx_detail_name(SxDetail detail);

/* For people, such as “stable focus”. */
const char *sx_equilibrium_title(const SxEquilibrium *self);
const char *sx_stability_title(SxStability stability);

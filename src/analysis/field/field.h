/* Pictures of the vector field in the plane: arrows, streamlines and signs. */
#pragma once

#include "analysis/view/regions.h"
#include "dynamics/path.h"

typedef struct {
    SxPoint2 place;
    SxPoint2 direction; /* a unit vector in pixels, upwards positive */
    double speed;       /* from 0 for the slowest to 1 for the fastest, on a logarithmic scale */
} SxArrow;

/* SxArrow on a lattice, wherever the field is defined and not zero. */
GArray *sx_field_arrows(const SxFlow *flow, const SxView *view);

/* SxArrow at even distances along paths in the plane, but not where the field is at rest. On a nullcline, `resting`
 * is its variable, and otherwise -1. */
GArray *sx_field_arrows_along(const SxSystem *system, const double *parameters, const SxView *view,
                              const GPtrArray *paths, int resting);

/* Evenly spaced paths along the field, after Jobard and Lefer (1997). */
GPtrArray *sx_field_streamlines(const SxFlow *flow, const SxView *view);

/* The labels of the sign regions are sums of these. */
typedef enum { SX_SIGN_RIGHTWARDS = 1, SX_SIGN_UPWARDS = 2, SX_SIGN_UNDEFINED = 4 } SxSigns;

/* The regions between the nullclines, and in `arrows`, diagonal SxArrow well inside them. */
SxRegions *sx_field_signs(const SxFlow *flow, const SxView *view, GArray **arrows);

/* For one variable: its rate across the window, as paths of the variable and the rate. */
GPtrArray *sx_field_graph(const SxFlow *flow, const SxView *view);

enum { SX_SLOPE_COLUMNS = 36, SX_SLOPE_ROWS = 36 };

/* For one variable: SxArrow over a plane of time and the variable, with directions in fractions of that plane. */
GArray *sx_field_slopes(const SxFlow *flow, SxRange time, SxRange range);

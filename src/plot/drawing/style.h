/* Colours and pens. The hues follow Okabe and Ito's colour-blind-safe set, and each pen differs in more than hue. */
#pragma once

#include "document/annotation.h"
#include "document/layout.h"

#include <cairo.h>
#include <glib.h>
#include <stdbool.h>

/* 0xRRGGBB */
typedef guint32 SxColour;

typedef enum { SX_SOLID, SX_DASHED, SX_DOTTED, SX_DASH_DOTTED, SX_SHORT_DASHED } SxDashes;

typedef struct {
    SxColour colour;
    double width;
    SxDashes dashes;
} SxPen;

enum { SX_TINTS = 8, SX_HUES = 6 };

typedef struct {

    SxColour paper, ink, muted, rule, field;
    SxColour orbit, past, stable, unstable, level;
    SxColour hues[SX_HUES];   /* of the variables */
    SxColour tints[SX_TINTS]; /* of the basins */
    SxColour signs[4];
    SxColour inks[SX_INK_COUNT]; /* of orbits and annotations */
    bool is_grey;
} SxStyle;

extern const SxStyle sx_light_style, sx_dark_style;

const SxStyle *sx_style_of(SxFigureStyle kind);

/* For a variable's nullcline and its time series. */
SxPen sx_style_variable_pen(const SxStyle *self, int variable);

typedef enum {
    SX_PEN_ORBIT,
    SX_PEN_STABLE_MANIFOLD,
    SX_PEN_UNSTABLE_MANIFOLD,
    SX_PEN_STABLE_SET,
    SX_PEN_UNSTABLE_SET,
    SX_PEN_UNDECIDED_SET,
    SX_PEN_SWITCHING,
    SX_PEN_SLIDING,
    SX_PEN_LEVEL
} SxPenRole;
SxPen sx_style_pen(const SxStyle *self, SxPenRole role);

/* For an orbit with that colour, or SX_NO_INK. Without colours they differ in their dashes. */
SxPen sx_style_orbit_pen(const SxStyle *self, int ink);

/* The broad, pale twin of a pen, for what is frozen. Nothing that is live looks like it. */
SxPen sx_style_frozen_pen(const SxStyle *self, SxPen pen);

SxColour sx_colour_mix(SxColour a, SxColour b, double share_of_b);
void sx_use_colour(cairo_t *cr, SxColour colour, double opacity);
void sx_use_pen(cairo_t *cr, SxPen pen);

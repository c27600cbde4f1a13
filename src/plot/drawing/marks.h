/* The symbols of equilibria and seeds. The shape tells the type; filled is stable and open is unstable. */
#pragma once

#include "analysis/equilibria/equilibrium.h"
#include "numerics/geometry.h"
#include "plot/drawing/style.h"

typedef enum { SX_MARK_CIRCLE, SX_MARK_SQUARE, SX_MARK_DIAMOND, SX_MARK_TRIANGLE } SxMarkShape;
typedef enum { SX_FILL_NONE, SX_FILL_FULL, SX_FILL_HALF, SX_FILL_DOT, SX_FILL_GREY } SxMarkFill;

typedef struct {
    SxMarkShape shape;
    SxMarkFill fill;
    double turn;   /* the direction of the filled half, in the drawing */
    bool faint;    /* off the slice */
    bool is_small; /* one of the points of a cycle */
} SxMark;

SxMark sx_mark_of(const SxEquilibrium *equilibrium);
void sx_mark_draw(SxMark mark, cairo_t *cr, const SxStyle *style, SxPoint2 at);
void sx_ring_draw(cairo_t *cr, const SxStyle *style, SxPoint2 at, double radius, SxPen pen);
void sx_seed_draw(cairo_t *cr, const SxStyle *style, SxPoint2 at, bool selected);

/* Where an orbit has got to, in a frame of an animation. */
void sx_traveller_draw(cairo_t *cr, const SxStyle *style, SxPoint2 at, SxColour colour);

/* A point that the user has marked. */
void sx_point_draw(cairo_t *cr, const SxStyle *style, SxPoint2 at, SxColour colour);

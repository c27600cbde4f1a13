#include "plot/drawing/style.h"

#include <math.h>

const SxStyle sx_light_style = {
    .paper = 0xffffff,
    .ink = 0x1b1f24,
    .muted = 0x565e68,
    .rule = 0xe4e7eb,
    .field = 0x949ca6,
    .orbit = 0x2b3440,
    .past = 0x7c8591,
    .stable = 0x00835f,
    .unstable = 0xb0458a,
    .level = 0x8a6d1a,
    .hues = {0xd55e00, 0x0072b2, 0x009e73, 0xb0458a, 0xb98300, 0x4aa3d8},
    .tints = {0xdfedf9, 0xfcf0d4, 0xdcf1e3, 0xf7e1ec, 0xe6e1f6, 0xfbe0d2, 0xeef2cc, 0xd3eeef},
    .signs = {0xe6e1f6, 0xfbe4d6, 0xdbebf8, 0xe3f2d9},
    .inks = {0x2b4bb3, 0xc62f3e, 0x2e8b2e, 0xb98300, 0x8a3ea8, 0x17a2b8, 0x000000},
};

const SxStyle sx_dark_style = {
    .paper = 0x1e1e1e,
    .ink = 0xf2f3f5,
    .muted = 0xb4bac2,
    .rule = 0x34373c,
    .field = 0x757d88,
    .orbit = 0xdfe4ea,
    .past = 0x8f98a3,
    .stable = 0x3fd0a2,
    .unstable = 0xe890c6,
    .level = 0xe0c96a,
    .hues = {0xff9448, 0x62b8f0, 0x3fd0a2, 0xe890c6, 0xf0cb4a, 0xa9d9f5},
    .tints = {0x1f2e3d, 0x383122, 0x20372b, 0x3d2833, 0x2e2a45, 0x422b21, 0x343720, 0x1c393b},
    .signs = {0x2e2a45, 0x422b21, 0x1f3142, 0x283820},
    .inks = {0x8ea6ff, 0xff7d86, 0x7fd67a, 0xf0cb4a, 0xd19af0, 0x5fdcee, 0xffffff},
};

static const SxStyle grey_style = {
    .paper = 0xffffff,
    .ink = 0x000000,
    .muted = 0x444444,
    .rule = 0xe4e4e4,
    .field = 0x8c8c8c,
    .orbit = 0x222222,
    .past = 0x808080,
    .stable = 0x000000,
    .unstable = 0x333333,
    .level = 0x555555,
    .hues = {0x666666, 0x3a3a3a, 0x555555, 0x222222, 0x777777, 0x444444},
    .tints = {0xf3f3f3, 0xd8d8d8, 0xbfbfbf, 0xe6e6e6, 0xcbcbcb, 0xb2b2b2, 0xfbfbfb, 0xa6a6a6},
    .signs = {0xc8c8c8, 0xe9e9e9, 0xd9d9d9, 0xf8f8f8},
    .inks = {0x000000, 0x808080, 0x333333, 0x666666, 0x1a1a1a, 0x8c8c8c, 0x000000},
    .is_grey = true,
};

const SxStyle *sx_style_of(SxFigureStyle kind)
{
    return kind == SX_STYLE_DARK ? &sx_dark_style : kind == SX_STYLE_GREY ? &grey_style : &sx_light_style;
}

SxPen sx_style_orbit_pen(const SxStyle *self, int ink)
{
    static const SxDashes dashes[SX_INK_COUNT] = {SX_SOLID,  SX_SOLID,  SX_SHORT_DASHED, SX_DASH_DOTTED,
                                                  SX_DOTTED, SX_DASHED, SX_SOLID};
    if (ink == SX_NO_INK)
        return sx_style_pen(self, SX_PEN_ORBIT);
    return (SxPen){self->inks[ink], self->is_grey && ink == 1 ? 2.2 : 1.5, self->is_grey ? dashes[ink] : SX_SOLID};
}

SxPen sx_style_frozen_pen(const SxStyle *self, SxPen pen)
{
    return (SxPen){sx_colour_mix(pen.colour, self->paper, 0.68), 3 + pen.width / 2, pen.dashes};
}

SxPen sx_style_variable_pen(const SxStyle *self, int variable)
{
    static const SxDashes dashes[] = {SX_SOLID, SX_DASHED, SX_DASH_DOTTED, SX_DOTTED};
    return (SxPen){self->hues[variable % SX_HUES], 1.7, dashes[variable % (int)G_N_ELEMENTS(dashes)]};
}

SxPen sx_style_pen(const SxStyle *self, SxPenRole role)
{
    switch (role) {
    case SX_PEN_STABLE_MANIFOLD: return (SxPen){self->stable, 2.2, SX_SOLID};
    case SX_PEN_UNSTABLE_MANIFOLD: return (SxPen){self->unstable, 1.5, SX_DASH_DOTTED};
    case SX_PEN_STABLE_SET: return (SxPen){self->ink, 3, SX_SOLID};
    case SX_PEN_UNSTABLE_SET: return (SxPen){self->ink, 2.4, SX_DASHED};
    case SX_PEN_UNDECIDED_SET: return (SxPen){self->ink, 2.4, SX_DOTTED};
    case SX_PEN_SWITCHING: return (SxPen){sx_colour_mix(self->paper, self->level, 0.6), 3, SX_SHORT_DASHED};
    case SX_PEN_SLIDING: return (SxPen){sx_colour_mix(self->paper, self->level, 0.6), 6, SX_SOLID};
    case SX_PEN_LEVEL: return (SxPen){self->level, 1.2, SX_DOTTED};
    default: return (SxPen){self->orbit, 1.15, SX_SOLID};
    }
}

static double channel(SxColour colour, int shift)
{
    return (colour >> shift & 0xff) / 255.0;
}

SxColour sx_colour_mix(SxColour a, SxColour b, double share_of_b)
{
    SxColour mixed = 0;
    for (int shift = 0; shift < 24; shift += 8)
        mixed |= (SxColour)lround(255 * ((1 - share_of_b) * channel(a, shift) + share_of_b * channel(b, shift)))
                 << shift;
    return mixed;
}

void sx_use_colour(cairo_t *cr, SxColour colour, double opacity)
{
    cairo_set_source_rgba(cr, channel(colour, 16), channel(colour, 8), channel(colour, 0), opacity);
}

void sx_use_pen(cairo_t *cr, SxPen pen)
{
    static const struct {
        double lengths[4];
        int count;
    } patterns[] = {[SX_SOLID] = {{0}, 0},
                    [SX_DASHED] = {{7.5, 4}, 2},
                    [SX_SHORT_DASHED] = {{4.5, 3.5}, 2},
                    [SX_DOTTED] = {{2.2, 2.6}, 2},
                    [SX_DASH_DOTTED] = {{11, 2.5, 2.5, 2.5}, 4}};
    sx_use_colour(cr, pen.colour, 1);
    cairo_set_line_width(cr, pen.width);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
    cairo_set_dash(cr, patterns[pen.dashes].lengths, patterns[pen.dashes].count, 0);
}

#include "plot/panels/orbit-diagram.h"

#include "plot/drawing/curves.h"
#include "plot/drawing/dots.h"

#include <glib/gi18n.h>

/* The density of the ink where a column's points are spread evenly over the frame, and the height of one in units. */
#define EVEN_DENSITY 0.5
#define THICKNESS 0.9

/* No point is darker than this, so that a flow's few do not blot. */
#define DARKEST_POINT 1.2

static double value_at(const SxOverview *overview, double column)
{
    return sx_range_at(overview->diagram->sweep.range, column / overview->orbits->columns);
}

/* How many of a column's points each row of pixels gets. */
static void count_rows(const SxFilm *film, const SxFrame *frame, const SxOrbitDiagram *orbits, int column, float *rows)
{
    const double half = 0.5 * fmax(THICKNESS * film->scale, 1);
    memset(rows, 0, (size_t)film->height * sizeof *rows);
    /* The few points of a cycle stand for all that there could have been. */
    const float weight =
        orbits->exponents ? 1 : fmaxf(1, (float)orbits->room / (float)(4 * orbits->counts[column] + 1));
    for (int k = 0; k < orbits->counts[column]; k++) {
        const double fraction = sx_range_fraction(frame->up, sx_orbit_diagram_height(orbits, column, k));
        if (!(fabs(fraction - 0.5) <= 0.5))
            continue;
        const double middle = (frame->area.y + (1 - fraction) * frame->area.height - film->area.y) * film->scale;
        const int last = MIN((int)(middle + half), film->height - 1);
        for (int row = MAX((int)(middle - half), 0); row <= last; row++)
            rows[row] += weight * (float)(MIN(middle + half, row + 1) - MAX(middle - half, row));
    }
}

void sx_orbit_diagram_draw(cairo_t *cr, const SxFrame *frame, const SxStyle *style, const SxOverview *overview,
                           SxLegend *legend)
{
    const SxOrbitDiagram *orbits = overview->orbits;
    SxFilm film = sx_film_new(frame, cr);
    g_autofree float *rows = g_new0(float, (size_t)film.height);
    const double density =
        fmin(EVEN_DENSITY * film.height / (orbits->room * fmax(THICKNESS * film.scale, 1)), DARKEST_POINT);
    bool any = false;
    for (int column = 0; column < orbits->columns; column++) {
        const double left = (sx_frame_point(frame, value_at(overview, column), 1).u - film.area.x) * film.scale,
                     right = (sx_frame_point(frame, value_at(overview, column + 1), 1).u - film.area.x) * film.scale;
        if (right < 0 || left > film.width || orbits->counts[column] == 0)
            continue;
        any = true;
        count_rows(&film, frame, orbits, column, rows);
        for (int x = (int)fmax(left, 0); x <= (int)fmin(right, film.width - 1); x++) {
            const float share = (float)(density * (fmin(right, x + 1) - fmax(left, x)));
            for (int row = 0; row < film.height; row++)
                film.densities[(size_t)row * (size_t)film.width + (size_t)x] += share * rows[row];
        }
    }
    const SxColour colour = sx_colour_mix(style->ink, style->paper, 0.2);
    sx_film_finish(&film, cr, colour);
    if (any)
        sx_legend_add_text(legend, (SxKey){SX_KEY_AREA, .pen.colour = sx_colour_mix(style->paper, colour, 0.5)},
                           sx_kind_can(overview->document->system->kind, SX_ABILITY_PERIOD_MAP)
                               ? _("where orbits end up")
                               : _("maxima of settled orbits"));
}

/* It falls without bound at each superstable cycle, so it is cut off below. */
SxRange sx_exponents_range(const SxOrbitDiagram *orbits)
{
    double highest = 0;
    for (int k = 0; k < orbits->columns; k++)
        highest = fmax(highest, orbits->exponents[k]);
    const double top = highest > 0.01 && highest < 1e3 ? sx_number_nice_above(highest) : 0.5;
    return (SxRange){-top, top, false};
}

void sx_exponents_draw(cairo_t *cr, const SxFrame *strip, const SxStyle *style, const SxOverview *overview,
                       const char *across)
{
    const SxOrbitDiagram *orbits = overview->orbits;
    g_autofree char *label = g_markup_escape_text(_("exponent"), -1);
    sx_axes_draw(strip, cr, style, (SxAxis){across}, (SxAxis){label});
    sx_frame_clip(strip, cr, 0);
    sx_use_pen(cr, (SxPen){style->field, 1, SX_SOLID});
    cairo_move_to(cr, strip->area.x, sx_frame_point(strip, strip->across.low, 0).v);
    cairo_rel_line_to(cr, strip->area.width, 0);
    cairo_stroke(cr);
    g_autoptr(SxPath) path = sx_path_new(1);
    for (int k = 0; k < orbits->columns; k++)
        sx_path_add(path, value_at(overview, k + 0.5), &orbits->exponents[k]);
    g_autoptr(GArray) curve = sx_curve_new();
    sx_curve_add_path(curve, strip, path, SX_COLUMN_TIME, 0);
    sx_curve_stroke(curve, cr, (SxPen){style->hues[3], 1, SX_SOLID});
    cairo_restore(cr);
}

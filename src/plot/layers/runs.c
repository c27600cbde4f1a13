/* Random runs in the plane, under the orbit of the equations. */
#include "base/number.h"
#include "plot/drawing/dots.h"
#include "plot/layers/layers.h"

#include <glib/gi18n.h>

/* More would only be a smear. */
enum { MOST_SHOWN = 50 };

/* Of a run that is only there for the crowd, corners smaller than so many units are left out. */
#define ROUGHNESS 1.5

static SxPen run_pen(const SxStyle *style, bool is_first)
{
    return (SxPen){is_first ? style->hues[3] : sx_colour_mix(style->paper, style->hues[3], 0.35), is_first ? 1.2 : 0.7,
                   SX_SOLID};
}

void sx_runs_stroke(const SxEnsemble *ensemble, const SxFrame *frame, const int *columns, cairo_t *cr,
                    const SxStyle *style)
{
    g_autoptr(GArray) crowd = sx_curve_new(), first = sx_curve_new();
    for (guint k = 1; k < MIN(ensemble->paths->len, MOST_SHOWN); k++)
        sx_curve_add_rough_path(crowd, frame, ensemble->paths->pdata[k], columns, ROUGHNESS);
    sx_curve_stroke(crowd, cr, run_pen(style, false));
    sx_curve_add_path(first, frame, ensemble->paths->pdata[0], columns[0], columns[1]);
    sx_curve_stroke(first, cr, run_pen(style, true));
}

void sx_add_runs_key(SxLegend *legend, const SxStyle *style, const SxOrbitLayers *orbit_layers)
{
    const double individuals = orbit_layers->document->chance.individuals;
    const guint runs = MIN(orbit_layers->ensemble->paths->len, MOST_SHOWN);
    g_autofree char *count = g_strdup_printf(ngettext("%u random run", "%u random runs", runs), runs);
    /* Translators: so many random runs, and the number of individuals in one unit of a variable. */
    g_autofree char *text = individuals > 0 ? g_strdup_printf(_("%s, individuals per unit: %s"), count,
                                                              sx_number_pretty(individuals, 3).text)
                                            : g_strdup(count);
    sx_legend_add_text(legend, (SxKey){SX_KEY_LINE, .pen = run_pen(style, true)}, text);
}

void sx_draw_runs(SxPlane *plane)
{
    const SxOrbitLayers *orbit_layers = plane->portrait->orbit_layers;
    const SxEnsemble *ensemble = orbit_layers->ensemble;
    if (!ensemble || !(plane->layers & SX_LAYER_ORBITS))
        return;
    sx_add_runs_key(plane->legend, plane->style, orbit_layers);
    if (sx_kind_can(plane->portrait->field_layers->kind, SX_ABILITY_CONTINUOUS)) {
        sx_runs_stroke(ensemble, &plane->frame, plane->view->axes, plane->cr, plane->style);
        return;
    }
    g_autoptr(GArray) points = sx_curve_new();
    for (guint k = 0; k < MIN(ensemble->paths->len, MOST_SHOWN); k++)
        sx_dots_add_path(points, &plane->frame, ensemble->paths->pdata[k], 1, plane->view->axes);
    sx_dots_draw(&plane->frame, plane->cr, sx_colour_mix(plane->style->paper, plane->style->hues[3], 0.6),
                 sx_dots_radius(points->len), points);
}

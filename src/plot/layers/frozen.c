/* The curves that are kept for comparison. */
#include "base/number.h"
#include "plot/drawing/dots.h"
#include "plot/drawing/text.h"
#include "plot/layers/layers.h"
#include "plot/layers/names.h"

static void add_difference(GString *text, const char *name, const char *suffix, double value)
{
    enum { LONGEST = 110 }; /* of the markup */
    g_autofree char *symbol = sx_name_markup(name);
    if (text->len < LONGEST)
        g_string_append_printf(text, "%s%s%s = %s", text->len ? ", " : "", symbol, suffix,
                               sx_number_pretty(value, 4).text);
    else if (!g_str_has_suffix(text->str, "…"))
        g_string_append(text, ", …");
}

void sx_add_frozen_key(SxLegend *legend, const SxStyle *style, const SxPortrait *portrait)
{
    const SxDocument *live = portrait->orbit_layers->document,
                     *frozen = portrait->frozen_layers->orbit_layers->document;
    const SxModel *model = live->system->model;
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = 0; i < model->parameter_count; i++)
        if (frozen->parameters[i] != live->parameters[i])
            add_difference(text, model->parameters[i].name, "", frozen->parameters[i]);
    const double *seed = live->frozen.seeds->len == 1 ? &g_array_index(live->frozen.seeds, double, 0) : NULL;
    for (int i = 0; seed && !sx_all_finite(seed, model->variable_count) && i < model->variable_count; i++)
        if (!isnan(seed[i]))
            add_difference(text, model->variables[i].name, "(0)", seed[i]);
    const SxKey key = {SX_KEY_LINE, .pen = sx_style_frozen_pen(style, sx_style_pen(style, SX_PEN_ORBIT))};
    const SxAnnotation *name = sx_shown_name(live, SX_DRAW_FROZEN, 0);
    g_autofree char *label = name ? sx_annotation_label(name, frozen->parameters) : NULL;
    if (name)
        sx_legend_add_math(legend, key, label, sx_annotation_words(name, frozen, SX_TICK_SIZE));
    else if (text->len)
        sx_legend_add(legend, key, _("frozen, with %s"), text->str);
    else
        sx_legend_add_text(legend, key, _("frozen"));
}

static void stroke(const SxPlane *plane, const GPtrArray *paths, SxPen pen)
{
    sx_curves_stroke(paths, &plane->frame, plane->view->axes, plane->cr, sx_style_frozen_pen(plane->style, pen));
}

static void draw_points(const SxPlane *plane, const SxFrozenLayers *frozen_layers)
{
    const GPtrArray *orbits = frozen_layers->orbit_layers->orbits;
    g_autoptr(GArray) points = sx_curve_new();
    for (guint k = 0; (plane->layers & SX_LAYER_ORBITS) && k < orbits->len; k++) {
        const SxTrace *trace = &((const SxOrbit *)orbits->pdata[k])->forward;
        sx_dots_add_path(points, &plane->frame, trace->section && trace->section->count ? trace->section : trace->path,
                         0, plane->view->axes);
    }
    sx_dots_draw(&plane->frame, plane->cr, plane->style->past, sx_dots_radius(points->len), points);
}

void sx_draw_frozen(SxPlane *plane)
{
    const SxFrozenLayers *frozen_layers = plane->portrait->frozen_layers;
    if (!frozen_layers)
        return;
    const SxFieldLayers *field_layers = frozen_layers->field_layers;
    sx_add_frozen_key(plane->legend, plane->style, plane->portrait);
    if (plane->frame.kind == SX_FRAME_COBWEB) /* which draws the frozen graph itself */
        return;
    if (plane->view->axes[1] < 0) {
        sx_curves_stroke(field_layers->graph, &plane->frame, (int[]){0, 1}, plane->cr,
                         sx_style_frozen_pen(plane->style, sx_style_variable_pen(plane->style, 0)));
        return;
    }
    for (int k = 0; k < 2; k++)
        stroke(plane, field_layers->nullclines[k], sx_style_variable_pen(plane->style, plane->view->axes[k]));
    if (field_layers->separatrices)
        stroke(plane, field_layers->separatrices->stable, sx_style_pen(plane->style, SX_PEN_STABLE_MANIFOLD));
    g_autoptr(GPtrArray) cycles = g_ptr_array_new();

    for (guint k = 0; frozen_layers->cycles && k < frozen_layers->cycles->len; k++)
        g_ptr_array_add(cycles, ((const SxCycle *)frozen_layers->cycles->pdata[k])->path);
    if (sx_plane_is_dotted(plane)) {
        draw_points(plane, frozen_layers);
        return;
    }
    const SxOrbitLayers *orbit_layers = frozen_layers->orbit_layers;
    for (int ink = SX_NO_INK; ink < SX_INK_COUNT && (plane->layers & SX_LAYER_ORBITS); ink++) {
        g_autoptr(GPtrArray) orbits = g_ptr_array_new();
        for (guint k = 0; k < orbit_layers->orbits->len; k++)
            if (orbit_layers->inks[k] == ink)
                g_ptr_array_add(orbits, ((const SxOrbit *)orbit_layers->orbits->pdata[k])->forward.path);
        stroke(plane, orbits, sx_style_orbit_pen(plane->style, ink));
    }
    stroke(plane, cycles, sx_style_pen(plane->style, SX_PEN_STABLE_SET));
}

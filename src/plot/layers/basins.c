#include "plot/layers/layers.h"
#include "portrait/wording.h"

void sx_regions_path(const SxRegions *regions, int label, const SxFrame *frame, cairo_t *cr)
{
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    for (guint k = 0; k < regions->outlines->len; k++) {
        const SxOutline outline = g_array_index(regions->outlines, SxOutline, k);
        if (outline.label != label)
            continue;
        cairo_new_sub_path(cr);
        for (guint i = outline.first; i < outline.first + outline.count; i++) {
            const SxPoint2 point = sx_frame_place(frame, g_array_index(regions->places, SxPoint2, i));
            cairo_line_to(cr, CLAMP(point.u, -1e6, 1e6),
                          CLAMP(point.v, -1e6, 1e6)); /* Cairo's numbers overflow beyond */
        }
        cairo_close_path(cr);
    }
}

SxKey sx_basin_key(const SxPlane *plane, int label)
{
    const SxBasinLayers *basin_layers = plane->portrait->basin_layers;
    if (label < basin_layers->key_count)
        return (SxKey){SX_KEY_AREA, .pen.colour = plane->style->tints[basin_layers->keys[label].colour % SX_TINTS]};
    if (label == SX_FATE_LEFT_DOMAIN)
        return (SxKey){SX_KEY_AREA, .pen.colour = sx_colour_mix(plane->style->paper, plane->style->rule, 0.9),
                       .texture = SX_TEXTURE_HATCHED};
    if (label == SX_FATE_ESCAPED && plane->portrait->field_layers->streamlines) /* hatching would tangle with them */
        return (SxKey){SX_KEY_AREA, .pen.colour = sx_colour_mix(plane->style->paper, plane->style->rule, 0.6)};
    return (SxKey){SX_KEY_AREA, .pen.colour = plane->style->paper,
                   .texture = label == SX_FATE_ESCAPED     ? SX_TEXTURE_HATCHED
                              : label == SX_FATE_UNDECIDED ? SX_TEXTURE_STIPPLED
                                                           : SX_TEXTURE_PLAIN};
}

static const char *fate_title(int fate)
{
    switch (fate) {
    case SX_FATE_ESCAPED: return _("escapes");
    case SX_FATE_LEFT_DOMAIN: return _("leaves the domain");
    case SX_FATE_CLOSED: return _("neutral orbits");
    default: return _("undecided");
    }
}

static void add_key(const SxPlane *plane, int label)
{
    const SxBasinLayers *basin_layers = plane->portrait->basin_layers;
    const double percent = 100 * basin_layers->shares[label];
    const SxBasinKey *key = label < basin_layers->key_count ? &basin_layers->keys[label] : NULL;
    g_autofree char *attractor =
        key ? sx_attractor_title(key->shape, key->point, key->period, plane->view->dimension, 3) : NULL;
    /* Translators: an entry of the legend, such as "to (0, 11)": where the orbits of a basin go. */
    g_autofree char *name = attractor ? g_strdup_printf(_("to %s"), attractor) : g_strdup(fate_title(label));
    g_autofree char *text = g_strdup_printf(
        "%s: %s%s%%", name,
        percent < 0.1                     ? "<"
        : percent > 99.5 && percent < 100 ? ">"
                                          : "",
        sx_number_pretty(percent > 99.5 && percent < 100 ? 99 : fmax(percent, 0.1), percent < 1 ? 1 : 2).text);
    sx_legend_add_text(plane->legend, sx_basin_key(plane, label), plane->hides_shares ? name : text);
}

/* The largest basins are named; a pendulum has dozens. */
void sx_add_basin_keys(const SxPlane *plane)
{
    enum { MOST_NAMED = 5 };
    const SxBasinLayers *basin_layers = plane->portrait->basin_layers;
    int unnamed = 0;
    for (int label = 0; label < basin_layers->key_count; label++) {
        int larger = 0;
        for (int other = 0; other < basin_layers->key_count; other++)
            larger += basin_layers->keys[other].listed &&
                      (basin_layers->shares[other] > basin_layers->shares[label] ||
                       (basin_layers->shares[other] == basin_layers->shares[label] && other < label));
        if (basin_layers->keys[label].listed && larger < MOST_NAMED)
            add_key(plane, label);
        else
            unnamed += basin_layers->keys[label].listed;
    }
    if (unnamed) {
        g_autofree char *text =
            g_strdup_printf(ngettext("and %d smaller basin", "and %d smaller basins", (unsigned long)unnamed), unnamed);
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_NOTE}, text);
    }
    for (int label = SX_FATE_CLOSED; label <= SX_FATE_UNDECIDED; label++)
        if (basin_layers->shares[label] > 0)
            add_key(plane, label);
}

static void draw_convergence(const SxPlane *plane, SxConvergence convergence)
{
    for (int band = 1; band < SX_CONVERGENCE_BANDS; band++) {
        sx_regions_path(convergence.bands, band, &plane->computed, plane->cr);
        sx_use_colour(plane->cr, plane->style->ink, 0.045 * band);
        cairo_fill(plane->cr);
    }
    g_autofree char *text =
        g_strdup_printf(_("each shade: %s more time to arrive"), sx_number_pretty(convergence.band_width, 3).text);
    sx_legend_add_text(plane->legend,
                       (SxKey){SX_KEY_AREA, .pen.colour = sx_colour_mix(plane->style->paper, plane->style->ink, 0.15)},
                       text);
}

void sx_draw_basins(SxPlane *plane)
{
    const SxBasinLayers *basin_layers = plane->portrait->basin_layers;
    if (!(plane->layers & SX_LAYER_BASINS) || !basin_layers || plane->portrait->field_layers->signs)
        return;
    if (basin_layers->why_no_basins)
        sx_legend_add_text(plane->legend, (SxKey){SX_KEY_NOTE}, basin_layers->why_no_basins);
    if (!basin_layers->regions)
        return;
    /* The largest goes under all the others, so that no paper shows along their seams. */
    int largest = 0;
    for (int label = 0; label < SX_FATE_PENDING; label++)
        largest = basin_layers->shares[label] > basin_layers->shares[largest] ? label : largest;
    const SxRectangle all = plane->computed.area;
    const double left = fmax(all.x, -1e6), top = fmax(all.y, -1e6);
    cairo_rectangle(plane->cr, left, top, fmin(all.x + all.width, 1e6) - left, fmin(all.y + all.height, 1e6) - top);
    sx_fill_textured(plane->cr, plane->style, sx_basin_key(plane, largest).pen.colour,
                     sx_basin_key(plane, largest).texture);
    for (int label = 0; label < SX_FATE_PENDING; label++)
        if (label != largest && basin_layers->shares[label] > 0) {
            sx_regions_path(basin_layers->regions, label, &plane->computed, plane->cr);
            sx_fill_textured(plane->cr, plane->style, sx_basin_key(plane, label).pen.colour,
                             sx_basin_key(plane, label).texture);
        }
    sx_add_basin_keys(plane);
    if (basin_layers->convergence.bands)
        draw_convergence(plane, basin_layers->convergence);
}

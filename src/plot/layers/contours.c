/* Nullclines, switching lines and level curves. */
#include "plot/drawing/text.h"
#include "plot/layers/layers.h"
#include "plot/typeset/words.h"

void sx_draw_nullclines(SxPlane *plane)
{
    for (int k = 0; k < 2; k++) {
        const GPtrArray *paths = plane->portrait->field_layers->nullclines[k];
        if (!paths || paths->len == 0)
            continue;
        const int variable = plane->view->axes[k];
        const SxPen pen = sx_style_variable_pen(plane->style, variable);
        g_autofree char *name = sx_name_markup(plane->model->variables[variable].name);
        sx_curves_stroke(paths, &plane->frame, plane->view->axes, plane->cr, pen);
        cairo_save(plane->cr);
        cairo_reset_clip(plane->cr); /* an arrow on the border is drawn whole */
        sx_draw_crossing_arrows(plane->portrait->field_layers->nullcline_arrows[k], &plane->computed, plane->view,
                                &plane->frame, plane->cr, pen.colour);
        cairo_restore(plane->cr);
        sx_legend_add(plane->legend, (SxKey){SX_KEY_LINE, .pen = pen}, plane->model->is_map ? "Δ%s = 0" : "%s′ = 0",
                      name);
    }
}

static void draw_switching(SxPlane *plane, const GPtrArray *paths, SxPenRole role, const char *title)
{
    if (!paths || paths->len == 0)
        return;
    const SxPen pen = sx_style_pen(plane->style, role);
    sx_curves_stroke(paths, &plane->frame, plane->view->axes, plane->cr, pen);
    sx_legend_add_text(plane->legend, (SxKey){SX_KEY_LINE, .pen = pen}, title);
}

void sx_draw_switching_lines(SxPlane *plane)
{
    const SxSwitchingLines *lines = &plane->portrait->field_layers->switching_lines;
    draw_switching(plane, lines->crossed, SX_PEN_SWITCHING,
                   sx_model_has_rule(plane->model, SX_RULE_WHEN) ? _("threshold") : _("switching line"));
    draw_switching(plane, lines->sliding, SX_PEN_SLIDING, _("sliding"));
}

/* Tries places along the curve until one is inside the frame and clear of the labels so far. */
static void label_level(SxPlane *plane, double value, const SxPath *path, SxArrowheads *labels)
{
    enum { TRIES = 24 };
    const double size = 0.85 * SX_TICK_SIZE;
    const SxNumberText text = sx_number_pretty(value, 8);
    const double half = sx_text_width(text.text, size) / 2 + 2;
    for (int attempt = 0; attempt < TRIES && path->count > 12 && labels->count < (int)G_N_ELEMENTS(labels->places);
         attempt++) {
        const SxPoint2 at = sx_plane_point(&plane->frame, plane->view->axes,
                                           sx_path_state(path, (int)(fmod(0.5 + 0.382 * attempt, 1) * path->count)));
        bool clear = sx_frame_has(&plane->frame, at, -half - 6) && !sx_labels_cover(plane->labels, at, half + 4);
        for (int k = 0; k < labels->count; k++)
            clear &= fabs(labels->places[k].u - at.u) > 2 * half + 16 || fabs(labels->places[k].v - at.v) > 1.6 * size;
        if (!clear)
            continue;
        labels->places[labels->count++] = at;
        cairo_rectangle(plane->cr, at.u - half, at.v - 0.55 * size, 2 * half, 1.1 * size);
        sx_use_colour(plane->cr, plane->style->paper, 0.85);
        cairo_fill(plane->cr);
        sx_use_colour(plane->cr, plane->style->level, 1);
        sx_text_draw(plane->cr, text.text, size, at.u, at.v + 0.33 * size, 0.5);
        return;
    }
}

void sx_draw_levels(SxPlane *plane)
{
    const SxFieldLayers *field_layers = plane->portrait->field_layers;
    if (!field_layers->levels)
        return;
    const SxPen pen = sx_style_pen(plane->style, SX_PEN_LEVEL);
    g_autoptr(GPtrArray) paths = g_ptr_array_new();
    for (guint k = 0; k < field_layers->levels->len; k++)
        g_ptr_array_extend(paths, g_array_index(field_layers->levels, SxLevel, k).paths, NULL, NULL);
    sx_labels_clip(plane->labels, plane->cr);
    sx_curves_stroke(paths, &plane->frame, plane->view->axes, plane->cr, pen);
    cairo_restore(plane->cr);
    g_autofree char *words = g_markup_escape_text(_("levels of"), -1);
    const char *formula = field_layers->document->level;
    sx_legend_add_math(plane->legend, (SxKey){SX_KEY_LINE, .pen = pen}, formula,
                       sx_math_append(sx_math_text(words, SX_TICK_SIZE), 0.25 * SX_TICK_SIZE,
                                      sx_typeset_relations(plane->model, formula, SX_TICK_SIZE)));
}

void sx_label_levels(SxPlane *plane)
{
    const GArray *levels = plane->portrait->field_layers->levels;
    SxArrowheads labels = {0};
    for (guint k = 0; levels && k < levels->len; k++) {
        const SxLevel *level = &g_array_index(levels, SxLevel, k);
        for (guint j = 0; j < level->paths->len; j++)
            label_level(plane, level->value, level->paths->pdata[j], &labels);
    }
}

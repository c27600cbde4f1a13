#include "plot/layers/names.h"

#include "plot/drawing/text.h"
#include "plot/layers/layers.h"
#include "portrait/annotating.h"
#include "portrait/wording.h"

#include <glib/gi18n.h>

#define POINT_GRIP 9.0
#define CURVE_GRIP 6.0
enum { FEWEST_DIGITS = 3, MOST_DIGITS = 12 };

const SxAnnotation *sx_shown_name(const SxDocument *document, SxDrawKind kind, int index)
{
    const SxAnnotation *name = sx_count_annotations(document) ? sx_document_name_of(document, kind, index) : NULL;
    return name && *name->given.label ? name : NULL;
}

/* With enough digits to tell it from the other starts. */
static char *title_of_start(const SxDocument *document, int seed)
{
    double state[SX_MAX_VARIABLES];
    for (int digits = FEWEST_DIGITS;; digits++) {
        sx_document_seed(document, seed, state);
        g_autofree char *own = sx_point_title(state, document->system->dimension, digits);
        bool is_repeated = false;
        for (int k = 0; k < (int)document->seeds->len && !is_repeated; k++) {
            sx_document_seed(document, k, state);
            g_autofree char *other = sx_point_title(state, document->system->dimension, digits);
            is_repeated = k != seed && strcmp(own, other) == 0;
        }
        if (!is_repeated || digits == MOST_DIGITS)
            /* Translators: an entry of the legend, such as "from (2, 1)": where an orbit starts. */
            return g_strdup_printf(_("from %s"), own);
    }
}

void sx_add_orbit_key(SxLegend *legend, const SxOrbitLayers *orbit_layers, int seed, SxPen pen)
{
    const SxDocument *document = orbit_layers->document;
    const SxAnnotation *name = sx_shown_name(document, SX_DRAW_ORBIT, seed);
    const SxKey key = {SX_KEY_LINE, .pen = pen};
    if (name) {
        g_autofree char *text = sx_annotation_label(name, document->parameters);
        sx_legend_add_math(legend, key, text, sx_annotation_words(name, document, SX_TICK_SIZE));
    } else if (orbit_layers->inks[seed] != SX_NO_INK) {
        g_autofree char *start = title_of_start(document, seed);
        sx_legend_add_text(legend, key, start);
    }
}

const SxEquilibrium *sx_named_equilibrium(const SxAnnotation *annotation, const SxPortrait *portrait, SxLegend *legend)
{
    const SxFieldLayers *field_layers = portrait->field_layers;
    if (annotation->given.kind != SX_DRAW_EQUILIBRIUM || !(field_layers->document->layers & SX_LAYER_EQUILIBRIA))
        return NULL;
    int count = 0;
    const SxEquilibrium *equilibrium = sx_annotated_equilibrium(annotation, field_layers, &count);
    if (count > 1) {
        g_autofree char *markup = g_markup_escape_text(_("fits several equilibria, so it names none."), -1);
        sx_legend_add_math(legend, (SxKey){SX_KEY_DOUBT}, annotation->key,
                           sx_math_append(sx_annotation_words(annotation, field_layers->document, SX_TICK_SIZE),
                                          0.25 * SX_TICK_SIZE, sx_math_text(markup, SX_TICK_SIZE)));
    }
    return equilibrium;
}

static void add_orbit(GPtrArray *paths, const SxOrbit *orbit, bool with_past)
{
    g_ptr_array_add(paths, orbit->forward.path);
    if (with_past)
        g_ptr_array_add(paths, orbit->backward.path);
}

static void add_all(GPtrArray *paths, GPtrArray *more)
{
    if (more)
        g_ptr_array_extend(paths, more, NULL, NULL);
}

static void add_cycles(GPtrArray *paths, const SxPortrait *portrait, SxStability stability)
{
    for (guint k = 0; portrait->basin_layers && k < portrait->basin_layers->cycles->len; k++) {
        const SxCycle *cycle = portrait->basin_layers->cycles->pdata[k];
        if (cycle->stability == stability)
            g_ptr_array_add(paths, cycle->path);
    }
}

/* What is drawn of that kind. Returns its colour. */
static SxColour find_paths(const SxPortrait *portrait, const SxStyle *style, SxDrawKind kind, int index,
                           GPtrArray *paths)
{
    const SxFieldLayers *field_layers = portrait->field_layers;
    const SxLayers layers = field_layers->document->layers;
    const SxSeparatrices *separatrices = layers & SX_LAYER_SEPARATRICES ? field_layers->separatrices : NULL;
    switch (kind) {
    case SX_DRAW_ORBIT:
        if ((layers & SX_LAYER_ORBITS) && index < (int)portrait->orbit_layers->orbits->len)
            add_orbit(paths, portrait->orbit_layers->orbits->pdata[index], field_layers->view.dimension == 2);
        return paths->len ? sx_style_orbit_pen(style, portrait->orbit_layers->inks[index]).colour : style->ink;
    case SX_DRAW_NULLCLINE:
        for (int k = 0; k < 2; k++)
            add_all(paths, field_layers->view.axes[k] == index ? field_layers->nullclines[k] : NULL);
        return sx_style_variable_pen(style, index).colour;
    case SX_DRAW_STABLE_MANIFOLD: add_all(paths, separatrices ? separatrices->stable : NULL); return style->stable;
    case SX_DRAW_UNSTABLE_MANIFOLD:
        add_all(paths, separatrices ? separatrices->unstable : NULL);
        return style->unstable;
    case SX_DRAW_STABLE_CYCLE:
    case SX_DRAW_UNSTABLE_CYCLE:
        if (layers & SX_LAYER_CYCLES)
            add_cycles(paths, portrait, kind == SX_DRAW_STABLE_CYCLE ? SX_STABLE : SX_UNSTABLE);
        return style->ink;
    default: return style->ink;
    }
}

static SxCurve *curve_of(const SxFrame *frame, const SxPortrait *portrait, const GPtrArray *paths)
{
    const int *axes = portrait->field_layers->view.axes;
    SxCurve *curve = sx_curve_new();
    for (guint k = 0; k < paths->len && axes[1] >= 0; k++)
        sx_curve_add_path(curve, frame, paths->pdata[k], axes[0], axes[1]);
    return curve;
}

void sx_place_names(const SxChartSetup *setup, const SxPortrait *portrait)
{
    const SxStyle *style = setup->sheet->style;
    const guint count = sx_count_annotations(setup->annotated);
    for (guint k = 0; k < count; k++) {
        const SxAnnotation *annotation = sx_document_annotation(setup->annotated, k);
        const SxEquilibrium *equilibrium = sx_named_equilibrium(annotation, portrait, setup->sheet->legend);
        if (equilibrium)
            sx_name_point(setup, annotation, style->ink,
                          sx_plane_point(&setup->frame, portrait->field_layers->view.axes, equilibrium->point));
    }
    for (guint k = 0; k < count; k++) {
        const SxAnnotation *annotation = sx_document_annotation(setup->annotated, k);
        g_autoptr(GPtrArray) paths = g_ptr_array_new();
        const SxColour colour = find_paths(portrait, style, annotation->given.kind, annotation->index, paths);
        g_autoptr(GArray) curve = curve_of(&setup->frame, portrait, paths);
        const bool is_cycle =
            annotation->given.kind == SX_DRAW_STABLE_CYCLE || annotation->given.kind == SX_DRAW_UNSTABLE_CYCLE;
        if (is_cycle && paths->len && !sx_kind_can(portrait->field_layers->kind, SX_ABILITY_CONTINUOUS))
            sx_name_point(
                setup, annotation, colour,
                sx_plane_point(&setup->frame, portrait->field_layers->view.axes, sx_path_state(paths->pdata[0], 0)));
        else if (curve->len && !(annotation->given.kind == SX_DRAW_ORBIT && portrait->orbit_layers->is_under_way))
            sx_name_curve(setup, annotation, colour, curve);
    }
}

static char *pick_equilibrium(const SxFrame *frame, const SxFieldLayers *field_layers, SxPoint2 pointer)
{
    for (int k = 0; (field_layers->document->layers & SX_LAYER_EQUILIBRIA) && k < field_layers->equilibria->in_view;
         k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(field_layers->equilibria, (guint)k);
        const SxPoint2 at = sx_plane_point(frame, field_layers->view.axes, equilibrium->point);
        if (hypot(at.u - pointer.u, at.v - pointer.v) < POINT_GRIP)
            return sx_equilibrium_conditions(equilibrium, field_layers);
    }
    return NULL;
}

/* Of curves that lie on one another the later kind is taken, as a cycle is before the orbits that wind onto it. */
char *sx_pick_nameable(const SxFrame *frame, const SxPortrait *portrait, SxPoint2 pointer, SxDrawKind *kind)
{
    const SxModel *model = portrait->field_layers->document->system->model;
    char *subject = pick_equilibrium(frame, portrait->field_layers, pointer);
    *kind = SX_DRAW_EQUILIBRIUM;
    double least = subject ? -DBL_MAX : CURVE_GRIP;
    for (SxDrawKind own = SX_DRAW_ORBIT; own < SX_DRAW_FROZEN; own++) {
        const int count = own == SX_DRAW_ORBIT       ? (int)portrait->orbit_layers->orbits->len
                          : own == SX_DRAW_NULLCLINE ? model->variable_count
                                                     : 1;
        for (int index = 0; index < count; index++) {
            g_autoptr(GPtrArray) paths = g_ptr_array_new();
            find_paths(portrait, &sx_light_style, own, index, paths);
            g_autoptr(GArray) curve = curve_of(frame, portrait, paths);
            const double distance = sx_curve_distance(curve, pointer) - 0.1 * (own - SX_DRAW_ORBIT);
            if (!(distance < least))
                continue;
            least = distance;
            *kind = own;
            g_free(subject);
            subject = own == SX_DRAW_ORBIT ? g_strdup_printf("%d", index + 1)
                                           : g_strdup(own == SX_DRAW_NULLCLINE ? model->variables[index].name : "");
        }
    }
    return subject;
}

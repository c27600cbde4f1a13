#include "portrait/field-layers.h"

#include "analysis/field/nullcline-surfaces.h"
#include "expression/scalar.h"
#include "language/settings.h"

static void clear_layers(gpointer data)
{
    SxFieldLayers *self = data;
    sx_document_free(self->document);
    sx_shared_unref(self->equilibria);
    sx_shared_unref(self->separatrices);
    GPtrArray **lists[] = {&self->nullclines[0],
                           &self->nullclines[1],
                           &self->streamlines,
                           &self->graph,
                           &self->functions,
                           &self->switching_lines.crossed,
                           &self->switching_lines.sliding};
    for (size_t k = 0; k < G_N_ELEMENTS(lists); k++)
        g_clear_pointer(lists[k], g_ptr_array_unref);
    for (int k = 0; k < 3; k++)
        g_clear_pointer(&self->surfaces[k], g_array_unref);
    g_clear_pointer(&self->levels, g_array_unref);
    g_clear_pointer(&self->arrows, g_array_unref);
    g_clear_pointer(&self->sign_arrows, g_array_unref);
    for (int k = 0; k < 2; k++)
        g_clear_pointer(&self->nullcline_arrows[k], g_array_unref);
    g_clear_pointer(&self->signs, sx_regions_free);
    g_clear_pointer(&self->level, sx_tape_free);
}

static void add_planar_layers(SxFieldLayers *self, SxSurvey *survey, SxLayers layers)
{
    const SxFlow *flow = sx_survey_flow(survey);
    const SxView *view = &self->view;
    /* Basins of a steady flow take the separatrices as hints, and their stage may be cancelled, so they are traced now.
     */
    if (layers & (SX_LAYER_SEPARATRICES | (flow->period > 0 ? 0 : SX_LAYER_BASINS)))
        self->separatrices = sx_shared_ref(sx_survey_separatrices(survey));
    /* A map has no velocities. */
    if (!sx_flow_can(flow, SX_ABILITY_CONTINUOUS))
        layers &= ~(SxLayers)(SX_LAYER_FIELD | SX_LAYER_STREAMLINES | SX_LAYER_NULLCLINE_ARROWS);
    for (int k = 0; k < 2 && (layers & SX_LAYER_NULLCLINES); k++)
        self->nullclines[k] = sx_nullclines_find(flow, view, view->axes[k]);
    for (int k = 0; k < 2 && self->nullclines[k] && (layers & SX_LAYER_NULLCLINE_ARROWS); k++)
        self->nullcline_arrows[k] =
            sx_field_arrows_along(flow->system, flow->parameters, view, self->nullclines[k], view->axes[k]);
    if (sx_flow_has_guards(flow) && (layers & (SX_LAYER_FIELD | SX_LAYER_NULLCLINES)))
        self->switching_lines = sx_switching_lines_find(flow, view);
    if (layers & SX_LAYER_STREAMLINES)
        self->streamlines = sx_field_streamlines(flow, view);
    if (layers & SX_LAYER_SIGNS)
        self->signs = sx_field_signs(flow, view, &self->sign_arrows);
    if ((layers & SX_LAYER_FIELD) && !(layers & (SX_LAYER_STREAMLINES | SX_LAYER_SIGNS)))
        self->arrows = sx_field_arrows(flow, view);
    if (self->level)
        self->levels = sx_levels_find(flow, view, self->level);
}

static void add_functions(SxFieldLayers *self, const SxDocument *document)
{
    enum { INTERVALS = 400 };
    g_auto(GStrv) formulas = sx_settings_split(document->graph);
    self->functions = sx_path_list_new();
    self->argument = sx_document_graph_variable(document);
    for (char **formula = formulas; *formula; formula++) {
        g_autoptr(SxTape) tape = sx_system_compile_along(document->system, *formula);
        g_autoptr(SxScalar) evaluator = sx_scalar_new(tape, document->parameters);
        SxPath *path = sx_path_new(2);
        double state[SX_MAX_VARIABLES] = {0}, value = 0;
        for (int k = 0; k <= INTERVALS; k++) {
            state[self->argument] = sx_range_at(document->window.of[self->argument], (double)k / INTERVALS);
            sx_scalar_run(evaluator, 0, state, &value);
            sx_path_add(path, 0, (double[]){state[self->argument], value});
        }
        g_ptr_array_add(self->functions, path);
    }
}

SxFieldLayers *sx_field_layers_new(const SxDocument *document, SxSurvey *survey)
{
    SxFieldLayers *self = sx_shared_new(sizeof *self, clear_layers);
    const SxFlow *flow = sx_survey_flow(survey);
    self->document = sx_document_copy(document);
    self->view = *sx_survey_view(survey);
    self->view.time = flow->origin + document->field_time;
    self->kind = flow->kind;
    self->period = flow->period;
    self->equilibria = sx_shared_ref(sx_survey_equilibria(survey));
    if (document->level && (document->layers & SX_LAYER_LEVELS))
        self->level = sx_system_compile(document->system, document->level, NULL);
    if (document->graph)
        add_functions(self, document);
    if (sx_view_is_lagged(&self->view))
        return self;
    if (flow->dimension == 1)
        self->graph = sx_field_graph(flow, &self->view);
    else
        add_planar_layers(self, survey, document->layers);
    for (int k = 0; k < 3 && self->view.axes[2] >= 0 && (document->layers & SX_LAYER_SURFACES); k++)
        self->surfaces[k] = sx_nullcline_surface_find(flow, &self->view, self->view.axes[k]);
    return self;
}

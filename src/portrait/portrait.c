#include "portrait/portrait.h"

#include "document/changes.h"

enum { MOST_CELLS_ALONG = 4096 };

/* The work that each part may take: the equilibria, the field, the orbits, and the cycles with the attractors. */
#define PART_BUDGET 3e9

struct SxPortraitBuilder {
    SxResolution resolution;
    SxDocument *document; /* which the flow borrows from */
    SxFlow flow;
    SxSurvey *survey;
    SxFieldLayers *field_layers;
    SxOrbitLayers *orbit_layers;
    const SxFrozenLayers *frozen_layers;
    const SxBasinLayers *basin_layers, *previous_basin_layers;
    SxBasins *basins; /* under way between stages */
    bool basins_finished;
    int runs;                                /* that the document asks for */
    bool is_cut_short, orbits_are_cut_short; /* by their budgets; the orbits may be traced anew */
};

static void begin_part(SxPortraitBuilder *self)
{
    self->flow.cancel =
        sx_cancel_with_budget(self->flow.cancel, (int64_t)(PART_BUDGET * sx_document_patience(self->document)));
}

/* Returns whether it spent its budget. */
static bool end_part(SxPortraitBuilder *self)
{
    const bool is_spent = sx_cancel_is_spent(self->flow.cancel);

    self->flow.cancel.work_limit = 0;
    return is_spent;
}

static void trace_field(SxPortraitBuilder *self, const SxDocument *document)
{
    sx_shared_unref(self->field_layers);
    begin_part(self);
    self->field_layers = sx_field_layers_new(document, self->survey);
    self->is_cut_short |= end_part(self);
}

static SxOrbitLayers *trace_orbits(SxPortraitBuilder *self, const SxDocument *document, double last_duration)
{
    begin_part(self);
    SxOrbitLayers *layers = sx_orbit_layers_new(document, self->field_layers, &self->flow, last_duration, false);
    self->orbits_are_cut_short = end_part(self);
    return layers;
}

static void trace_draft_orbits(SxPortraitBuilder *self, const SxDocument *document, double last_duration)
{
    g_autoptr(SxDocument) draft = sx_document_copy(document);
    self->runs = document->runs;
    if (self->resolution.draft_runs > 0)
        draft->runs = MIN(draft->runs, self->resolution.draft_runs);
    sx_shared_unref(self->orbit_layers);
    self->orbit_layers = trace_orbits(self, draft, last_duration);
}

static bool lacks_runs(const SxPortraitBuilder *self)
{
    return self->orbit_layers->ensemble && self->orbit_layers->document->runs < self->runs;
}

static bool add_all_runs(SxPortraitBuilder *self)
{
    if (!lacks_runs(self))
        return true;
    g_autoptr(SxDocument) whole = sx_document_copy(self->orbit_layers->document);
    whole->runs = self->runs;
    SxOrbitLayers *layers = trace_orbits(self, whole, self->orbit_layers->duration);
    const bool is_whole = !sx_flow_cancelled(&self->flow);
    sx_shared_unref(is_whole ? self->orbit_layers : layers);
    if (is_whole)
        self->orbit_layers = layers;
    return is_whole;
}

SxPortraitBuilder *sx_portrait_builder_new(const SxDocument *document, SxResolution resolution, int threads,
                                           SxCancel cancel, const SxPortrait *previous)
{
    if (previous && previous->field_layers->document->system != document->system)
        previous = NULL;
    SxPortraitBuilder *self = g_new0(SxPortraitBuilder, 1);
    self->resolution = resolution;
    self->document = sx_document_copy(document);
    sx_document_flow(self->document, &self->flow);
    self->flow.threads = threads;
    self->flow.cancel = cancel;
    const SxView view = sx_document_view(document, resolution.width, resolution.height);
    begin_part(self);
    self->survey = sx_survey_new(&self->flow, &view);
    self->is_cut_short = end_part(self);
    sx_survey_hurry(self->survey);
    trace_field(self, document);
    trace_draft_orbits(self, document,
                       previous && previous->orbit_layers->document->duration == 0 ? previous->orbit_layers->duration
                                                                                   : document->automatic.duration);
    self->frozen_layers = sx_frozen_layers_new(self->orbit_layers, &self->field_layers->view, &self->flow,
                                               previous ? previous->frozen_layers : NULL);
    self->previous_basin_layers = previous ? sx_shared_ref(previous->basin_layers) : NULL;
    self->basins_finished = !sx_flow_can(&self->flow, SX_ABILITY_CYCLES);
    return self;
}

void sx_portrait_builder_free(SxPortraitBuilder *self)
{
    g_clear_pointer(&self->basins, sx_basins_free);
    sx_survey_free(self->survey);
    sx_document_free(self->document);
    sx_shared_unref(self->field_layers);
    sx_shared_unref(self->orbit_layers);
    sx_shared_unref(self->basin_layers);
    sx_shared_unref(self->previous_basin_layers);
    sx_shared_unref(self->frozen_layers);
    g_free(self);
}

bool sx_portrait_builder_reseed(SxPortraitBuilder *self, const SxDocument *document, SxResolution resolution)
{
    if (resolution.width != self->resolution.width || resolution.height != self->resolution.height ||
        resolution.scale != self->resolution.scale || !sx_document_same_field(document, self->field_layers->document))
        return false;
    if (document->field_time != self->field_layers->document->field_time)
        trace_field(self, document);
    self->resolution = resolution;
    trace_draft_orbits(self, document, self->orbit_layers->document->duration == 0 ? self->orbit_layers->duration : 0);
    const SxFrozenLayers *frozen_layers = self->frozen_layers;
    self->frozen_layers =
        sx_frozen_layers_new(self->orbit_layers, &self->field_layers->view, &self->flow, frozen_layers);
    sx_shared_unref(frozen_layers);
    return true;
}

static int cells_along(int length, double scale)
{
    return CLAMP((int)lround(length * scale), 1, MOST_CELLS_ALONG);
}

static bool add_frozen_cycles(SxPortraitBuilder *self)
{
    if (!sx_frozen_layers_lack_cycles(self->frozen_layers))
        return true;
    const SxFrozenLayers *whole = sx_frozen_layers_with_cycles(self->frozen_layers, &self->flow);
    if (!whole)
        return false;
    sx_shared_unref(self->frozen_layers);
    self->frozen_layers = whole;
    return true;
}

static bool wants_basins(const SxPortraitBuilder *self)
{
    return (self->document->layers & SX_LAYER_BASINS) && !sx_document_has_helper_plane(self->document) &&
           !sx_view_is_lagged(&self->field_layers->view) && !self->field_layers->equilibria->undefined &&
           sx_flow_can(&self->flow, SX_ABILITY_BASINS);
}

static bool wants_convergence(const SxPortraitBuilder *self)
{
    return (self->document->layers & SX_LAYER_CONVERGENCE) && self->flow.dimension > 1 &&
           sx_flow_can(&self->flow, SX_ABILITY_LANES) && self->flow.period == 0;
}

static bool add_basin_layers(SxPortraitBuilder *self, int spacing)
{
    const int *pixels = self->field_layers->view.pixels;
    const bool is_final = spacing <= 1;
    if (is_final && sx_survey_is_hasty(self->survey)) {
        g_clear_pointer(&self->basins, sx_basins_free);
        sx_survey_take_time(self->survey);
    }
    begin_part(self);
    sx_survey_cycles(self->survey);
    if (wants_basins(self))
        sx_survey_attractors(self->survey);
    if (end_part(self)) {
        self->is_cut_short = true;
        sx_survey_forget_attractors(self->survey);
        self->basins_finished = true;
        return true;
    }
    if (wants_basins(self) && !self->basins) {
        self->basins = sx_survey_basins_new(self->survey, cells_along(pixels[0], self->resolution.scale),
                                            cells_along(pixels[1], self->resolution.scale), false);
        sx_basins_limit(self->basins, sx_document_patience(self->document));
        if (!is_final && sx_survey_attractors(self->survey)->has_slow_orbits)
            spacing = MAX(spacing, (int)(SX_SLOW_DRAFT_SPACING * self->resolution.scale));
    }
    const bool shaded = self->basins && !sx_survey_attractors(self->survey)->without_basins;
    SxConvergence convergence = {NULL, 0};
    if (shaded && sx_basins_refine(self->basins, spacing) && wants_convergence(self))
        convergence = sx_convergence_find(sx_survey_attractors(self->survey), self->basins);
    if (sx_flow_cancelled(&self->flow)) {
        g_clear_pointer(&convergence.bands, sx_regions_free);
        g_clear_pointer(&self->basins, sx_basins_free);
        sx_survey_forget_attractors(self->survey);
        return false;
    }

    const SxBasinLayers *old = self->basin_layers;
    self->basin_layers =
        sx_basin_layers_new(self->survey, self->basins, convergence, old ? old : self->previous_basin_layers,
                            &self->document->automatic, is_final);
    sx_shared_unref(old);
    self->basins_finished =
        is_final || (!shaded && !sx_survey_is_hasty(self->survey) && self->basin_layers->clouds->len == 0);
    if (self->basins_finished)
        g_clear_pointer(&self->basins, sx_basins_free);
    return true;
}

bool sx_portrait_builder_shade(SxPortraitBuilder *self, int spacing)
{
    return (spacing > 1 || add_all_runs(self)) && add_frozen_cycles(self) &&
           (self->basins_finished || add_basin_layers(self, spacing));
}

bool sx_portrait_builder_fills(const SxPortraitBuilder *self)
{
    return wants_basins(self) || self->flow.period > 0;
}

bool sx_portrait_builder_is_shaded(const SxPortraitBuilder *self)
{
    return self->basin_layers != NULL;
}

bool sx_portrait_builder_is_coarser(const SxPortraitBuilder *self, int spacing)
{
    return self->basins && sx_basins_spacing(self->basins) > spacing;
}

static void clear_portrait(gpointer data)
{
    SxPortrait *self = data;
    sx_shared_unref(self->field_layers);
    sx_shared_unref(self->orbit_layers);
    sx_shared_unref(self->basin_layers);
    sx_shared_unref(self->frozen_layers);
}

SxPortrait *sx_portrait_builder_result(const SxPortraitBuilder *self, guint64 serial)
{
    SxPortrait *portrait = sx_shared_new(sizeof *portrait, clear_portrait);
    *portrait =
        (SxPortrait){sx_shared_ref(self->field_layers),
                     sx_shared_ref(self->orbit_layers),
                     sx_shared_ref(self->frozen_layers),
                     sx_shared_ref(self->basin_layers),
                     self->basin_layers ? sx_survey_doubts_of_map(self->survey, self->basin_layers->shares)
                                        : sx_survey_doubts(self->survey),
                     self->basins_finished && !lacks_runs(self) && !sx_frozen_layers_lack_cycles(self->frozen_layers),
                     serial};
    if (self->is_cut_short || self->orbits_are_cut_short)
        portrait->doubts |= SX_DOUBT_OUT_OF_BUDGET;
    if (self->basin_layers && self->basin_layers->is_cut_short)
        portrait->doubts |= SX_DOUBT_COARSE_BASINS;
    return portrait;
}

SxPortrait *sx_portrait_until(const SxPortrait *self, double time)
{
    SxPortrait *portrait = sx_shared_new(sizeof *portrait, clear_portrait);
    *portrait = *self;
    portrait->orbit_layers = sx_orbit_layers_until(self->orbit_layers, time);
    sx_shared_ref(self->field_layers);
    sx_shared_ref(self->frozen_layers);
    sx_shared_ref(self->basin_layers);
    return portrait;
}

void sx_portrait_note_choices(const SxPortrait *self, SxDocument *document)
{
    if (!self || self->field_layers->document->system != document->system)
        return;
    SxAutomaticChoices choices = {document->duration > 0 ? 0 : self->orbit_layers->duration};
    for (int k = 0; self->basin_layers && k < self->basin_layers->key_count; k++)
        if (self->basin_layers->keys[k].listed)
            choices.colours[choices.colour_count++] = (guint8)self->basin_layers->keys[k].colour;
    sx_document_note_choices(document, &choices);
}

#include "portrait/frozen-layers.h"

static void clear_layers(gpointer data)
{
    SxFrozenLayers *self = data;
    sx_shared_unref(self->field_layers);
    sx_shared_unref(self->orbit_layers);
    g_clear_pointer(&self->cycles, g_ptr_array_unref);
}

static bool has_same_field(const SxFrozenLayers *self, const SxDocument *document, const SxView *view)
{
    return self && sx_document_same_field(self->field_layers->document, document) &&
           memcmp(self->field_layers->view.pixels, view->pixels, sizeof view->pixels) == 0;
}

static bool has_same_orbits(const SxFrozenLayers *self, const SxDocument *document, double duration)
{
    const SxDocument *old = self->orbit_layers->document;
    int inks[SX_MAX_SEEDS] = {0};
    sx_document_orbit_inks(document, inks);
    return memcmp(inks, self->orbit_layers->inks, document->seeds->len * sizeof *inks) == 0 &&
           self->orbit_layers->duration == duration && old->duration == document->duration &&
           old->time_from == document->time_from && old->selected == document->selected &&
           old->travels == document->travels && old->logarithmic_time == document->logarithmic_time &&
           g_strv_equal((const char *const *)old->series, (const char *const *)document->series) &&
           sx_document_same_seeds(old, document);
}

static SxFlow flow_of(const SxDocument *document, const SxFlow *lender)
{
    SxFlow flow;
    sx_document_flow(document, &flow);
    flow.threads = lender->threads;
    flow.cancel = lender->cancel;
    return flow;
}

static gpointer copy_cycle(gconstpointer cycle, gpointer unused)
{
    return sx_cycle_copy(cycle);
}

const SxFrozenLayers *sx_frozen_layers_new(const SxOrbitLayers *live, const SxView *view, const SxFlow *flow,
                                           const SxFrozenLayers *previous)
{
    g_autoptr(SxDocument) document = sx_document_frozen(live->document);
    if (!document)
        return NULL;
    const bool same_field = has_same_field(previous, document, view);
    if (same_field && has_same_orbits(previous, document, live->duration))
        return sx_shared_ref(previous);

    SxFrozenLayers *self = sx_shared_new(sizeof *self, clear_layers);
    const SxFlow own = flow_of(document, flow);
    if (same_field) {
        self->field_layers = sx_shared_ref(previous->field_layers);
        self->cycles = previous->cycles ? g_ptr_array_copy(previous->cycles, copy_cycle, NULL) : NULL;
    } else {
        const SxView own_view = sx_document_view(document, view->pixels[0], view->pixels[1]);
        g_autoptr(SxSurvey) survey = sx_survey_new(&own, &own_view);
        self->field_layers = sx_field_layers_new(document, survey);
    }
    self->orbit_layers = sx_orbit_layers_new(document, self->field_layers, &own, live->duration, true);
    return self;
}

bool sx_frozen_layers_lack_cycles(const SxFrozenLayers *self)
{
    return self && !self->cycles && (self->field_layers->document->layers & SX_LAYER_CYCLES) &&
           sx_kind_can(self->field_layers->kind, SX_ABILITY_CYCLES);
}

const SxFrozenLayers *sx_frozen_layers_with_cycles(const SxFrozenLayers *self, const SxFlow *flow)
{
    const SxFlow own = flow_of(self->field_layers->document, flow);
    g_autoptr(SxSurvey) survey = sx_survey_new(&own, &self->field_layers->view);
    g_autoptr(GPtrArray) cycles = sx_survey_cycles_in_window(survey);
    if (sx_flow_cancelled(&own))
        return NULL;
    SxFrozenLayers *whole = sx_shared_new(sizeof *whole, clear_layers);
    *whole = (SxFrozenLayers){sx_shared_ref(self->field_layers), sx_shared_ref(self->orbit_layers),
                              g_steal_pointer(&cycles)};
    return whole;
}

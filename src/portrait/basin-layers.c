#include "portrait/basin-layers.h"

#include "analysis/basins/lap-search.h"
#include "portrait/wording.h"

#define KINSHIP 0.5      /* regions; attractors further apart than this are not the same one */
#define OTHER_SHAPE 0.05 /* regions added between two of different shapes */

static void clear_layers(gpointer data)
{
    SxBasinLayers *self = data;
    g_ptr_array_unref(self->cycles);
    g_array_unref(self->clouds);
    g_clear_pointer(&self->regions, sx_regions_free);
    g_clear_pointer(&self->convergence.bands, sx_regions_free);
    g_free(self->keys);
}

static void give_colour(SxBasinKey *key, int colour, bool *taken)
{
    key->colour = colour;
    taken[colour] = true;
}

/* The nearest pair first, so that a cycle born from a focus takes over its colour. */
static void inherit_colours(SxBasinLayers *self, const SxBasinLayers *previous, const SxFlow *flow, bool *taken)
{
    for (;;) {
        SxBasinKey *heir = NULL;
        int colour = 0;
        double nearest = KINSHIP;
        for (int k = 0; k < self->key_count; k++)
            for (int j = 0; self->keys[k].listed && self->keys[k].colour < 0 && j < previous->key_count; j++) {
                const SxBasinKey *old = &previous->keys[j];
                const double distance = sx_flow_distance(flow, self->keys[k].middle, old->middle) +
                                        (old->shape == self->keys[k].shape ? 0 : OTHER_SHAPE);
                if (old->listed && !taken[old->colour] && distance < nearest) {
                    nearest = distance;
                    heir = &self->keys[k];
                    colour = old->colour;
                }
            }
        if (!heir)
            return;
        give_colour(heir, colour, taken);
    }
}

static void make_keys(SxBasinLayers *self, const SxAttractors *attractors, const SxBasinLayers *previous,
                      const SxAutomaticChoices *automatic)
{
    self->key_count = (int)attractors->list->len;
    self->keys = g_new0(SxBasinKey, attractors->list->len + 1);
    for (int k = 0; k < self->key_count; k++) {
        const SxAttractor *attractor = &g_array_index(attractors->list, SxAttractor, k);
        self->keys[k] = (SxBasinKey){.shape = attractor->shape,
                                     .period = attractor->period,
                                     .listed = attractor->certain || self->shares[k] > 0,
                                     .colour = -1};
        sx_copy(self->keys[k].point, attractor->point, attractors->flow->dimension);
        sx_copy(self->keys[k].middle, attractor->middle, attractors->flow->dimension);
    }
    bool taken[SX_MAX_ATTRACTORS] = {false};
    if (previous)
        inherit_colours(self, previous, attractors->flow, taken);
    for (int k = 0, next = 0; !previous && k < self->key_count && next < automatic->colour_count; k++)
        if (self->keys[k].listed)
            give_colour(&self->keys[k], automatic->colours[next++], taken);
    for (int k = 0, colour = 0; k < self->key_count; k++) {
        while (colour + 1 < SX_MAX_ATTRACTORS && taken[colour])
            colour++;
        if (self->keys[k].listed && self->keys[k].colour < 0)
            give_colour(&self->keys[k], colour, taken);
    }
}

static void add_clouds(const SxBasinLayers *self, const SxAttractors *attractors, bool is_fine)
{
    for (guint k = 0; k < attractors->list->len; k++) {
        SxAttractor cloud = g_array_index(attractors->list, SxAttractor, k);
        if (cloud.shape < SX_SHAPE_CHAOTIC)
            continue;
        cloud.path = sx_attractor_cloud(&cloud, attractors->flow, attractors->view, is_fine);
        g_array_append_val(self->clouds, cloud);
    }
}

SxBasinLayers *sx_basin_layers_new(SxSurvey *survey, const SxBasins *basins, SxConvergence convergence,
                                   const SxBasinLayers *previous, const SxAutomaticChoices *automatic, bool is_fine)
{
    SxBasinLayers *self = sx_shared_new(sizeof *self, clear_layers);
    self->convergence = convergence;
    self->cycles = sx_survey_cycles_in_window(survey);
    self->clouds = sx_attractor_list_new();
    if (sx_survey_flow(survey)->period > 0)
        add_clouds(self, sx_survey_attractors(survey), is_fine);
    if (basins && sx_survey_attractors(survey)->without_basins) {
        self->why_no_basins = sx_no_basins_title(sx_attractors_are_conservative(sx_survey_attractors(survey)));
    } else if (basins) {
        SxGrid grid;
        const guint8 *labels = sx_basins_labels(basins, &grid);
        self->regions = sx_regions_trace(&grid, labels);
        sx_basins_shares(basins, self->shares);
        self->is_cut_short = sx_basins_are_cut_short(basins);
        make_keys(self, sx_survey_attractors(survey), previous, automatic);
    }
    return self;
}

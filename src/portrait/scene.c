#include "portrait/scene.h"

#include "document/changes.h"
#include "document/time-span.h"

static void clear_scene(gpointer data)
{
    SxScene *self = data;
    sx_document_free(self->document);
    sx_shared_unref(self->portrait);
    sx_shared_unref(self->overviews);
    g_clear_pointer(&self->compared, g_ptr_array_unref);
}

SxScene *sx_scene_new(const SxDocument *document, const SxPortrait *portrait, const SxOverviewSet *overviews)
{
    SxScene *self = sx_shared_new(sizeof *self, clear_scene);
    self->document = sx_document_copy(document);
    self->portrait = sx_shared_ref(portrait);
    self->overviews = sx_shared_ref(overviews);
    return self;
}

/* The slope field of a forced model has its periodic solutions. */
static bool shows_attractors(const SxDocument *document, SxPanels panels)
{
    return (panels & (SX_PANEL_PLANE | SX_PANEL_SPACE)) ||
           ((panels & SX_PANEL_TIME) && sx_document_is_slope_field(document) &&
            sx_kind_can(document->system->kind, SX_ABILITY_PERIOD_MAP));
}

SxDocument *sx_document_for_panels(const SxDocument *document, SxPanels panels)
{
    SxDocument *copy = sx_document_copy(document);
    if (!shows_attractors(document, panels & ~(SxPanels)SX_PANEL_SPACE))
        sx_document_switch_layers(copy, SX_LAYER_BASINS, false);
    return copy;
}

typedef struct {
    SxCancel cancel;
    gint64 deadline; /* or 0 */
} Limit;

static bool is_reached(const void *data)
{
    const Limit *limit = data;
    return sx_cancel_is_requested(limit->cancel) || (limit->deadline && g_get_monotonic_time() > limit->deadline);
}

static SxPortrait *compute_portrait(const SxDocument *document, const SxSceneRequest *request)
{
    g_autoptr(SxDocument) shown = sx_document_for_panels(document, request->panels);
    Limit limit = {request->cancel, 0};
    const SxCancel cancel = request->patience ? (SxCancel){is_reached, &limit} : request->cancel;
    g_autoptr(SxPortraitBuilder) builder = sx_portrait_builder_new(
        shown, request->resolution, request->threads, cancel, request->previous ? request->previous->portrait : NULL);
    limit.deadline = g_get_monotonic_time() + request->patience;
    if (shows_attractors(document, request->panels))
        sx_portrait_builder_shade(builder, request->basin_spacing);
    return sx_portrait_builder_result(builder, 0);
}

SxScene *sx_scene_compute(const SxDocument *document, const SxSceneRequest *request)
{
    g_autoptr(SxPortrait) portrait = compute_portrait(document, request);
    SxOverviewSet *overviews = sx_overview_set_new(NULL);
    for (SxPanels panel = 1; panel <= request->panels; panel <<= 1) {
        const SxOverviewKind kind = sx_panel_overview(panel);
        if ((request->panels & panel) && kind != SX_OVERVIEW_NONE && !overviews->by_kind[kind])
            overviews->by_kind[kind] = sx_overview_complete(kind, document, request->threads, request->cancel);
    }
    SxScene *scene = sx_scene_new(document, portrait, overviews);
    sx_shared_unref(overviews);
    return scene;
}

static SxScene *join(const SxDocument *document, GPtrArray *parts)
{
    const SxScene *first = parts->pdata[0];
    SxScene *self = sx_scene_new(document, first->portrait, first->overviews);
    self->compared = parts;
    return self;
}

/* Each lends its basins' colours to the next, so that one legend fits them. */
SxScene *sx_scene_compare(const SxDocument *document, const GPtrArray *compared, const SxSceneRequest *request)
{
    double from = INFINITY, to = -INFINITY;
    for (guint k = 0; k < compared->len && (request->panels & SX_PANEL_TIME); k++) {
        const SxDocument *own = compared->pdata[k];
        from = fmin(from, own->time_from);
        to = fmax(to, own->time_from + sx_document_time_span(own));
    }
    GPtrArray *parts = g_ptr_array_new_with_free_func((GDestroyNotify)sx_shared_unref);
    SxSceneRequest next = *request;
    for (guint k = 0; k < compared->len; k++) {
        g_autoptr(SxDocument) own = sx_document_copy(compared->pdata[k]);
        if (from < to)
            sx_document_set_time_span(own, (SxRange){from, to, false});
        next.previous = request->previous ? sx_scene_part(request->previous, k) : k > 0 ? parts->pdata[k - 1] : NULL;
        g_ptr_array_add(parts, sx_scene_compute(own, &next));
    }
    return join(document, parts);
}

SxScene *sx_scene_until(const SxScene *self, double time)
{
    if (!self->compared) {
        g_autoptr(SxPortrait) portrait = sx_portrait_until(self->portrait, time);
        return sx_scene_new(self->document, portrait, self->overviews);
    }
    GPtrArray *parts = g_ptr_array_new_with_free_func((GDestroyNotify)sx_shared_unref);
    for (guint k = 0; k < self->compared->len; k++)
        g_ptr_array_add(parts, sx_scene_until(self->compared->pdata[k], time));
    return join(self->document, parts);
}

#include "portrait/scene.h"

#include "document/changes.h"

static void clear_scene(gpointer data)
{
    SxScene *self = data;
    sx_document_free(self->document);
    sx_shared_unref(self->portrait);
    sx_shared_unref(self->overviews);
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

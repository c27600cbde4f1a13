#include "app/session/session.h"

#include "app/session/handoff.h"
#include "plot/panels/panels.h"
#include "plot/panels/plane.h"
#include "portrait/overview-worker.h"
#include "portrait/portrait-worker.h"

enum {
    SIGNAL_CHANGED,
    SIGNAL_COMPUTED,
    SIGNAL_REPORT,
    SIGNAL_FOUND,
    SIGNAL_CURSOR,
    SIGNAL_MESSAGE,
    SIGNAL_ZOOM,
    SIGNAL_WIPE,
    SIGNAL_COUNT
};
enum { REPORT_INTERVAL = 70 }; /* milliseconds */

struct _SxSession {
    GObject parent;
    SxDocument *document;
    SxPortrait *portrait;
    SxPortraitWorker *worker;
    SxHandoff *portraits;
    SxOverviewWorker *overview_worker;
    SxHandoff *overview_handoff;
    const SxOverviewSet *overviews;
    GArray *particles;
    SxPath *picked;
    int last_scenario;
    guint64 serial;
    SxRectangle room;
    double scale, cursor, zoom;
    guint report_timer;
    bool unreported, has_choice, has_pen;
    double choice[SX_MAX_VARIABLES];
};

G_DEFINE_FINAL_TYPE(SxSession, sx_session, G_TYPE_OBJECT)

static guint signals[SIGNAL_COUNT];

static void deliver_cb(SxPortrait *portrait, void *data)
{
    sx_handoff_put(((SxSession *)data)->portraits, portrait);
}

static gboolean report_cb(gpointer data)
{
    SxSession *self = data;
    const bool more = self->unreported;
    self->unreported = false;
    self->report_timer = more ? self->report_timer : 0;
    if (more)
        g_signal_emit(self, signals[SIGNAL_REPORT], 0);
    return more;
}

static void announce(SxSession *self)
{
    g_signal_emit(self, signals[SIGNAL_COMPUTED], 0);
    self->unreported = self->report_timer != 0;
    if (self->unreported && self->portrait)
        return;
    g_signal_emit(self, signals[SIGNAL_REPORT], 0);
    if (!self->report_timer)
        self->report_timer = g_timeout_add(REPORT_INTERVAL, report_cb, self);
}

static void receive_cb(void *item, void *data)
{
    SxSession *self = data;
    g_autoptr(SxPortrait) portrait = item;
    if (portrait->field_layers->document->system != self->document->system)
        return;
    sx_shared_unref(self->portrait);
    self->portrait = g_steal_pointer(&portrait);
    /* The choice follows its equilibrium as that moves. */
    if (self->has_choice && sx_session_chosen(self))
        sx_copy(self->choice, sx_session_chosen(self)->point, self->document->system->dimension);
    announce(self);
}

static void deliver_overviews_cb(SxOverviewSet *overviews, void *data)
{
    sx_handoff_put(((SxSession *)data)->overview_handoff, overviews);
}

static void receive_overviews_cb(void *overviews, void *data)
{
    SxSession *self = data;
    sx_shared_unref(self->overviews);
    self->overviews = overviews;
    g_signal_emit(self, signals[SIGNAL_FOUND], 0);
}

static void request_overview(SxSession *self)
{
    sx_overview_worker_request(self->overview_worker, sx_panel_overview(self->document->view), self->document);
}

static bool has_moving_field(const SxDocument *document)
{
    return !sx_kind_can(document->system->kind, SX_ABILITY_FIELD) && document->view != SX_PANEL_TIME;
}

static void request(SxSession *self)
{
    if (self->room.width == 0) /* not laid out yet */
        return;
    request_overview(self);
    const SxRectangle area = sx_plane_frame(&(SxSheet){.outer = self->room}, self->document, NULL).area;
    /* The views of parameters hold a plane of their own. */
    const SxPanels view = self->document->view,
                   panels = sx_panel_overview(view) == SX_OVERVIEW_NONE ? view : SX_PANEL_PLANE;
    g_autoptr(SxDocument) shown = sx_document_for_panels(self->document, panels);
    if (!isnan(self->cursor) && has_moving_field(shown))
        sx_document_set_field_time(shown, self->cursor - shown->system->model->start_time);
    self->serial =
        sx_portrait_worker_request(self->worker, shown, (SxResolution){(int)area.width, (int)area.height, self->scale});
}

static void changed_cb(SxChange change, void *data)
{
    SxSession *self = data;
    if (self->document->scenario >= 0)
        self->last_scenario = self->document->scenario;
    if (change & SX_CHANGE_PARAMETERS)
        g_clear_pointer(&self->picked, sx_path_free);
    if (change == SX_CHANGE_SWEEP_WINDOW)
        request_overview(self);
    else if (change & ~(SxChange)(SX_CHANGE_CAMERA | SX_CHANGE_DRAFT | SX_CHANGE_FIGURE | SX_CHANGE_ANNOTATIONS))
        request(self);
    g_signal_emit(self, signals[SIGNAL_CHANGED], 0, change);
    if (change & SX_CHANGE_VIEW)
        g_signal_emit(self, signals[SIGNAL_FOUND], 0);
}

static void sx_session_finalize(GObject *object)
{
    SxSession *self = SX_SESSION(object);
    g_clear_handle_id(&self->report_timer, g_source_remove);
    sx_portrait_worker_free(self->worker);
    sx_overview_worker_free(self->overview_worker);
    sx_handoff_free(self->overview_handoff);
    sx_shared_unref(self->overviews);
    sx_handoff_free(self->portraits);
    g_clear_pointer(&self->picked, sx_path_free);
    g_clear_pointer(&self->particles, g_array_unref);
    sx_shared_unref(self->portrait);
    sx_document_free(self->document);
    G_OBJECT_CLASS(sx_session_parent_class)->finalize(object);
}

static guint add_signal(const char *name, GType argument)
{
    return g_signal_new(name, sx_session_get_type(), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                        argument != G_TYPE_NONE, argument);
}

static void sx_session_class_init(SxSessionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = sx_session_finalize;
    signals[SIGNAL_CHANGED] = add_signal("changed", G_TYPE_UINT);
    signals[SIGNAL_COMPUTED] = add_signal("computed", G_TYPE_NONE);
    signals[SIGNAL_REPORT] = add_signal("report", G_TYPE_NONE);
    signals[SIGNAL_FOUND] = add_signal("found", G_TYPE_NONE);
    signals[SIGNAL_ZOOM] = add_signal("zoom", G_TYPE_NONE);
    signals[SIGNAL_WIPE] = add_signal("wipe", G_TYPE_NONE);
    signals[SIGNAL_CURSOR] = add_signal("cursor", G_TYPE_NONE);
    signals[SIGNAL_MESSAGE] = add_signal("message", G_TYPE_STRING);
}

static void sx_session_init(SxSession *self)
{
    self->cursor = NAN;
    self->zoom = 1;
    self->overview_handoff = sx_handoff_new(receive_overviews_cb, (GDestroyNotify)sx_shared_unref, self);
    self->overview_worker = sx_overview_worker_new((int)g_get_num_processors(), deliver_overviews_cb, self);
    self->portraits = sx_handoff_new(receive_cb, (GDestroyNotify)sx_shared_unref, self);
    self->worker = sx_portrait_worker_new((int)g_get_num_processors(), deliver_cb, self);
}

SxSession *sx_session_new(SxDocument *document)
{
    SxSession *self = g_object_new(sx_session_get_type(), NULL);
    self->document = document;
    sx_document_observe(document, changed_cb, self);
    return self;
}

void sx_session_replace(SxSession *self, SxDocument *document, SxChange more)
{
    const bool same_model = document->system == self->document->system && !(more & SX_CHANGE_MODEL);
    sx_document_free(self->document);
    self->document = document;
    sx_document_observe(document, changed_cb, self);
    if (same_model) {
        changed_cb((SX_CHANGE_ALL & ~(SxChange)SX_CHANGE_MODEL) | more, self);
        return;
    }
    g_clear_pointer(&self->portrait, sx_shared_unref);
    g_clear_pointer(&self->particles, g_array_unref);
    self->has_choice = false;
    sx_session_wipe(self);
    self->cursor = NAN;
    self->last_scenario = SX_NO_SCENARIO;
    changed_cb(SX_CHANGE_ALL | more, self);
    announce(self);
}

const SxDocument *sx_session_document(SxSession *self)
{
    return self->document;
}

SxDocument *sx_session_edit(SxSession *self)
{
    return self->document;
}

SxDocument *sx_session_copy(SxSession *self)
{
    SxDocument *copy = sx_document_copy(self->document);
    sx_portrait_note_choices(self->portrait, copy);
    return copy;
}

int sx_session_last_scenario(SxSession *self)
{
    return self->last_scenario;
}

const SxPortrait *sx_session_portrait(SxSession *self)
{
    return self->portrait;
}

bool sx_session_is_settled(SxSession *self)
{
    return self->portrait && self->portrait->finished && self->portrait->serial == self->serial;
}

guint64 sx_session_serial(SxSession *self)
{
    return self->serial;
}

SxScene *sx_session_scene(SxSession *self)
{
    return self->portrait ? sx_scene_new(self->document, self->portrait, self->overviews) : NULL;
}

const SxOverviewSet *sx_session_overviews(SxSession *self)
{
    return self->overviews;
}

const SxDisc *sx_session_disc(SxSession *self)
{
    const SxOverview *overview = self->overviews && self->document->view == SX_PANEL_INFINITY
                                     ? self->overviews->by_kind[SX_OVERVIEW_DISC]
                                     : NULL;
    return overview && overview->document->system == self->document->system ? overview->disc : NULL;
}

bool sx_session_set_scenario(SxSession *self, int scenario)
{
    g_autoptr(GError) error = NULL;
    if (sx_document_set_scenario(self->document, scenario, NULL, &error))
        return true;
    self->last_scenario = scenario; /* so that a lecture can step past it */
    sx_session_tell(self, sx_error_without_place(error));
    return false;
}

bool sx_session_set_parameter(SxSession *self, int index, double value)
{
    g_autoptr(GError) error = NULL;
    if (sx_document_set_parameter(self->document, index, value, &error))
        return true;
    sx_session_tell(self, sx_error_without_place(error));
    return false;
}

void sx_session_set_room(SxSession *self, double width, double height, double scale)
{
    if (width == self->room.width && height == self->room.height && scale == self->scale)
        return;
    self->room = (SxRectangle){0, 0, width, height};
    self->scale = scale;
    request(self);
}

double sx_session_cursor(SxSession *self)
{
    return self->cursor;
}

void sx_session_set_cursor(SxSession *self, double time)
{
    if (time == self->cursor || (isnan(time) && isnan(self->cursor)))
        return;
    self->cursor = time;
    if (has_moving_field(self->document))
        request(self);
    g_signal_emit(self, signals[SIGNAL_CURSOR], 0);
}

const GArray *sx_session_particles(SxSession *self)
{
    return self->particles;
}

void sx_session_set_particles(SxSession *self, GArray *tails)
{
    g_clear_pointer(&self->particles, g_array_unref);
    self->particles = tails ? g_array_ref(tails) : NULL;
    g_signal_emit(self, signals[SIGNAL_CURSOR], 0);
}

const SxPath *sx_session_picked(SxSession *self)
{
    return self->picked;
}

void sx_session_set_picked(SxSession *self, SxPath *states)
{
    g_clear_pointer(&self->picked, sx_path_free);
    self->picked = states;
    g_signal_emit(self, signals[SIGNAL_CURSOR], 0);
}

bool sx_session_has_pen(SxSession *self)
{
    return self->has_pen;
}

void sx_session_set_pen(SxSession *self, bool on)
{
    self->has_pen = on;
}

void sx_session_wipe(SxSession *self)
{
    g_signal_emit(self, signals[SIGNAL_WIPE], 0);
}

double sx_session_zoom(SxSession *self)
{
    return self->zoom;
}

void sx_session_set_zoom(SxSession *self, double zoom)
{
    if (zoom == self->zoom)
        return;
    self->zoom = zoom;
    g_signal_emit(self, signals[SIGNAL_ZOOM], 0);
}

/* Lower for one with more species present, and then for one that orbits turn round. */
static double dullness(const SxEquilibrium *equilibrium)
{
    double score = equilibrium->type == SX_TYPE_NODE ? 0.4 : equilibrium->type == SX_TYPE_SADDLE ? 0.2 : 0;
    for (int i = 0; i < equilibrium->dimension; i++)
        score += equilibrium->point[i] == 0;
    return score;
}

const SxEquilibrium *sx_session_chosen(SxSession *self)
{
    const SxFieldLayers *field_layers = self->portrait ? self->portrait->field_layers : NULL;
    const SxEquilibrium *best = NULL;
    double least = INFINITY;
    for (int k = 0; field_layers && k < field_layers->equilibria->in_view; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(field_layers->equilibria, (guint)k);
        const double score = self->has_choice ? sx_view_distance(&field_layers->view, equilibrium->point, self->choice)
                                              : dullness(equilibrium);
        if (score < least) {
            least = score;
            best = equilibrium;
        }
    }
    return best;
}

void sx_session_choose(SxSession *self, const double *point)
{
    self->has_choice = true;
    sx_copy(self->choice, point, self->document->system->dimension);
    announce(self);
}

void sx_session_add_seed(SxSession *self, const double *state)
{
    sx_document_begin_group(self->document);
    if (sx_document_add_seed(self->document, state)) {
        sx_document_switch_layers(self->document, SX_LAYER_ORBITS, true);
    } else {
        g_autofree char *message = g_strdup_printf(_("There can be at most %d orbits"), SX_MAX_SEEDS);
        sx_session_tell(self, message);
    }
    sx_document_end_group(self->document);
}

void sx_session_remove_seed(SxSession *self, int index)
{
    if (index < 0 || index >= (int)self->document->seeds->len)
        return;
    sx_document_remove_seed(self->document, index);
}

void sx_session_tell(SxSession *self, const char *message)
{
    g_signal_emit(self, signals[SIGNAL_MESSAGE], 0, message);
}

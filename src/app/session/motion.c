#include "app/session/motion.h"

#include "analysis/field/particles.h"
#include "app/session/handoff.h"
#include "base/mailbox.h"

#define TRAVEL_SECONDS 14.0
#define LONGEST_FRAME 0.1

struct SxMotion {
    SxSession *session;
    GtkWidget *widget;
    SxMotions motions;
    guint tick;
    gint64 last_frame;
    double travelled; /* a share of the time series */
    SxMailbox *drifter;
    SxHandoff *tails;
    /* The drifter's thread owns the rest. */
    SxParticles *particles;
    SxDocument *drifted;
    gint64 last_drift;
};

typedef struct {
    const SxSystem *system; /* only to compare */
    GArray *tails;
} Drift;

static void free_drift(gpointer drift)
{
    g_array_unref(((Drift *)drift)->tails);
    g_free(drift);
}

bool sx_motion_can_drift(const SxDocument *document)
{
    return sx_kind_can(document->system->kind, SX_ABILITY_FIELD | SX_ABILITY_POINT_STATE | SX_ABILITY_CONTINUOUS) &&
           !sx_model_has_events(document->system->model) && sx_model_count_angles(document->system->model) == 0;
}

static void drift_cb(SxMailbox *mailbox, void *request, void *data)
{
    SxMotion *self = data;
    const SxDocument *document = request;
    const gint64 now = g_get_monotonic_time();
    if (!self->drifted || self->drifted->system != document->system || self->drifted->view != document->view) {
        g_clear_pointer(&self->particles, sx_particles_free);
        g_clear_pointer(&self->drifted, sx_document_free);
        self->particles = sx_particles_new(document->system->dimension, document->view == SX_PANEL_SPACE);
        self->drifted = sx_document_copy(document);
    }
    SxFlow flow;
    sx_document_flow(document, &flow);
    const SxView view = sx_document_view(document, 1, 1);
    const Drift drift = {document->system,
                         sx_particles_advance(self->particles, &flow, &view,
                                              fmin((double)(now - self->last_drift) / G_USEC_PER_SEC, LONGEST_FRAME))};
    self->last_drift = now;
    sx_handoff_put(self->tails, g_memdup2(&drift, sizeof drift));
}

static void receive_cb(void *item, void *data)
{
    const SxMotion *self = data;
    const Drift *drift = item;
    if ((self->motions & SX_MOTION_DRIFT) && drift->system == sx_session_document(self->session)->system)
        sx_session_set_particles(self->session, drift->tails);
    free_drift(item);
}

static gboolean tick_cb(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    SxMotion *self = data;
    const SxPortrait *portrait = sx_session_portrait(self->session);
    const double seconds =
        fmin((double)(gdk_frame_clock_get_frame_time(clock) - self->last_frame) / G_USEC_PER_SEC, LONGEST_FRAME);
    self->last_frame = gdk_frame_clock_get_frame_time(clock);
    if ((self->motions & SX_MOTION_TRAVEL) && portrait) {
        self->travelled = fmod(self->travelled + seconds / TRAVEL_SECONDS, 1);
        sx_session_set_cursor(self->session,
                              sx_range_at(sx_orbit_layers_time(portrait->orbit_layers), self->travelled));
    }
    if (self->motions & SX_MOTION_DRIFT)
        sx_mailbox_post(self->drifter, sx_document_copy(sx_session_document(self->session)));
    return G_SOURCE_CONTINUE;
}

SxMotion *sx_motion_new(SxSession *session, GtkWidget *widget)
{
    SxMotion *self = g_new(SxMotion, 1);
    *self = (SxMotion){session, widget, .tails = sx_handoff_new(receive_cb, free_drift, self)};
    return self;
}

void sx_motion_free(SxMotion *self)
{
    if (self->tick)
        gtk_widget_remove_tick_callback(self->widget, self->tick);
    g_clear_pointer(&self->drifter, sx_mailbox_free);
    g_clear_pointer(&self->particles, sx_particles_free);
    g_clear_pointer(&self->drifted, sx_document_free);
    sx_handoff_free(self->tails);
    g_free(self);
}

void sx_motion_set(SxMotion *self, SxMotions motion, bool on)
{
    self->motions = on ? self->motions | motion : self->motions & ~motion;
    if (motion == SX_MOTION_TRAVEL) {
        self->travelled = 0;
        sx_session_set_cursor(self->session, NAN);
        if (on && sx_session_document(self->session)->seeds->len == 0)
            sx_session_tell(self->session, _("Click the plane to start an orbit"));
    } else {
        self->drifter =
            self->drifter ? self->drifter : sx_mailbox_new(drift_cb, (GDestroyNotify)sx_document_free, self);
        sx_session_set_particles(self->session, NULL);
    }
    if (self->tick)
        gtk_widget_remove_tick_callback(self->widget, self->tick);
    self->tick = self->motions ? gtk_widget_add_tick_callback(self->widget, tick_cb, self, NULL) : 0;
}

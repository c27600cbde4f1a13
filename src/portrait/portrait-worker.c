/*
 * Under a drag, every request that is taken up gives a picture. If a draft of the basins is quick, the picture waits
 * for it, so that nothing blinks. If it has proved slow, the rest goes ahead without, and the shading yields to new
 * requests.
 */
#include "portrait/portrait-worker.h"

#include "base/mailbox.h"

#include <stdatomic.h>

enum {
    DRAFT_SPACING = 4,       /* in the units of drawing */
    DRAFT_PATIENCE = 150000, /* microseconds that a picture waits for its draft, and a quarter more for each credit */
    CYCLES_PATIENCE = 24000, /* or for one that would only add cycles */
    FIRST_CREDIT = 2,
    MOST_CREDIT = 6,
    COST_OF_LATENESS = 3, /* in credit, of a draft that is not waited for; a slow one costs 1 */
    LONG_DRAFT = 6000,    /* after which the next is coarser; after a third of it, finer again */
    LONG_ORBITS = 10000,  /* likewise for the number of random runs */
    FEWEST_RUNS = 12,
    PAUSE_BEFORE_FINE = 35000, /* two frames without a request mean that the hand has stopped */
};

typedef struct {
    SxDocument *document;
    SxResolution resolution;
    guint64 serial;
} Request;

struct SxPortraitWorker {
    int threads;
    SxDeliverPortrait *deliver;
    void *data;
    SxMailbox *mailbox;
    guint64 serial;
    const SxSystem *requested_system; /* only to compare */
    _Atomic guint64 model_serial; /* of the first request for the newest model; for older ones, all work is given up */

    /* The worker's thread owns the rest; its helpers only read. */
    SxMailbox *serving;
    gint64 shown_at; /* when the request's first picture was, or 0 */
    guint64 served_serial;
    const SxSystem *system;
    bool yields;     /* to any new request */
    gint64 deadline; /* or 0 */
    int credit;      /* drafts that may yet be slow before the picture stops waiting for them; below 0 it has */
    int draft_spacing, draft_runs;
    SxPortraitBuilder *builder;
    SxPortrait *last; /* the last one with shading, if any had */
};

/* Once true it stays true until the stage ends, so that no result of an interrupted stage can pass for whole. */
static bool should_stop(const void *data)
{
    SxPortraitWorker *self = (SxPortraitWorker *)data;
    return sx_mailbox_is_closing(self->serving) || self->model_serial > self->served_serial ||
           (self->yields && sx_mailbox_has_mail(self->serving)) ||
           (self->deadline && g_get_monotonic_time() > self->deadline);
}

static bool publish(SxPortraitWorker *self, const Request *request)
{
    SxPortrait *portrait = sx_portrait_builder_result(self->builder, request->serial);
    const bool finished = portrait->finished;
    if (portrait->basin_layers || !self->last || !self->last->basin_layers ||
        self->last->field_layers->document->system != self->system) {
        sx_shared_unref(self->last);
        self->last = sx_shared_ref(portrait);
    }
    if (!self->shown_at)
        self->shown_at = g_get_monotonic_time();
    self->deliver(portrait, self->data);
    return finished;
}

static gint64 patience(const SxPortraitWorker *self)
{
    return sx_portrait_builder_fills(self->builder) ? DRAFT_PATIENCE : CYCLES_PATIENCE;
}

static bool shade(SxPortraitWorker *self, const Request *request, int spacing, bool yields)
{
    self->yields = yields;
    self->deadline = yields ? 0 : g_get_monotonic_time() + patience(self) * (4 + MAX(self->credit, 0)) / 4;
    const bool done =
        sx_portrait_builder_shade(self->builder, spacing > 1 ? (int)(spacing * request->resolution.scale) : 1);
    self->yields = false;
    self->deadline = 0;
    return done;
}

/* Waits until two frames after the request's first picture. */
static bool hand_has_stopped(const SxPortraitWorker *self, const Request *request)
{
    const gint64 left = request->serial == 1 ? 0 : self->shown_at + PAUSE_BEFORE_FINE - g_get_monotonic_time();
    return !sx_mailbox_wait(self->serving, MAX(left, 0));
}

/* Returns whether there is more to refine. */
static bool draft(SxPortraitWorker *self, const Request *request)
{
    const gint64 first = g_get_monotonic_time();
    const int coarseness = self->draft_spacing;
    if (self->credit >= 0 && shade(self, request, coarseness, false)) {
        const gint64 taken = g_get_monotonic_time() - first;
        self->credit = MIN(self->credit + (taken > patience(self) / 2 ? -1 : 1), MOST_CREDIT);
        self->draft_spacing = CLAMP(taken > LONG_DRAFT       ? 2 * coarseness
                                    : taken < LONG_DRAFT / 3 ? coarseness / 2
                                                             : coarseness,
                                    DRAFT_SPACING, SX_SLOW_DRAFT_SPACING);
        if (publish(self, request))
            return false;
        return !sx_portrait_builder_is_coarser(self->builder, (int)(DRAFT_SPACING * request->resolution.scale)) ||
               (hand_has_stopped(self, request) && shade(self, request, DRAFT_SPACING, true) &&
                !publish(self, request));
    }
    self->draft_spacing = SX_SLOW_DRAFT_SPACING;
    self->credit = MAX(self->credit - COST_OF_LATENESS, -1);
    if (should_stop(self) || publish(self, request) || !hand_has_stopped(self, request))
        return false;
    const gint64 start = g_get_monotonic_time();
    if (!shade(self, request, SX_SLOW_DRAFT_SPACING, true))
        return false;
    if (g_get_monotonic_time() - start <= patience(self) / 2)
        self->credit = MAX(self->credit, FIRST_CREDIT);
    return !publish(self, request) && shade(self, request, DRAFT_SPACING, true) && !publish(self, request);
}

static void adapt_runs(SxPortraitWorker *self, int all, gint64 taken)
{
    const int runs = self->draft_runs > 0 ? MIN(self->draft_runs, all) : all;
    if (taken > LONG_ORBITS)
        self->draft_runs = MAX(runs / (taken > 4 * LONG_ORBITS ? 4 : 2), FEWEST_RUNS);
    else if (taken < LONG_ORBITS / 3)
        self->draft_runs = 2 * runs;
}

static void serve(SxMailbox *mailbox, void *mail, void *data)
{
    SxPortraitWorker *self = data;
    const Request *request = mail;
    self->serving = mailbox;
    self->shown_at = 0;
    self->served_serial = request->serial;
    if (self->system != request->document->system) {
        self->credit = FIRST_CREDIT;
        self->draft_spacing = DRAFT_SPACING;
        self->draft_runs = 0;
    }
    self->system = request->document->system;
    const gint64 start = g_get_monotonic_time();
    SxResolution resolution = request->resolution;
    resolution.draft_runs = self->draft_runs;
    if (!self->builder || !sx_portrait_builder_reseed(self->builder, request->document, resolution)) {
        g_clear_pointer(&self->builder, sx_portrait_builder_free);
        self->builder = sx_portrait_builder_new(request->document, resolution, self->threads,
                                                (SxCancel){should_stop, self}, self->last);
    }
    adapt_runs(self, request->document->runs, g_get_monotonic_time() - start);
    if (should_stop(self)) {
        g_clear_pointer(&self->builder, sx_portrait_builder_free);
        return;
    }
    const bool shaded = sx_portrait_builder_is_shaded(self->builder);
    const bool more = shaded ? !publish(self, request) : draft(self, request);
    if (more && hand_has_stopped(self, request) && shade(self, request, 1, true))
        publish(self, request);
}

static void free_request(gpointer data)
{
    Request *request = data;
    sx_document_free(request->document);
    g_free(request);
}

SxPortraitWorker *sx_portrait_worker_new(int threads, SxDeliverPortrait *deliver, void *data)
{
    SxPortraitWorker *self = g_new0(SxPortraitWorker, 1);
    self->threads = threads;
    self->deliver = deliver;
    self->data = data;
    self->mailbox = sx_mailbox_new(serve, free_request, self);
    return self;
}

void sx_portrait_worker_free(SxPortraitWorker *self)
{
    sx_mailbox_free(self->mailbox);
    g_clear_pointer(&self->builder, sx_portrait_builder_free);
    sx_shared_unref(self->last);
    g_free(self);
}

guint64 sx_portrait_worker_request(SxPortraitWorker *self, const SxDocument *document, SxResolution resolution)
{
    Request *request = g_new(Request, 1);
    *request = (Request){sx_document_copy(document), resolution, ++self->serial};
    if (self->requested_system != document->system)
        self->model_serial = self->serial;
    self->requested_system = document->system;
    sx_mailbox_post(self->mailbox, request);
    return self->serial;
}

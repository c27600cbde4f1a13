#include "portrait/overview-worker.h"

#include "base/mailbox.h"
#include "document/changes.h"

#include <stdatomic.h>

enum { IDLE_AFTER = 500000, MOST_MARKED_VARIABLES = 8 };

typedef struct {
    SxOverviewKind kind;
    SxDocument *document;
    guint epoch;
} Request;

struct SxOverviewWorker {
    int threads;
    SxDeliverOverviews *deliver;
    void *data;
    SxMailbox *mailbox;
    Request asked;     /* the caller's */
    atomic_uint epoch; /* rises whenever the overview under way has become useless */

    /* The worker's thread owns these. */
    const SxMailbox *serving;
    guint served_epoch;
    bool patient, marking;
    SxOverviewSet *overviews;
};

static bool should_stop(const void *data)
{
    SxOverviewWorker *self = (SxOverviewWorker *)data;
    return sx_mailbox_is_closing(self->serving) ||
           (self->marking ? sx_mailbox_has_mail(self->serving) : !self->patient && self->epoch != self->served_epoch);
}

static void keep(SxOverviewWorker *self, const SxOverview **slot, const SxOverview *overview)
{
    sx_shared_unref(*slot);
    *slot = overview;
    self->deliver(sx_overview_set_new(self->overviews), self->data);
}

static void compute_stages(SxOverviewWorker *self, const Request *request)
{
    const SxOverview **slot = &self->overviews->by_kind[request->kind];
    const SxDocument *document = request->document;
    const bool is_same = *slot && sx_same_overview(request->kind, (*slot)->document, document);
    const bool is_zoomed = is_same && (*slot)->heights && !sx_same_upright((*slot)->document, document);
    if (is_zoomed && strcmp((*slot)->heights->quantity, sx_document_upright(document)) != 0)
        keep(self, slot, sx_overview_measure_anew(*slot, document));
    /* After a pan or a zoom the last picture is still true, and better than a first stage. */
    const bool is_moved = *slot && (*slot)->finished && request->kind != SX_OVERVIEW_SECTION &&
                          sx_same_overview_but_for_ranges(request->kind, (*slot)->document, document);
    const SxOverview *known =
        is_zoomed ? sx_overview_measure_anew(*slot, document) : sx_shared_ref(is_same ? *slot : NULL);
    if (is_zoomed && known->finished)
        keep(self, slot, sx_shared_ref(known));
    while (!known || !known->finished) {
        /* A first stage that is quick always finishes, so that the view follows a drag. */
        self->patient = !known && !is_moved && request->kind != SX_OVERVIEW_MAP &&
                        sx_kind_can(document->system->kind, SX_ABILITY_POINT_STATE | SX_ABILITY_EQUILIBRIA) &&
                        document->system->dimension <= 3;
        const SxOverview *next =
            sx_overview_new(request->kind, document, known, self->threads, (SxCancel){should_stop, self});
        sx_shared_unref(known);
        known = next;
        if (!known)
            return;
        if (known->finished || !is_moved || known->orbits)
            keep(self, slot, sx_shared_ref(known));
    }
    sx_shared_unref(known);
}

static void mark_slider(SxOverviewWorker *self, SxDocument *document, int parameter)
{
    sx_document_set_sweep(document, 0, parameter);
    const SxOverview *overview = sx_overview_of_branches(document, (SxCancel){should_stop, self});
    if (overview)
        keep(self, &self->overviews->marks[parameter], overview);
}

static void serve(SxMailbox *mailbox, void *mail, void *data)
{
    SxOverviewWorker *self = data;
    const Request *request = mail;
    const SxSystem *system = request->document->system;
    self->serving = mailbox;
    self->served_epoch = request->epoch;
    self->marking = false;
    if (request->kind != SX_OVERVIEW_NONE)
        compute_stages(self, request);
    self->marking = true;
    if (!sx_kind_can(system->kind, SX_ABILITY_BIFURCATIONS) || system->dimension > MOST_MARKED_VARIABLES ||
        sx_mailbox_wait(mailbox, IDLE_AFTER))
        return;
    for (int k = 0; k < MIN(system->model->parameter_count, SX_MOST_MARKED) && !should_stop(self); k++)
        if (!sx_overview_set_marks(self->overviews, request->document, k))
            mark_slider(self, request->document, k);
}

static void free_request(gpointer request)
{
    sx_document_free(((Request *)request)->document);
    g_free(request);
}

SxOverviewWorker *sx_overview_worker_new(int threads, SxDeliverOverviews *deliver, void *data)
{
    SxOverviewWorker *self = g_new(SxOverviewWorker, 1);
    *self = (SxOverviewWorker){
        .threads = threads, .deliver = deliver, .data = data, .overviews = sx_overview_set_new(NULL)};
    self->mailbox = sx_mailbox_new(serve, free_request, self);
    return self;
}

void sx_overview_worker_free(SxOverviewWorker *self)
{
    sx_mailbox_free(self->mailbox);
    g_clear_pointer(&self->asked.document, sx_document_free);
    sx_shared_unref(self->overviews);
    g_free(self);
}

void sx_overview_worker_request(SxOverviewWorker *self, SxOverviewKind kind, const SxDocument *document)
{
    if (!self->asked.document || kind != self->asked.kind || !sx_same_overview(kind, self->asked.document, document) ||
        (kind == SX_OVERVIEW_DIAGRAM && !sx_same_upright(self->asked.document, document))) {
        g_clear_pointer(&self->asked.document, sx_document_free);
        self->asked = (Request){kind, sx_document_copy(document), ++self->epoch};
    }
    const Request request = {kind, sx_document_copy(document), self->asked.epoch};
    sx_mailbox_post(self->mailbox, g_memdup2(&request, sizeof request));
}

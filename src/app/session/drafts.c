#include "app/session/drafts.h"

#include "app/session/handoff.h"
#include "base/encoding.h"
#include "base/mailbox.h"
#include "document/editing.h"
#include "document/framing.h"
#include "document/storage.h"
#include "language/reader.h"

enum { TYPING_PAUSE = 140000 }; /* microseconds */

struct SxDrafts {
    SxSession *session;
    SxDraftJudged *judged;
    void *data;
    SxMailbox *reader;
    SxHandoff *verdicts;
    char *asked;
};

typedef struct {
    SxDocument *source, *edited;
    GError *problem;
    GStrv missing;
} Verdict;

static void free_verdict(gpointer data)
{
    Verdict *self = data;
    sx_document_free(self->source);
    g_clear_pointer(&self->edited, sx_document_free);
    g_clear_error(&self->problem);
    g_strfreev(self->missing);
    g_free(self);
}

static bool changes_dynamics(const SxDocument *before, const SxDocument *after)
{
    const SxModel *model = after->system->model;
    bool same = sx_model_same_equations(before->system->model, model) &&
                model->parameter_count == before->system->model->parameter_count &&
                sx_document_same_seeds(before, after);
    for (int i = 0; same && i < model->parameter_count; i++)
        same = before->parameters[i] == after->parameters[i];
    double starts[2][SX_MAX_VARIABLES];
    sx_document_seed(before, -1, starts[0]);
    sx_document_seed(after, -1, starts[1]);
    for (int i = 0; same && i < model->variable_count; i++)
        same = starts[0][i] == starts[1][i] && model->variables[i].framed == before->system->model->variables[i].framed;
    return !same;
}

static void read_cb(SxMailbox *mailbox, void *request, void *data)
{
    if (sx_mailbox_wait(mailbox, TYPING_PAUSE))
        return;
    Verdict *verdict = g_new0(Verdict, 1);
    const SxDocument *source = verdict->source = sx_document_copy(request);
    g_autofree char *text = sx_text_decode(source->draft, strlen(source->draft), &verdict->problem);
    verdict->edited = text ? sx_document_edit(source, text, &verdict->problem) : NULL;
    if (text && !verdict->edited)
        verdict->missing = sx_model_find_missing(text);
    if (verdict->edited && changes_dynamics(source, verdict->edited))
        sx_document_frame(verdict->edited, false, (SxCancel){sx_mailbox_is_superseded, mailbox});
    g_autofree char *prefix = g_strconcat(source->system->model->name, ":", NULL);
    if (verdict->problem && g_str_has_prefix(verdict->problem->message, prefix))
        memmove(verdict->problem->message, verdict->problem->message + strlen(prefix),
                strlen(verdict->problem->message) - strlen(prefix) + 1);
    if (sx_mailbox_is_superseded(mailbox))
        free_verdict(verdict);
    else
        sx_handoff_put(((SxDrafts *)data)->verdicts, verdict);
}

/* The scene is carried over from the document as it was asked about, so a later change means asking again. */
static void receive_cb(void *item, void *data)
{
    SxDrafts *self = data;
    Verdict *verdict = item;
    const SxDocument *document = sx_session_document(self->session);
    if (g_strcmp0(document->draft, verdict->source->draft) == 0) {
        if (verdict->problem)
            self->judged(verdict->problem, (const char *const *)verdict->missing, self->data);
        else if (sx_document_equal(document, verdict->source))
            sx_session_replace(self->session, g_steal_pointer(&verdict->edited), SX_CHANGE_FOLLOWS);
        else
            sx_mailbox_post(self->reader, sx_document_copy(document));
    }
    free_verdict(verdict);
}

static void changed_cb(SxDrafts *self, SxChange change)
{
    const SxDocument *document = sx_session_document(self->session);
    if (!(change & SX_CHANGE_MODEL) && g_strcmp0(document->draft, self->asked) == 0)
        return;
    g_free(self->asked);
    self->asked = g_strdup(document->draft);
    if (document->draft)
        sx_mailbox_post(self->reader, sx_document_copy(document));
    else
        self->judged(NULL, NULL, self->data);
}

SxDrafts *sx_drafts_new(SxSession *session, SxDraftJudged *judged, void *data)
{
    SxDrafts *self = g_new(SxDrafts, 1);
    *self = (SxDrafts){g_object_ref(session), judged, data};
    self->verdicts = sx_handoff_new(receive_cb, free_verdict, self);
    self->reader = sx_mailbox_new(read_cb, (GDestroyNotify)sx_document_free, self);
    g_signal_connect_swapped(session, "changed", G_CALLBACK(changed_cb), self);
    return self;
}

void sx_drafts_free(SxDrafts *self)
{
    g_signal_handlers_disconnect_by_data(self->session, self);
    sx_mailbox_free(self->reader);
    sx_handoff_free(self->verdicts);
    g_object_unref(self->session);
    g_free(self->asked);
    g_free(self);
}

/* Reads a document's draft in the background. One that is sound replaces the model. */
#pragma once

#include "app/session/session.h"

typedef struct SxDrafts SxDrafts;

/* Gets what is wrong with the draft, or NULL when nothing is any longer; and the parameters that it lacks, or NULL. */
typedef void SxDraftJudged(const GError *problem, const char *const *missing, void *data);

SxDrafts *sx_drafts_new(SxSession *session, SxDraftJudged *judged, void *data);
void sx_drafts_free(SxDrafts *self);

/*
 * Unsaved work, kept in the user's state folder against a crash. Each window has a folder there, which it holds a lock
 * on; one that can be locked has been left behind.
 */
#pragma once

#include "app/session/handoff.h"
#include "base/digest.h"
#include "document/document.h"

typedef struct SxRecovery SxRecovery;

SxRecovery *sx_recovery_new(void);
/* Takes over the newest folder that was left behind, or returns NULL. */
SxRecovery *sx_recovery_claim(void);
/* Deletes what it keeps, unless that is to be left for another time. */
void sx_recovery_free(SxRecovery *self, bool leave);

/*
 * Writes in the background. `path`, the document's own file, may be NULL, and `seen` is what the document last had of
 * it. A NULL document deletes what is kept. `failed` gets the reason if no copy can be kept; the first one given stays.
 */
void sx_recovery_keep(SxRecovery *self, const SxDocument *document, const char *path, SxDigest seen, SxReceive *failed,
                      void *data);

/* Of a folder that was claimed: the file with the scene, and the document's own file or NULL. */
char *sx_recovery_scene_path(const SxRecovery *self);
char *sx_recovery_own_path(const SxRecovery *self);
SxDigest sx_recovery_seen(const SxRecovery *self);
GDateTime *sx_recovery_date(const SxRecovery *self);

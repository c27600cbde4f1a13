/*
 * The document of one window, and its newest portrait. Widgets change the document through document/changes.h, and
 * learn of everyone's changes, their own too, from the signals.
 *
 * "changed" (SxChange): the document.  "computed": the portrait.  "cursor": the time that is pointed at, what was
 * picked, or the particles. "report": like "computed", but no oftener than numbers can be read, since laying out text
 * would slow a drag. "found": the overviews.  "zoom": the size of drawings. "wipe": what the pen drew is to go.
 * "message" (text): something to tell the user in passing.
 */
#pragma once

#include "document/changes.h"
#include "portrait/scene.h"

#include <glib-object.h>

G_DECLARE_FINAL_TYPE(SxSession, sx_session, SX, SESSION, GObject)

/* Both take the document. The first tells nobody of it. `more` is added to what the second announces. */
SxSession *sx_session_new(SxDocument *document);
void sx_session_replace(SxSession *self, SxDocument *document, SxChange more);

const SxDocument *sx_session_document(SxSession *self);

/* The same, to be passed to a function that changes it. The session hears of that by itself. */
SxDocument *sx_session_edit(SxSession *self);
/* With the colours and the time span that are on the screen. */
SxDocument *sx_session_copy(SxSession *self);

/* The one that was chosen last, even if a slider has moved since, or SX_NO_SCENARIO. */
int sx_session_last_scenario(SxSession *self);

/* NULL until the present model has one. It may answer an earlier state of the document. */
const SxPortrait *sx_session_portrait(SxSession *self);

/* Whether the portrait is the final one for the document as it is. */
bool sx_session_is_settled(SxSession *self);

/* The number of the newest request; see SxPortrait. */
guint64 sx_session_serial(SxSession *self);

/* NULL while there is no portrait. */
SxScene *sx_session_scene(SxSession *self);

/* May be NULL. */
const SxOverviewSet *sx_session_overviews(SxSession *self);

/* NULL unless it is being shown. */
const SxDisc *sx_session_disc(SxSession *self);

/* Both refuse, and tell why, values that make a delay negative. */
bool sx_session_set_scenario(SxSession *self, int scenario);
bool sx_session_set_parameter(SxSession *self, int index, double value);

/* The room that the plane has, in drawing units, and the device pixels to one of them. */
void sx_session_set_room(SxSession *self, double width, double height, double scale);

/* NaN for none. */
double sx_session_cursor(SxSession *self);
void sx_session_set_cursor(SxSession *self, double time);

/* See sx_particles_advance. NULL for none. */
const GArray *sx_session_particles(SxSession *self);
void sx_session_set_particles(SxSession *self, GArray *tails);

/* The cycle, or the one state, that was clicked in the diagram; NULL once a parameter has changed. The second takes it.
 */
const SxPath *sx_session_picked(SxSession *self);
void sx_session_set_picked(SxSession *self, SxPath *states);

/* Whether the pointer draws on the pictures. Its strokes are no part of the document. */
bool sx_session_has_pen(SxSession *self);
void sx_session_set_pen(SxSession *self, bool on);
void sx_session_wipe(SxSession *self);

/* Widget pixels to a drawing unit. */
double sx_session_zoom(SxSession *self);
void sx_session_set_zoom(SxSession *self, double zoom);

/* The equilibrium nearest to the point that was last chosen, or else the most interesting. May be NULL. */
const SxEquilibrium *sx_session_chosen(SxSession *self);
void sx_session_choose(SxSession *self, const double *point);

void sx_session_add_seed(SxSession *self, const double *state);
void sx_session_remove_seed(SxSession *self, int index);

void sx_session_tell(SxSession *self, const char *message);

/* Curves of bifurcations in two parameters, and the points at which they meet. Places are fractions of the two sweeps.
 */
#pragma once

#include "analysis/bifurcations/diagram.h"

typedef struct {
    SxBifurcationKind kind;
    GArray *places; /* SxPoint2 */
} SxBoundary;

typedef enum { SX_CUSP, SX_BOGDANOV_TAKENS, SX_BAUTIN } SxMeetingKind;

typedef struct {
    SxMeetingKind kind;
    SxPoint2 place;
} SxMeeting;

typedef struct {
    GArray *curves, *meetings;
    SxDoubts doubts;
} SxBoundaries;

SxBoundaries *sx_boundaries_new(void);
SxBoundaries *sx_boundaries_copy(const SxBoundaries *self);
void sx_boundaries_free(SxBoundaries *self);

static inline const SxBoundary *sx_boundary_at(const SxBoundaries *self, guint index)
{
    return &g_array_index(self->curves, SxBoundary, index);
}

static inline SxPoint2 sx_boundary_place(const SxBoundary *self, guint index)
{
    return g_array_index(self->places, SxPoint2, index);
}

/* Takes the places. */
void sx_boundaries_add_curve(SxBoundaries *self, SxBifurcationKind kind, GArray *places);

/* Unless it is there already, or outside the sweeps. */
void sx_boundaries_add_meeting(SxBoundaries *self, SxMeetingKind kind, SxPoint2 place);

/* Whether a curve of this kind passes a place. */
bool sx_boundaries_pass(const SxBoundaries *self, SxBifurcationKind kind, SxPoint2 place);

/* For following a curve the other way from its start. */
void sx_places_reverse(GArray *places);

/* Whether a curve that has come a long way is back at its first place. */
bool sx_places_have_closed(const GArray *places);

static inline bool sx_place_is_inside(SxPoint2 place, double margin)
{
    return fmax(fabs(place.u - 0.5), fabs(place.v - 0.5)) <= 0.5 - margin;
}

const char *sx_meeting_name(SxMeetingKind kind);
const char *sx_meeting_title(SxMeetingKind kind);

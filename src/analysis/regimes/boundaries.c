#include "analysis/regimes/boundaries.h"

/* Curves of one kind that are nearer than this at every seed are one, as mirror images are; and so are meetings. */
#define SAME_CURVE 1e-3
#define SAME_MEETING 1e-4

/* At the very edge, where a parameter is often 0, whole terms vanish, and a meeting means nothing. */
#define EDGE 1e-5

/* A curve must have been so far from its start to close. A smaller loop is gone round until the budget is spent. */
#define SMALLEST_LOOP 0.01

static void clear_curve(gpointer curve)
{
    g_array_unref(((SxBoundary *)curve)->places);
}

SxBoundaries *sx_boundaries_new(void)
{
    SxBoundaries *self = g_new(SxBoundaries, 1);
    *self = (SxBoundaries){g_array_new(FALSE, FALSE, sizeof(SxBoundary)), g_array_new(FALSE, FALSE, sizeof(SxMeeting))};
    g_array_set_clear_func(self->curves, clear_curve);
    return self;
}

SxBoundaries *sx_boundaries_copy(const SxBoundaries *self)
{
    SxBoundaries *copy = sx_boundaries_new();
    for (guint k = 0; k < self->curves->len; k++)
        sx_boundaries_add_curve(copy, sx_boundary_at(self, k)->kind, g_array_copy(sx_boundary_at(self, k)->places));
    g_array_append_vals(copy->meetings, self->meetings->data, self->meetings->len);
    copy->doubts = self->doubts;
    return copy;
}

void sx_boundaries_free(SxBoundaries *self)
{
    g_array_unref(self->curves);
    g_array_unref(self->meetings);
    g_free(self);
}

void sx_boundaries_add_curve(SxBoundaries *self, SxBifurcationKind kind, GArray *places)
{
    if (places->len > 1)
        g_array_append_vals(self->curves, &(SxBoundary){kind, places}, 1);
    else
        g_array_unref(places);
}

void sx_boundaries_add_meeting(SxBoundaries *self, SxMeetingKind kind, SxPoint2 place)
{
    for (guint k = 0; k < self->meetings->len; k++) {
        const SxMeeting *other = &g_array_index(self->meetings, SxMeeting, k);
        if (other->kind == kind && hypot(other->place.u - place.u, other->place.v - place.v) < SAME_MEETING)
            return;
    }
    if (sx_place_is_inside(place, EDGE))
        g_array_append_vals(self->meetings, &(SxMeeting){kind, place}, 1);
}

static bool chord_passes(const GArray *places, guint end, SxPoint2 place)
{
    const SxPoint2 *chord = &g_array_index(places, SxPoint2, end - 1);
    return sx_segment_squared_distance(place, chord[0], chord[1]) < SAME_CURVE * SAME_CURVE;
}

bool sx_boundaries_pass(const SxBoundaries *self, SxBifurcationKind kind, SxPoint2 place)
{
    for (guint c = 0; c < self->curves->len; c++)
        for (guint k = 1; sx_boundary_at(self, c)->kind == kind && k < sx_boundary_at(self, c)->places->len; k++)
            if (chord_passes(sx_boundary_at(self, c)->places, k, place))
                return true;
    return false;
}

void sx_places_reverse(GArray *places)
{
    SxPoint2 *all = &g_array_index(places, SxPoint2, 0);
    for (guint i = 0, j = places->len - 1; i < j; i++, j--) {
        const SxPoint2 kept = all[i];
        all[i] = all[j];
        all[j] = kept;
    }
}

bool sx_places_have_closed(const GArray *places)
{
    const SxPoint2 *all = &g_array_index(places, SxPoint2, 0), *last = all + places->len - 1;
    if (places->len < 4 || !chord_passes(places, places->len - 1, all[0]) ||
        (all[1].u - all[0].u) * (last->u - last[-1].u) + (all[1].v - all[0].v) * (last->v - last[-1].v) < 0)
        return false;
    for (const SxPoint2 *place = all; place < last - 1; place++)
        if (hypot(place->u - all[0].u, place->v - all[0].v) > SMALLEST_LOOP)
            return true;
    return false;
}

const char *sx_meeting_name(SxMeetingKind kind)
{
    static const char *const names[] = {"cusp", "bogdanov-takens", "bautin"};
    return names[kind];
}

const char *sx_meeting_title(SxMeetingKind kind)
{
    static const char *const titles[] = {N_("cusp"), N_("Bogdanov–Takens"), N_("Bautin")};
    return _(titles[kind]);
}

#include "plot/panels/picking.h"

#include "plot/panels/diagram.h"
#include "plot/panels/regimes.h"
#include "portrait/wording.h"

#define POINT_GRIP 7.0
#define CURVE_GRIP 5.0

/* Of branches that lie on top of one another, the stable one is drawn, and so it is picked. */
#define STABLE_ADVANTAGE 0.5

static double gap(SxPoint2 a, SxPoint2 b)
{
    return hypot(a.u - b.u, a.v - b.v);
}

static double nearest_share(SxPoint2 pointer, SxPoint2 from, SxPoint2 to)
{
    const SxPoint2 chord = {to.u - from.u, to.v - from.v};
    const double length = chord.u * chord.u + chord.v * chord.v;
    return length > 0 ? CLAMP(((pointer.u - from.u) * chord.u + (pointer.v - from.v) * chord.v) / length, 0, 1) : 0;
}

static SxPick pick_bifurcation(const SxFrame *frame, const SxOverview *overview, SxPoint2 pointer)
{
    SxPick pick = {0};
    const SxBifurcation *best = NULL;
    double least = POINT_GRIP;
    for (guint k = 0; k < overview->diagram->points->len; k++)
        for (int at_top = 0; at_top < 2; at_top++) {
            const SxPoint2 at = sx_diagram_mark_place(frame, overview, k, at_top);
            if (gap(at, pointer) < least) {
                least = gap(at, pointer);
                best = sx_diagram_point(overview->diagram, k);
                pick.at = at;
            }
        }
    if (!best)
        return pick;
    pick = (SxPick){sx_bifurcation_label(best, 6), true, pick.at, {best->value}, !best->cycle, .cycle = best->cycle};
    sx_copy(pick.state, best->point, overview->document->system->dimension);
    return pick;
}

static SxPoint2 sample_point(const SxFrame *frame, const SxOverview *overview, guint branch, int index, int strand)
{
    return sx_frame_point(frame, sx_branch_at(overview->diagram->branches->pdata[branch], index).value,
                          sx_heights_of_strand(overview->heights, overview->diagram, branch, index, strand));
}

/* On the chord that ends at a sample. */
typedef struct {
    guint branch;
    int index; /* 0 if there is none */
    int strand;
    double share;
} Spot;

static Spot find_spot(const SxFrame *frame, const SxOverview *overview, SxPoint2 pointer)
{
    Spot best = {0};
    double least = CURVE_GRIP;
    for (guint b = 0; b < overview->diagram->branches->len; b++) {
        const SxBranch *branch = overview->diagram->branches->pdata[b];
        for (int k = 1; k < sx_branch_count(branch); k++)
            for (int strand = 0; strand < sx_heights_count_strands(overview->heights, overview->diagram, b); strand++) {
                const SxPoint2 from = sample_point(frame, overview, b, k - 1, strand),
                               to = sample_point(frame, overview, b, k, strand);
                const double share = nearest_share(pointer, from, to);
                const double distance = gap(pointer, sx_point2_between(from, to, share)) -
                                        (sx_branch_chord_stability(branch, k) == SX_STABLE ? STABLE_ADVANTAGE : 0);
                if (distance < least) {
                    least = distance;
                    best = (Spot){b, k, strand, share};
                }
            }
    }
    return best;
}

/* A cycle is known only at the samples. */
static SxPick pick_cycle(const SxFrame *frame, const SxOverview *overview, Spot spot)
{
    const SxBranch *branch = overview->diagram->branches->pdata[spot.branch];
    const bool is_earlier =
        sx_branch_at(branch, spot.index - 1).cycle && (spot.share < 0.5 || !sx_branch_at(branch, spot.index).cycle);
    const int index = is_earlier ? spot.index - 1 : spot.index;
    const SxBranchSample sample = sx_branch_at(branch, index);
    if (!sample.cycle)
        return (SxPick){0};
    return (SxPick){
        g_strdup_printf(_("%s of period %s"), sx_cycle_title(sample.cycle), sx_number_pretty(sample.period, 4).text),
        true,
        sample_point(frame, overview, spot.branch, index, spot.strand),
        {sample.value},
        .cycle = sample.cycle};
}

static SxPick pick_equilibrium(const SxFrame *frame, const SxOverview *overview, Spot spot)
{
    const SxBranch *branch = overview->diagram->branches->pdata[spot.branch];
    const SxBranchSample from = sx_branch_at(branch, spot.index - 1), to = sx_branch_at(branch, spot.index);
    const SxStability stability = sx_branch_chord_stability(branch, spot.index);
    const char *unstable = stability == SX_UNSTABLE ? _("unstable equilibrium") : _("neutral or undecided");
    SxPick pick = {g_strdup(stability == SX_STABLE ? _("stable equilibrium") : unstable), true,
                   sx_point2_between(sample_point(frame, overview, spot.branch, spot.index - 1, true),
                                     sample_point(frame, overview, spot.branch, spot.index, true), spot.share),
                   .has_state = true};
    const double value = sx_snap_to_pixel(frame->across, sx_frame_fractions(frame, pick.at.u, 0).u, frame->area.width);
    pick.values[0] = CLAMP(value, fmin(from.value, to.value), fmax(from.value, to.value));
    for (int i = 0; i < overview->document->system->dimension; i++)
        pick.state[i] = from.min[i] + spot.share * (to.min[i] - from.min[i]);
    return pick;
}

static SxPick pick_in_diagram(const SxFrame *frame, const SxOverview *overview, SxPoint2 pointer)
{
    const SxPick point = pick_bifurcation(frame, overview, pointer);
    if (point.title)
        return point;
    const Spot spot = find_spot(frame, overview, pointer);
    if (spot.index == 0)
        return (SxPick){0};
    return sx_branch_kind(overview->diagram->branches->pdata[spot.branch]) == SX_BRANCH_CYCLE
               ? pick_cycle(frame, overview, spot)
               : pick_equilibrium(frame, overview, spot);
}

static SxPick pick_place(const SxFrame *computed, SxPoint2 place, const char *title)
{
    return (SxPick){g_strdup(title),
                    true,
                    sx_frame_place(computed, place),
                    {sx_range_at(computed->across, place.u), sx_range_at(computed->up, place.v)}};
}

/* Only the computed places of a curve are exactly on it. */
static SxPick pick_boundary(const SxFrame *computed, const SxBoundaries *boundaries, SxPoint2 pointer)
{
    const SxBoundary *best = NULL;
    guint index = 0;
    double least = CURVE_GRIP;
    for (guint c = 0; c < boundaries->curves->len; c++) {
        const SxBoundary *curve = sx_boundary_at(boundaries, c);
        for (guint k = 1; k < curve->places->len; k++) {
            const SxPoint2 from = sx_frame_place(computed, sx_boundary_place(curve, k - 1)),
                           to = sx_frame_place(computed, sx_boundary_place(curve, k));
            const double distance = sqrt(sx_segment_squared_distance(pointer, from, to));
            if (distance < least) {
                least = distance;
                best = curve;
                index = gap(pointer, from) < gap(pointer, to) ? k - 1 : k;
            }
        }
    }
    if (!best || !sx_place_is_inside(sx_boundary_place(best, index), 0))
        return (SxPick){0};
    return pick_place(computed, sx_boundary_place(best, index), sx_bifurcation_kind_title(best->kind));
}

static SxPick pick_among_regimes(const SxFrame *frame, const SxRegimes *map, SxPoint2 pointer)
{
    const SxFrame computed = sx_regimes_locate(frame, map);
    for (guint k = 0; k < map->boundaries->meetings->len; k++) {
        const SxMeeting *meeting = &g_array_index(map->boundaries->meetings, SxMeeting, k);
        if (gap(pointer, sx_frame_place(&computed, meeting->place)) < POINT_GRIP)
            return pick_place(&computed, meeting->place, sx_meeting_title(meeting->kind));
    }
    const SxPick curve = pick_boundary(&computed, map->boundaries, pointer);
    if (curve.title || !sx_frame_has(&computed, pointer, 0))
        return curve;
    const guint label = (guint)sx_regimes_label_at(map, sx_frame_fractions(&computed, pointer.u, pointer.v));
    return (SxPick){label < map->names->len ? g_strdup(map->names->pdata[label]) : NULL};
}

SxPick sx_pick(const SxFrame *frame, const SxOverview *overview, SxPoint2 pointer)
{
    if (!sx_frame_has(frame, pointer, CURVE_GRIP))
        return (SxPick){0};
    return overview->map ? pick_among_regimes(frame, overview->map, pointer)
                         : pick_in_diagram(frame, overview, pointer);
}

void sx_pick_clear(SxPick *self)
{
    g_clear_pointer(&self->title, g_free);
}

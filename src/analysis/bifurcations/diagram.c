#include "analysis/bifurcations/diagram.h"

/* Two points of one kind are one within this share of the range and so many regions. A closer pair is listed once. */
#define SAME_VALUE 1e-5
#define SAME_PLACE 5e-3

/* Regions: a coordinate of a bifurcation is known no better. */
#define PLACE_ERROR 1e-7

static void clear_point(gpointer point)
{
    g_clear_pointer(&((SxBifurcation *)point)->cycle, sx_cycle_free);
}

static void insert_copy(GArray *points, guint place, SxBifurcation point)
{
    point.cycle = point.cycle ? sx_cycle_copy(point.cycle) : NULL;
    g_array_insert_val(points, place, point);
}

SxDiagram *sx_diagram_new(SxSweep sweep)
{
    SxDiagram *self = g_new(SxDiagram, 1);
    *self =
        (SxDiagram){sweep, g_ptr_array_new_with_free_func((GDestroyNotify)sx_branch_free),
                    g_array_new(FALSE, FALSE, sizeof(SxBifurcation)), g_array_new(FALSE, FALSE, sizeof(SxBifurcation))};
    g_array_set_clear_func(self->points, clear_point);
    return self;
}

SxDiagram *sx_diagram_copy(const SxDiagram *self)
{
    SxDiagram *copy = sx_diagram_new(self->sweep);
    for (guint k = 0; k < self->branches->len; k++)
        g_ptr_array_add(copy->branches, sx_branch_copy(self->branches->pdata[k]));
    copy->doubts = self->doubts;
    copy->possible = self->possible;
    for (guint k = 0; k < self->points->len; k++)
        insert_copy(copy->points, k, *sx_diagram_point(self, k));
    g_array_append_vals(copy->spirals, self->spirals->data, self->spirals->len);
    return copy;
}

void sx_diagram_free(SxDiagram *self)
{
    g_ptr_array_unref(self->branches);

    g_array_unref(self->points);
    g_array_unref(self->spirals);
    g_free(self);
}

static bool is_same_point(const SxDiagram *self, const SxFlow *flow, const SxBifurcation *a, const SxBifurcation *b)
{
    const SxBifurcationKind later = MAX(a->kind, b->kind);
    const bool alike = a->kind == b->kind || later < SX_HOPF || (later == SX_UNNAMED && !a->cycle == !b->cycle);
    return alike && fabs(a->value - b->value) < SAME_VALUE * sx_range_stretch(self->sweep.range, b->value) &&
           sx_flow_gap(flow, a->point, b->point) < SAME_PLACE;
}

bool sx_diagram_add_point(SxDiagram *self, const SxFlow *flow, const SxBifurcation *point)
{
    if (sx_flow_cancelled(flow)) /* it may have been placed only roughly */
        return false;
    SxBifurcation known = *point;
    sx_flow_wrap(flow, known.point);
    if (fabs(known.value) < known.error)
        known.value = 0;
    for (int i = 0; i < flow->dimension; i++)
        if (fabs(known.point[i]) < PLACE_ERROR * flow->scale[i])
            known.point[i] = 0;
    guint place = 0;
    for (guint k = 0; k < self->points->len; k++) {
        SxBifurcation *other = &g_array_index(self->points, SxBifurcation, k);
        if (is_same_point(self, flow, other, &known)) {
            known.touches_attractor |= other->touches_attractor;
            other->touches_attractor = known.touches_attractor;
            /* Where two branches cross, the one on which the square term showed is right. */
            if (other->kind == SX_UNNAMED || (other->kind == SX_PITCHFORK && known.kind == SX_TRANSCRITICAL)) {
                g_array_remove_index(self->points, k);
                insert_copy(self->points, k, known);
            }
            return false;
        }
        if (other->value <= known.value)
            place++;
    }
    insert_copy(self->points, place, known);
    return true;
}

const char *sx_bifurcation_name(SxBifurcationKind kind)
{
    static const char *const names[] = {"fold",       "transcritical",   "pitchfork", "hopf",
                                        "cycle-fold", "period-doubling", "torus",     "cycle-branch-point",
                                        "homoclinic", "heteroclinic",    "unnamed"};
    return names[kind];
}

const char *sx_criticality_name(SxCriticality criticality)
{
    static const char *const names[] = {NULL, "supercritical", "subcritical", "degenerate"};
    return names[criticality];
}

const char *sx_bifurcation_kind_title(SxBifurcationKind kind)
{
    static const char *const titles[] = {N_("fold"),         N_("transcritical"),          N_("pitchfork"),
                                         N_("Hopf"),         N_("fold of cycles"),         N_("period doubling"),
                                         N_("torus"),        N_("branch point of cycles"), N_("homoclinic"),
                                         N_("heteroclinic"), N_("unnamed change")};
    return _(titles[kind]);
}

const char *sx_bifurcation_title(const SxBifurcation *point)
{
    static const char *const hopfs[] = {NULL, N_("supercritical Hopf"), N_("subcritical Hopf"), N_("degenerate Hopf")};
    if (point->on_cycle)
        return _("fold on a cycle");
    return point->criticality ? _(hopfs[point->criticality]) : sx_bifurcation_kind_title(point->kind);
}

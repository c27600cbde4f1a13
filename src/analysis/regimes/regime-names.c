#include "analysis/regimes/regime-names.h"

#include "analysis/regimes/outcomes.h"
#include "dynamics/family.h"

/* A variable whose range reaches further below zero than this share of its top is no population. */
#define BELOW_ZERO 0.5

static int count_present(const SxFlow *flow, const double *point, GString *names)
{
    int count = 0;
    for (int i = 0; i < flow->dimension; i++)
        if (flow->axes[i] == SX_AXIS_OPEN || point[i] != 0) {
            const SxVariable *variable = &flow->system->model->variables[i];
            if (names)
                g_string_append_printf(names, "%s%s", count ? " + " : "",
                                       variable->label ? variable->label : variable->name);
            count++;
        }
    return count;
}

/* Of the equilibrium with the most species present, in the window or round it. */
static char *name_by_roots(const SxFlow *flow, const SxEquilibriumSet *equilibria)
{
    const SxEquilibrium *fullest = NULL;
    int most = 0;
    for (guint k = 0; k < equilibria->points->len; k++) {
        const SxEquilibrium *equilibrium = sx_equilibrium_set_at(equilibria, k);
        const int present = count_present(flow, equilibrium->point, NULL);
        if (!fullest || present > most || (present == most && equilibrium->in_view)) {
            fullest = equilibrium;
            most = present;
        }
    }
    if (!fullest)
        return g_strdup(_("no equilibrium"));
    g_autoptr(SxFamily) family = sx_family_new(flow, NULL, 0);
    g_autoptr(SxMember) member = sx_member_new(family);
    sx_member_move(member, NULL);
    const SxLinearDelays linear = sx_member_linearise(member, fullest->point);
    double complex nearest = 0;
    const int count = sx_characteristic_count(&linear, &nearest);
    if (count > 0)
        return g_strdup_printf(ngettext("%d unstable root", "%d unstable roots", (unsigned long)count), count);
    const bool is_stable = count == 0 && sx_characteristic_is_off_axis(&linear, nearest);
    return g_strdup(sx_stability_title(is_stable ? SX_STABLE : SX_UNDECIDED));
}

static void add_part(GString *name, const char *part)
{
    g_string_append_printf(name, "%s%s", name->len ? _(" or ") : "", part);
}

static int compare_texts(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static void add_sinks(GString *name, const SxFlow *flow, const GArray *sinks)
{
    bool populations = flow->dimension > 1;
    for (int i = 0; i < flow->dimension; i++)
        populations &= flow->axes[i] != SX_AXIS_OPEN && flow->region.of[i].low > -BELOW_ZERO * flow->region.of[i].high;
    for (guint k = 0; k < sinks->len * (guint)flow->dimension; k++)
        populations &= ((const double *)(gconstpointer)sinks->data)[k] >= 0;
    /* In one order, whichever of them are in the window. */
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
    int full = 0;
    bool extinct = false;
    for (guint k = 0; k < sinks->len; k++) {
        g_autoptr(GString) species = g_string_new(NULL);
        const int present = count_present(flow, &g_array_index(sinks, double, k *(guint)flow->dimension), species);
        if (present == 0)
            extinct = true;
        else if (present < flow->dimension && populations)
            g_ptr_array_add(parts, g_strdup_printf(_("only %s"), species->str));
        else
            full++;
    }
    g_ptr_array_sort(parts, compare_texts);
    if (extinct)
        add_part(name, populations ? _("extinction") : _("zero"));
    for (guint k = 0; k < parts->len; k++)
        add_part(name, parts->pdata[k]);
    g_autofree char *steady =
        g_strdup_printf(ngettext("%d steady state", "%d steady states", (unsigned long)full), full);
    if (full)
        add_part(name, populations && full == 1 ? _("coexistence") : steady);
}

static char *name_by_attractors(SxSurvey *survey, SxDoubts *doubts)
{
    const SxFlow *flow = sx_survey_flow(survey);
    g_auto(SxOutcomes) outcomes = sx_outcomes_find(survey);
    GString *name = g_string_new(NULL);
    add_sinks(name, flow, outcomes.sinks);
    const int loops = outcomes.cycles;
    g_autofree char *cycling = g_strdup_printf(ngettext("%d cycle", "%d cycles", (unsigned long)loops), loops);
    if (loops || outcomes.has_centre)
        add_part(name, loops ? cycling : _("closed orbits"));
    if (outcomes.has_curve)
        add_part(name, _("curve of equilibria"));
    if (outcomes.turns_negative)
        add_part(name, _("falls below zero"));
    else if (outcomes.grows || outcomes.leaves_domain)
        add_part(name, outcomes.grows ? _("unbounded growth") : _("leaves the domain"));
    *doubts |= sx_survey_doubts(survey) & (SX_DOUBT_UNDEFINED_EQUATIONS | SX_DOUBT_SCAN_CUT_SHORT);
    if (outcomes.are_countless)
        *doubts |= SX_DOUBT_TOO_MANY_ATTRACTORS;
    if (flow->dimension > 2)
        *doubts |= SX_DOUBT_REGIMES_WITHOUT_CYCLES;
    if (name->len == 0 && flow->dimension <= 2)
        *doubts |= SX_DOUBT_UNDECIDED_REGIME;
    if (name->len == 0 && flow->dimension > 2 && outcomes.has_distant_sink)
        add_part(name, _("no equilibrium is reached"));
    if (name->len == 0)
        add_part(name, flow->dimension > 2 ? _("no stable equilibrium") : _("undecided"));
    return g_string_free(name, FALSE);
}

/* One map is named in one way, even where a delay is zero. */
char *sx_regime_name(const SxFlow *flow, const SxView *view, SxDoubts *doubts)
{
    if (sx_kind_can(flow->system->kind, SX_ABILITY_POINT_STATE)) {
        g_autoptr(SxSurvey) survey = sx_survey_new_for_sweep(flow, view);
        return name_by_attractors(survey, doubts);
    }
    *doubts |= SX_DOUBT_REGIMES_WITHOUT_CYCLES;
    SxFlow held = *flow;
    sx_flow_drop_lags(&held); /* only the places are wanted */
    g_autoptr(SxEquilibriumSet) equilibria = sx_equilibrium_set_find(&held, &view->window);
    bool has_all = false;
    for (guint k = 0; k < equilibria->points->len; k++)
        has_all |= count_present(flow, sx_equilibrium_set_at(equilibria, k)->point, NULL) == flow->dimension;
    if (!has_all)
        sx_equilibrium_set_add_all_outside(equilibria, &held);
    return name_by_roots(flow, equilibria);
}

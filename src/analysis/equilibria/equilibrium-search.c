/*
 * Each rate is zero where one of its factors is, so the equilibria are the roots of every choice of one factor from
 * each equation. Most degenerate equilibria are simple roots of such choices, and can then be proved like any other.
 */
#include "analysis/equilibria/equilibrium-search.h"

#include "analysis/equilibria/domain.h"
#include "analysis/equilibria/pseudo-equilibria.h"

/*
 * Budgets, in parts of the box for a model of ORDINARY_COST operations and up to FULL_CHOICES choices of factors. The
 * full one is spent only if the quick one leaves over one part in WORTH_MORE in doubt, and finds no reason to fail.
 * When a budget runs out, the list is not complete.
 */
enum { QUICK_BUDGET = 1500, FULL_BUDGET = 60000, SURROUNDINGS_BUDGET = 400, LEAST_BUDGET = 8 };
enum { ORDINARY_COST = 200, FULL_CHOICES = 16, WORTH_MORE = 100 };

/* Bounds the choices times the squared dimension; beyond it the rates are searched whole, without proof. */
enum { MOST_CHOICE_WORK = 65536, MOST_SURROUNDING_CHOICE_WORK = 4096 };

/* Starts of Newton's method: START_WORK over the squared dimension, within these. An equilibrium between them is
 * missed. */
enum { START_WORK = 400000, FEWEST_STARTS = 6, MOST_STARTS = 100, MOST_REST_STARTS = 40 };

/* Classifying costs the fourth power of the dimension, so fewer are listed with many variables. */
enum { LISTING_WORK = 20000000, FEWEST_LISTED = 8 };

/* Regions on every side: equilibria within the first are listed, and those beyond the second are not looked for. */
#define SURROUNDINGS 1
#define FURTHEST 100

/* The surroundings are not searched round a window that holds more than this. */
enum { CROWDED_WINDOW = 50 };

/* Lengths are in sides of the box. */

/* Unproved roots nearer than this are one, so a close pair near a fold may be listed once. */
#define MERGE_DISTANCE 1e-4

/* A proved root that the wider search finds again is the same to within this. */
#define SAME_PROVED_ROOT 1e-11

/* How well rest on a switch is placed. */
#define REST_ERROR 1e-12

/* A root this far outside the closed box counts as on its edge. */
#define EDGE_SLACK 1e-9

/*
 * A curve of equilibria is followed in steps of CURVE_STEP, and ends where the correction changes a step by more than
 * the two factors, as at a sharp corner. It cannot close within its first few points.
 */
#define CURVE_STEP 0.008
#define SHORTEST_OF_STEP 0.3
#define LONGEST_OF_STEP 3
enum { CURVE_POINTS = 800, MAX_CURVES = 40, FEWEST_IN_LOOP = 4 };

/* A root this near a curve, or a continuum that is not drawn, is part of it; an isolated one so near is lost. */
#define ON_CURVE 1e-5
#define ON_CONTINUUM 1e-7

typedef struct {
    const SxFlow *flow;
    SxFlow frame; /* the flow with the box as its region, for distances */
    bool thorough, complete;
    double effort; /* the share of the budgets that each choice gets */
    GArray *roots; /* SxRoot */
    GPtrArray *curves;
    GPtrArray *continua;  /* the finders whose roots are not isolated */
    SxRestFinder *rests;  /* may be NULL */
    bool rests_on_switch; /* which explains why no proof can be had */
} Search;

static bool same_root(const Search *self, const SxRoot *a, const SxRoot *b)
{
    if (!a->proved || !b->proved)
        return sx_flow_distance(&self->frame, a->point, b->point) < MERGE_DISTANCE;
    for (int i = 0; i < self->flow->dimension; i++) {
        /* A turn may be written with few digits, so a root and its copy need not be exactly that far apart. */
        const double turn = self->flow->turns[i],
                     slack = fabs(a->point[i] - b->point[i]) > turn / 2 ? MERGE_DISTANCE * turn : 0;
        if (fabs(sx_flow_difference(self->flow, i, a->point[i], b->point[i])) > 2 * (a->error[i] + b->error[i]) + slack)
            return false;
    }
    return true;
}

static bool is_equilibrium(Search *self, const SxRoot *root)
{
    const SxRootVerdict verdict = sx_root_judge(self->flow, root);
    self->complete &= verdict != SX_ROOT_BESIDE_POLE;
    return verdict == SX_ROOT_AT_REST;
}

static void add_root(Search *self, const SxRoot *root)
{
    for (int i = 0; i < self->flow->dimension; i++) {
        const SxRange range = self->frame.region.of[i];
        const double slack =
            fmin(root->error[i], EDGE_SLACK * self->frame.scale[i]) + SX_ROOT_SLACK * fabs(root->point[i]);
        if (root->point[i] < range.low - slack || root->point[i] > range.high + slack)
            return;
    }
    for (guint k = 0; k < self->roots->len; k++) {
        SxRoot *known = &g_array_index(self->roots, SxRoot, k);
        if (same_root(self, known, root)) {
            if (root->proved && !known->proved && is_equilibrium(self, root))
                *known = *root;
            return;
        }
    }
    if (self->roots->len == SX_MAX_EQUILIBRIA)
        self->complete = false;
    else if (is_equilibrium(self, root))
        g_array_append_vals(self->roots, root, 1);
}

/* Predicts along the last chord and corrects. Returns whether the curve came back to its start. */
static bool follow_curve(const Search *self, SxRootFinder *finder, const double *start, const double *tangent, int side,
                         int free_count, SxPath *curve)
{
    const int n = self->flow->dimension;

    double point[SX_MAX_VARIABLES], chord[SX_MAX_VARIABLES], next[SX_MAX_VARIABLES];
    sx_copy(point, start, n);
    for (int i = 0; i < n; i++)
        chord[i] = side * CURVE_STEP * tangent[i];
    for (int k = 0; k < sx_flow_budget(self->flow, CURVE_POINTS); k++) {
        sx_path_add(curve, 0, point);
        if (k >= FEWEST_IN_LOOP && sx_flow_distance(&self->frame, point, start) < CURVE_STEP) {
            sx_path_add(curve, 0, start);
            return true;
        }
        for (int i = 0; i < n; i++)
            next[i] = point[i] + chord[i];
        if (sx_flow_outside(&self->frame, point) > EDGE_SLACK || !sx_root_finder_approach(finder, free_count, next))
            break;
        const double moved = sx_flow_distance(&self->frame, next, point);
        if (moved < SHORTEST_OF_STEP * CURVE_STEP / sqrt(n) || moved > LONGEST_OF_STEP * CURVE_STEP)
            break;
        for (int i = 0; i < n; i++)
            chord[i] = (next[i] - point[i]) * CURVE_STEP / moved;
        sx_copy(point, next, n);
    }
    return false;
}

static void add_curve(Search *self, SxRootFinder *finder, const double *point, const double *tangent, int free_count)
{
    SxPath *curve = sx_path_new(self->flow->dimension);
    if (!follow_curve(self, finder, point, tangent, -1, free_count, curve)) {
        sx_path_reverse(curve);
        curve->count--;
        follow_curve(self, finder, point, tangent, 1, free_count, curve);
    }
    g_ptr_array_add(self->curves, sx_equilibrium_curve_new(self->flow, curve));
}

static bool is_on_continuum_of(const Search *self, SxRootFinder *finder, const double *start)
{
    double point[SX_MAX_VARIABLES], tangent[SX_MAX_VARIABLES];
    int free_count;
    sx_copy(point, start, self->flow->dimension);
    return sx_root_finder_approach(finder, self->flow->dimension, point) &&
           sx_flow_distance(&self->frame, point, start) < ON_CONTINUUM &&
           sx_root_finder_is_continuum(finder, point, tangent, &free_count);
}

static bool lies_on_continuum(const Search *self, const double *point, double reach)
{
    if (sx_distance_to_curves(self->curves, &self->frame, point) < reach)
        return true;
    for (guint k = 0; k < self->continua->len; k++)
        if (is_on_continuum_of(self, self->continua->pdata[k], point))
            return true;
    return false;
}

/* A surface is shown by one curve, so others that were found on it go. */
static void drop_curves_on(Search *self, SxRootFinder *surface)
{
    for (guint k = self->curves->len; k-- > 0;) {
        const SxPath *curve = sx_equilibrium_curve_at(self->curves, k)->path;
        if (is_on_continuum_of(self, surface, sx_path_state(curve, curve->count / 3)))
            g_ptr_array_remove_index(self->curves, k);
    }
}

/* The first is as near the origin as the box allows. */
static void spread_start(const Search *self, int index, double *point)
{
    const SxBox *box = &self->frame.region;
    if (index > 0) {
        sx_box_sample(box, self->flow->dimension, index, point);
        return;
    }
    for (int i = 0; i < self->flow->dimension; i++)
        point[i] = CLAMP(0, box->of[i].low, box->of[i].high);
}

/* Newton's method from the parts in doubt. Returns whether it met a root that explains why the proof failed. */
static bool resolve_doubts(Search *self, SxRootFinder *finder, const GArray *doubts, bool *continuum)
{
    const int n = self->flow->dimension;
    const guint starts = (guint)CLAMP(START_WORK * self->effort / (n * n), FEWEST_STARTS, MOST_STARTS),
                tries = MIN(doubts->len, starts);
    bool explained = false;
    /* With many variables the parts are still large and their middles alike, so starts are spread over the box too. */
    const guint spread = n > 3 ? starts : 0;
    const double *middles = (const double *)(gconstpointer)doubts->data;
    for (guint k = 0; k < tries + spread && self->curves->len < MAX_CURVES; k++) {
        double point[SX_MAX_VARIABLES], tangent[SX_MAX_VARIABLES];
        if (k < tries)
            sx_copy(point, middles + (size_t)k * doubts->len / tries * (size_t)n, n);
        else
            spread_start(self, (int)(k - tries), point);
        if (!sx_root_finder_approach(finder, n, point) || sx_flow_outside(&self->frame, point) > EDGE_SLACK)
            continue;
        const SxRoot root = sx_root_finder_describe(finder, point);
        explained |= !root.proved;
        int free_count = n;
        if (!root.proved && lies_on_continuum(self, point, CURVE_STEP))
            continue;
        if (root.proved || !sx_root_finder_is_continuum(finder, point, tangent, &free_count)) {
            add_root(self, &root);
        } else if (is_equilibrium(self, &root)) {
            *continuum = true;
            if (free_count < n)
                drop_curves_on(self, finder);
            add_curve(self, finder, point, tangent, free_count);
            if (free_count < n)
                break;
        }
    }
    return explained;
}

/* A part with rest on a switch is always left in doubt, since its intervals hold the rates of both sides. */
static void find_rest_on_switches(Search *self, const GArray *doubts)
{
    const int n = self->flow->dimension;
    const guint tries =
        MIN(doubts->len, (guint)CLAMP(START_WORK * self->effort / (n * n * n * n), FEWEST_STARTS, MOST_REST_STARTS));
    const double *middles = (const double *)(gconstpointer)doubts->data;
    for (guint k = 0; k < tries && self->curves->len < MAX_CURVES; k++) {
        SxRoot root = {.proved = false};
        bool isolated = true;
        sx_copy(root.point, middles + (size_t)k * doubts->len / tries * (size_t)n, n);
        if (!sx_rest_finder_approach(self->rests, root.point, &isolated) ||
            sx_flow_outside(&self->frame, root.point) > EDGE_SLACK || lies_on_continuum(self, root.point, CURVE_STEP))
            continue;
        for (int i = 0; i < n; i++)
            root.error[i] = REST_ERROR * self->frame.scale[i];
        if (isolated)
            add_root(self, &root);
        else
            g_ptr_array_add(self->curves, sx_rest_finder_follow(self->rests, &self->frame.region));
        self->rests_on_switch = true;
    }
}

static void search_choice(Search *self, const SxZeroSet *const *choice)
{
    const int n = self->flow->dimension;
    g_autoptr(SxRootFinder) finder = sx_root_finder_new(self->flow, &self->frame.region, choice);
    const double cost =
        fmax(1, (n * n * n + self->flow->system->linear->body_count) / (double)ORDINARY_COST) / self->effort;
    const int budgets[] = {self->thorough ? QUICK_BUDGET : SURROUNDINGS_BUDGET, FULL_BUDGET};
    bool continuum = false;
    for (int round = 0; round < 2; round++) {
        g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(SxRoot));
        g_autoptr(GArray) doubts = sx_root_finder_search(finder, (int)fmax(budgets[round] / cost, LEAST_BUDGET), roots);
        for (guint k = 0; k < roots->len; k++)
            add_root(self, &g_array_index(roots, SxRoot, k));
        if (doubts->len == 0)
            return;
        if (self->rests)
            find_rest_on_switches(self, doubts);
        if (!self->thorough || resolve_doubts(self, finder, doubts, &continuum) || self->rests_on_switch ||
            (int)doubts->len < budgets[round] / cost / WORTH_MORE ||
            FULL_BUDGET / cost < exp2(n) /* too few to halve each side once */)
            break;
    }
    self->complete = false;
    if (continuum)
        g_ptr_array_add(self->continua, g_steal_pointer(&finder));
}

/* The factors of an equation that may be zero in the box. */
static int list_factors(const Search *self, const SxEquation *equation, const SxZeroSet **factors)
{
    SxInterval box[SX_MAX_VARIABLES], value;
    for (int i = 0; i < self->flow->dimension; i++)
        box[i] = sx_range_enclosure(self->frame.region.of[i]);
    int count = 0;
    for (int k = 0; k < equation->count; k++) {
        g_autoptr(SxEnclosure) factor = sx_enclosure_new(equation->factors[k].value, self->flow->parameters);
        sx_enclosure_run(factor, box, &value);
        if (sx_interval_has(value, 0))
            factors[count++] = &equation->factors[k];
    }
    return count;
}

static void search_all_choices(Search *self)
{
    const int n = self->flow->dimension;
    const SxZeroSet *factors[SX_MAX_VARIABLES][SX_MAX_FACTORS] = {{NULL}}, *choice[SX_MAX_VARIABLES];
    int counts[SX_MAX_VARIABLES];
    double total = 1;
    for (int i = 0; i < n; i++) {
        counts[i] = list_factors(self, &self->flow->system->equations[i], factors[i]);
        total *= counts[i];
    }
    if (total * n * n > (self->thorough ? MOST_CHOICE_WORK : MOST_SURROUNDING_CHOICE_WORK)) {
        /* Too many to try. The last factors give the equilibrium with every species present; the rest is a search. */
        for (int i = 0; i < n; i++)
            choice[i] = factors[i][counts[i] - 1];
        search_choice(self, choice);
        for (int i = 0; i < n; i++)
            choice[i] = &self->flow->system->equations[i].whole;
        search_choice(self, choice);
        return;
    }
    self->effort = fmin(1, FULL_CHOICES / fmax(total, 1));
    for (int number = 0; number < total; number++) {
        for (int i = 0, rest = number; i < n; i++) {
            const int count = MAX(counts[i], 1);
            choice[i] = factors[i][rest % count];
            rest /= count;
        }
        search_choice(self, choice);
    }
}

static int compare_roots(gconstpointer first, gconstpointer second, gpointer data)
{
    const SxRoot *a = first, *b = second;
    const SxFlow *flow = data;
    for (int i = 0; i < flow->dimension; i++)
        if (fabs(a->point[i] - b->point[i]) > a->error[i] + b->error[i])
            return a->point[i] < b->point[i] ? -1 : 1;
    return 0;
}

static bool is_listed(const SxEquilibriumSet *self, const SxFlow *flow, const SxRoot *root)
{
    for (int k = 0; k < self->in_view; k++) {
        const SxEquilibrium *known = self->points->pdata[k];
        if (sx_flow_distance(flow, known->point, root->point) < (known->proved ? SAME_PROVED_ROOT : MERGE_DISTANCE))
            return true;
    }
    return false;
}

typedef enum { REACH_WINDOW, REACH_SURROUNDINGS, REACH_DISTANT } Reach;

static bool gather(SxEquilibriumSet *self, const SxFlow *flow, const SxBox *box, Reach reach)
{
    const bool in_view = reach == REACH_WINDOW;
    g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(SxRoot));
    g_autoptr(GPtrArray) continua = g_ptr_array_new_with_free_func((GDestroyNotify)sx_root_finder_free);
    g_autoptr(SxRestFinder) rests = sx_rest_finder_new(flow);
    Search search = {flow, *flow, in_view, true, 1, roots, self->curves, continua, rests};
    for (int i = 0; i < flow->dimension; i++) {
        search.frame.scale[i] = sx_range_span(box->of[i]);
        /* A switch on the very edge shows only from beyond it. */
        const double margin = rests && flow->axes[i] == SX_AXIS_OPEN ? REST_ERROR * search.frame.scale[i] : 0;
        search.frame.region.of[i] =
            (SxRange){box->of[i].low - margin, box->of[i].high + margin, box->of[i].logarithmic};
    }
    search_all_choices(&search);
    const guint most = (guint)MAX(FEWEST_LISTED, LISTING_WORK / pow(flow->dimension, 4));
    search.complete &= roots->len <= most;
    g_array_set_size(roots, MIN(roots->len, most));
    g_array_sort_with_data(roots, compare_roots, (gpointer)flow);
    for (guint k = 0; k < roots->len; k++) {
        const SxRoot *root = &g_array_index(roots, SxRoot, k);
        if (reach == REACH_DISTANT && sx_flow_outside(flow, root->point) <= SURROUNDINGS)
            continue;
        if (is_listed(self, flow, root) || lies_on_continuum(&search, root->point, ON_CURVE))
            continue;
        SxEquilibrium *equilibrium = sx_equilibrium_new(flow, root);
        if (rests)
            sx_rest_finder_classify(rests, equilibrium);
        equilibrium->in_view = in_view;
        g_ptr_array_add(self->points, equilibrium);
    }
    return search.complete;
}

static void clear_set(gpointer data)
{
    SxEquilibriumSet *self = data;
    g_ptr_array_unref(self->points);
    g_ptr_array_unref(self->curves);
}

static SxEquilibriumSet *set_new(void)
{
    SxEquilibriumSet *self = sx_shared_new(sizeof *self, clear_set);
    self->points = g_ptr_array_new_with_free_func((GDestroyNotify)sx_equilibrium_free);
    self->curves = g_ptr_array_new_with_free_func((GDestroyNotify)sx_equilibrium_curve_free);

    return self;
}

SxEquilibriumSet *sx_equilibrium_set_find(const SxFlow *flow, const SxBox *window)
{
    SxEquilibriumSet *self = set_new();
    if (sx_flow_can(flow, SX_ABILITY_EQUILIBRIA))
        self->complete = gather(self, flow, window, REACH_WINDOW);
    self->in_view = (int)self->points->len;
    if (self->points->len == 0 && self->curves->len == 0)
        self->undefined = sx_is_undefined_all_over(flow, window);
    return self;
}

/* The region and so many more on every side, but not behind an invariant axis. */
static SxBox widen(const SxFlow *flow, double reach)
{
    SxBox wider = flow->region;
    for (int i = 0; i < flow->dimension; i++) {
        const SxRange range = flow->region.of[i];
        const bool barrier = flow->axes[i] != SX_AXIS_OPEN;
        wider.of[i].low = range.low - reach * flow->scale[i];
        wider.of[i].high = range.high + reach * flow->scale[i];
        if (flow->turns[i] > 0)
            wider.of[i] = range;
        if (barrier && range.low >= 0)
            wider.of[i].low = fmax(wider.of[i].low, 0);
        if (barrier && range.high <= 0)
            wider.of[i].high = fmin(wider.of[i].high, 0);
    }
    return wider;
}

void sx_equilibrium_set_add_surroundings(SxEquilibriumSet *self, const SxFlow *flow)
{
    if (!sx_flow_can(flow, SX_ABILITY_EQUILIBRIA) || self->curves->len || self->in_view > CROWDED_WINDOW)
        return;
    const SxBox box = widen(flow, SURROUNDINGS);
    gather(self, flow, &box, REACH_SURROUNDINGS);
}

void sx_equilibrium_set_add_all_outside(SxEquilibriumSet *self, const SxFlow *flow)
{
    const SxBox box = widen(flow, FURTHEST);
    gather(self, flow, &box, REACH_SURROUNDINGS);
}

SxEquilibriumSet *sx_equilibrium_set_find_distant(const SxFlow *flow)
{
    SxEquilibriumSet *self = set_new();
    const SxBox box = widen(flow, FURTHEST);
    gather(self, flow, &box, REACH_DISTANT);
    return self;
}

SxEquilibrium *sx_equilibrium_near(const SxFlow *given, const double *point, bool *isolated)
{
    SxFlow wider = *given;
    sx_flow_widen(&wider, point);
    const SxFlow *flow = &wider;
    const SxZeroSet *rates[SX_MAX_VARIABLES];
    for (int i = 0; i < flow->dimension; i++)
        rates[i] = &flow->system->equations[i].whole;
    g_autoptr(SxRootFinder) finder = sx_root_finder_new(flow, &flow->region, rates);
    double found[SX_MAX_VARIABLES], tangent[SX_MAX_VARIABLES];
    int free_count;
    sx_copy(found, point, flow->dimension);
    g_autoptr(SxRestFinder) rests = sx_rest_finder_new(flow);
    SxRoot root = {.proved = false};
    sx_copy(root.point, point, flow->dimension);
    const bool on_switch = rests && sx_rest_finder_approach(rests, root.point, isolated) &&
                           sx_flow_distance(flow, root.point, point) < MERGE_DISTANCE;
    if (!on_switch) {
        if (!sx_root_finder_approach(finder, flow->dimension, found))
            return NULL;
        root = sx_root_finder_describe(finder, found);
        *isolated = root.proved || !sx_root_finder_is_continuum(finder, found, tangent, &free_count);
    }
    SxEquilibrium *equilibrium = sx_equilibrium_new(flow, &root);
    if (rests)
        sx_rest_finder_classify(rests, equilibrium);
    return equilibrium;
}

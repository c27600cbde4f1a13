/*
 * What attracts and what lies in the window count. A branch may run off to infinity at one value, so the
 * extent is taken in columns, and the few highest columns are cut off. No bifurcation in the window ever is.
 */
#include "plot/panels/diagram-range.h"

#include "plot/drawing/axes.h"

#include <gsl/gsl_sort_double.h>

enum { COLUMNS = 120 };

/* This share of the columns at either end may be cut, but only beyond so many spans of the others. */
#define OUTLYING 0.2
#define REACH 1.5

/* Spans of the window: an unstable cycle counts only as far beyond it as this. */
#define NEAR_WINDOW 1

/* A share of the range. Zero gets so much room below it, so that a branch there is clear of the axis. */
#define UNDER_ZERO 0.04

typedef struct {
    SxRange across;
    bool logarithmic;
    double lows[COLUMNS], highs[COLUMNS]; /* NaN in an empty column */
} Extent;

static void widen(SxExtremes *self, SxExtremes other, bool logarithmic)
{
    const double heights[] = {other.low, other.high};
    for (int k = 0; k < 2; k++)
        if (isfinite(heights[k]) && (heights[k] > 0 || !logarithmic))
            *self = (SxExtremes){fmin(self->low, heights[k]), fmax(self->high, heights[k])};
}

static void add_chord(Extent *self, double from, double to, SxExtremes a, SxExtremes b)
{
    const double start = COLUMNS * sx_range_fraction(self->across, from),
                 end = COLUMNS * sx_range_fraction(self->across, to);
    if (fmax(start, end) < 0 || fmin(start, end) >= COLUMNS)
        return;
    const int last = (int)fmin(fmax(start, end), COLUMNS - 1);
    for (int column = (int)fmax(fmin(start, end), 0); column <= last; column++) {
        SxExtremes extremes = {self->lows[column], self->highs[column]};
        for (int side = 0; side < 2; side++) {
            const double share = end != start ? CLAMP((column + side - start) / (end - start), 0, 1) : side;
            widen(&extremes, (SxExtremes){a.low + share * (b.low - a.low), a.high + share * (b.high - a.high)},
                  self->logarithmic);
        }
        self->lows[column] = extremes.low;
        self->highs[column] = extremes.high;
    }
}

static bool is_in_window(const SxDocument *document, const double *state, double margin)
{
    for (int i = 0; i < document->system->dimension; i++) {
        const SxRange range = document->window.of[i];
        const double room = margin * sx_range_span(range);
        if (state[i] > range.high + room || (state[i] < range.low - room && !range.logarithmic))
            return false;
    }
    return true;
}

static void add_branches(Extent *self, const SxOverview *overview)
{
    for (guint b = 0; b < overview->diagram->branches->len; b++) {
        const SxBranch *branch = overview->diagram->branches->pdata[b];
        for (int k = 1; k < sx_branch_count(branch); k++) {
            const SxBranchSample sample = sx_branch_at(branch, k);
            const bool is_true_cycle = sample.cycle && sample.stability != SX_UNDECIDED;
            if (sample.stability == SX_STABLE ||
                is_in_window(overview->document, sample.max, is_true_cycle ? NEAR_WINDOW : 0))
                add_chord(self, sx_branch_at(branch, k - 1).value, sample.value,
                          sx_heights_of_sample(overview->heights, b, k - 1),
                          sx_heights_of_sample(overview->heights, b, k));
        }
    }
}

static void add_orbits(Extent *self, const SxOverview *overview)
{
    const SxOrbitDiagram *orbits = overview->orbits;
    for (int column = 0; orbits && column < orbits->columns; column += MAX(orbits->columns / COLUMNS / 2, 1)) {
        const double value = sx_range_at(overview->diagram->sweep.range, (column + 0.5) / orbits->columns);
        SxExtremes extremes = {NAN, NAN};
        for (int k = 0; k < orbits->counts[column]; k++)
            widen(&extremes, (SxExtremes){sx_orbit_diagram_height(orbits, column, k), NAN}, self->logarithmic);
        add_chord(self, value, value, extremes, extremes);
    }
}

/* Sorts the columns that are not empty to the front, and returns how many there are. */
static int sort_columns(double *heights)
{
    int count = 0;
    for (int k = 0; k < COLUMNS; k++)
        if (!isnan(heights[k]))
            heights[count++] = heights[k];
    gsl_sort(heights, 1, (size_t)count);
    return count;
}

static SxExtremes trim(Extent *self)
{
    const int count = sort_columns(self->lows), cut = (int)(OUTLYING * count);
    if (sort_columns(self->highs) == 0)
        return (SxExtremes){NAN, NAN};
    const double low = self->lows[cut], high = self->highs[count - 1 - cut];
    const double reach = self->logarithmic || high == low ? (double)INFINITY : REACH * (high - low);
    const double least = self->lows[0], most = self->highs[count - 1];
    return (SxExtremes){least >= low - 2 * reach ? least : low - reach, most <= high + 2 * reach ? most : high + reach};
}

SxRange sx_diagram_upright_range(const SxDocument *document, const SxOverview *overview, SxRange across)
{
    const SxHeights *heights = overview->heights;
    if (sx_range_is_usable(document->upright_range) && strcmp(heights->quantity, sx_document_upright(document)) == 0)
        return document->upright_range;
    const SxRange *window = heights->variable >= 0 ? &document->window.of[heights->variable] : NULL;
    if (window && document->system->model->variables[heights->variable].turn > 0)
        return *window;
    Extent extent = {across, window && window->logarithmic};
    sx_fill(extent.lows, NAN, COLUMNS);
    sx_fill(extent.highs, NAN, COLUMNS);
    add_branches(&extent, overview);
    add_orbits(&extent, overview);
    SxExtremes whole = trim(&extent);
    for (guint k = 0; k < heights->points->len; k++) {
        const SxBifurcation *point = sx_diagram_point(overview->diagram, k);
        if (point->value >= across.low && point->value <= across.high &&
            (point->touches_attractor || is_in_window(overview->document, point->point, 0)))
            widen(&whole, g_array_index(heights->points, SxExtremes, k), extent.logarithmic);
    }
    if (window && !(whole.low < whole.high) && !(whole.low > window->high || whole.high < window->low))
        return *window;
    if (window && extent.logarithmic) /* a trough may be hundreds of decades deep */
        return sx_range_around_data(fmax(whole.low, fmin(window->low, whole.high)), whole.high, true);
    if (!(whole.high > 0 && fabs(whole.low) < UNDER_ZERO * whole.high))
        return sx_range_around_data(whole.low, whole.high, false);
    const double top = sx_range_around_data(0, whole.high, false).high;
    return (SxRange){-UNDER_ZERO * top, top, false};
}

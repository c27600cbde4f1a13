#include "portrait/wording.h"

#include "numerics/matrix.h"

#include <float.h>

/* Of the ranges. */
#define MEETING_ERROR 1e-7

char *sx_point_title(const double *point, int dimension, int digits)
{
    enum { MOST_SHOWN = 6 };
    GString *text = g_string_new(dimension > 1 ? "(" : "");
    for (int i = 0; i < MIN(dimension, MOST_SHOWN); i++)
        g_string_append_printf(text, "%s%s", i ? ", " : "", sx_number_pretty(point[i], digits).text);
    g_string_append(text, dimension > MOST_SHOWN ? ", …)" : dimension > 1 ? ")" : "");
    return g_string_free(text, FALSE);
}

char *sx_spectrum_title(const double complex *values, int count, int digits, int most)
{
    GString *text = g_string_new(NULL);
    for (int k = 0; k < count; k++) {
        if (cimag(values[k]) < 0)
            continue;
        g_string_append(text, text->len ? ", " : "");
        if (most-- == 0)
            return g_string_free(g_string_append(text, "…"), FALSE);
        if (creal(values[k]) != 0 || cimag(values[k]) == 0)
            g_string_append(text, sx_number_pretty(creal(values[k]), digits).text);
        if (cimag(values[k]) > 0) {
            const SxNumberText size = sx_number_pretty(cimag(values[k]), digits);
            g_string_append_printf(text, creal(values[k]) != 0 ? " ± %si" : "±%si",
                                   strcmp(size.text, "1") == 0 ? "" : size.text);
        }
    }
    return g_string_free(text, FALSE);
}

char *sx_multipliers_title(const SxCycle *cycle, int digits, int most)
{
    double complex known[SX_MAX_VARIABLES];
    for (int k = 0; k < cycle->multiplier_count; k++) {
        const double complex value = cycle->multipliers[k];
        const double size = cabs(value), error = cycle->multiplier_error;
        /* The last is then from the determinant, and as well known as the one before it. */
        const bool from_others = k > 0 && k + 1 == cycle->multiplier_count && size < error;
        const int own = sx_number_known_digits(from_others ? cabs(cycle->multipliers[k - 1]) : size, error, digits);
        known[k] = sx_complex(sx_number_round(creal(value), own), sx_number_round(cimag(value), own));
    }
    return sx_spectrum_title(known, cycle->multiplier_count, digits, most);
}

char *sx_meeting_place_title(const SxRegimes *map, const SxMeeting *meeting, int digits)
{
    double values[] = {sx_range_at(map->sweeps[0].range, meeting->place.u),
                       sx_range_at(map->sweeps[1].range, meeting->place.v)};
    for (int k = 0; k < 2; k++) {
        const double error = MEETING_ERROR * sx_range_stretch(map->sweeps[k].range, values[k]);
        values[k] =
            fabs(values[k]) < error ? 0 : sx_number_round(values[k], sx_number_known_digits(values[k], error, digits));
    }
    return sx_point_title(values, 2, digits);
}

/* An error below this share of a value, or of 1, is not worth telling. */
#define LEAST_EXPONENT_ERROR 1e-6

static double round_to_error(double value, double error)
{
    const double unit =
        pow(10, floor(log10(fmax(error, LEAST_EXPONENT_ERROR * fmax(fabs(value), LEAST_EXPONENT_ERROR)))));
    return unit * round(value / unit) + 0;
}

char *sx_exponent_title(double exponent, double error)
{
    if (isnan(exponent))
        return g_strdup("≪ 0");
    const SxNumberText value = sx_number_pretty(round_to_error(exponent, error), 8);
    return error > LEAST_EXPONENT_ERROR * fabs(exponent)
               ? g_strconcat(value.text, " ± ", sx_number_pretty(error, 1).text, NULL)
               : g_strdup(value.text);
}

const char *sx_motion_title(SxMotionKind motion)
{
    if (motion == SX_MOTION_CHAOTIC)
        return _("chaotic");
    return motion == SX_MOTION_QUASIPERIODIC ? _("quasi-periodic") : NULL;
}

static bool is_saddle(const SxCycle *cycle)
{
    return cycle->stability == SX_UNSTABLE && cycle->multiplier_count > 1 &&
           cabs(cycle->multipliers[cycle->multiplier_count - 1]) < 1;
}

const char *sx_cycle_stability_title(const SxCycle *cycle)
{
    if (cycle->is_semi_stable)
        return _("semi-stable");
    return is_saddle(cycle) ? _("of saddle type") : sx_stability_title(cycle->stability);
}

const char *sx_cycle_title(const SxCycle *cycle)
{
    if (cycle->is_semi_stable)
        return _("semi-stable cycle");
    if (cycle->stability == SX_UNSTABLE)
        return is_saddle(cycle) ? _("saddle cycle") : _("unstable cycle");
    if (cycle->stability == SX_NEUTRAL && cycle->laps > 0)
        return _("neutral cycle");
    return cycle->stability == SX_STABLE ? _("stable cycle") : _("undecided cycle");
}

SxNumberText sx_period_text(const SxCycle *cycle, int digits)
{
    return sx_number_pretty(cycle->period, sx_number_known_digits(cycle->period, cycle->error * cycle->period, digits));
}

SxNumberText sx_bifurcation_value_text(const SxBifurcation *point, int digits)
{
    return sx_number_pretty(point->value, sx_number_known_digits(point->value, point->error, digits));
}

char *sx_bifurcation_label(const SxBifurcation *point, int digits)
{
    return g_strdup_printf("%s, %s", sx_bifurcation_title(point), sx_bifurcation_value_text(point, digits).text);
}

/* A population's trough is known relative to itself. */
SxNumberText sx_cycle_value_text(const SxCycle *cycle, int variable, double value, int digits)
{
    if (value > 0 && value <= DBL_MIN)
        return (SxNumberText){"<10⁻³⁰⁷"};
    const double size = fmin(cycle->max[variable] - cycle->min[variable], fabs(value));
    return sx_number_pretty(value, sx_number_known_digits(value, cycle->error * size, digits));
}

const char *sx_no_basins_title(bool conservative)
{
    return conservative ? _("No basins: the system is conservative.")
                        : _("No basins: orbits settle on a family of neutral cycles.");
}

const char *sx_completeness_title(const SxEquilibriumSet *equilibria)
{
    if (equilibria->undefined)
        return sx_doubt_sentence(g_bit_nth_lsf(SX_DOUBT_UNDEFINED_EQUATIONS, -1));
    if (equilibria->complete)
        return equilibria->in_view ? _("Proved: the window holds no other equilibrium.")
                                   : _("Proved: the window holds no equilibrium.");
    return sx_doubt_sentence(g_bit_nth_lsf(SX_DOUBT_UNPROVED_EQUILIBRIA, -1));
}

char *sx_attractor_title(SxShape shape, const double *point, double period, int dimension, int digits)
{
    switch (shape) {
    case SX_SHAPE_CYCLE: return g_strdup_printf(_("cycle of period %s"), sx_number_pretty(period, digits).text);
    case SX_SHAPE_CURVE: return g_strdup(_("curve of equilibria"));
    case SX_SHAPE_CHAIN: return g_strdup(_("chain of saddles"));
    case SX_SHAPE_CHAOTIC: return g_strdup(_("chaotic attractor"));
    case SX_SHAPE_QUASIPERIODIC: return g_strdup(_("quasi-periodic attractor"));
    case SX_SHAPE_UNNAMED: return g_strdup(_("unnamed bounded motion"));
    default: return sx_point_title(point, dimension, digits);
    }
}

char *sx_cloud_title(const SxAttractor *attractor)
{
    g_autofree char *name = sx_attractor_title(attractor->shape, attractor->point, 0, 1, 1),
                    *exponent = sx_exponent_title(attractor->exponent, attractor->exponent_error);
    /* Translators: an attractor and its largest Lyapunov exponent. */
    return attractor->shape == SX_SHAPE_CHAOTIC ? g_strdup_printf(_("%s, exponent %s"), name, exponent)
                                                : g_steal_pointer(&name);
}

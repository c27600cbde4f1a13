/*
 * Basins against what an expert would write by hand: the right-hand side compiled in C, and GSL's rkck cell by cell on
 * one thread, with the same tolerance and the same traps. The argument is separatrix-cli, which is timed as a process.
 */
#include "analysis/survey.h"
#include "support.h"
#include "timing.h"

#include <gsl/gsl_odeiv2.h>

enum { SIDE = 512, LARGE_SIDE = 2048 };

static int holling_tanner(double t, const double *s, double *rates, void *data)
{
    const double *p = data, u = s[0], v = s[1], A = p[0], M = p[1], C = p[2], Q = p[3], S = p[4];
    rates[0] = ((1 - u) * (u - M) * (u + A) - Q * v) * u * (u + C);
    rates[1] = S * (u + C - v) * (u + A) * v;
    return 0;
}

static int enrichment(double t, const double *s, double *rates, void *data)
{
    const double *p = data, eaten = s[0] / (1 + p[1] * s[0]) * s[1];
    rates[0] = 10 * s[0] * (1 - s[0] / p[0]) - eaten;
    rates[1] = 4 * eaten - 10 * s[1];
    return 0;
}

static int pendulum(double t, const double *s, double *rates, void *data)
{
    rates[0] = s[1];
    rates[1] = -sin(s[0]) - *(const double *)data * s[1] * exp(0.05 * s[1]);
    return 0;
}

static int duffing(double t, const double *s, double *rates, void *data)
{
    rates[0] = s[1];
    rates[1] = s[0] - s[0] * s[0] * s[0] - *(const double *)data * s[1];
    return 0;
}

static const struct {
    const char *name, *text;
    int (*field)(double, const double *, double *, void *);
} models[] = {
    {"Holling-Tanner",
     "u' = ((1 - u)*(u - M)*(u + A) - Q*v)*u*(u + C);v' = S*(u + C - v)*(u + A)*v;A = 0.1;M = 0.05;C = 0.05;Q = 0.2;S "
     "= 0.15;u in [0, 1];v in [0, 1]",
     holling_tanner},
    {"stable cycle",
     "E = x/(1 + h*x)*y;x' = 10*x*(1 - x/K) - E;y' = 4*E - 10*y;K = 25;h = 0.3;x in [0, 30];y in [0, 60]", enrichment},
    {"pendulum", "x' = y;y' = -sin(x) - c*y*exp(0.05*y);c = 0.3;x in [-7, 7];y in [-4, 4]", pendulum},
    {"Duffing", "x' = y;y' = x - x^3 - c*y;c = 0.15;x in [-2.5, 2.5];y in [-2.5, 2.5]", duffing},
};

static int fate_by_gsl(gsl_odeiv2_driver *driver, const SxTraps *traps, double *state)
{
    double time = 0, step = 0.1 * traps->flow->time_scale;
    SxStay stay = {0, 0};
    gsl_odeiv2_driver_reset(driver);
    for (int k = 0; k < 5000; k++) {
        const double before[] = {state[0], state[1]}, earlier = time;
        if (gsl_odeiv2_evolve_apply(driver->e, driver->c, driver->s, driver->sys, &time, 1e300, &step, state))
            break;
        const int fate = sx_traps_judge(
            traps, &(SxStride){before, driver->e->dydt_in, state, driver->e->dydt_out, time - earlier, time}, &stay);
        if (fate != SX_FATE_PENDING)
            return fate;
    }
    return SX_FATE_UNDECIDED;
}

static double time_baseline(int model, const SxAttractors *attractors, int side, guint8 *labels)
{
    const SxFlow *flow = attractors->flow;
    const gsl_odeiv2_system system = {models[model].field, NULL, 2, (void *)flow->parameters};
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_scaled_new(&system, gsl_odeiv2_step_rkck, 1, SX_BASIN_TOLERANCE,
                                                                   SX_BASIN_TOLERANCE, 1, 0, flow->scale);
    const double start = milliseconds();
    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++) {
            double state[2];
            sx_view_state(attractors->view, (SxPoint2){(column + 0.5) / side, (row + 0.5) / side}, state);
            labels[row * side + column] = fate_by_gsl(driver, attractors->traps, state);
        }
    gsl_odeiv2_driver_free(driver);
    return milliseconds() - start;
}

static double percent_differing(const guint8 *a, const guint8 *b)
{
    int count = 0;
    for (int k = 0; k < SIDE * SIDE; k++)
        count += ((a[k] ^ b[k]) & SX_LABEL_MASK) != 0;
    return 100.0 * count / (SIDE * SIDE);
}

static void measure(int model, const char *cli)
{
    g_autoptr(Bench) bench = bench_new("%s", models[model].text);
    g_autofree char *text = g_strdelimit(g_strdup(models[model].text), ";", '\n'),
                    *path = g_build_filename(g_get_user_data_dir(), "model.sx", NULL);
    g_file_set_contents(path, text, -1, NULL);
    double megabytes = 0;
    const double large =
        model ? 0 : time_process((const char *[]){cli, "basins", path, "--size", "2048x2048", NULL}, 15, &megabytes);
    const double every =
        time_process((const char *[]){cli, "basins", path, "--exhaustive", "--threads", "1", NULL}, 5, NULL);
    const double quick = time_process((const char *[]){cli, "basins", path, NULL}, 5, NULL);

    g_autoptr(SxSurvey) survey = sx_survey_new(&bench->flow, &bench->view);
    g_autoptr(SxBasins) exhaustive = sx_survey_basins_new(survey, SIDE, SIDE, true),
                        refined = sx_survey_basins_new(survey, SIDE, SIDE, false);
    const SxAttractors *attractors = sx_survey_attractors(survey);
    const double start = milliseconds();
    sx_basins_refine(exhaustive, 1);
    const double loop = milliseconds() - start;
    sx_basins_refine(refined, 1);
    g_autofree guint8 *labels = g_malloc0((size_t)LARGE_SIDE * LARGE_SIDE);
    const double baseline = time_baseline(model, attractors, SIDE, labels);
    const guint8 *truth = sx_basins_labels(exhaustive, &(SxGrid){0});
    printf("%-15s baseline %6.0f ms | exhaustive %5.0f ms, %4.1f times, its loop alone %4.1f times, %.4f%% unlike "
           "baseline | refined %5.1f ms, "
           "%.4f%% unlike exhaustive\n",
           models[model].name, baseline, every, baseline / every, baseline / loop, percent_differing(labels, truth),
           quick, percent_differing(sx_basins_labels(refined, &(SxGrid){0}), truth));
    if (model == 0) {
        const double large_baseline = time_baseline(model, attractors, LARGE_SIDE, labels);
        printf("  2048 x 2048   baseline %6.0f ms | refined %.1f ms, %.0f times, %.0f MB\n", large_baseline, large,
               large_baseline / large, megabytes);
    }
}

int main(int argc, char **argv)
{
    printf("512 x 512 cells, %s\n", sx_simd_name(sx_simd_best()));
    for (int model = 0; model < (int)G_N_ELEMENTS(models); model++)
        measure(model, argv[1]);
    return 0;
}

#pragma once

#include <glib.h>
#include <gsl/gsl_sort_double.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>

static inline double milliseconds(void)
{
    return (double)g_get_monotonic_time() / 1000;
}

/* Sorts the values. */
static inline double quantile(double *values, size_t count, double share)
{
    gsl_sort(values, 1, count);
    return values[(size_t)(share * (double)(count - 1))];
}

/* The median time of up to 32 runs of a command, and its peak memory. */
static inline double time_process(const char *const *argv, int runs, double *megabytes)
{
    double times[32] = {0};
    for (int k = 0; k < runs; k++) {
        const double start = milliseconds();
        GPid pid = 0;
        int status = 0;
        struct rusage usage = {0};
        g_assert_true(
            g_spawn_async(NULL, (char **)argv, NULL,
                          G_SPAWN_DO_NOT_REAP_CHILD | G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL,
                          NULL, &pid, NULL));
        g_assert_true(wait4(pid, &status, 0, &usage) == pid && status == 0);
        times[k] = milliseconds() - start;
        if (megabytes)
            *megabytes = (double)usage.ru_maxrss / 1024;
    }
    return quantile(times, runs, 0.5);
}

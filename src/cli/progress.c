#include "cli/progress.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

#define WIPE_LINE "\r\033[K"

static GThread *painter;
static GMutex mutex;
static GCond ended;
static bool has_ended;
static atomic_int per_cent = -1;

static gpointer paint(gpointer unused)
{
    const gint64 start = g_get_monotonic_time();
    int seconds = 0;
    g_mutex_lock(&mutex);
    while (!has_ended) {
        if (g_cond_wait_until(&ended, &mutex, start + (seconds + 1) * G_TIME_SPAN_SECOND))
            continue;
        const int done = per_cent;
        g_autofree char *text = done < 0 ? g_strdup_printf(_("Working for %d s…"), seconds + 1)
                                         : g_strdup_printf(_("%d%% after %d s…"), done, seconds + 1);
        (void)fprintf(stderr, WIPE_LINE "%s", text);
        seconds++;
    }
    g_mutex_unlock(&mutex);
    if (seconds > 0)
        (void)fputs(WIPE_LINE, stderr);
    return NULL;
}

void sx_progress_begin(void)
{
    if (isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0)
        painter = g_thread_new("progress", paint, NULL);
}

void sx_progress_report(double share)
{
    per_cent = (int)floor(100 * CLAMP(share, 0, 1));
}

void sx_progress_end(void)
{
    if (!painter)
        return;
    g_mutex_lock(&mutex);
    has_ended = true;
    g_cond_signal(&ended);
    g_mutex_unlock(&mutex);
    g_thread_join(g_steal_pointer(&painter));
}

#include "base/parallel.h"

#include <glib.h>
#include <pthread.h>
#include <stdatomic.h>

enum { MAX_THREADS = 256 };

/*
 * With a budget, items go in waves that grow while twice their mean cost fits into what is left. Each may spend half of
 * that, so a wave of unusually dear items can pass the budget.
 */
enum { SMALLEST_WAVE = 2 };

typedef struct {
    void (*work)(void *data);
    void *data;
    int64_t work_before;
    _Atomic int64_t work_of_helpers;
} Job;

static void *run_job(void *data)
{
    Job *job = data;
    sx_work_done = job->work_before;
    job->work(job->data);
    atomic_fetch_add(&job->work_of_helpers, sx_work_done - job->work_before);
    return NULL;
}

/* The work shares itself out, so a thread that cannot be started is not missed. */
void sx_parallel(int threads, void (*work)(void *data), void *data)
{
    Job job = {work, data, sx_work_done};
    pthread_t helpers[MAX_THREADS];
    int started = 0;
    while (started + 1 < threads && started < MAX_THREADS &&
           pthread_create(&helpers[started], NULL, run_job, &job) == 0)
        started++;
    work(data);
    while (started > 0)
        pthread_join(helpers[--started], NULL);
    sx_work_add(job.work_of_helpers);
}

typedef struct {
    SxItemWork *work;
    void *data;
    SxCancel cancel;
    int64_t budget; /* of each item, or 0 */
    const int *order;
    int end;
    atomic_int taken;
    atomic_bool is_cut_short;
} Wave;

static void run_wave(void *data)
{
    Wave *self = data;
    for (int k; (k = atomic_fetch_add(&self->taken, 1)) < self->end;) {
        const SxCancel cancel = self->budget ? sx_cancel_with_budget(self->cancel, self->budget) : self->cancel;
        if (!sx_cancel_is_requested(cancel))
            self->work(self->data, self->order[k], cancel);
        if (sx_cancel_is_spent(cancel))
            self->is_cut_short = true;
    }
}

/* Coarse to fine: the first, the middle, the quarters and so on. */
static int *spread_indices(int count)
{
    int *order = g_new0(int, (size_t)count + 1), listed = 1;
    for (int stride = 1 << g_bit_storage((gulong)count); stride > 0; stride /= 2)
        for (int index = stride; index < count; index += 2 * stride)
            order[listed++] = index;
    return order;
}

bool sx_parallel_items(int threads, SxCancel cancel, int count, SxItemWork *work, void *data)
{
    g_autofree int *order = spread_indices(count);
    Wave wave = {work, data, cancel, 0, order};
    const int64_t before = sx_work_done;
    while (wave.end < count && !sx_cancel_is_spent(cancel)) {
        const int first = wave.end;
        int size = count;
        if (cancel.work_limit > 0) {
            const int64_t left = cancel.work_limit - sx_work_done,
                          fitting = left / (2 * (sx_work_done - before) / MAX(first, 1) + 1);
            size = (int)MAX(MIN(fitting, 2 * first), SMALLEST_WAVE);
            wave.budget = left / 2 + 1;
        }
        wave.end = MIN(first + size, count);
        wave.taken = first;
        sx_parallel(MIN(threads, wave.end - first), run_wave, &wave);
    }

    return wave.end == count && !wave.is_cut_short;
}

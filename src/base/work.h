/*
 * A count of the work that a thread has done, by which pictures are given budgets. The evaluators and the matrix
 * routines add to it by their sizes, so it is the same on every machine. Its unit is roughly a nanosecond.
 */
#pragma once

#include <stdint.h>

/* It includes the work of the helpers that the thread has waited for. */
extern _Thread_local int64_t sx_work_done __attribute__((tls_model("initial-exec")));

static inline void sx_work_add(int64_t work)
{
    sx_work_done += work;
}

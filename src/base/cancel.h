/* Lets a long computation be followed and abandoned from outside. */
#pragma once

#include "base/work.h"

#include <stdbool.h>

typedef struct {
    bool (*requested)(const void *data); /* NULL if it never is */
    const void *data;
    void (*report)(double share); /* of the work that is done, from any thread; may be NULL */
    int64_t work_limit;           /* the count of work at which it is requested too, or 0 */
} SxCancel;

/* The same with a budget of work from now on, in place of any that it had. */
static inline SxCancel sx_cancel_with_budget(SxCancel self, int64_t budget)
{
    self.work_limit = sx_work_done + budget;
    return self;
}

/* The same with two thirds of what is left, so that some remains for what follows. */
static inline SxCancel sx_cancel_with_reserve(SxCancel self)
{
    if (self.work_limit > sx_work_done)
        self.work_limit -= (self.work_limit - sx_work_done) / 3;
    return self;
}

static inline bool sx_cancel_is_spent(SxCancel self)
{
    return self.work_limit > 0 && sx_work_done > self.work_limit;
}

static inline bool sx_cancel_is_requested(SxCancel self)
{
    return sx_cancel_is_spent(self) || (self.requested && self.requested(self.data));
}

static inline void sx_cancel_report(SxCancel self, double share)
{
    if (self.report)
        self.report(share);
}

/* Lets a long computation be followed and abandoned from outside. */
#pragma once

#include <stdbool.h>

typedef struct {
    bool (*requested)(const void *data); /* NULL if it never is */
    const void *data;
    void (*report)(double share); /* of the work that is done, from any thread; may be NULL */
} SxCancel;

static inline bool sx_cancel_is_requested(SxCancel self)
{
    return self.requested && self.requested(self.data);
}

static inline void sx_cancel_report(SxCancel self, double share)
{
    if (self.report)
        self.report(share);
}

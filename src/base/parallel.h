/* Spreads one job over threads. */
#pragma once

#include "base/cancel.h"

/* Calls `work` once on each of `threads` threads, the caller's among them, and waits for all. */
void sx_parallel(int threads, void (*work)(void *data), void *data);

/* It must look at `cancel` before it trusts its own result. */
typedef void SxItemWork(void *data, int index, SxCancel cancel);

/*
 * Does so many items. With a budget they go in an order that spreads over the indices, and which are done does not
 * depend on the threads. Returns false if the budget left any undone.
 */
bool sx_parallel_items(int threads, SxCancel cancel, int count, SxItemWork *work, void *data);

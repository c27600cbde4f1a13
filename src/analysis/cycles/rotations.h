/* The cycles that go round a cylinder. */
#pragma once

#include "analysis/cycles/cycle-scan.h"

/*
 * For a planar flow with one angle: scans the map over one turn of it, forwards and backwards, and adds what it finds.
 * A pair of rotations between two samples, which are 1/32 of the region apart, is missed.
 */
void sx_rotations_find(SxCycleScan *scan, const SxFlow *flow, const SxView *view);

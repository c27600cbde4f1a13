/* What an analysis did not search, finish or name. Every result that may lack something says so with these. */
#pragma once

typedef enum {
    SX_DOUBT_UNDEFINED_EQUATIONS = 1 << 0,
    SX_DOUBT_UNPROVED_EQUILIBRIA = 1 << 1,
    SX_DOUBT_UNDECIDED_EQUILIBRIA = 1 << 2,
    SX_DOUBT_TOO_MANY_SADDLES = 1 << 3,

    SX_DOUBT_SCAN_CUT_SHORT = 1 << 4,
    SX_DOUBT_UNSTABLE_CYCLES = 1 << 5,
    SX_DOUBT_UNDECIDED_CYCLES = 1 << 6,

    SX_DOUBT_LONG_CYCLES = 1 << 7,
    SX_DOUBT_CYCLES_THROUGH_EVENTS = 1 << 8,
    SX_DOUBT_TOO_MANY_ATTRACTORS = 1 << 9,
    SX_DOUBT_UNDECIDED_ORBITS = 1 << 10,
    SX_DOUBT_UNNAMED_ATTRACTOR = 1 << 11,
    SX_DOUBT_COARSE_BASINS = 1 << 12,

    SX_DOUBT_REGIMES_WITHOUT_CYCLES = 1 << 13,
    SX_DOUBT_SWITCHES_LEFT_OUT = 1 << 14,
    SX_DOUBT_BRANCHES_CUT_SHORT = 1 << 15,
    SX_DOUBT_UNNAMED_BIFURCATIONS = 1 << 16,
    SX_DOUBT_UNNAMED_CYCLE_ENDS = 1 << 17,
    SX_DOUBT_UNDECIDED_REGIME = 1 << 18,
    SX_DOUBT_CURVES_LEFT_OUT = 1 << 19,
    SX_DOUBT_SAMPLED_CYCLES = 1 << 20,
    SX_DOUBT_DOUBLINGS_LEFT_OUT = 1 << 21,
    SX_DOUBT_UNFINISHED = 1 << 22,
    SX_DOUBT_BOUNDARIES_CUT_SHORT = 1 << 23,
    SX_DOUBT_NARROW_BRANCHES = 1 << 24,
    SX_DOUBT_OUT_OF_BUDGET = 1 << 25,

    SX_DOUBTS_OF_EQUILIBRIA = SX_DOUBT_SCAN_CUT_SHORT - SX_DOUBT_UNDEFINED_EQUATIONS,
    SX_DOUBTS_OF_CYCLES = SX_DOUBT_TOO_MANY_ATTRACTORS - SX_DOUBT_SCAN_CUT_SHORT,
    SX_DOUBTS_OF_BASINS = SX_DOUBT_REGIMES_WITHOUT_CYCLES - SX_DOUBT_TOO_MANY_ATTRACTORS,
} SxDoubts;

enum { SX_DOUBT_COUNT = 26 };

/* Doubt i is the flag 1 << i. What it is about, in the words of the JSON. */
const char *sx_doubt_topic(int i);

/* Translated: a whole sentence, and a few words for a legend. */
const char *sx_doubt_sentence(int i);
const char *sx_doubt_brief(int i);

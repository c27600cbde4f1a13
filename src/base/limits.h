/* The limits of a model. docs/language.md states them. */
#pragma once

enum {
    SX_MAX_VARIABLES = 64,
    SX_MAX_FIGURES = 50,
    SX_MAX_ANNOTATIONS = 300,
    SX_MAX_PARAMETERS = 8192,
    SX_MAX_SEEDS = 200,
    SX_MAX_SCENARIOS = 200,
    SX_MAX_RULES = 64, /* events and sources of noise */
    SX_MAX_FILE_BYTES = 4 << 20,
    SX_MAX_FIGURE_BYTES = 256 << 20,
    SX_MAX_TABLE_ROWS = 20000,
    SX_MAX_TABLE_COLUMNS = 200,
    SX_MAX_TABLE_CELLS = 120000, /* so that a table always fits into a saved file */
    SX_MAX_NESTING = 200,        /* brackets within brackets */
    SX_MAX_DEPTH = 2000,         /* operations on top of one another, through helpers and functions */
    SX_MAX_EXPANSION = 500000,   /* operations once every function is written out */
};

/* The layers of a portrait, as files and the command line name them. */
#pragma once

#include "base/error.h"

typedef enum {
    SX_LAYER_BASINS = 1 << 0,
    SX_LAYER_FIELD = 1 << 1,
    SX_LAYER_NULLCLINES = 1 << 2,
    SX_LAYER_EQUILIBRIA = 1 << 3,
    SX_LAYER_SEPARATRICES = 1 << 4,
    SX_LAYER_CYCLES = 1 << 5,
    SX_LAYER_ORBITS = 1 << 6,
    SX_LAYER_LEGEND = 1 << 7,
    SX_LAYER_STREAMLINES = 1 << 8,
    SX_LAYER_SIGNS = 1 << 9,
    SX_LAYER_EIGENVECTORS = 1 << 10,
    SX_LAYER_CONVERGENCE = 1 << 11,
    SX_LAYER_LEVELS = 1 << 12,
    SX_LAYER_SURFACES = 1 << 13,
    SX_LAYER_SECTION = 1 << 14,
    SX_LAYER_POLAR = 1 << 15,
    SX_LAYER_ANNOTATIONS = 1 << 16,
    SX_LAYER_NULLCLINE_ARROWS = 1 << 17,
    SX_LAYER_COLOURS = 1 << 18,
    SX_LAYER_ALL_SERIES = 1 << 19,
    SX_LAYER_MEANS = 1 << 20,
    SX_LAYER_DATES = 1 << 21,
    SX_LAYER_EQUAL_SCALES = 1 << 22,
    SX_LAYER_THOROUGH = 1 << 23,
    SX_LAYERS_DEFAULT = (SX_LAYER_STREAMLINES - 1) | SX_LAYER_ANNOTATIONS,
} SxLayers;

enum { SX_LAYER_COUNT = 24 };

/* Layer i is the flag 1 << i. */
const char *sx_layer_name(int i);
const char *sx_layer_title(int i);

/* Switches the layers of a comma-separated list on or off. */
bool sx_layers_switch(SxLayers *layers, const char *list, bool on, GError **error);

/* The names that a document gives to what the program has found, and what the pointer could name. */
#pragma once

#include "plot/layers/chart.h"
#include "portrait/portrait.h"

/* In a plane of variables. */
void sx_place_names(const SxChartSetup *setup, const SxPortrait *portrait);

/* The annotation of that kind and index, if the document shows one. May be NULL. */
const SxAnnotation *sx_shown_name(const SxDocument *document, SxDrawKind kind, int index);

/* The equilibrium that an annotation names, or NULL. It says in the legend if that could be any of several. */
const SxEquilibrium *sx_named_equilibrium(const SxAnnotation *annotation, const SxPortrait *portrait, SxLegend *legend);

/* The key of an orbit that has a colour or a name. */
void sx_add_orbit_key(SxLegend *legend, const SxOrbitLayers *orbit_layers, int seed, SxPen pen);

/* The subject of an annotation for the equilibrium or the curve at a point of a plane, with its kind; or NULL. */
char *sx_pick_nameable(const SxFrame *frame, const SxPortrait *portrait, SxPoint2 pointer, SxDrawKind *kind);

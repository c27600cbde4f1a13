/* The quick part of a portrait that does not depend on the seeds. It never changes, and is held with sx_shared_ref. */
#pragma once

#include "analysis/field/field.h"
#include "analysis/field/nullclines.h"
#include "analysis/field/switching-lines.h"
#include "analysis/survey.h"
#include "document/document.h"

/* A layer that is off, or does not apply, is NULL. */
typedef struct {
    SxDocument *document;
    SxView view;
    const SxKind *kind; /* at these parameters */
    double period;      /* as in SxFlow */
    const SxEquilibriumSet *equilibria;
    const SxSeparatrices *separatrices;
    GPtrArray *nullclines[2], *streamlines;
    SxSwitchingLines switching_lines;
    GPtrArray *graph; /* see sx_field_graph */
    GArray *levels;   /* SxLevel */
    GArray *arrows, *sign_arrows, *nullcline_arrows[2];
    GArray *surfaces[3]; /* SxTriangle */
    SxRegions *signs;
    GPtrArray *functions; /* a path for each formula of the graph, of its variable and its value */
    int argument;         /* that variable */

    SxTape *level; /* see sx_system_compile */
} SxFieldLayers;

/* The survey is the document's. */
SxFieldLayers *sx_field_layers_new(const SxDocument *document, SxSurvey *survey);

/* The annotations of any flat panel: those whose coordinates or variables are on its axes. */
#pragma once

#include "document/document.h"
#include "plot/drawing/labels.h"
#include "plot/drawing/sheet.h"
#include "portrait/annotating.h"

#define SX_ANNOTATION_SIZE 15.0

typedef struct {
    const char *name;
    SxRange range;
} SxChartAxis;

/* Everything is borrowed. */
typedef struct {
    SxSheet *sheet;
    SxFrame frame;
    const SxDocument *annotated; /* whose annotations are shown; it may be newer than the next */
    const SxDocument *document;  /* whose parameters the picture has */
    const char *across;
    const SxChartAxis *ups; /* a time series has several quantities on its upright axis */
    int up_count;
    const SxView *view; /* of a plane of variables, in which curves are traced; otherwise NULL */
    SxLabels *labels;
    bool has_strip; /* under the frame, which takes the numbers of its lower axis */
} SxChartSetup;

typedef struct SxChart SxChart;

SxChart *sx_chart_new(const SxChartSetup *setup);
void sx_chart_free(SxChart *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxChart, sx_chart_free)

const SxChartSetup *sx_chart_setup(const SxChart *self);

/* The plane of the lower axis and one of the upright ones, and a formula in it. */
SxView sx_chart_view(const SxChartSetup *setup, int up);
SxTape *sx_chart_compile(const SxChartSetup *setup, int up, const char *formula, SxAxisUse *use);

/* How many a document shows. */
guint sx_count_annotations(const SxDocument *document);

/* With the marks on them. `frame` may count the same places by other numbers. */
void sx_chart_draw_axes(const SxChart *self, const SxFrame *frame, const char *across, const char *up);

/* The curves, lines and points, with their keys. */
void sx_chart_draw(const SxChart *self, cairo_t *cr, SxLegend *legend);

/* Call once the labels know all that is drawn. */
void sx_chart_place_labels(const SxChart *self);

/* The annotation's own colour, or else the one that is given. */
SxColour sx_annotation_colour(const SxAnnotation *annotation, const SxStyle *style, SxColour usual);

/* Its label at the document's parameters. */
SxMath *sx_annotation_words(const SxAnnotation *annotation, const SxDocument *document, double size);

/* Places that label, if there is one, beside a point or along a curve. */
void sx_name_point(const SxChartSetup *setup, const SxAnnotation *annotation, SxColour usual, SxPoint2 at);
void sx_name_curve(const SxChartSetup *setup, const SxAnnotation *annotation, SxColour usual, const SxCurve *curve);

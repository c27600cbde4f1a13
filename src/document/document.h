/*
 * What the user chose: a model, its parameters, the window, the seeds and the layers. Its fields are read directly.
 * Outside this folder they change only through document/changes.h and document/data.h.
 */
#pragma once

#include "analysis/basins/attractors.h"
#include "document/annotation.h"
#include "document/layout.h"
#include "dynamics/chance/sampler.h"
#include "dynamics/sweep.h"
#include "formats/table/dataset.h"
#include "language/layers.h"

enum { SX_USUAL_RUNS = 50, SX_USUAL_SEED = 1 };
enum { SX_NO_SCENARIO = -1, SX_MOST_GRAPHS = 6 };

/* How space is seen: turned about the upright axis and tilted, in degrees. */
typedef struct {
    double turn, tilt, zoom;
} SxCamera;

#define SX_DEFAULT_CAMERA ((SxCamera){-35.5, 21.8, 1})

/* What the frozen curves are computed from. NaN, and no seeds, stand for the document's own. */
typedef struct {
    double *parameters; /* NULL while nothing is frozen */
    GArray *seeds;
    double slice[SX_MAX_VARIABLES];
} SxFrozen;

/* What the program chose in the course of a session, so that a figure or a reopened file can choose the same. */
typedef struct {
    double duration; /* or 0 */
    int colour_count;
    guint8 colours[SX_MAX_ATTRACTORS]; /* of the attractors that are listed */
} SxAutomaticChoices;

/* The parts of a document, as a change names them. */
typedef enum {
    SX_CHANGE_MODEL = 1 << 0,
    SX_CHANGE_PARAMETERS = 1 << 1,
    SX_CHANGE_WINDOW = 1 << 2,
    SX_CHANGE_ORBITS = 1 << 3, /* seeds, the span of time, chance, and what is frozen */
    SX_CHANGE_LAYERS = 1 << 4,
    SX_CHANGE_AXES = 1 << 5, /* what is on them in any view, their scales, and the slice */
    SX_CHANGE_CAMERA = 1 << 6,
    SX_CHANGE_VIEW = 1 << 7,
    SX_CHANGE_DRAFT = 1 << 8,
    SX_CHANGE_FIGURE = 1 << 9,
    SX_CHANGE_TABLE = 1 << 10,        /* the observations, and how they are fitted */
    SX_CHANGE_SWEEP_WINDOW = 1 << 11, /* a pan or a zoom of the diagram or the regimes */
    SX_CHANGE_ANNOTATIONS = 1 << 12,
    SX_CHANGE_SCENARIO = SX_CHANGE_AXES | SX_CHANGE_PARAMETERS | SX_CHANGE_WINDOW | SX_CHANGE_ORBITS,
    SX_CHANGE_ALL = (1 << 13) - 1,
    SX_CHANGE_FOLLOWS = 1 << 13, /* with others: it only completes the last change */
} SxChange;

/* Runs after a change, when the document is whole again. */
typedef void SxDocumentChanged(SxChange change, void *data);

typedef struct {
    SxDocumentChanged *changed; /* may be NULL */
    void *data;
    int open_groups;
    SxChange unreported;
} SxObserver;

typedef struct {
    SxSystem *system;
    double *parameters;
    SxBox window;
    SxBox home;  /* the window before any pan or zoom */
    int axes[3]; /* as in SxView */
    /* With a helper on an axis, what each of the two or three axes shows; otherwise NULL. `axes` then has the variables
     * among them. */
    GStrv quantities;
    SxRange quantity_ranges[3]; /* of those helpers; not usable while they frame themselves */
    SxCamera camera;
    double slice[SX_MAX_VARIABLES]; /* NaN: at the default start */
    GArray *seeds;                  /* rows of coordinates and a time; NaN: as in the default start */
    int selected;                   /* the seed whose time series is shown, if there is any */
    double time_from, duration;     /* what is shown; a duration of 0 is chosen to suit the orbit */
    SxChance chance;
    int runs;             /* that are drawn, with chance */
    int section_variable; /* whose plane and maxima the section shows; -1 for the first that is not on the plane's axes
                           */
    double section_level; /* NaN for the variable's mean */
    SxLayers layers;
    double field_time; /* since the start, at which a field that changes is shown; it is not saved */
    bool travels;      /* every orbit is followed in time, for an animation; it is not saved */
    char *level;       /* the formula of the level curves, or NULL */
    GStrv series;      /* the variables and helpers of the time series */
    bool logarithmic_time, logarithmic_series;
    SxSweep sweeps[2];      /* of the diagram, and with it of the map; -1 where there is no parameter */
    SxRange sweep_homes[2]; /* their ranges before any pan or zoom */
    char *upright;          /* see sx_document_upright; NULL follows the plane */
    SxRange upright_range;  /* not usable while it frames itself */
    int scenario;
    char *graph;            /* formulas of one variable, or NULL */
    GPtrArray *annotations; /* SxAnnotation */
    GPtrArray *authored;    /* those that the model's text has */
    SxFrozen frozen;
    SxPanels view;   /* the one that is shown */
    SxFigure figure; /* as last exported; without panels if none has been */
    SxAutomaticChoices automatic;
    const SxDataset *data; /* may be NULL; see document/data.h */
    GStrv matches;         /* for each of its columns */
    GStrv held;            /* by a fit; may be NULL */
    bool logarithmic_misfit;
    char *draft;         /* edited text that could not be read, or NULL */
    bool is_draft_stale; /* its file does not show that it began from the model's text */
    SxObserver observer; /* a copy has none */
} SxDocument;

/* document/storage.h and document/opening.h make documents. */
SxDocument *sx_document_copy(const SxDocument *self);
void sx_document_free(SxDocument *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SxDocument, sx_document_free)

/* How many times the usual budgets its pictures have. */
static inline int sx_document_patience(const SxDocument *self)
{
    enum { THOROUGH = 30 };
    return self->layers & SX_LAYER_THOROUGH ? THOROUGH : 1;
}

/* By its name in any case, by the English one of a built-in model, or by its number from 1. -1 and an error if there is
 * none. */
int sx_document_find_scenario(const SxDocument *self, const char *name, GError **error);

/* Likewise one of the model's figures. */
int sx_document_find_figure(const SxDocument *self, const char *name, GError **error);

static inline const SxAnnotation *sx_document_annotation(const SxDocument *self, guint index)
{
    return self->annotations->pdata[index];
}

/* Its index, or -1. */
int sx_document_find_annotation(const SxDocument *self, const char *key);
/* The annotation of one orbit or nullcline, or with an index of 0 that of a kind which has no subject. May be NULL. */
const SxAnnotation *sx_document_name_of(const SxDocument *self, SxDrawKind kind, int index);
/* Fills in the colour of each orbit, or SX_NO_INK. */
void sx_document_orbit_inks(const SxDocument *self, int *inks);

/* Whether a helper is on that axis, and whether one is on either axis of the plane. */
bool sx_document_has_helper_on(const SxDocument *self, int axis);
static inline bool sx_document_has_helper_plane(const SxDocument *self)
{
    return sx_document_has_helper_on(self, 0) || sx_document_has_helper_on(self, 1);
}
/* The name of what an axis shows, or NULL. */
char *sx_document_axis_name(const SxDocument *self, int axis);
/* All of them, as sx_document_set_axes takes them. */
char *sx_document_axes_text(const SxDocument *self);

/* Resolves seed `index`, or the default start if there is no such seed. */
void sx_document_seed(const SxDocument *self, int index, double *state);
/* The time at which that seed holds. */
double sx_document_seed_time(const SxDocument *self, int index);
/* The variable that the graph's formulas are functions of, or -1. */
int sx_document_graph_variable(const SxDocument *self);
/* What the diagram has on its upright axis: the name of a variable or a helper, or SX_UPRIGHT_PERIOD. */
const char *sx_document_upright(const SxDocument *self);
#define SX_UPRIGHT_PERIOD "cycle period"
/* The document of the frozen curves, or NULL. */
SxDocument *sx_document_frozen(const SxDocument *self);

/* The variable of the section, as chosen or by default. */
int sx_document_section_variable(const SxDocument *self);

/* Whether every variable may be a population, so that individuals can be counted. */
bool sx_document_can_count(const SxDocument *self);

/* Whether the time series is the main picture: with t or events, a phase line says little, and dy/dx asks for none. */
bool sx_document_is_slope_field(const SxDocument *self);

/* Whether it has what all these panels need. */
bool sx_document_has_panels(const SxDocument *self, SxPanels panels);

/* Whether its two variables are an angle and something that can be a radius. */
bool sx_document_can_be_polar(const SxDocument *self);

/* Fails, with the place in the file, if the parameters make a delay negative. */
bool sx_document_check(const SxDocument *self, GError **error);

SxView sx_document_view(const SxDocument *self, int width, int height);

/* The flow borrows from the document. Its region spans the window and the home window. */
void sx_document_flow(const SxDocument *self, SxFlow *flow);

/* Whether two documents differ at most in their orbits. */
bool sx_document_same_field(const SxDocument *a, const SxDocument *b);
/* For two documents of one model. */
bool sx_document_same_seeds(const SxDocument *a, const SxDocument *b);

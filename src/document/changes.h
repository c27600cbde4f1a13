/*
 * The ways in which a document changes. Each keeps it valid, and reports the parts that it touched to the observer.
 * One that returns false has changed nothing. An index that is out of bounds is a fault of the caller.
 */
#pragma once

#include "document/document.h"

/* In place of the last observer. */
void sx_document_observe(SxDocument *self, SxDocumentChanged *changed, void *data);

/* Changes between these two are reported as one. Groups may nest. */
void sx_document_begin_group(SxDocument *self);
void sx_document_end_group(SxDocument *self);

/* parameters.c. A value that would make a delay negative is refused, with the place of that delay in the file. */

/* Also leaves the scenario. */
bool sx_document_set_parameter(SxDocument *self, int index, double value, GError **error);

/* All at once, but for those that are NaN. The scenario keeps its name. */
bool sx_document_set_parameters(SxDocument *self, const double *values, GError **error);

/*
 * Returns parameters, window, seeds and duration to the file's, and then applies a scenario, or SX_NO_SCENARIO, and
 * `values` as above, unless that is NULL.
 */
bool sx_document_set_scenario(SxDocument *self, int scenario, const double *values, GError **error);

/* A list as in a scenario's line, applied to the scene as it is. */
bool sx_document_apply_settings(SxDocument *self, const char *list, GError **error);

/* annotating.c */

/* It takes the place of one with the same key, and of the one with `old_key`, which may be NULL. */
bool sx_document_annotate(SxDocument *self, const SxAnnotation *annotation, const char *old_key, GError **error);
/* The same from a line's text. */
bool sx_document_draw(SxDocument *self, const char *text, GError **error);
/* An unknown key changes nothing. */
void sx_document_erase(SxDocument *self, const char *key);

/* sweeps.c */

/* Chooses a parameter with its slider's range. If the other sweep had it, the two change places. */
void sx_document_set_sweep(SxDocument *self, int which, int parameter);
/* Sets both the range and its home. */
void sx_document_set_sweep_range(SxDocument *self, int which, SxRange range);

/* These pan or zoom the regimes and the diagram. NULL leaves the upright axis alone. False if a range is too narrow or
 * too wide. */
bool sx_document_move_sweeps(SxDocument *self, SxRange across, SxRange up);
bool sx_document_move_diagram(SxDocument *self, SxRange across, const SxRange *up);

/* Undoes both. */
void sx_document_reset_sweeps(SxDocument *self);

/* A variable, a helper or “period”, which then frames itself. An empty name follows the plane's horizontal axis. */
bool sx_document_set_upright(SxDocument *self, const char *name, GError **error);

/* seeds.c */

/* Also selects it. False if there are too many. */
bool sx_document_add_seed(SxDocument *self, const double *state);
void sx_document_move_seed(SxDocument *self, int index, const double *state);
void sx_document_set_seed_time(SxDocument *self, int index, double time);
void sx_document_remove_seed(SxDocument *self, int index);
void sx_document_clear_seeds(SxDocument *self);
void sx_document_select_seed(SxDocument *self, int index);

/* 0 leaves it to the program. */
bool sx_document_set_duration(SxDocument *self, double duration, GError **error);

/* A range that is not usable changes nothing. */
void sx_document_set_time_span(SxDocument *self, SxRange span);

/* For an animation. It is no part of the scene, so this reports nothing. */
void sx_document_let_travel(SxDocument *self);

/* chance.c */

/* So many to a unit of each variable; 0 stops counting them. */
bool sx_document_set_individuals(SxDocument *self, double individuals, GError **error);

/* A number at which the smallest population has a few hundred members when it fills its range. */
double sx_document_suggest_individuals(const SxDocument *self);

void sx_document_set_chance_seed(SxDocument *self, guint32 seed);
bool sx_document_set_runs(SxDocument *self, double runs, GError **error);

/* frozen.c */

/* Keeps the present parameters, seeds and slice for comparison, or drops them. */
void sx_document_freeze(SxDocument *self, bool frozen);

/* axes.c */

/* Pans or zooms the plane. `up` is ignored on a phase line. False if a range is too narrow or too wide to draw. */
bool sx_document_move_window(SxDocument *self, SxRange across, SxRange up);

/* Widens the window on the plane's axes, if it has to, until it holds these states, which have every column. */
void sx_document_bring_into_view(SxDocument *self, const SxPath *states);

/* These set both the window and its home: of a variable with its delayed values, and of every column. */
void sx_document_set_range(SxDocument *self, int variable, SxRange range);
void sx_document_set_home(SxDocument *self, const SxBox *home);

/* Returns the window and the sweeps to their homes, and the camera to its first place. */
void sx_document_reset_view(SxDocument *self);

/* Choosing what another axis has swaps the two. With one variable, choosing it for both gives the phase line. */
void sx_document_set_axis(SxDocument *self, int axis, int column);

/* The same by name, which may be a helper's. An empty name takes a helper off the third axis. */
bool sx_document_set_axis_name(SxDocument *self, int axis, const char *name, GError **error);

/* As sx_model_read_axes, but also with helpers, which may have ranges. */
bool sx_document_set_axes(SxDocument *self, const char *list, GError **error);

/* Of a column. A window that reaches down to zero then spans four decades. */
void sx_document_set_logarithmic(SxDocument *self, int column, bool logarithmic);

/* Which axes of the time series are logarithmic. */
void sx_document_set_series_scales(SxDocument *self, bool time, bool values);

/* All of them, from a comma-separated list as in a file. */
bool sx_document_set_scales(SxDocument *self, const char *list, GError **error);

/* NaN holds the variable at its default start. */
void sx_document_set_slice(SxDocument *self, int variable, double value);

/* The tilt and the zoom are brought within their limits. */
void sx_document_set_camera(SxDocument *self, SxCamera camera);

/* display.c */

/* Reports nothing if they are so already. */
void sx_document_set_layers(SxDocument *self, SxLayers layers);
void sx_document_switch_layers(SxDocument *self, SxLayers layers, bool on);

/* Checks the formula and switches its layer on. An empty one removes it. */
bool sx_document_set_level(SxDocument *self, const char *formula, GError **error);

/* The same for the graph's formulas, which are parted by commas. */
bool sx_document_set_graph(SxDocument *self, const char *list, GError **error);

/* A comma-separated list as in a file, or NULL for the first few variables. */
bool sx_document_set_series(SxDocument *self, const char *list, GError **error);

/* A variable, perhaps with a value, as in “z = 27”. An empty text leaves both to the program. */
bool sx_document_set_section(SxDocument *self, const char *text, GError **error);

/* The text that gives the present one. */
char *sx_document_section_text(const SxDocument *self);

/* The time since the start at which a changing field is shown. It is no part of the scene, so this reports nothing. */
void sx_document_set_field_time(SxDocument *self, double time);

/* One of the panels up to SX_PANEL_TIME. */
void sx_document_set_view(SxDocument *self, SxPanels view);

bool sx_document_set_figure(SxDocument *self, const SxFigure *figure, GError **error);

/* Edited text. NULL, and the model's own text, are no draft. */
void sx_document_set_draft(SxDocument *self, const char *text);

/* They only record what is on the screen already, so this reports nothing. */
void sx_document_note_choices(SxDocument *self, const SxAutomaticChoices *choices);

/* A document's table: what its columns stand for, and fitting the model to it. Changes are as in changes.h. */
#pragma once

#include "analysis/fit/fit.h"
#include "document/changes.h"

/* What a column is matched to if it holds the times. */
#define SX_TIME_NAME "t"

/* Takes a reference, and matches the columns as for a file's own table; see document/matching.h. NULL removes it. */
void sx_document_set_data(SxDocument *self, const SxDataset *data);
/* To a variable, a helper, SX_TIME_NAME, or "" for nothing. */
bool sx_document_match(SxDocument *self, int column, const char *name, GError **error);
/* Such as “x = Hare, y = 3”, in place of all the matches so far but that of the time. */
bool sx_document_match_list(SxDocument *self, const char *list, GError **error);

/* The other way round. "t =" stands for no column of times. */
char *sx_document_matches_text(const SxDocument *self);

/* NULL and an error that says what is missing. */
SxObservations *sx_document_observations(const SxDocument *self, GError **error);
/* Starts an orbit at the first observations, and sets the window, the series and the span of time to show them all. */
void sx_document_show_data(SxDocument *self);

/* A list of the parameters, and of the variables whose starts, a fit leaves alone. */
bool sx_document_set_held(SxDocument *self, const char *list, GError **error);
bool sx_document_holds(const SxDocument *self, const char *name);

/* Whether a fit compares logarithms. */
void sx_document_set_logarithmic_misfit(SxDocument *self, bool logarithmic);

/* Fits the parameters and the selected orbit's start, and sets them. Of `fit`, only `progress` is read. */
bool sx_document_fit(SxDocument *self, SxFit *fit, int threads, SxCancel cancel, GError **error);
/* Sets the values of a fit that was made on a copy, rounded to so many digits. */
bool sx_document_take_fit(SxDocument *self, const SxFit *fit, int digits, GError **error);

/* Such as “a” or “x(0)”. */
char *sx_unknown_title(const SxModel *model, const SxUnknown *unknown);
/* A sentence for each doubt about a fit, one to a line, or "". */
char *sx_fit_warnings(const SxModel *model, const SxFit *fit);

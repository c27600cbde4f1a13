/* What the columns of a table that is being opened stand for. */
#pragma once

#include "document/data.h"

/*
 * As sx_document_set_data, but by whole words, plurals and labels. Where no name tells, the columns are tried on the
 * variables in every order, which takes a fit each, and the best is kept. Returns whether that is how it was decided.
 */
bool sx_document_match_data(SxDocument *self, const SxDataset *data, int threads, SxCancel cancel);

/* Takes the table and the matches of another document of the same model. */
void sx_document_take_matches(SxDocument *self, const SxDocument *other);

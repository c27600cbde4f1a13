/* Reads tables as people save them; docs/data.md has the rules. */
#pragma once

#include "formats/table/cells.h"
#include "formats/table/dataset.h"

/* A number such as 1,234 that nothing in the table or in `mark` decides is an SX_ERROR_AMBIGUOUS. */
SxDataset *sx_table_parse(const char *text, SxDecimalMark mark, GError **error);
/* The same for text from the clipboard, of any size and with any line ends. */
SxDataset *sx_table_parse_pasted(const char *text, SxDecimalMark mark, GError **error);
/* Its errors, and its columns' flaws, name the file. */
SxDataset *sx_table_read(const char *path, SxDecimalMark mark, GError **error);

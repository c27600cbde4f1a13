#include "formats/table/dataset.h"

#include "base/limits.h"
#include "base/number.h"
#include "base/shared.h"

#include <math.h>

#define MISSING "NA"
enum { LONGEST_NAME = 60 };

static void clear_dataset(gpointer data)
{
    SxDataset *self = data;
    g_strfreev(self->names);
    g_strfreev(self->flaws);
    g_free(self->values);
    g_free(self->text);
    g_free(self->remarks);
}

static char *plain_name(const char *name)
{
    GString *plain = g_string_new(NULL);
    int length = 0;
    for (const char *at = name; *at && length < LONGEST_NAME; at = g_utf8_next_char(at)) {
        const gunichar c = g_utf8_get_char(at);
        const bool blank = !g_unichar_isgraph(c) || g_unichar_isspace(c) || strchr(",=#", *at);
        if (!blank || (plain->len && plain->str[plain->len - 1] != ' ')) {
            g_string_append_unichar(plain, blank ? ' ' : c);
            length++;
        }
    }
    return g_strchomp(g_string_free(plain, FALSE));
}

static void mend_names(GStrv names)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (int c = 0; names[c]; c++) {
        g_autofree char *given = names[c], *plain = plain_name(given);
        names[c] = *plain ? g_strdup(plain) : g_strdup_printf("%d", c + 1);
        for (int copy = 2; g_hash_table_contains(taken, names[c]); copy++) {
            g_autofree char *stem = g_utf8_substring(plain, 0, MIN(g_utf8_strlen(plain, -1), LONGEST_NAME - 8));
            g_free(names[c]);
            names[c] = g_strchug(g_strdup_printf("%s (%d)", g_strchomp(stem), copy));
        }
        g_hash_table_add(taken, names[c]);
    }
}

SxDataset *sx_dataset_new(int rows, GStrv names, double *values, GStrv flaws)
{
    SxDataset *self = sx_shared_new(sizeof *self, clear_dataset);
    *self = (SxDataset){rows, (int)g_strv_length(names), names, values,
                        flaws ? flaws : g_new0(char *, g_strv_length(names) + 1)};
    mend_names(names);
    for (int c = 0; !flaws && c < self->columns; c++)
        self->flaws[c] = g_strdup("");
    g_autofree char *header = g_strjoinv(", ", names);
    GString *text = g_string_new(header);
    for (int r = 0; r < rows; r++)
        for (int c = 0; c < self->columns; c++) {
            const double value = sx_dataset_at(self, r, c);
            g_string_append(g_string_append(text, c ? ", " : "\n"),
                            isnan(value) ? MISSING : sx_number_exact(value).text);
        }
    self->text = g_string_free(text, FALSE);
    return self;
}

bool sx_dataset_check_size(size_t rows, size_t columns, GError **error)
{
    return (rows <= SX_MAX_TABLE_ROWS && columns <= SX_MAX_TABLE_COLUMNS && rows * columns <= SX_MAX_TABLE_CELLS) ||
           sx_fail(error, _("a table can have at most %d rows, %d columns and %d cells"), SX_MAX_TABLE_ROWS,
                   SX_MAX_TABLE_COLUMNS, SX_MAX_TABLE_CELLS);
}

SxDataset *sx_dataset_parse(const char *text, GError **error)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", SX_MAX_TABLE_ROWS + 2),
                  names = g_strsplit(lines[0], ",", SX_MAX_TABLE_COLUMNS + 1);
    const guint rows = g_strv_length(lines) - 1, columns = g_strv_length(names);
    if (!sx_dataset_check_size(rows, columns, error))
        return NULL;
    if (rows == 0 || columns < 2) {
        sx_fail(error, _("a table needs a line of at least two names, and lines of numbers after it"));
        return NULL;
    }
    g_autofree double *values = g_new0(double, (size_t)rows *columns);
    for (guint r = 0; r < rows; r++) {
        g_auto(GStrv) cells = g_strsplit(lines[r + 1], ",", (int)columns + 1);
        bool good = g_strv_length(cells) == columns;
        for (guint c = 0; good && c < columns; c++) {
            double *value = &values[r * columns + c];
            *value = NAN;
            good =
                strcmp(g_strstrip(cells[c]), MISSING) == 0 || (sx_number_parse(cells[c], value) && fabs(*value) < 1e99);
        }
        if (!good) {
            sx_fail(error, _("row %d of the table must have a number or NA for each name"), (int)r + 1);
            return NULL;
        }
    }
    return sx_dataset_new((int)rows, g_steal_pointer(&names), g_steal_pointer(&values), NULL);
}

static int look_up(const SxDataset *self, const char *name)
{
    g_autofree char *plain = plain_name(name), *folded = g_utf8_casefold(plain, -1);
    int alike = -1;
    for (int c = self->columns - 1; c >= 0; c--) {
        g_autofree char *own = g_utf8_casefold(self->names[c], -1);
        if (strcmp(self->names[c], plain) == 0)
            return c;
        alike = strcmp(own, folded) == 0 ? c : alike;
    }
    return alike;
}

int sx_dataset_find(const SxDataset *self, const char *name, GError **error)
{
    const int column = look_up(self, name);
    if (column >= 0 && !*self->flaws[column])
        return column;
    g_autofree char *known = g_strjoinv(", ", self->names);
    if (column >= 0)
        sx_fail(error, "%s", self->flaws[column]);
    else
        sx_fail(error, _("the table has no column “%s”; it has: %s"), name, known);
    return -1;
}

/* --data, --map and --decimal. */
#include "cli/command.h"
#include "cli/output.h"
#include "cli/values.h"
#include "document/matching.h"
#include "formats/table/table.h"

char *sx_data_option, *sx_map_option, *sx_decimal_option;

static bool read_table(SxDocument *document, int threads, bool *is_by_fits, GError **error)
{
    const SxDecimalMark mark = g_strcmp0(sx_decimal_option, "point") == 0   ? SX_DECIMAL_POINT
                               : g_strcmp0(sx_decimal_option, "comma") == 0 ? SX_DECIMAL_COMMA
                                                                            : SX_DECIMAL_UNKNOWN;
    if (sx_decimal_option && !mark)
        return sx_fail_usage(error, _("--decimal takes “point” or “comma”"));
    g_autoptr(GError) cause = NULL;
    g_autoptr(SxDataset) data = sx_table_read(sx_data_option, mark, &cause);
    if (!data)
        return sx_fail(error, "%s%s%s", cause->message, cause->code == SX_ERROR_AMBIGUOUS ? "\n" : "",
                       cause->code == SX_ERROR_AMBIGUOUS ? _("Give --decimal point or --decimal comma.") : "");
    if (data->remarks)
        sx_warn("%s", data->remarks);
    if (sx_map_option)
        sx_document_set_data(document, data);
    else
        *is_by_fits = sx_document_match_data(document, data, threads, (SxCancel){NULL, NULL});
    return true;
}

bool sx_apply_data_options(SxDocument *document, int threads, GError **error)
{
    if (!sx_data_option && !sx_map_option)
        return true;
    g_autofree char *valid = sx_map_option ? g_utf8_make_valid(sx_map_option, -1) : NULL,
                    *list = valid ? g_utf8_normalize(valid, -1, G_NORMALIZE_NFC) : NULL;
    bool is_by_fits = false;
    if ((sx_data_option && !read_table(document, threads, &is_by_fits, error)) ||
        (list && !sx_document_match_list(document, list, error)))
        return false;
    g_autoptr(GError) cause = NULL;
    g_autoptr(SxObservations) observations = sx_document_observations(document, &cause);
    g_autofree char *names = document->data ? g_strjoinv(", ", document->data->names) : g_strdup("");
    if (!observations)
        return sx_fail(error, _("%s\nMatch columns as in --map t=Year,x=Hare. The table has: %s"), cause->message,
                       names);
    g_autofree char *matches = sx_document_matches_text(document);
    if (!list)
        sx_warn(is_by_fits ? _("No name tells, so the columns are taken as they fit best: %s; --map changes that.")
                           : _("The columns are taken as %s; --map changes that."),
                matches);
    sx_document_show_data(document);
    return true;
}

#include "cli/command.h"
#include "cli/output.h"
#include "cli/values.h"
#include "document/opening.h"

static char *output_option;

static const GOptionEntry options[] = {
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output_option, N_("The new file, ending in .sx or .ode"), N_("FILE")},
    SX_FIGURE_OPTION,
    SX_DATA_OPTIONS,
    G_OPTION_ENTRY_NULL,
};

static bool convert(SxInvocation *invocation, GError **error)
{
    g_autofree char *lower = g_ascii_strdown(output_option ? output_option : "", -1);
    if (!g_str_has_suffix(lower, ".sx") && !g_str_has_suffix(lower, ".ode"))
        return sx_fail_usage(error, _("name a file that ends in .sx or .ode with -o"));
    if (!sx_check_not_source(output_option, invocation->model, error) ||
        !sx_document_save(invocation->document, output_option, error))
        return false;
    if (invocation->json)
        sx_json_print_file(output_option);
    return true;
}

const SxCommand sx_convert_command = {"convert",
                                      N_("Write a model and its scene as a .sx or an XPPAUT file"),
                                      N_("Example:\n  separatrix-cli convert lotka-volterra --set a=2 -o lesson.sx"),
                                      true,
                                      options,
                                      convert,
                                      .keeps_axes = true};

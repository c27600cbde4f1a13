#include "base/translations.h"
#include "cli/command.h"
#include "cli/output.h"
#include "cli/values.h"

#include <errno.h>
#include <stdio.h>

enum { EXIT_BAD_INPUT = 1, EXIT_BAD_USAGE = 2 };

static const SxCommand *const commands[] = {
    &sx_list_command,      &sx_run_command, &sx_analyze_command,  &sx_nullclines_command, &sx_basins_command,
    &sx_bifurcate_command, &sx_map_command, &sx_lyapunov_command, &sx_ensemble_command,   &sx_infinity_command,
    &sx_blowup_command,    &sx_fit_command, &sx_plot_command,     &sx_convert_command};

static void print_help(void)
{
    sx_print("%s\n\n", _("Usage: separatrix-cli COMMAND MODEL [OPTION...]"));
    g_autoptr(GPtrArray) table = sx_table_new();
    for (size_t k = 0; k < G_N_ELEMENTS(commands); k++) {
        sx_table_add(table, "  %s", commands[k]->name);
        sx_table_add(table, "%s", _(commands[k]->summary));
    }
    sx_table_print(table, 2);
    sx_print("\n%s\n", _("MODEL is a file or the name of a built-in model.\n"
                         "\"separatrix-cli COMMAND --help\" lists a command's options, with an example.\n"
                         "The exit status is 0 for success, 1 for bad input and 2 for bad usage."));
}

static bool dispatch(int argc, char **argv, GError **error)
{
    if (argc < 2)
        return sx_fail_usage(error, _("name a command"));
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 || strcmp(argv[1], "help") == 0) {
        print_help();
        return true;
    }
    if (strcmp(argv[1], "--version") == 0) {
        sx_print("separatrix-cli %s\n", SX_VERSION);
        return true;
    }
    for (size_t k = 0; k < G_N_ELEMENTS(commands); k++)
        if (strcmp(argv[1], commands[k]->name) == 0)
            return sx_command_invoke(commands[k], argc - 1, argv + 1, error);
    return sx_fail_usage(error, _("there is no command “%s”"), argv[1]);
}

int main(int argc, char **argv)
{
    sx_translations_init();
    g_set_prgname("separatrix-cli");
    g_autoptr(GError) error = NULL;
    if (dispatch(argc, argv, &error) && (fflush(stdout) != 0 || ferror(stdout)))
        sx_fail(&error, _("the output could not be written: %s"), g_strerror(errno));
    if (!error)
        return 0;
    sx_warn("%s", error->message);
    if (!g_error_matches(error, SX_ERROR, SX_ERROR_USAGE))
        return EXIT_BAD_INPUT;
    sx_warn(_("Try “%s --help”."), g_get_prgname());
    return EXIT_BAD_USAGE;
}

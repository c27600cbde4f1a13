/* What every command of separatrix-cli has in common. */
#pragma once

#include "document/changes.h"

/* A command line, once the common options have been applied. */
typedef struct {
    SxDocument *document; /* NULL for a command without a model */
    const char *model;    /* as it was named */
    SxFlow flow;
    SxView view;
    bool ranged[SX_MAX_VARIABLES]; /* by --range */
    bool json;
} SxInvocation;

typedef struct {
    const char *name;
    const char *summary, *description; /* untranslated */
    bool needs_model;
    const GOptionEntry *options; /* may be NULL */
    bool (*run)(SxInvocation *invocation, GError **error);
    bool keeps_axes; /* logarithmic and delayed ones; the cells and lines of other commands are always linear */
} SxCommand;

extern const SxCommand sx_list_command, sx_run_command, sx_analyze_command, sx_nullclines_command, sx_basins_command,
    sx_plot_command, sx_bifurcate_command, sx_map_command, sx_infinity_command, sx_blowup_command, sx_convert_command,
    sx_fit_command, sx_lyapunov_command, sx_ensemble_command;

/* Parses the arguments that follow the program's name, and runs the command. */
bool sx_command_invoke(const SxCommand *command, int argc, char **argv, GError **error);

/* An option that takes a value. It is read as bytes, so that UTF-8 names work in every locale. */
#define SX_OPTION(name, variable, help, placeholder)                   \
    {                                                                  \
        name, 0, 0, G_OPTION_ARG_FILENAME, variable, help, placeholder \
    }
#define SX_REPEATED_OPTION(name, variable, help, placeholder)                \
    {                                                                        \
        name, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, variable, help, placeholder \
    }
#define SX_FLAG(name, variable, help)                       \
    {                                                       \
        name, 0, 0, G_OPTION_ARG_NONE, variable, help, NULL \
    }

/* --axes and --at, for the commands that work in a plane. */
extern char *sx_axes_option, **sx_at_option;
#define SX_SLICE_OPTIONS                                                                                   \
    SX_OPTION("axes", &sx_axes_option, N_("The two variables of the plane"), "X,Y"),                       \
        SX_REPEATED_OPTION("at", &sx_at_option,                                                            \
                           N_("Where the other variables are held, and the time of a field that changes"), \
                           N_("NAME=VALUE,..."))

extern char *sx_individuals_option, *sx_seed_option;
#define SX_CHANCE_OPTIONS                                                              \
    SX_OPTION("individuals", &sx_individuals_option,                                   \
              N_("Count births and deaths, with so many individuals to a unit"), "N"), \
        SX_OPTION("seed", &sx_seed_option, N_("Which random numbers to use (default: 1)"), "N")

/* For the commands that follow one start. */
extern char **sx_from_option;
#define SX_FROM_OPTION \
    SX_REPEATED_OPTION("from", &sx_from_option, N_("The start (default: the model's)"), N_("NAME=VALUE,..."))

/* The selected seed with that option applied. It also moves the flow's origin to the seed's time. */
bool sx_invocation_start(SxInvocation *invocation, double *start, GError **error);

extern char *sx_figure_option;
#define SX_FIGURE_OPTION \
    SX_OPTION("figure", &sx_figure_option, N_("Start from one of the model's figures, by name or number"), N_("NAME"))

extern char **sx_vary_option;
#define SX_VARY_OPTION                                                                                               \
    SX_REPEATED_OPTION("vary", &sx_vary_option, N_("A parameter to vary, over its slider's range or the one given"), \
                       N_("NAME[=LOW:HIGH]"))

extern char *sx_data_option, *sx_map_option, *sx_decimal_option;
#define SX_DATA_OPTIONS                                                                                           \
    SX_OPTION("data", &sx_data_option, N_("A table of observations"), N_("FILE")),                                \
        SX_OPTION("map", &sx_map_option, N_("What its columns stand for; one without a name goes by its number"), \
                  N_("NAME=COLUMN,...")),                                                                         \
        SX_OPTION("decimal", &sx_decimal_option, N_("Its decimal mark, where it cannot be told"), "point|comma")
bool sx_apply_data_options(SxDocument *document, int threads, GError **error);

#include "cli/command.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/values.h"
#include "document/comparing.h"
#include "document/framing.h"
#include "plot/figures/frames.h"

static char *output_option, *view_option, *size_option, *dpi_option, *style_option, *until_option, *level_option,
    *log_option, *series_option, *camera_option, *graph_option, *title_option, *frames_option, *upright_option,
    *section_option, *runs_option, *columns_option;
static gboolean equations_option, values_option, travel_option;
static char **from_option, **show_option, **hide_option, **compare_option, **draw_option;

static const GOptionEntry options[] = {
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output_option,
     N_("The figure's file, ending in .png, .svg, .pdf or .gif"), N_("FILE")},
    SX_OPTION(
        "view", &view_option,
        N_("What to draw: plane, space, bifurcations, map, infinity, section, maxima, time, graph, periods, or both "
           "for plane,time"),
        N_("VIEW,...")),
    SX_FIGURE_OPTION,
    SX_REPEATED_OPTION("compare", &compare_option, N_("A panel for a scenario, or for other values; repeat for more"),
                       N_("SCENARIO|NAME=VALUE,...")),
    SX_OPTION("columns", &columns_option, N_("Set the panels in a lettered grid with so many columns"), "N"),
    SX_REPEATED_OPTION("draw", &draw_option, N_("Add an annotation, as a draw: line does"), N_("TEXT")),
    SX_OPTION("size", &size_option, N_("The size in pixels, or with cm or in after it"), "WxH"),
    SX_OPTION("dpi", &dpi_option, N_("The resolution of a PNG (default: 192)"), "N"),
    SX_OPTION("style", &style_option, N_("light (the default), dark, grey or transparent"), N_("STYLE")),
    SX_OPTION("title", &title_option, N_("A title above the figure"), N_("TEXT")),
    SX_FLAG("equations", &equations_option, N_("Set the equations under the figure")),
    SX_FLAG("values", &values_option, N_("Set the parameters' values under the figure")),
    SX_OPTION("frames", &frames_option,
              N_("Write this many frames along the parameter of --vary: numbered figures, or one GIF"), "N"),
    SX_FLAG("travel", &travel_option, N_("Let the orbits travel in those frames, and keep the parameters")),
    SX_OPTION("graph", &graph_option, N_("The functions of the graph view"), N_("FORMULA,...")),
    SX_REPEATED_OPTION("from", &from_option, N_("Seed an orbit, in place of the model's; repeat for more"),
                       N_("NAME=VALUE,...")),
    SX_OPTION("until", &until_option, N_("The last time"), "T"),
    SX_REPEATED_OPTION("show", &show_option, N_("Switch layers on"), N_("LAYER,...")),
    SX_REPEATED_OPTION("hide", &hide_option, N_("Switch layers off"), N_("LAYER,...")),
    SX_OPTION("level", &level_option, N_("Draw the level curves of a formula"), N_("FORMULA")),
    SX_OPTION("log", &log_option, N_("The logarithmic axes: variables, t, and series for the time series' own"),
              N_("NAME,...")),
    SX_OPTION("series", &series_option, N_("The variables and helpers of the time series"), N_("NAME,...")),
    SX_OPTION("camera", &camera_option, N_("How space is turned and tilted, in degrees"), N_("TURN:TILT")),
    SX_OPTION("section", &section_option, N_("The variable of the section and the maxima, perhaps with its level"),
              N_("NAME[=VALUE]")),
    SX_CHANCE_OPTIONS,
    SX_OPTION("runs", &runs_option, N_("The number of random runs (default: 50)"), "N"),
    SX_DATA_OPTIONS,
    SX_VARY_OPTION,
    SX_OPTION("upright", &upright_option,
              N_("The upright axis of the bifurcation diagram: a variable, a helper or period"), N_("NAME")),
    SX_SLICE_OPTIONS,
    G_OPTION_ENTRY_NULL,
};

static bool choose_panels(SxPanels *panels, GError **error)
{
    g_auto(GStrv) names = sx_split_list(*view_option ? view_option : "plane");
    *panels = 0;
    for (char **name = names; *name; name++) {
        const SxPanels named = strcmp(*name, "both") == 0 ? SX_PANEL_PLANE | SX_PANEL_TIME : sx_panel_find(*name);
        if (!named)
            return sx_fail_usage(error, _("there is no view “%s”"), *name);
        *panels |= named;
    }
    return true;
}

static bool choose_size(SxFigure *figure, SxFormat format, GError **error)
{
    double dpi = 0, width = 0, height = 0;
    if (dpi_option && !sx_parse_positive("--dpi", dpi_option, &dpi, error))
        return false;
    figure->scale = dpi > 0 ? dpi / SX_UNITS_PER_INCH : format == SX_FORMAT_GIF ? 1.5 : figure->scale;
    if (!size_option)
        return true;
    const double inches = g_str_has_suffix(size_option, "cm") ? 1 / 2.54 : g_str_has_suffix(size_option, "in") ? 1 : 0;
    g_autofree char *numbers = g_strndup(size_option, strlen(size_option) - (inches > 0 ? 2 : 0));
    if (!sx_parse_size(numbers, &width, &height, error))
        return false;
    if (inches == 0 && (format == SX_FORMAT_PNG || format == SX_FORMAT_GIF)) {
        sx_figure_set_pixels(figure, round(width), round(height), dpi);
        return true;
    }
    figure->width = width * (inches > 0 ? inches * SX_UNITS_PER_INCH : 1);
    figure->height = height * (inches > 0 ? inches * SX_UNITS_PER_INCH : 1);
    return true;
}

static bool switch_layers(SxDocument *document, char **lists, bool on, GError **error)
{
    g_autoptr(GError) cause = NULL;
    SxLayers layers = document->layers;
    for (; lists && *lists; lists++)
        if (!sx_layers_switch(&layers, *lists, on, &cause))
            return sx_fail_usage(error, "%s", cause->message);
    sx_document_set_layers(document, layers);
    return true;
}

static bool apply_until(SxDocument *document, GError **error)
{
    double until = 0;
    if (!until_option)
        return true;
    if (!sx_parse_until(until_option, document->time_from, false, &until, error))
        return false;
    g_autoptr(GError) cause = NULL;
    return sx_document_set_duration(document, until - document->time_from, &cause) ||
           sx_fail_usage(error, "--until: %s", cause->message);
}

static bool apply_scene_options(SxDocument *document, GError **error)
{
    if (from_option)
        sx_document_clear_seeds(document);
    for (char **text = from_option; text && *text; text++) {
        double seed[SX_MAX_VARIABLES];
        sx_copy(seed, sx_document_view(document, 1, 1).slice, document->system->dimension);
        if (!sx_parse_assignments("--from", *text, document, SX_SYMBOL_VARIABLE, seed, error))
            return false;
        if (!sx_document_add_seed(document, seed))
            return sx_fail(error, _("a scene can have at most %d orbits"), SX_MAX_SEEDS);
        sx_document_select_seed(document, 0);
    }
    if ((log_option && !sx_document_set_scales(document, log_option, error)) ||
        (series_option && !sx_document_set_series(document, series_option, error)))
        return false;
    g_autofree char *upright = upright_option ? g_utf8_make_valid(upright_option, -1) : NULL;
    if (upright && !sx_document_set_upright(document, upright, error))
        return false;
    g_autofree char *section = section_option ? g_utf8_make_valid(section_option, -1) : NULL;
    if (section && !sx_document_set_section(document, section, error))
        return false;
    double runs = 0;
    g_autoptr(GError) cause = NULL;
    if (runs_option && !sx_document_set_runs(document, sx_number_parse(runs_option, &runs) ? runs : 0, &cause))
        return sx_fail_usage(error, "--runs: %s", cause->message);
    if (camera_option) {
        g_auto(GStrv) angles = g_strsplit(camera_option, ":", -1);
        double turn = 0, tilt = 0;
        if (g_strv_length(angles) != 2 || !sx_number_parse(angles[0], &turn) || !sx_number_parse(angles[1], &tilt) ||
            fabs(tilt) > 90)
            return sx_fail_usage(error, _("--camera takes two angles, as in -35:20, the second within ±90"));
        sx_document_set_camera(document, (SxCamera){turn, tilt, 1});
    }
    if (level_option) {
        g_autofree char *formula = g_utf8_make_valid(level_option, -1);
        if (!sx_document_set_level(document, formula, error)) {
            g_prefix_error(error, "--level:");
            return false;
        }
    }
    g_autofree char *graph = graph_option ? g_utf8_make_valid(graph_option, -1) : NULL;
    if (graph && !sx_document_set_graph(document, graph, error)) {
        g_prefix_error(error, "--graph:");
        return false;
    }
    for (char **text = draw_option; text && *text; text++)
        if (!sx_document_draw(document, *text, error)) {
            g_prefix_error(error, "--draw: ");
            return false;
        }
    return apply_until(document, error) && switch_layers(document, show_option, true, error) &&
           switch_layers(document, hide_option, false, error);
}

/* What the options leave open is as in the document's own figure. */
static bool choose_figure(SxFigure *figure, const SxDocument *document, GError **error)
{
    SxFormat format = SX_FORMAT_PNG;
    g_autoptr(GError) cause = NULL;
    if (!output_option)
        return sx_fail_usage(error, _("name the figure's file with -o"));
    *figure = sx_figure_of(document);
    if (view_option && !choose_panels(&figure->panels, error))
        return false;
    if (title_option)
        sx_figure_set_title(figure, title_option);
    figure->equations |= equations_option;
    figure->values |= values_option;
    g_autofree char *compared = compare_option ? g_strjoinv("; ", compare_option) : NULL;
    if ((compared && !sx_figure_set_compared(figure, document, compared, error)) ||
        !sx_parse_whole("--columns", columns_option, 1, SX_MAX_COLUMNS, &figure->columns, error))
        return false;
    if (figure->width == 0 || figure->panels != document->figure.panels || compared || columns_option)
        sx_figure_choose_size(figure, document);
    if (style_option && !sx_figure_style_find(style_option, &figure->style))
        return sx_fail_usage(error, _("there is no style “%s”"), style_option);
    if (!sx_format_of_path(output_option, &format, &cause))
        return sx_fail_usage(error, "%s", cause->message);
    return choose_size(figure, format, error) &&
           (sx_figure_check(figure, &cause) || sx_fail_usage(error, "%s", cause->message));
}

static bool write_figure(const SxFigure *figure, const SxDocument *document, int threads, GError **error)
{
    SxFormat format = SX_FORMAT_PNG;
    sx_format_of_path(output_option, &format, NULL);
    SxAnimation animation = {travel_option || format == SX_FORMAT_GIF ? SX_USUAL_FRAMES : 0, travel_option};
    if (!sx_parse_whole("--frames", frames_option, 2, SX_MAX_FRAMES, &animation.frames, error))
        return false;
    if (animation.frames)
        return sx_export_frames(figure, document, animation, output_option, threads,
                                (SxCancel){.report = sx_progress_report}, error);
    g_autoptr(SxScene) scene = sx_figure_compute(figure, document, threads, (SxCancel){NULL, NULL}, NULL);
    for (guint part = 0; part < sx_scene_count(scene); part++)
        for (int k = 0; k < SX_OVERVIEW_NONE; k++) {
            const SxOverview *overview = sx_scene_part(scene, part)->overviews->by_kind[k];
            if (overview && overview->why_not)
                return sx_fail(error, "%s", overview->why_not);
        }
    return sx_export_to_file(figure, NULL, scene, output_option, error);
}

static bool plot(SxInvocation *invocation, GError **error)
{
    SxDocument *document = invocation->document;
    SxFigure figure = {0};
    if (!choose_figure(&figure, document, error) || !apply_scene_options(document, error))
        return false;
    if (!sx_document_has_panels(document, figure.panels & SX_PANEL_SPACE))
        return sx_fail(error, _("the space view needs three variables as its axes"));
    if (!sx_document_has_panels(document, figure.panels & (SX_PANEL_SECTION | SX_PANEL_MAXIMA)))
        return sx_fail(error, _("a section needs a steady flow in three variables or more, and maxima that or a delay; "
                                "for a forced model, use --show section"));
    if (!sx_document_has_panels(document, figure.panels & SX_PANEL_PERIODS))
        return sx_fail(error, _("periods need a steady flow of two variables"));
    if (!sx_document_has_panels(document, figure.panels))
        return sx_fail(error, _("the graph view needs formulas; give them with --graph"));
    if (((figure.panels & SX_PANEL_TIME) || sx_individuals_option || travel_option) && document->seeds->len == 0 &&
        figure.panels != document->figure.panels)
        sx_document_add_seed(document, sx_document_view(document, 1, 1).slice);
    if (!document->system->model->saved)
        sx_document_frame_others(document, invocation->ranged);
    if (!write_figure(&figure, document, invocation->flow.threads, error))
        return false;
    if (invocation->json)
        sx_json_print_file(output_option);
    return true;
}

const SxCommand sx_plot_command = {
    "plot",
    N_("Draw a figure as PNG, SVG or PDF, or an animation as GIF"),
    N_("The layers are basins, field, nullclines, equilibria, separatrices, cycles, orbits, annotations and legend,\n"
       "and, off at first, streamlines, signs, eigenvectors, convergence, levels, surfaces, section, polar,\n"
       "nullcline-arrows, colours, all-series, means, dates and equal-scales. The layer thorough gives a slow picture\n"
       "more time.\n\n"
       "Example:\n  separatrix-cli plot rosenzweig-macarthur --set K=25 --view both -o enrichment.svg"),
    true,
    options,
    plot,
    .keeps_axes = true};

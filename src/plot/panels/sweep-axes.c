#include "plot/panels/sweep-axes.h"

#include "plot/drawing/text.h"

SxRange sx_shown_range(const SxDocument *document, const SxOverview *overview, int which)
{
    const SxSweep computed = overview->document->sweeps[which], wanted = document->sweeps[which];
    return wanted.parameter == computed.parameter ? wanted.range : computed.range;
}

SxFrame sx_sweep_frame(SxSheet *sheet, SxRange across, SxRange up, int rows)
{
    return sx_frame_fit(sheet->outer, across, up, sx_sheet_top(sheet, rows), 18);
}

char *sx_sweep_markup(const SxDocument *document, SxSweep sweep)
{
    const SxParameter *parameter = &document->system->model->parameters[sweep.parameter];
    return sx_labelled_markup(parameter->label, parameter->name);
}

char *sx_upright_markup(const SxModel *model, const char *quantity)
{
    if (strcmp(quantity, SX_UPRIGHT_PERIOD) == 0)
        return g_markup_escape_text(_("period"), -1);
    const int variable = sx_model_find(model, SX_SYMBOL_VARIABLE, quantity, NULL);
    return variable >= 0 ? sx_column_markup(model, variable, true) : sx_name_markup(quantity);
}

SxDoubts sx_shown_doubts(const SxDocument *document, const SxOverview *overview)
{
    SxDoubts doubts = overview->map ? overview->map->doubts : overview->diagram->doubts;
    for (int k = 0; k < (overview->map ? 2 : 1); k++)
        if (!sx_range_is_same(sx_shown_range(document, overview, k), overview->document->sweeps[k].range))
            doubts |= SX_DOUBT_UNFINISHED;
    return doubts;
}

void sx_sweep_draw_empty(SxOverviewKind kind, SxSheet *sheet, const SxDocument *document)
{
    const bool is_map = kind == SX_OVERVIEW_MAP;
    if (document->sweeps[is_map].parameter < 0)
        return;
    const SxModel *model = document->system->model;
    const int variable = sx_model_source(model, document->axes[0]);

    const SxFrame frame =
        sx_sweep_frame(sheet, document->sweeps[0].range,
                       is_map ? document->sweeps[1].range : document->window.of[variable], SX_SWEEP_LEGEND_ROWS);
    g_autofree char *across = sx_sweep_markup(document, document->sweeps[0]),
                    *up = is_map ? sx_sweep_markup(document, document->sweeps[1])
                                 : sx_column_markup(model, variable, true);
    sx_sheet_draw_axes(sheet, &frame, (SxAxis){across}, (SxAxis){up});
    sx_legend_add_doubts(sheet->legend, SX_DOUBT_UNFINISHED);
}

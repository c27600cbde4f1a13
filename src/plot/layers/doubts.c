#include "plot/layers/layers.h"

void sx_add_portrait_doubts(SxLegend *legend, const SxPortrait *portrait, SxLayers layers)
{
    SxDoubts shown = SX_DOUBT_UNDEFINED_EQUATIONS | SX_DOUBT_OUT_OF_BUDGET;
    if (layers & SX_LAYER_EQUILIBRIA)
        shown |= SX_DOUBT_UNPROVED_EQUILIBRIA | SX_DOUBT_UNDECIDED_EQUILIBRIA;
    if (layers & SX_LAYER_SEPARATRICES)
        shown |= SX_DOUBT_TOO_MANY_SADDLES;
    if (layers & SX_LAYER_CYCLES)
        shown |= SX_DOUBTS_OF_CYCLES;
    if (layers & (SX_LAYER_CYCLES | SX_LAYER_BASINS))
        shown |= SX_DOUBTS_OF_BASINS;
    sx_legend_add_doubts(legend, portrait->doubts & shown);
}

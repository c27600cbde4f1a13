#include "analysis/doubts/doubts.h"

#include "base/error.h"

static const struct {
    const char *sentence, *brief;
} texts[SX_DOUBT_COUNT] = {
    {N_("An equation is undefined all over the window; look for a division by zero, or a root or logarithm of a "
        "negative number."),
     N_("The equations are undefined here.")},
    {N_("Found numerically, without proof: equilibria may be missing."), N_("Equilibria may be missing.")},
    {N_("The stability of an equilibrium could not be decided."), N_("Some stability is undecided.")},
    {N_("There are too many saddles to trace all their separatrices."), N_("Some separatrices are left out.")},
    {N_("Cycles were not sought round every equilibrium."), N_("Cycles may be missing.")},
    {N_("Unstable cycles were sought only where they grow out of a focus, so others may be missing."),
     N_("Unstable cycles may be missing.")},
    {N_("The stability of a cycle could not be decided; it may attract from one side only."),
     N_("A cycle is undecided.")},
    {N_("Unstable cycles were sought only from a grid of starts, and only the shortest, so others may be missing."),
     N_("Unstable cycles may be missing.")},
    {N_("With events, only the cycles that attract were sought."), N_("Unstable cycles may be missing.")},
    {N_("There are more attractors than can be told apart."), N_("Some attractors are left out.")},
    {N_("Some orbits reached nothing that could be named, so an attractor may be missing."),
     N_("Some fates are undecided.")},
    {N_("Some orbits stay bounded without settling, and could not be shown to be periodic, quasi-periodic or chaotic."),
     N_("An attractor has no name.")},
    {N_("The basins would take too long, so their edges are rough and small ones may be missing."),
     N_("The basins are rough.")},
    {N_("Regimes are named by their equilibria alone, so a stable cycle in one of them is not shown."),
     N_("Regimes tell of equilibria only.")},
    {N_("Rest on a switch, and what happens where an equilibrium meets one, were not followed."),
     N_("Rest on switches is left out.")},
    {N_("Some branches could not be followed to their ends."), N_("Some branches are cut short.")},
    {N_("The stability changes at a point that could not be named."), N_("A change has no name.")},
    {N_("A branch of cycles ends or breaks in a way that could not be named."), N_("An end of cycles has no name.")},
    {N_("For some parameter values, what attracts could not be decided."), N_("Some regimes are undecided.")},
    {N_("Curves of equilibria were not followed."), N_("Curves of equilibria are left out.")},
    {N_("The model has switches, events or rotations, so its cycles were sampled and not followed; some may be "
        "missing."),
     N_("Cycles are only sampled.")},
    {N_("The doubled cycles of some period doublings were not followed."), N_("Some doubled cycles are left out.")},
    {N_("This is a first picture; the rest is being computed."), N_("More is coming…")},
    {N_("Some curves of bifurcations could not be followed to their ends."), N_("Some curves are cut short.")},
    {N_("Branches start only from short cycles at some values of the parameter, so others, even stable ones, may be "
        "missing."),
     N_("Some cycles may be missing.")},
    {N_("The whole picture would take too long, so a part of it was not computed."), N_("A part would take too long.")},
};

const char *sx_doubt_topic(int i)
{
    if (SX_DOUBTS_OF_EQUILIBRIA >> i & 1)
        return "equilibria";
    if (SX_DOUBTS_OF_CYCLES >> i & 1)
        return "cycles";
    return SX_DOUBTS_OF_BASINS >> i & 1 ? "basins" : "bifurcations";
}

const char *sx_doubt_sentence(int i)
{
    return _(texts[i].sentence);
}

const char *sx_doubt_brief(int i)
{
    return _(texts[i].brief);
}
